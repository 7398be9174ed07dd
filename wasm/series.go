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

// series writes the rows in chunks of one step each. A chunk holds each column in turn, as raw float64s.
func series(c *call, result *analysis.Result) (any, error) {
	var r seriesRequest
	if err := c.decodeOptions(&r); err != nil || len(r.Columns) == 0 {
		return nil, err
	}
	chunkRows := min(r.Count, transferSize/8/len(r.Columns))
	chunk, columns := make([]float64, chunkRows*len(r.Columns)), map[analysis.Column][]float64{}
	progress := c.progress(0, 1)
	for done := 0; done < r.Count; done += chunkRows {
		rows := min(r.Count-done, chunkRows)
		for i, name := range r.Columns {
			columns[name] = chunk[i*rows:][:rows]
		}
		if err := result.ReadSeries(r.From+done, columns); err != nil {
			return nil, err
		}
		if _, err := c.Write(bytesOf(chunk[:rows*len(r.Columns)])); err != nil {
			return nil, err
		}
		progress(float64(done) / float64(r.Count))
	}
	return nil, nil
}

func bytesOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}
