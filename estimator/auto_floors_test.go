package estimator_test

import (
	"math"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func sliding(forward, backward float64) simulate.Options {
	return lanWith(func(o *simulate.Options) { o.SlideForward, o.SlideBackward, o.SlidePeriod = forward, backward, 250 })
}

func slotted(forward, backward float64) simulate.Options {
	return lanWith(func(o *simulate.Options) { o.SlotForward, o.SlotBackward, o.SlotPeriod = forward, backward, 100 })
}

func handedOver(forward, backward float64) simulate.Options {
	return lanWith(func(o *simulate.Options) {
		o.HandoverForward, o.HandoverBackward, o.HandoverInterval = forward, backward, 30
	})
}

// floorErrors returns the mean distance of each direction's floor from the true one.
// That is what is left of a delay when the same log is simulated without waits.
func floorErrors(t *testing.T, o simulate.Options, track *estimator.Track) (forward, backward float64) {
	o.Lambda = 1e7
	log := simulated(t, o).Log
	for i := range log.Len() {
		truth, _ := log.Truth(i)
		e, p := log.At(i), track.Row(i)
		forward += math.Abs(e.Forward().Sub(truth).Seconds() - p.ForwardFloor)
		backward += math.Abs(e.Backward().Add(truth).Seconds() - p.BackwardFloor)
	}
	return forward / float64(log.Len()), backward / float64(log.Len())
}

func TestAutoTellsMovingFloorsFromTheClock(t *testing.T) {
	const forward, backward, both = "The forward delay floor moves", "The backward delay floor moves", "Both delay floors move"
	for _, c := range []struct {
		name                             string
		options                          simulate.Options
		note                             string
		mostError, mostMargin, mostFloor float64
	}{
		{"slide forward", sliding(ms, 0), forward, 5 * us, 20 * us, 25 * us},
		{"slide backward", sliding(0, ms), backward, 5 * us, 20 * us, 25 * us},
		{"slide both ways", sliding(ms, ms), both, 6 * us, 250 * us, 250 * us},
		{"slots forward", slotted(ms, 0), forward, 15 * us, 50 * us, 170 * us},
		{"slots backward", slotted(0, ms), backward, 15 * us, 50 * us, 300 * us},
		{"slots both ways", slotted(ms, ms), both, 15 * us, 80 * us, 300 * us},
		{"handovers forward", handedOver(ms, 0), forward, 35 * us, 120 * us, 150 * us},
		{"handovers backward", handedOver(0, ms), backward, 35 * us, 120 * us, 150 * us},
	} {
		t.Run(c.name, func(t *testing.T) {
			seeds := uint64(12)
			if c.options.HandoverInterval > 0 {
				seeds = 32 // such a log holds or misses as a whole
			}
			s := pooled(t, seeds, seeded(t, c.options), func(seed uint64, track *estimator.Track) {
				if countEvents(track, estimator.ClockStep)+countEvents(track, estimator.BadStamp) > 0 {
					t.Errorf("seed %d: invented some of %v", seed, track.Events)
				}
				if note := noteText(track, "moving-floor"); !strings.HasPrefix(note, c.note) {
					t.Errorf("seed %d: the note is %q, want %q", seed, note, c.note)
				}
				c.options.Seed = seed
				out, back := floorErrors(t, c.options, track)
				if !(max(out, back) <= c.mostFloor) {
					t.Errorf("seed %d: the floors are out by %.3g s and %.3g s", seed, out, back)
				}
			})
			s.require(t, c.mostError, c.mostMargin)
		})
	}
}

// noSteps is a check for pooled.
func noSteps(t *testing.T) func(seed uint64, track *estimator.Track) {
	return func(seed uint64, track *estimator.Track) {
		if countEvents(track, estimator.ClockStep) > 0 {
			t.Errorf("seed %d: invented a step in %v", seed, track.Events)
		}
	}
}

// So few levels can pass for the paper's random walks, but then the interval must reach the truth.
func TestAutoCoversAFewDozenHandoversBothWays(t *testing.T) {
	pooled(t, 12, seeded(t, handedOver(ms, ms)), noSteps(t)).require(t, 100*us, 160*us)
}

func TestAutoFindsTheLowestLevelsAmongManyHandovers(t *testing.T) {
	paths := []simulate.Options{handedOver(ms, 0), handedOver(0, ms), handedOver(ms, ms)}
	pooled(t, 18, func(seed uint64) *estimator.Log {
		o := paths[seed%3]
		o.Seed, o.HandoverInterval = seed/3, 15
		return simulated(t, o).Log
	}, noSteps(t)).require(t, 25*us, 70*us)
}

// Route changes at its wraps would leave the teeth free to drift apart.
func TestAutoDoesNotCutASlowSawtoothIntoRoutes(t *testing.T) {
	o := slotted(ms, 0)
	o.SlotPeriod = 250
	pooled(t, 4, seeded(t, o), noEvents(t)).require(t, 15*us, 50*us)
}

func TestAutoFindsTheLowestLevelsOfSlidesAsSlowAsTheLog(t *testing.T) {
	o := sliding(ms, ms)
	o.SlidePeriod = 700
	pooled(t, 6, seeded(t, o), noEvents(t)).require(t, 10*us, 500*us)
}

// Almost the same stamps come from both floors drifting alike under another skew.
func TestAutoOnAFloorThatDriftsOneWay(t *testing.T) {
	plain := seeded(t, lan())
	drifting := func(by float64) func(seed uint64) *estimator.Log {
		return func(seed uint64) *estimator.Log {
			return lengthened(plain(seed), func(i int) (forward, backward float64) {
				drift := by * float64(i) / float64(lan().Rows)
				return drift * float64(seed%2), drift * float64(1-seed%2)
			})
		}
	}
	admits := func(t *testing.T) func(uint64, *estimator.Track) {
		return func(seed uint64, track *estimator.Track) {
			if !hasNote(track, "clock-or-delay") || len(track.Events) > 0 {
				t.Errorf("seed %d: notes %v and events %v", seed, track.Notes, track.Events)
			}
		}
	}
	t.Run("says so", func(t *testing.T) { pooled(t, 4, drifting(150*us), admits(t)) })
	t.Run("covers it", func(t *testing.T) {
		for _, by := range []float64{150 * us, 500 * us} {
			pooled(t, 4, drifting(by), admits(t)).require(t, by/2, by)
		}
	})
}

// Delays on a slide are alike for long. Counted in full for even one round, they would drag such a clock along.
func TestAutoKeepsSlidesOutOfAWanderingClock(t *testing.T) {
	o := sliding(ms, ms)
	o.Wander = 0.02
	pooled(t, 6, seeded(t, o), noEvents(t)).require(t, 8*us, 250*us)
}
