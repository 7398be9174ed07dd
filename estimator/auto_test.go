package estimator_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// quietLogs have no events. Each comes with the RMS error that Auto must stay within.
var quietLogs = []struct {
	name      string
	mostError float64
	change    func(*simulate.Options)
}{
	{"exponential", 0.5 * us, func(*simulate.Options) {}},
	{"short", 3 * us, func(o *simulate.Options) { o.Rows = 60 }},
	{"lognormal", 1 * us, func(o *simulate.Options) { o.Law = simulate.Lognormal }},
	{"heavy tail", 0.5 * us, func(o *simulate.Options) { o.Law, o.Shape = simulate.Pareto, 1.3 }},
	{"hard edges", 0.5 * us, func(o *simulate.Options) { o.Law = simulate.Uniform }},
	{"two humps", 1 * us, func(o *simulate.Options) { o.Law = simulate.TwoHumps }},
	{"Gaussian", 1 * us, func(o *simulate.Options) { o.Law = simulate.Gaussian }},
	{"different laws", 2.5 * us, func(o *simulate.Options) {
		o.Law, o.LawBackward, o.LambdaBackward = simulate.Gamma, simulate.Uniform, 1/(10*us)
	}},
	{"congestion", 0.7 * us, func(o *simulate.Options) { o.BurstShare, o.BurstLength, o.BurstForward = 0.3, 60, 20*ms }},
	{"long congestion both ways", 15 * us, func(o *simulate.Options) {
		o.Rows, o.BurstShare, o.BurstLength, o.BurstForward, o.BurstBackward = 2000, 0.5, 250, 3*ms, 3*ms
	}},
	{"temperature", 2.5 * us, func(o *simulate.Options) { o.Cycle, o.CyclePeriod = 3, 400 }},
	{"1% skew, long turnaround", 0.7 * us, func(o *simulate.Options) { o.Skew, o.Turnaround = 10_000, 0.5 }},
	{"turnaround beyond the next exchange", 0.7 * us, func(o *simulate.Options) { o.Turnaround = 5 }},
	{"Poisson spacing and loss", 0.7 * us, func(o *simulate.Options) { o.Uneven, o.Loss = 1, 0.5 }},
	{"a day's gap", 1 * us, func(o *simulate.Options) { o.Changes = []simulate.Change{{Kind: simulate.Gap, At: 0.5, Size: 86400}} }},
	{"stamps of 1 ms", 30 * us, func(o *simulate.Options) { o.Tick = ms }},
	{"stamps of 1 s", 40 * ms, func(o *simulate.Options) { o.Tick, o.Interval, o.Uneven, o.Skew = 1, 10, 1, 300 }},
	{"picoseconds", 1e-12, func(o *simulate.Options) { o.Delay, o.Lambda, o.Wander, o.Interval = 1e-8, 1/50e-12, 1e-8, 0.01 }},
	{"delays of seconds", 15 * ms, func(o *simulate.Options) { o.Delay, o.Lambda, o.Interval = 1, 0.5, 30 }},
	{"the paper's model, with floors that walk below zero", 13 * ms, func(o *simulate.Options) { o.Sigma, o.Lambda, o.Delay, o.Skew = 0.01, 100, 0.02, 0 }},
	{"the paper's model", 13 * ms, func(o *simulate.Options) { o.Sigma, o.Lambda, o.Delay, o.Skew = 0.01, 10, 2, 0 }},
}

func TestAutoIsAccurateAndQuietAndItsIntervalsHold(t *testing.T) {
	const seeds = 8
	var all score
	for _, c := range quietLogs {
		t.Run(c.name, func(t *testing.T) {
			var s score
			for seed := range uint64(seeds) {
				o := lanWith(c.change)
				o.Seed = seed
				log := simulated(t, o).Log
				track := auto(t, log)
				s.add(log, track)
				if len(track.Events) > 0 {
					t.Errorf("seed %d: invented %v", seed, track.Events)
				}
			}
			all.rows, all.held = all.rows+1, all.held+s.coverage()
			t.Logf("RMS %.3g s, held %.2f, margin %.3g s", s.rms(), s.coverage(), s.margin())
			if !(s.rms() <= c.mostError) || s.coverage() < leastCoverage || s.margin() > 5*c.mostError {
				t.Errorf("want an RMS of at most %.3g s, and intervals that hold without being wide", c.mostError)
			}
		})
	}
	if held := all.coverage(); all.rows == float64(len(quietLogs)) && (held < 0.92 || held > 0.99) {
		t.Errorf("the 95%% intervals held %.1f%% of the time", 100*held)
	}
}

