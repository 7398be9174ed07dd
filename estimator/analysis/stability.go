package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// leastSamples give two points of each deviation, and so a slope.
const leastSamples = 8

// phaseRecord is what a log and a bare column both come to.
type phaseRecord struct {
	cut   stability.Series // with a new run at each step
	whole stability.Series // with the steps left in, as a mask wants it
	base  float64          // what has been subtracted from whole
}

func newStability(series string) *Stability {
	return &Stability{Version: StabilityVersion, Series: series, Notes: []estimator.Note{}, LogNotes: []estimator.Note{}}
}

// measure computes the curves and applies the mask.
func (s *Stability) measure(ctx context.Context, record phaseRecord, o StabilityOptions, progress func(float64)) error {
	series := record.cut
	if n := len(series.Longest().Phase); n < leastSamples {
		return fmt.Errorf("stability needs at least %d samples in a row, but steps and gaps leave only %d", leastSamples, n)
	}
	s.Interval = series.Interval
	limits, _ := o.mask() // Check has seen any error
	curveShare := 1.0
	if limits != nil {
		curveShare = 0.4
	}
	request := stability.Request{Statistics: stability.Statistics, Factors: series.Octaves(), Progress: part(progress, 0, curveShare)}
	if len(o.Taus) > 0 {
		request.Factors, request.KeepSparse = s.factorsFor(o.Taus, len(series.Longest().Phase)), true
	}
	curves, err := series.Curves(ctx, request)
	switch {
	case err != nil:
		return err
	case len(curves) == 0:
		return note.Errorf("the {taus option} must hold a time from %s to %s for this record",
			words.Span(s.Interval), words.Span(float64(len(series.Longest().Phase)-1)*s.Interval))
	}
	for _, statistic := range stability.Statistics {
		curve := StabilityCurve{string(statistic), statistic.Abbreviation(), "", exportPoints(statistic, curves[statistic])}
		if statistic.IsTime() {
			curve.Unit = "s"
		}
		s.Curves = append(s.Curves, curve)
	}
	s.describe(series, curves, request)
	if limits == nil {
		return nil
	}
	return s.applyMask(ctx, *limits, record, part(progress, curveShare, 1))
}

// factorsFor rounds the taus to multiples of the interval, and leaves out those that the record cannot give.
func (s *Stability) factorsFor(taus []float64, samples int) (factors []int) {
	var moved, impossible []float64
	for _, tau := range taus {
		m := math.Round(tau / s.Interval)
		if m < 1 || m >= float64(samples) {
			impossible = append(impossible, tau)
			continue
		}
		if factors = append(factors, int(m)); math.Abs(m*s.Interval/tau-1) > 1e-3 {
			moved = append(moved, tau)
		}
	}
	if moved != nil {
		s.notes().Add(note.TausRounded, "τ must be a multiple of the interval of %s, so the nearest was taken for %s.", words.Span(s.Interval), listTimes(moved))
	}
	if impossible != nil {
		s.notes().Warn(note.TausImpossible, "There is no value at τ = %s, which is shorter than the interval or longer than the record.", listTimes(impossible))
	}
	slices.Sort(factors)
	return slices.Compact(factors)
}

func exportPoints(statistic stability.Statistic, points []stability.Point) []StabilityPoint {
	exported := make([]StabilityPoint, len(points))
	for i, p := range points {
		e := &exported[i]
		*e = StabilityPoint{Tau: p.Tau, Value: p.Value, Terms: p.Terms, Text: valueText(statistic.IsTime(), p.Value)}
		if statistic.HasBounds() {
			e.Low, e.High, e.Alpha, e.Noise, e.NoiseAssumed = &p.Low, &p.High, &p.Noise.Alpha, p.Noise.String(), p.Noise.Assumed
		}
	}
	return exported
}

func tooFewSamples(count int, thing string) error {
	return fmt.Errorf("stability needs at least %d samples, but there %s only %s to use", leastSamples, isOrAre(count), words.Count(count, thing))
}

func (s *Stability) notes() *note.List[estimator.Note] { return (*note.List[estimator.Note])(&s.Notes) }
