package estimator_test

import (
	"fmt"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func wholeSeconds(t estimator.Time) estimator.Time {
	ns, _ := t.Parts()
	return estimator.Nanoseconds(ns - ns%1e9)
}

func TestAutoTakesWholeSecondStampsAsIntervals(t *testing.T) {
	cuts := map[string]func(int, *estimator.Exchange, *estimator.Time){
		"remote": func(_ int, e *estimator.Exchange, _ *estimator.Time) {
			e.T2, e.T3 = wholeSeconds(e.T2), wholeSeconds(e.T3)
		},
		"local": func(_ int, e *estimator.Exchange, _ *estimator.Time) {
			e.T1, e.T4 = wholeSeconds(e.T1), wholeSeconds(e.T4)
		},
	}
	for clock, cut := range cuts {
		for _, c := range []struct{ poll, mostError, mostMargin float64 }{
			{1, 0.35, 0.7},            // one phase of the tick
			{32.3, 50 * ms, 120 * ms}, // ten
			{64.14, 6 * ms, 30 * ms},  // fifty
		} {
			t.Run(fmt.Sprintf("%s clock every %g s", clock, c.poll), func(t *testing.T) {
				const seeds = 8
				pooled(t, seeds, func(seed uint64) *estimator.Log {
					return rewritten(simulated(t, lanWith(func(o *simulate.Options) {
						phase := (float64(seed) + 0.37) / seeds
						o.Seed, o.Rows, o.Interval, o.Uneven, o.Skew = seed, 400, c.poll, 0, 2
						o.Start, o.Offset, o.Delay, o.Lambda = o.Start+phase, 3+2*phase, 5*ms, 1/ms
					})).Log, cut)
				}, noEvents(t)).require(t, c.mostError, c.mostMargin)
			})
		}
	}
}

// chrony logs an exact offset and delay, but cuts the time to seconds. The drift within a second then makes a sawtooth.
func TestAutoTakesNoStepFromRowTimesCutToSeconds(t *testing.T) {
	exact := seeded(t, lanWith(func(o *simulate.Options) {
		o.Interval, o.Uneven, o.Skew, o.Turnaround, o.Delay, o.Lambda = 1.017, 0, 25, 0, 20*us, 1/us
	}))
	pooled(t, 3, func(seed uint64) *estimator.Log {
		return rewritten(exact(seed), func(_ int, e *estimator.Exchange, _ *estimator.Time) {
			cut := e.T1.Sub(wholeSeconds(e.T1))
			e.T1, e.T2, e.T3, e.T4 = e.T1.Sub(cut), e.T2.Sub(cut), e.T2.Sub(cut), e.T4.Sub(cut)
		})
	}, func(seed uint64, track *estimator.Track) {
		if !hasNote(track, "coarse-times") || len(track.Events) > 0 {
			t.Errorf("seed %d: notes %v and events %v", seed, track.Notes, track.Events)
		}
	}).require(t, 15*us, 25*us)
}

func TestAutosMarginOnOneRowIsAtMostHalfItsRoundTrip(t *testing.T) {
	for seed := range uint64(5) {
		log := simulated(t, lanWith(func(o *simulate.Options) { o.Seed, o.Rows = seed, 1 })).Log
		half := log.At(0).RoundTrip().Seconds() / 2
		if s := new(score).add(log, auto(t, log)); !(s.margin() <= 1.001*half) || s.coverage() < 1 {
			t.Errorf("seed %d: an error of %g s ± %g s, and half the round trip is %g s", seed, s.rms(), s.margin(), half)
		}
	}
}

func TestAutoTakesNoTickFromStampsThatMayBeRoundByChance(t *testing.T) {
	for name, c := range map[string]struct{ rows, lengthening int64 }{
		"one row":                 {1, 0},
		"a few rows":              {5, 10_000},
		"every exchange the same": {30, 0},
	} {
		// The remote stamps are whole milliseconds, and the local ones tens of microseconds.
		var log estimator.Log
		for i := range c.rows {
			ns, sent, extra := estimator.Nanoseconds, i*1e9, i*c.lengthening
			log.Append(estimator.Exchange{T1: ns(sent - extra), T2: ns(sent + 6e6), T3: ns(sent + 7e6), T4: ns(sent + 3_020_000 + extra)})
			log.SetTruth(int(i), ns(4_990_000))
		}
		t.Run(name, func(t *testing.T) { requireError(t, &log, auto(t, &log), 1*us) })
	}
}
