//go:build js && wasm

// Command wasm exposes the estimators and the simulator to JavaScript.
//
// Its only caller is site/module, which gives it a private global object that holds a
// byte buffer named transfer. It adds the object clockfit, whose functions start and run a [call].
package main

import (
	"runtime"
	"runtime/debug"
	"sync"
)

// functions are what JavaScript can call. Each returns a value that is sent as JSON.
var functions = map[string]function{
	"catalog":        catalog,
	"open":           open,
	"compareSources": on(compareSources),
	"fit":            on(fit),
	"analyze":        analyze,
	"series":         on(series),
	"csv":            on(exportCSV),
	"json":           on(exportJSON),
	"convert":        on(convert),
	"checkRetime":    checkRetime,
	"retime":         on(retime),
	"previewRetime":  on(previewRetime),
	"masks":          masks,
	"stability":      fileStability,
	"fitStability":   on(fitStability),
	"isBareColumn":   isBareColumn,
	"openBareColumn": openBareColumn,
	"bareStability":  on(bareStability),
	"bareValues":     on(bareValues),
	"tracker":        newTracker,
	"trackerAt":      on(trackerAt),
	"trackerEvents":  on(trackerEvents),
	"close":          closeHandle,
	"simulate":       simulateLog,
	"monteCarlo":     monteCarlo,
}

// WebAssembly never gives memory back, so garbage must stay a small share of a large log.
// Collecting often is cheap, because logs hold almost no pointers.
const garbagePercent = 12

// The ballast counts as live, which keeps the collector from running all the time on a small heap.
const ballastBytes = 64 << 20

// reserveForGarbage grows the memory at once by more than the garbage between two collections takes. The collector
// goes by the clock, so a tracker that runs for days would otherwise set a new peak now and then.
var reserveForGarbage = sync.OnceFunc(func() {
	runtime.KeepAlive(make([]byte, 2*ballastBytes*garbagePercent/100))
	runtime.GC()
})

func main() {
	ballast := make([]byte, ballastBytes)
	defer runtime.KeepAlive(ballast)
	debug.SetGCPercent(garbagePercent)
	expose(functions)
	select {}
}
