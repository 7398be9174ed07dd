//go:build js && wasm

package main

import (
	"unsafe"

	"github.com/clockfit/clockfit/estimator/analysis"
)

// seriesRequest is a range of rows that JavaScript has checked, and the series wanted of it.
type seriesRequest struct {
	From    int               `json:"from"`
	Count   int               `json:"count"`
	Columns []analysis.Column `json:"columns"`
}

// chunkRows keeps a chunk of all the series in the processor's cache.
const chunkRows = 8192

// series writes a chunk of each column in turn, then the next chunk of each, as raw float64s.
func series(c *call, result *analysis.Result) (any, error) {
	var r seriesRequest
	if err := c.decodeOptions(&r); err != nil {
		return nil, err
	}
	chunks := map[analysis.Column][]float64{}
	for _, name := range r.Columns {
		chunks[name] = make([]float64, min(r.Count, chunkRows))
	}
	progress := c.progress(0, 1)
	for done := 0; done < r.Count; done += chunkRows {
		for name, chunk := range chunks {
			chunks[name] = chunk[:min(r.Count-done, chunkRows)]
		}
		if err := result.ReadSeries(r.From+done, chunks); err != nil {
			return nil, err
		}
		for _, name := range r.Columns {
			if _, err := c.Write(bytesOf(chunks[name])); err != nil {
				return nil, err
			}
		}
		progress(float64(done) / float64(r.Count))
	}
	return nil, nil
}

func bytesOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}
