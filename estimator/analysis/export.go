package analysis

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// WriteJSON writes the result as indented JSON, without the series.
func (r *Result) WriteJSON(w io.Writer) error { return writeJSON(w, r) }

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// None of these cells holds text from the log, so none can become a formula in a spreadsheet.
const csvHeader = "line,time_ns,forward_ns,backward_ns,offset_ns,low_ns,high_ns,flag,skew_ppm,floor_ns,xi_ns,psi_ns,true_offset_ns,version," +
	"forward_floor_ns,backward_floor_ns,raw_ns"

// WriteCSV writes one row for each row of the log, in the order of the file, or of time for a combined result.
// It calls progress, unless that is nil, with the share of the work done.
func (r *Result) WriteCSV(ctx context.Context, w io.Writer, progress func(done float64)) error {
	if r.fit == nil {
		return errNoFit
	}
	const flushBytes = 1 << 18
	rows, progress := csvRows{r}, fit.Stage(progress, 0, 1)
	text, written := []byte(csvHeader+rows.originHeader()+"\n"), 0
	checkIn := func() error {
		progress(float64(written) / float64(r.Exchanges))
		return ctx.Err()
	}
	write := func(c *track.Chunk) error {
		for i := range c.Exchanges {
			text = rows.appendRow(text, c, i)
		}
		if written += len(c.Exchanges); len(text) < flushBytes && written < r.Exchanges {
			return nil
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
		text = text[:0]
		return checkIn()
	}
	order, err := fileOrder(r.fit.Log, checkIn)
	if err != nil {
		return err
	}
	if order == nil || r.combined != nil { // a combined log's lines may be grouped by source
		return r.fit.EachChunk(0, r.Exchanges, write)
	}
	for _, next := range order {
		if err := r.fit.EachChunk(int(next.row), int(next.row)+1, write); err != nil {
			return err
		}
	}
	return nil
}

type numberedRow struct{ line, row uint32 }

// fileOrder returns the rows sorted by their line, or nil if they are in that order already.
func fileOrder(log *estimator.Log, checkIn func() error) ([]numberedRow, error) {
	var order []numberedRow
	for row, before := 0, 0; row < log.Len(); row++ {
		if row%(1<<16) == 0 {
			if err := checkIn(); err != nil {
				return nil, err
			}
		}
		line := log.At(row).Line
		if order != nil {
			order[row] = numberedRow{uint32(line), uint32(row)}
		} else if line < before {
			order, row = make([]numberedRow, log.Len()), -1 // start again, now filling it
		}
		before = line
	}
	slices.SortFunc(order, func(a, b numberedRow) int { return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.row, b.row)) })
	return order, nil
}

// csvRows writes the rows of a result.
type csvRows struct{ *Result }

func (r csvRows) appendRow(b []byte, c *track.Chunk, i int) []byte {
	row, e, p := c.From+i, &c.Exchanges[i], &c.Points[i]
	_, line := r.fit.Places.Locate(e.Line)
	b = append(strconv.AppendInt(b, int64(line), 10), ',')
	b = appendCell(b, e.Middle(), r.fit.Source.Epoch != logfile.EpochNone)
	delays := !r.offsetsOnly()
	b = appendCells(appendCell(appendCell(b, e.Forward(), delays), e.Backward(), delays), p.Offset)
	var forwardFloor, backwardFloor estimator.Time
	if r.Interval != nil {
		low, high := track.Interval(p.Offset, p.Margin)
		b = r.appendFlag(appendCells(b, low, high), row)
		// A skew in ppm is the nanoseconds gained in a millisecond.
		b = appendCell(b, estimator.Seconds(p.Skew*1e-3), r.Skew != nil || r.Method == "live" && r.fit.Source.Epoch != logfile.EpochNone)
		b = append(appendCell(b, estimator.Seconds(p.Floor), delays), ",,"...)
		forwardFloor, backwardFloor = estimator.Seconds(p.ForwardFloor), estimator.Seconds(p.BackwardFloor)
	} else {
		floors := c.Floors[i]
		b = appendCells(append(b, ",,,,"...), floors.Delay(), floors.Forward, floors.Backward)
		forwardFloor, backwardFloor = floors.Forward.Sub(p.Offset), floors.Backward.Add(p.Offset)
	}
	truth, known := r.fit.Log.Truth(row)
	b = appendCell(b, truth, known)
	b = appendCell(appendCell(append(b, '0'+Version, ','), forwardFloor, delays), backwardFloor, delays)
	return append(r.appendOrigin(e.RawOffset().AppendNanoseconds(b), row, e.Line), '\n')
}

func appendCells(b []byte, times ...estimator.Time) []byte {
	for _, t := range times {
		b = append(t.AppendNanoseconds(b), ',')
	}
	return b
}

func appendCell(b []byte, t estimator.Time, known bool) []byte {
	if known {
		b = t.AppendNanoseconds(b)
	}
	return append(b, ',')
}

func (r csvRows) appendFlag(b []byte, row int) []byte {
	start := len(b)
	for _, e := range r.fit.Flags.In(row, row+1) {
		b = append(append(b, e.Kind...), ' ')
	}
	if r.Unlocked > 0 && r.fit.Log.Unlocked(row) {
		b = append(b, "unlocked "...)
	}
	b = b[:max(start, len(b)-1)]
	return append(b, ',')
}

// originHeader names the CSV columns that only a log of several files, or a combined result, has.
func (r csvRows) originHeader() (names string) {
	if len(r.Files) > 0 {
		names += ",file"
	}
	if r.combined != nil {
		names += ",source,bound_ns"
	}
	return names
}

func (r csvRows) appendOrigin(b []byte, row, line int) []byte {
	if file, _ := r.fit.Places.FileOf(line); file != "" {
		b = appendText(append(b, ','), file)
	}
	if t := r.combined; t != nil {
		b = append(appendText(append(b, ','), t.Voters[t.Vote.SourceOf(row)].Source.Name), ',')
		if !r.offsetsOnly() {
			b = estimator.Seconds(t.Vote.Decision(row).Bound).AppendNanoseconds(b)
		}
	}
	return b
}

// appendText writes a cell that a spreadsheet takes for text, and never for a formula.
func appendText(b []byte, text string) []byte {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.IndexByte("=+-@", trimmed[0]) >= 0 {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",;\"\t\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}
