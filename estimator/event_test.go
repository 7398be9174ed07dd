package estimator_test

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func change(kind simulate.ChangeKind, at, size float64) simulate.Change {
	return simulate.Change{Kind: kind, At: at, Size: size}
}

// requireEvents checks that got are the true events, each within rows of its place and tolerance of its size.
func requireEvents(t *testing.T, got, want []estimator.Event, rows int, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("found %d events, want %d:\n%v\n%v", len(got), len(want), got[:min(len(got), 8)], want[:min(len(want), 8)])
	}
	for i, g := range got {
		w := want[i]
		miss := math.Abs(g.Size.Sub(w.Size).Seconds())
		if g.Kind == estimator.RouteChange {
			miss = max(miss, math.Abs(g.Forward-w.Forward), math.Abs(g.Backward-w.Backward))
		}
		if g.Kind != w.Kind || max(g.Row-w.Row, w.Row-g.Row) > rows || !(miss <= tolerance) || g.Clock != "" && g.Clock != w.Clock {
			t.Errorf("found %+v, want %+v", g, w)
		}
	}
}

func TestAutoFindsChanges(t *testing.T) {
	const year = 365 * 86400
	for _, c := range []struct {
		name    string
		rows    int // that a change may be misplaced by
		changes []simulate.Change
	}{
		{"remote steps", 0, []simulate.Change{change(simulate.RemoteStep, 0.3, 5*ms), change(simulate.RemoteStep, 0.6, -128*ms)}},
		{"local time runs backwards", 0, []simulate.Change{change(simulate.LocalStep, 0.5, -200)}},
		{"a leap second", 0, []simulate.Change{change(simulate.LocalStep, 0.5, -1)}},
		{"the local clock loses decades", 0, []simulate.Change{change(simulate.LocalStep, 0.2, -53*year)}},
		{"a step after the first row", 0, []simulate.Change{change(simulate.LocalStep, 0.001, 10*ms)}},
		{"a step below the noise", 8, []simulate.Change{change(simulate.RemoteStep, 0.5, 25*us)}},
		{"both routes", 0, []simulate.Change{change(simulate.Route, 0.4, ms)}},
		{"a forward detour", 0, []simulate.Change{change(simulate.ForwardRoute, 0.4, 2*ms), change(simulate.ForwardRoute, 0.6, -2*ms)}},
		{"a longer way back, to the end", 0, []simulate.Change{change(simulate.BackwardRoute, 0.3, ms)}},
		{"a detour as small as the noise", 8, []simulate.Change{change(simulate.ForwardRoute, 0.4, 50*us), change(simulate.ForwardRoute, 0.7, -50*us)}},
		{"a step and a route at once", 0, []simulate.Change{change(simulate.RemoteStep, 0.5, 50*ms), change(simulate.Route, 0.5, ms)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var all score
			for seed := range uint64(5) {
				run := simulated(t, lanWith(func(o *simulate.Options) { o.Seed, o.Changes = seed, c.changes }))
				track := auto(t, run.Log)
				requireEvents(t, track.Events, run.Events, c.rows, 100*us)
				requireError(t, run.Log, track, 3*us)
				all.add(run.Log, track)
			}
			all.require(t, 3*us, 5*us)
		})
	}
}

func TestAutoTakesTheShortestRouteAsSymmetric(t *testing.T) {
	run := simulated(t, lanWith(func(o *simulate.Options) {
		o.Delay, o.Asymmetry = 1200*us, 2*ms
		o.Changes = []simulate.Change{change(simulate.ForwardRoute, 0.7, -2*ms)}
	}))
	requireError(t, run.Log, auto(t, run.Log), 2*us)
}

func TestAutoNamesTheClockThatStepped(t *testing.T) {
	for kind, want := range map[simulate.ChangeKind]string{simulate.LocalStep: "local", simulate.RemoteStep: "remote"} {
		for _, size := range []float64{-3600, 3600} {
			run := simulated(t, lanWith(func(o *simulate.Options) { o.Changes = []simulate.Change{change(kind, 0.5, size)} }))
			track := auto(t, run.Log)
			if len(track.Events) != 1 || track.Events[0].Clock != want {
				t.Errorf("%s of %g: events %+v", kind, size, track.Events)
			}
			if elapsed := track.Elapsed(999); math.Abs(elapsed-999) > 10 {
				t.Errorf("%s of %g: the log lasts %g s", kind, size, elapsed)
			}
		}
	}
}