// Here single delays carry the estimate, and the laws are mostly a tail. Its start must not act as a hard edge.
func TestAutoSettlesOnRarePollsOfAWanderingClock(t *testing.T) {
	for _, seed := range []uint64{398, 494, 678} {
		log := simulated(t, lanWith(func(o *simulate.Options) {
			o.Seed, o.Rows, o.Interval, o.Wander = seed, 600, 1024, 0.001
			o.Delay, o.Law, o.Shape, o.Lambda = 20*ms, simulate.Lognormal, 1, 1/ms
		})).Log
		requireError(t, log, auto(t, log), 0.13*ms)
	}
}

func TestAutoSettlesOnShortPlainLogs(t *testing.T) {
	pooled(t, 30, seeded(t, lanWith(func(o *simulate.Options) { o.Rows, o.Wander = 300, 0 })), func(seed uint64, track *estimator.Track) {
		if hasNote(track, "unsettled-fit") {
			t.Errorf("seed %d did not settle", seed)
		}
	})
}

func TestAutoReportsSkewFloorLawAndBound(t *testing.T) {
	o := lanWith(func(o *simulate.Options) { o.Rows, o.Wander, o.LambdaBackward = 3000, 0, 1/(150*us) })
	track := auto(t, simulated(t, o).Log)
	p := track.Row(1500)
	for _, c := range []struct {
		name                 string
		got, want, tolerance float64
	}{
		{"skew", p.Skew, 20e-6, p.SkewMargin},
		{"skew's margin", p.SkewMargin, 0, 0.005e-6},
		{"floor", p.Floor, 200 * us, 1 * us},
		{"forward median", track.Forward.Quantile(0.5), 50 * us * math.Ln2, 3 * us},
		{"backward median", track.Backward.Quantile(0.5), 150 * us * math.Ln2, 9 * us},
		{"forward CDF", track.Forward.CDF(100 * us), 1 - math.Exp(-2), 0.02},
		{"asymmetry bound", track.AsymmetryBound, 202 * us, 3 * us},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s is %g, want %g ± %g", c.name, c.got, c.want, c.tolerance)
		}
	}
}

func TestAutoAppliesAKnownAsymmetry(t *testing.T) {
	log := simulated(t, lanWith(func(o *simulate.Options) { o.Asymmetry = 120 * us })).Log
	if blind := new(score).add(log, auto(t, log)).rms(); math.Abs(blind-60*us) > us {
		t.Errorf("without the option the error is %g, want half the asymmetry", blind)
	}
	track, err := estimator.Auto(t.Context(), log, estimator.AutoOptions{Asymmetry: estimator.Seconds(120 * us)})
	if err != nil {
		t.Fatal(err)
	}
	requireError(t, log, track, 0.5*us)
}

func TestAutoFollowsAMovingNode(t *testing.T) {
	log := rewritten(simulated(t, lan()).Log, func(i int, e *estimator.Exchange, _ *estimator.Time) {
		further := estimator.Seconds(2 * ms * (1 + math.Sin(float64(i)/150)))
		e.T1, e.T4 = e.T1.Sub(further), e.T4.Add(further)
	})
	track := auto(t, log)
	requireError(t, log, track, 3*us)
	if !hasNote(track, "moving-floor") || len(track.Events) > 0 {
		t.Errorf("notes %v and events %v, want a moving floor and no event", track.Notes, track.Events)
	}
}

func TestAutoReportsProgressAndStopsWhenCancelled(t *testing.T) {
	log := simulated(t, lanWith(func(o *simulate.Options) { o.Rows = 20_000 })).Log
	var reported []float64
	if _, err := estimator.Auto(t.Context(), log, estimator.AutoOptions{Progress: func(done float64) { reported = append(reported, done) }}); err != nil {
		t.Fatal(err)
	}
	if len(reported) < 10 || !slices.IsSorted(reported) || reported[len(reported)-1] != 1 {
		t.Errorf("progress %v, want it to rise steadily to 1", reported)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	late := 0
	_, err := estimator.Auto(ctx, log, estimator.AutoOptions{Progress: func(done float64) {
		if ctx.Err() != nil {
			late++
		}
		if done > 0.3 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || late > 0 {
		t.Errorf("got error %v after %d more reports", err, late)
	}
}

func TestAutoRefusesAnEmptyLog(t *testing.T) {
	if _, err := estimator.Auto(t.Context(), new(estimator.Log), estimator.AutoOptions{}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkAuto(b *testing.B) {
	for _, name := range []string{"office", "ptp", "faults"} {
		o := preset(b, name)
		o.Rows = 5000
		log := simulated(b, o).Log
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				auto(b, log)
			}
		})
	}
}
