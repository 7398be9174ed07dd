package estimator_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// variedLogs calls check with seeded logs of many laws and sizes, half of them with events.
func variedLogs(t *testing.T, check func(log *estimator.Log, track *estimator.Track, random *rand.Rand)) {
	laws := []simulate.Law{simulate.Exponential, simulate.Gamma, simulate.Lognormal, simulate.Uniform, simulate.Gaussian}
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		log := simulated(t, lanWith(func(o *simulate.Options) {
			o.Seed, o.Start, o.Rows, o.Law = seed, 1000, 5+random.IntN(500), laws[seed%5]
			if seed%2 == 1 {
				o.Changes = []simulate.Change{change(simulate.RemoteStep, 0.3, 7*ms), change(simulate.ForwardRoute, 0.6, 2*ms)}
			}
		})).Log
		check(log, auto(t, log), random)
	}
}

// requireSame checks that got is want after expect, to within a share of want's margin.
func requireSame(t *testing.T, rows int, got, want *estimator.Track, share float64, expect func(estimator.Time) estimator.Time, scale float64) {
	t.Helper()
	if len(got.Events) != len(want.Events) {
		t.Errorf("events %v, want as many as %v", got.Events, want.Events)
	}
	for i := range rows {
		g, w := got.Row(i), want.Row(i)
		limit := share * w.Margin * scale
		if !(math.Abs(g.Offset.Sub(expect(w.Offset)).Seconds()) <= limit && math.Abs(g.Margin-w.Margin*scale) <= limit) {
			t.Errorf("row %d of %d: %+v, want it to match %+v", i, rows, g, w)
			return
		}
	}
}

func TestShiftingTheClocksShiftsAutoExactly(t *testing.T) {
	variedLogs(t, func(log *estimator.Log, track *estimator.Track, random *rand.Rand) {
		local, remote := estimator.Nanoseconds(random.Int64N(2e18)), estimator.Nanoseconds(random.Int64N(2e18))
		shifted := rewritten(log, func(_ int, e *estimator.Exchange, _ *estimator.Time) {
			e.T1, e.T2, e.T3, e.T4 = e.T1.Add(local), e.T2.Add(remote), e.T3.Add(remote), e.T4.Add(local)
		})
		requireSame(t, log.Len(), auto(t, shifted), track, 0, func(o estimator.Time) estimator.Time { return o.Add(remote).Sub(local) }, 1)
	})
}

func TestRescalingTimeRescalesAuto(t *testing.T) {
	variedLogs(t, func(log *estimator.Log, track *estimator.Track, random *rand.Rand) {
		fsPerNs := []int64{10, 1000, 1e9, 1e11}[random.IntN(4)]
		scale := func(t estimator.Time) estimator.Time {
			ns, fs := t.Parts()
			if fsPerNs < 1e6 {
				return estimator.NewTime(0, ns*fsPerNs+fs*fsPerNs/1e6)
			}
			return estimator.NewTime(ns*(fsPerNs/1e6), fs*(fsPerNs/1e6))
		}
		scaled := rewritten(log, func(_ int, e *estimator.Exchange, _ *estimator.Time) {
			e.T1, e.T2, e.T3, e.T4 = scale(e.T1), scale(e.T2), scale(e.T3), scale(e.T4)
		})
		requireSame(t, log.Len(), auto(t, scaled), track, 0.01, scale, float64(fsPerNs)/1e6)
	})
}

// From the other end, the reply is the first message. The offset is then read at almost the same moment.
func TestSwappingTheDirectionsNegatesAuto(t *testing.T) {
	variedLogs(t, func(log *estimator.Log, track *estimator.Track, _ *rand.Rand) {
		swapped := rewritten(log, func(_ int, e *estimator.Exchange, _ *estimator.Time) { e.T1, e.T2, e.T3, e.T4 = e.T3, e.T4, e.T1, e.T2 })
		requireSame(t, log.Len(), auto(t, swapped), track, 0.25, estimator.Time{}.Sub, 1)
	})
}

// senseless returns a log that no pair of clocks would write.
func senseless(random *rand.Rand) *estimator.Log {
	magnitude := func() int64 { return int64(math.Pow(10, 18*random.Float64())) }
	spacing, noise, tick, wild := magnitude()>>10, [4]int64{magnitude(), magnitude(), magnitude(), magnitude()}, int64(1), random.Float64()
	if random.IntN(2) == 0 {
		tick = magnitude()
	}
	var log estimator.Log
	for i := range int64(1 + random.IntN(1<<random.IntN(9))) {
		var stamps [4]estimator.Time
		for k := range stamps {
			ns := i * spacing
			if random.Float64() < wild*wild {
				ns += random.Int64N(noise[k])
			}
			stamps[k] = estimator.Nanoseconds(ns / tick * tick)
		}
		log.Append(estimator.Exchange{T1: stamps[0], T2: stamps[1], T3: stamps[2], T4: stamps[3]})
	}
	return &log
}

func FuzzAutoStaysFinite(f *testing.F) {
	for seed := range uint64(300) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		log := senseless(rand.New(rand.NewPCG(seed, 0)))
		track := auto(t, log)
		sum := track.AsymmetryBound + track.Wander + track.Forward.Quantile(0.5) + track.Backward.CDF(0)
		for i := range log.Len() {
			forward, backward := track.Excess(i)
			sum += forward + backward + track.Elapsed(i)
			for _, p := range []estimator.Point{track.Row(i), track.AtLocal(log.At(i).T4), track.AtRemote(log.At(i).T2)} {
				sum += p.Margin + p.Skew + p.SkewMargin + p.Floor
			}
		}
		for _, e := range track.Events {
			sum += e.Margin + e.Forward + e.Backward
		}
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Errorf("%d rows: not finite: %+v", log.Len(), track.Row(0))
		}
	})
}