func TestAutoLeavesOutWrongStamps(t *testing.T) {
	early, late := estimator.Seconds(-3*ms), estimator.Seconds(3*ms)
	faults := map[int]func(*estimator.Exchange){
		0:   func(e *estimator.Exchange) { e.T4 = estimator.Time{} },
		100: func(e *estimator.Exchange) { e.T2 = e.T2.Add(early) },
		200: func(e *estimator.Exchange) { e.T2 = e.T2.Add(late) },
		300: func(e *estimator.Exchange) { e.T3 = e.T3.Add(late) },
		400: func(e *estimator.Exchange) { e.T1 = estimator.Time{} },
		500: func(e *estimator.Exchange) { e.T2, e.T3 = e.T2.Add(late), e.T3.Add(late) },
		600: func(e *estimator.Exchange) { e.T2, e.T3 = estimator.Time{}, estimator.Time{} },
		700: func(e *estimator.Exchange) { e.T4 = e.T4.Sub(estimator.Seconds(330 * us)) },
		999: func(e *estimator.Exchange) { e.T1 = e.T1.Add(estimator.Seconds(1e6)) },
	}
	log := rewritten(simulated(t, lan()).Log, func(i int, e *estimator.Exchange, _ *estimator.Time) {
		if fault := faults[i]; fault != nil {
			fault(e)
		}
	})
	track := auto(t, log)
	requireError(t, log, track, 0.5*us)
	for _, e := range track.Events {
		if e.Kind != estimator.BadStamp || faults[e.Row] == nil {
			t.Errorf("invented %+v", e)
		}
		if e.Row == 100 && math.Abs(e.Size.Seconds()+3*ms) > 0.3*ms {
			t.Errorf("found %+v, want a size of -3 ms", e)
		}
		delete(faults, e.Row)
	}
	for row := range faults {
		t.Errorf("missed row %d", row)
	}
}

func TestAutoFollowsASlewWithoutCallingItAStep(t *testing.T) {
	log := rewritten(simulated(t, lan()).Log, func(i int, e *estimator.Exchange, truth *estimator.Time) {
		slewed := estimator.Seconds(500e-6 * (min(max(e.T1.Seconds()-1_700_000_000, 400), 600) - 400))
		e.T2, e.T3, *truth = e.T2.Add(slewed), e.T3.Add(slewed), truth.Add(slewed)
	})
	track := auto(t, log)
	requireError(t, log, track, 4*us)
	if !hasNote(track, "rate-changes") || len(track.Events) > 0 {
		t.Errorf("notes %v and events %v, want rate changes and no event", track.Notes, track.Events)
	}
}

func TestAutoFindsEveryStepOfAClockThatIsSetOften(t *testing.T) {
	run := simulated(t, lanWith(func(o *simulate.Options) {
		o.Rows = 4000
		for i := 1; i < 100; i++ {
			o.Changes = append(o.Changes, change(simulate.LocalStep, float64(i)/100, 800*us))
		}
	}))
	track := auto(t, run.Log)
	requireEvents(t, track.Events, run.Events, 0, 20*us)
	requireError(t, run.Log, track, 2*us)
}

// Until such a step is allowed for, it passes for a wandering clock, beside which it gains too little.
func TestAutoOftenFindsAStepFarBelowTheNoise(t *testing.T) {
	const seeds = 10
	found := 0
	pooled(t, seeds, seeded(t, lanWith(func(o *simulate.Options) {
		o.Changes = []simulate.Change{change(simulate.RemoteStep, 0.5, 15*us)}
	})), func(_ uint64, track *estimator.Track) {
		found += countEvents(track, estimator.ClockStep)
	}).require(t, 2*us, 2*us)
	if found < seeds/2 || found > seeds {
		t.Errorf("found %d steps in %d logs", found, seeds)
	}
}

// The way back is too noisy to show the step, so it might as well be a forward route change.
func TestAutoCoversAStepThatShowsInOneDirectionOnly(t *testing.T) {
	pooled(t, 6, seeded(t, lanWith(func(o *simulate.Options) {
		o.LambdaBackward, o.Changes = 1/(3*ms), []simulate.Change{change(simulate.RemoteStep, 0.5, 80*us)}
	})), nil).require(t, 80*us, 150*us)
}
