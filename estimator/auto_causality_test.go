package estimator_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// troubledOptions draws a law and a length, and by turns adds one kind of trouble.
func troubledOptions(seed uint64) simulate.Options {
	random, laws := rand.New(rand.NewPCG(seed, 1)), simulate.Laws()
	o := lan()
	o.Seed, o.Rows, o.Law = seed, 100+random.IntN(400), laws[random.IntN(len(laws))]
	o.Delay = []float64{2 * us, 20 * us, 200 * us}[random.IntN(3)]
	switch seed % 8 {
	case 1:
		o.SlideForward, o.SlidePeriod = ms, 100
	case 2:
		o.SlotForward, o.SlotBackward, o.SlotPeriod = ms, 0.5*ms, 40
	case 3:
		o.HandoverForward, o.HandoverBackward, o.HandoverInterval = ms, ms, 15
	case 4:
		o.Rows, o.Wander = 3+random.IntN(9), 300
	case 5:
		o.Rows, o.Wander, o.Cycle, o.CyclePeriod = 12+random.IntN(30), 50, 500, 7
	case 6:
		o.Tick = 100 * us
	case 7:
		o.BadStamps, o.BadStampSize = 0.01, 20*ms
		o.Changes = []simulate.Change{change(simulate.RemoteStep, 0.3, 7*ms), change(simulate.ForwardRoute, 0.6, 2*ms)}
	}
	return o
}

func TestAutoHasNoPacketArriveBeforeItLeft(t *testing.T) {
	for seed := range uint64(48) {
		o := troubledOptions(seed)
		log := simulated(t, o).Log
		track := auto(t, log)
		bad := map[int]bool{}
		for _, e := range track.Events {
			bad[e.Row] = bad[e.Row] || e.Kind == estimator.BadStamp
		}
		good := indicesWhere(log.Len(), func(i int) bool { return !bad[i] })
		if len(good) < log.Len()*3/4 {
			t.Errorf("seed %d: only %d of %d rows are good", seed, len(good), log.Len())
		}
		leastTrip := 0.0
		for _, i := range good {
			leastTrip = min(leastTrip, log.At(i).RoundTrip().Seconds())
		}
		for _, i := range good {
			e, p := log.At(i), track.Row(i)
			// The offset is that of the middle, and drifts during the exchange.
			leeway := max(o.Tick, 2e-9) - leastTrip + math.Abs(p.Skew*e.T4.Sub(e.T1).Seconds())
			if forward, backward := e.Forward().Sub(p.Offset).Seconds(), e.Backward().Add(p.Offset).Seconds(); !(min(forward, backward) >= -leeway) {
				t.Errorf("seed %d, row %d: delays of %.3g s and %.3g s, with a leeway of %.3g s", seed, i, forward, backward, leeway)
				break
			}
			if trip := e.RoundTrip().Seconds(); !p.Ambiguous && !(p.Margin <= trip+2*leeway) {
				t.Errorf("seed %d, row %d: a margin of %.3g s exceeds the round trip of %.3g s", seed, i, p.Margin, trip)
				break
			}
		}
	}
}

func TestAutosWorstCaseFromAsymmetryIsOne(t *testing.T) {
	for name, coarse := range map[string]bool{"fine stamps": false, "coarse stamps": true} {
		t.Run(name, func(t *testing.T) {
			var s score
			for seed := range uint64(48) {
				o := troubledOptions(seed)
				if (o.Tick > 0) != coarse {
					continue
				}
				o.Delay = 200 * us
				o.Asymmetry = 2 * o.Delay * float64(1-2*int(seed/8%2))
				log := simulated(t, o).Log
				track := auto(t, log)
				for i := range log.Len() {
					truth, _ := log.Truth(i)
					p := track.Row(i)
					s.count(p.Offset.Sub(truth).Seconds(), track.AsymmetryBound+p.Margin)
				}
				if !(track.AsymmetryBound <= 0.7*track.LeastRoundTrip+o.Tick) {
					t.Errorf("seed %d: a bound of %.3g s for a least round trip of %.3g s", seed, track.AsymmetryBound, track.LeastRoundTrip)
				}
			}
			if !(s.coverage() >= 0.95) {
				t.Errorf("the worst case held on %.3f of the rows", s.coverage())
			}
		})
	}
}
