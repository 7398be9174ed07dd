// Package report measures the stability of a fit's log or of a bare column, and puts it into words.
// Start at [OfFit] and [OfColumn]. The statistics themselves are in package stability.
package report

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Report holds what analysis.Stability exports and describes.
type Report struct {
	Series             string
	Interval, From, To float64
	Sentence, Extent   string

	Curves       map[stability.Statistic][]stability.Point
	TimeError    *TimeError
	FloorPackets *FloorPackets
	Mask         *MaskResult
	Counts       Counts
	Notes        note.List[estimator.Note]
}

// Counts tells what was used and what was left out.
type Counts struct{ Rows, Samples, Unlocked, BadStamps, Crowded, Missing, Gaps, Steps int }

// leastSamples give two points of each deviation, and so a slope.
const leastSamples = 8

// phaseRecord is what a log and a bare column both come to.
type phaseRecord struct {
	cut   stability.Series // with a new run at each step
	whole stability.Series // with the steps left in, as a mask wants it
	base  float64          // what has been subtracted from whole
}

// measure computes the curves and applies the mask.
func (r *Report) measure(ctx context.Context, record phaseRecord, o Options, progress func(float64)) error {
	series := record.cut
	if n := len(series.Longest().Phase); n < leastSamples {
		return fmt.Errorf("stability needs at least %d samples in a row, but steps and gaps leave only %d", leastSamples, n)
	}
	r.Interval = series.Interval
	limits, _ := o.mask() // Check has seen any error
	curveShare := 1.0
	if limits != nil {
		curveShare = 0.4
	}
	request := stability.Request{Statistics: stability.Statistics, Factors: series.Octaves(), Progress: fit.Stage(progress, 0, curveShare)}
	if len(o.Taus) > 0 {
		request.Factors, request.KeepSparse = r.factorsFor(o.Taus, len(series.Longest().Phase)), true
	}
	curves, err := series.Curves(ctx, request)
	switch {
	case err != nil:
		return err
	case len(curves) == 0:
		return note.Errorf("the {taus option} must hold a time from %s to %s for this record",
			words.Span(r.Interval), words.Span(float64(len(series.Longest().Phase)-1)*r.Interval))
	}
	r.Curves = curves
	r.describe(series, curves, request)
	if limits == nil {
		return nil
	}
	return r.applyMask(ctx, *limits, record, fit.Stage(progress, curveShare, 1))
}

// factorsFor rounds the taus to multiples of the interval, and leaves out those that the record cannot give.
func (r *Report) factorsFor(taus []float64, samples int) (factors []int) {
	var moved, impossible []float64
	for _, tau := range taus {
		m := math.Round(tau / r.Interval)
		if m < 1 || m >= float64(samples) {
			impossible = append(impossible, tau)
			continue
		}
		if factors = append(factors, int(m)); math.Abs(m*r.Interval/tau-1) > 1e-3 {
			moved = append(moved, tau)
		}
	}
	if moved != nil {
		r.Notes.Add(note.TausRounded, "τ must be a multiple of the interval of %s, so the nearest was taken for %s.", words.Span(r.Interval), listTimes(moved))
	}
	if impossible != nil {
		r.Notes.Warn(note.TausImpossible, "There is no value at τ = %s, which is shorter than the interval or longer than the record.", listTimes(impossible))
	}
	slices.Sort(factors)
	return slices.Compact(factors)
}

func tooFewSamples(count int, thing string) error {
	return fmt.Errorf("stability needs at least %d samples, but there %s only %s to use", leastSamples, isOrAre(count), words.Count(count, thing))
}
