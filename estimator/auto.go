package estimator

import (
	"context"
	"errors"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
)

// AutoOptions adjusts [Auto]. The zero value suits any log.
type AutoOptions struct {
	// Asymmetry is the known forward minus backward delay floor. It lowers the offset by half of it.
	Asymmetry Time
	// Progress, if not nil, is called often with the share of the work done, from 0 to 1.
	Progress func(done float64)
}

// Auto estimates the offset, the skew and the delay floor throughout a log of real clocks.
// Each estimate draws on the exchanges before and after it.
// For an offset log it gives no delays, floors or bound from asymmetry, and fits unlocked rows apart from the others.
// It fails only on an empty log or when ctx ends. The log must not change afterwards.
func Auto(ctx context.Context, log *Log, options AutoOptions) (*Track, error) {
	if log.Len() == 0 {
		return nil, errors.New("the log has no exchanges")
	}
	progress := options.Progress
	if progress == nil {
		progress = func(float64) {}
	}
	const timelineShare = 0.1
	line, err := newTimeline(ctx, log, func(done float64) { progress(done * timelineShare) })
	if err != nil {
		return nil, err
	}
	t := &Track{log: log, line: line, correction: Time{}.Sub(options.Asymmetry.Mid(Time{}))}
	fitted := func(done float64) { progress(timelineShare + done*(1-timelineShare)) }
	if log.OffsetsOnly() {
		err = t.fitOffsets(ctx, fitted)
	} else {
		err = t.fitExchanges(ctx, options.Asymmetry, fitted)
	}
	if err != nil {
		return nil, err
	}
	t.Events = t.findEvents()
	t.findSegments()
	t.Notes = t.findNotes()
	progress(1)
	return t, nil
}

func (t *Track) fitExchanges(ctx context.Context, asymmetry Time, progress func(done float64)) error {
	line, ticks := t.line, t.line.Resolution
	fit, err := auto.Fit(ctx, &line.Series, progress)
	if err != nil {
		return err
	}
	t.fit = fit
	t.Forward, t.Backward = DelayLaw{fit.Laws[series.Forward].Genuine()}, DelayLaw{fit.Laws[series.Backward].Genuine()}
	t.AsymmetryBound = max(fit.AsymmetryBound+min(ticks.Local, ticks.Remote), ticks.Coarser()/2) // rounding can shorten a delay by a tick
	t.LeastRoundTrip = max(ticks.Coarser(), fit.LeastRoundTrip)
	t.Wander = math.Sqrt(fit.Curve.Model.FrequencyWalk)
	t.correction = t.correction.Add(Seconds(ticks.Bias()))
	t.tickVariance = ticks.OffsetVariance() + math.Pow(line.Drift*ticks.RowTime, 2)/12
	// A coarse clock's cut stamps make the delays look half a tick short, on average.
	half, lost := asymmetry.Seconds()/2, math.Abs(ticks.Bias())
	t.floorShifts = [2]float64{lost + half, lost - half}
	switch {
	case line.Series.Intervals:
		t.tickVariance = fit.UnseenTickVariance()
	case ticks.Lopsided():
		t.tickVariance += fit.UnseenTickVariance()
	}
	return nil
}
