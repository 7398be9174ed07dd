package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/track"
)

// Column names a series: one number for each exchange, in the order of the log.
type Column string

// The series. They are in seconds unless their comment says otherwise. An offset log has no round trip, delays or floors.
const (
	ColumnTime       Column = "time"       // since the first exchange, never decreasing; see Chart.Axis
	ColumnLine       Column = "line"       // line or packet number
	ColumnOffset     Column = "offset"     // less Chart.Base
	ColumnRaw        Column = "raw"        // (U - V)/2, less Chart.Base
	ColumnRoundTrip  Column = "roundTrip"  // U + V
	ColumnForward    Column = "forward"    // the delay there: U less the offset
	ColumnBackward   Column = "backward"   // the delay back: V plus the offset
	ColumnFloor      Column = "floor"      // the one-way delay floor d
	ColumnMargin     Column = "margin"     // half the width of the offset's 95% interval; auto and live only
	ColumnSkew       Column = "skew"       // in ppm; auto and live only
	ColumnSkewMargin Column = "skewMargin" // in ppm; auto and live only
	ColumnFlag       Column = "flag"       // the sum of 1 for a clock step, 2 for a route change, 4 for a bad stamp and 8 for an unlocked row; auto and live only
	ColumnTruth      Column = "truth"      // less Chart.Base, and NaN where unknown; only if the log has any

	ColumnForwardFloor  Column = "forwardFloor"  // the floor under ColumnForward; auto and live only
	ColumnBackwardFloor Column = "backwardFloor" // the floor under ColumnBackward; auto and live only

	ColumnFile Column = "file" // the index in Result.Files of the one that ColumnLine counts in; only if the log has several
)

func (r *Result) columns() []Column {
	columns := []Column{ColumnTime, ColumnLine, ColumnOffset, ColumnRaw}
	if !r.offsetsOnly() {
		columns = append(columns, ColumnRoundTrip, ColumnForward, ColumnBackward, ColumnFloor)
	}
	if r.Interval != nil {
		columns = append(columns, ColumnMargin, ColumnFlag)
	}
	if r.Skew != nil {
		columns = append(columns, ColumnSkew, ColumnSkewMargin)
	}
	if r.Errors != nil {
		columns = append(columns, ColumnTruth)
	}
	// The paper's floors differ only by the asymmetry option, which is not worth two more arrays.
	if r.Interval != nil && !r.offsetsOnly() {
		columns = append(columns, ColumnForwardFloor, ColumnBackwardFloor)
	}
	if len(r.Files) > 0 {
		columns = append(columns, ColumnFile)
	}
	return columns
}

// ReadSeries fills each slice with a part of the named series, starting at row from.
// The slices must be equally long. Nothing is stored, so a long log can be read in chunks.
func (r *Result) ReadSeries(from int, columns map[Column][]float64) error {
	if r.fit == nil {
		return errNoFit
	}
	f, count := r.fit, -1
	for name, values := range columns {
		if !slices.Contains(r.Chart.Columns, name) {
			return fmt.Errorf("this result has no series %q", name)
		}
		if count >= 0 && len(values) != count {
			return fmt.Errorf("the slices for the series differ in length: %d and %d", count, len(values))
		}
		count = len(values)
	}
	if from < 0 || from > r.Exchanges-count {
		return fmt.Errorf("rows %d to %d are not all among the %d %ss", from, from+count-1, r.Exchanges, f.RowName())
	}
	readFlags(f, from, columns[ColumnFlag])
	for i, truths := 0, columns[ColumnTruth]; i < len(truths); i++ {
		truths[i] = math.NaN()
		if truth, known := f.Log.Truth(from + i); known {
			truths[i] = truth.Sub(f.Base).Seconds()
		}
	}
	err := f.EachChunk(from, from+count, func(c *track.Chunk) error {
		f.Axis.Place(c)
		readChunk(c, f.Base, c.From-from, columns)
		return nil
	})
	readPlaces(f, from, columns)
	return err
}

// readChunk writes a chunk's rows into the columns, from the given index on.
func readChunk(c *track.Chunk, base estimator.Time, at int, columns map[Column][]float64) {
	wanted := [...][]float64{
		columns[ColumnTime], columns[ColumnLine], columns[ColumnOffset], columns[ColumnRaw],
		columns[ColumnRoundTrip], columns[ColumnForward], columns[ColumnBackward], columns[ColumnFloor],
		columns[ColumnMargin], columns[ColumnSkew], columns[ColumnSkewMargin], columns[ColumnForwardFloor], columns[ColumnBackwardFloor],
	}
	for k := range c.Exchanges {
		e, p, i := &c.Exchanges[k], &c.Points[k], at+k
		// The differences are exact, so a huge offset costs the delays no digits.
		forward, backward := e.T2.Sub(e.T1).Sub(p.Offset).Seconds(), e.T4.Sub(e.T3).Add(p.Offset).Seconds()
		offset := p.Offset.Sub(base).Seconds()
		values := [len(wanted)]float64{
			c.Times[k], float64(e.Line), offset, offset + (forward-backward)/2,
			forward + backward, forward, backward, p.Floor,
			p.Margin, p.Skew * 1e6, p.SkewMargin * 1e6, p.ForwardFloor, p.BackwardFloor,
		}
		for n := range wanted {
			if i < len(wanted[n]) {
				wanted[n][i] = values[n]
			}
		}
	}
}

func readFlags(f *fit.Fit, from int, flags []float64) {
	const unlocked = 1 << len(eventKinds)
	clear(flags)
	for i := 0; i < len(flags) && f.Unlocked > 0; i++ {
		if f.Log.Unlocked(from + i) {
			flags[i] = unlocked
		}
	}
	for _, e := range f.Flags.In(from, from+len(flags)) {
		flags[e.Row-from] = float64(int(flags[e.Row-from]) | 1<<slices.Index(eventKinds[:], e.Kind))
	}
}

// readPlaces fills the series of files, and has the lines count within each.
func readPlaces(f *fit.Fit, from int, columns map[Column][]float64) {
	files, lines := columns[ColumnFile], columns[ColumnLine]
	for i := range files {
		file, _ := f.Places.Locate(f.Log.At(from + i).Line)
		files[i] = float64(file)
	}
	for i := 0; len(f.Places.Files) > 0 && i < len(lines); i++ {
		_, number := f.Places.Locate(int(lines[i]))
		lines[i] = float64(number)
	}
}
