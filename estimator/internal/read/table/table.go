// Package table turns rows of cells into a log.
//
// [Read] runs the stages, which are the packages below: sample takes the first rows, layout infers from
// them what the columns hold, convert applies that to every row, and sense judges the outcome.
package table

import (
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/record"
	"github.com/clockfit/clockfit/estimator/internal/read/table/convert"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sense"
)

// Read adds the rows to a collector. On an error, the layout still tells how far it got.
// It calls pause now and then during long work that reads nothing, and an error from that ends the work.
func Read(rows record.Reader, into *collect.Collector, options layout.Options, pause func() error) (*layout.Layout, error) {
	first, head := sample.Take(rows)
	l, err := chooseLayout(first, head, options)
	if rows.Err() != nil {
		return l, rows.Err()
	}
	if err != nil {
		return l, err
	}
	if err := convert.All(l, head.Rows, rows, into, pause); err != nil {
		return l, err
	}
	into.Notes.Append(l.Notes...)
	return l, sense.Check(l, into)
}

// chooseLayout infers the layout of all rows together. If that fails, or is a guess among rows of
// several widths, it looks for one width whose rows hold stamps and make sense by themselves.
func chooseLayout(first *sample.Sample, head *sample.Head, options layout.Options) (*layout.Layout, error) {
	l, err := layout.Infer(first, options)
	if err == nil && (!head.IsRagged() || (l.Shape == layout.Stamps || !l.Guessed) && sense.Passes(l)) {
		return l, nil
	}
	for _, rows := range head.ByWidth(first) {
		if other, err := layout.Infer(rows, options); err == nil && other.Shape == layout.Stamps && sense.Passes(other) {
			return other, nil
		}
	}
	return l, err
}
