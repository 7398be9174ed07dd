package estimator_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestAutosEventMarginsHoldWithoutBeingWide(t *testing.T) {
	const seeds = 25
	changes := []simulate.Change{
		change(simulate.RemoteStep, 0.2, 5*ms), change(simulate.Route, 0.4, ms),
		change(simulate.LocalStep, 0.6, 3*ms), change(simulate.ForwardRoute, 0.8, 2*ms),
	}
	scores := map[estimator.EventKind]*score{estimator.ClockStep: {}, estimator.RouteChange: {}}
	for seed := range uint64(seeds) {
		run := simulated(t, lanWith(func(o *simulate.Options) {
			o.Seed, o.Rows, o.Changes = seed, 500, changes
			o.Law = []simulate.Law{simulate.Exponential, simulate.Gamma, simulate.Gaussian}[seed%3]
		}))
		events := auto(t, run.Log).Events
		requireEvents(t, events, run.Events, 0, 100*us)
		for i, want := range run.Events {
			scores[want.Kind].count(events[i].Size.Sub(want.Size).Seconds(), events[i].Margin)
		}
	}
	for kind, s := range scores {
		t.Run(string(kind), func(t *testing.T) { s.require(t, 10*us, 3.5*s.rms()) })
	}
}

func TestAutoMeasuresTheWander(t *testing.T) {
	for _, ppm := range []float64{0.01, 0.3} {
		var ratios []float64
		for seed := range uint64(3) {
			log := simulated(t, lanWith(func(o *simulate.Options) { o.Seed, o.Interval, o.Wander = seed, 4, ppm })).Log
			ratios = append(ratios, auto(t, log).Wander/(ppm*1e-6))
		}
		if !(slices.Min(ratios) > 0.6 && slices.Max(ratios) < 1.6) {
			t.Errorf("a wander of %g ppm is measured as %.3g times that", ppm, ratios)
		}
	}
}

func TestAutosIntervalsHoldWhenWaitsStayAlike(t *testing.T) {
	const memory = 30 // rows
	keep := math.Exp(-1.0 / memory)
	plain := seeded(t, lanWith(func(o *simulate.Options) { o.Lambda = 1 / (10 * us) }))
	pooled(t, 10, func(seed uint64) *estimator.Log {
		random := rand.New(rand.NewPCG(seed, 2))
		levels := [2]float64{random.NormFloat64(), random.NormFloat64()}
		return lengthened(plain(seed), func(int) (forward, backward float64) {
			for d := range levels {
				levels[d] = keep*levels[d] + math.Sqrt(1-keep*keep)*random.NormFloat64()
			}
			return 50 * us * math.Exp(levels[0]), 50 * us * math.Exp(levels[1])
		})
	}, nil).require(t, 10*us, 20*us)
}

// Where a law ends is harder to tell for some laws than for others, and half of that error goes into the offset.
func TestAutosIntervalsHoldOnTwoDifferentLaws(t *testing.T) {
	laws := []simulate.Law{simulate.Exponential, simulate.Gamma, simulate.Lognormal, simulate.Uniform, simulate.Pareto}
	pooled(t, 40, func(seed uint64) *estimator.Log {
		return simulated(t, lanWith(func(o *simulate.Options) {
			o.Seed, o.Rows, o.Law, o.LawBackward = seed, 300, laws[seed%5], laws[(seed+1+seed/5%4)%5]
		})).Log
	}, noEvents(t)).require(t, 2*us, 6*us)
}
