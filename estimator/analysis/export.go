package analysis

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// WriteJSON writes the result as indented JSON, without the series.
func (r *Result) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

// No cell holds text from the log, so none can become a formula in a spreadsheet.
const csvHeader = "line,time_ns,forward_ns,backward_ns,offset_ns,low_ns,high_ns,flag,skew_ppm,floor_ns,xi_ns,psi_ns,true_offset_ns,version\n"

// WriteCSV writes one row for each exchange, in the order of the file.
// It calls progress, unless that is nil, with the share of the work done.
func (r *Result) WriteCSV(ctx context.Context, w io.Writer, progress func(done float64)) error {
	order := fileOrder(r.Log())
	text := []byte(csvHeader)
	return inChunks(ctx, r.Exchanges, progress, func(from, to int) error {
		for i := from; i < to; i++ {
			row := i
			if order != nil {
				row = int(order[i].row)
			}
			text = r.appendRow(text, row)
		}
		_, err := w.Write(text)
		text = text[:0]
		return err
	})
}

type numberedRow struct{ line, row uint32 }

// fileOrder returns the rows sorted by their line, or nil if they are in that order already.
func fileOrder(log *estimator.Log) []numberedRow {
	sorted := true
	for row, line := 0, 0; sorted && row < log.Len(); row++ {
		next := log.At(row).Line
		sorted, line = line <= next, next
	}
	if sorted {
		return nil
	}
	order := make([]numberedRow, log.Len())
	for row := range order {
		order[row] = numberedRow{uint32(log.At(row).Line), uint32(row)}
	}
	slices.SortFunc(order, func(a, b numberedRow) int { return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.row, b.row)) })
	return order
}

func (r *Result) appendRow(b []byte, row int) []byte {
	e, p := r.Log().At(row), r.track.Row(row)
	b = append(strconv.AppendInt(b, int64(e.Line), 10), ',')
	b = appendCell(b, e.Middle(), r.source.Epoch != logfile.Untimed)
	b = appendCell(b, e.Forward(), true)
	b = appendCell(b, e.Backward(), true)
	b = appendCell(b, p.Offset, true)
	margin := duration(p.Margin)
	b = appendCell(b, p.Offset.Sub(margin), r.Interval != nil)
	b = appendCell(b, p.Offset.Add(margin), r.Interval != nil)
	b = r.appendFlag(b, row)
	// A skew in ppm is the nanoseconds gained in a millisecond.
	b = appendCell(b, duration(p.Skew*1e-3), r.Skew != nil)
	if paper, ok := r.track.(*paperTrack); ok {
		floors := paper.floors.Row(row)
		b = appendCell(appendCell(appendCell(b, floors.Delay(), true), floors.Forward, true), floors.Backward, true)
	} else {
		b = append(appendCell(b, duration(p.Floor), true), ",,"...)
	}
	truth, known := r.Log().Truth(row)
	b = appendCell(b, truth, known)
	return append(b, '0'+Version, '\n')
}

func appendCell(b []byte, t estimator.Time, known bool) []byte {
	if known {
		b = t.AppendNanoseconds(b)
	}
	return append(b, ',')
}

func (r *Result) appendFlag(b []byte, row int) []byte {
	for i, e := range r.eventsIn(row, row+1) {
		if i > 0 {
			b = append(b, ' ')
		}
		b = append(b, e.Kind...)
	}
	return append(b, ',')
}
