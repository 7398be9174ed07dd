package estimator_test

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// On a long log, rows share knots and the laws are learnt from a sample. That must cost nothing.
func TestAutoOnALongLogMatchesItsPieces(t *testing.T) {
	const rows, pieceRows, badRow = 120_000, 4000, 31_234
	run := simulated(t, lanWith(func(o *simulate.Options) {
		o.Rows, o.Changes = rows, []simulate.Change{change(simulate.RemoteStep, 0.615, 20*us)}
	}))
	log := rewritten(run.Log, func(i int, e *estimator.Exchange, _ *estimator.Time) {
		if i == badRow {
			e.T2 = e.T2.Sub(estimator.Seconds(300 * us))
		}
	})
	var pieces score
	var events []estimator.Event
	for from := 0; from < rows; from += pieceRows {
		piece := picked(log, indicesWhere(from+pieceRows, func(i int) bool { return i >= from }))
		track := auto(t, piece)
		pieces.add(piece, track)
		for _, e := range track.Events {
			e.Row += from
			events = append(events, e)
		}
	}
	if len(events) != 2 {
		t.Fatalf("the pieces show %v", events)
	}
	track := auto(t, log)
	requireEvents(t, track.Events, events, 4, 2*us)
	requireError(t, log, track, 1.05*pieces.rms())
}

// Behind switches, 3% of the packets lie on a floor of 30 ns and the rest microseconds above it,
// so an estimate that strays from the floor feels no pull back.
func TestAutoStaysOnASharpFloorAcrossChanges(t *testing.T) {
	for _, c := range []struct {
		name    string
		rows    int
		seed    uint64 // one that is hard
		changes []simulate.Change
	}{
		{"a step too small for the start", 30_000, 7, []simulate.Change{change(simulate.RemoteStep, 0.3, 0.5*us)}},
		{"a route change smaller than the queues", 12_000, 16, []simulate.Change{change(simulate.ForwardRoute, 0.6, 5*us)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := preset(t, "ptp")
			o.Seed, o.Rows, o.Interval, o.Changes = c.seed, c.rows, 1.0/128, c.changes
			run := simulated(t, o)
			track := auto(t, run.Log)
			requireEvents(t, track.Events, run.Events, 100, 0.1*us)
			requireError(t, run.Log, track, 0.03*us)
			pooled(t, 7, seeded(t, o), nil).add(run.Log, track).require(t, 0.03*us, 0.1*us)
		})
	}
}

func TestAutoFindsARouteChangeFarSmallerThanTheQueues(t *testing.T) {
	run := simulated(t, lanWith(func(o *simulate.Options) {
		o.Rows, o.Interval, o.Law, o.Shape = 30_000, 0.05, simulate.Gamma, 2
		o.Changes = []simulate.Change{change(simulate.BackwardRoute, 0.6, 10*us)}
	}))
	track := auto(t, run.Log)
	requireEvents(t, track.Events, run.Events, 300, 2*us)
	requireError(t, run.Log, track, 1*us)
}

func TestAutoFindsTheWalksOfThePapersModelInALongLog(t *testing.T) {
	o := preset(t, "paper")
	o.Seed, o.Rows = 7, 5000
	log := simulated(t, o).Log
	if s := new(score).add(log, auto(t, log)); s.rms() > 12*ms || s.coverage() < 0.9 {
		t.Errorf("RMS error %.3g s, held %.2f", s.rms(), s.coverage())
	}
}

func TestAutoFollowsAFloorThatDriftsSlowlyWithoutCallingItARouteChange(t *testing.T) {
	const rows = 4000
	for _, name := range []string{"internet", "ptp"} {
		o := preset(t, name)
		o.Seed, o.Rows, o.Changes = 2, rows, nil
		steady := simulated(t, o).Log
		drifting := rewritten(steady, func(i int, e *estimator.Exchange, _ *estimator.Time) {
			further := estimator.Seconds(float64(i) / rows / o.Lambda)
			e.T1, e.T4 = e.T1.Sub(further), e.T4.Add(further)
		})
		track := auto(t, drifting)
		requireEvents(t, track.Events, nil, 0, 0)
		requireError(t, drifting, track, 2*new(score).add(steady, auto(t, steady)).rms())
	}
}

// A route change widens the spread of all round trips, which must not let negative ones pass for noise.
func TestAutoTakesNoNeighbouringBadStampsForAStep(t *testing.T) {
	o := preset(t, "faults")
	o.Rows, o.Interval, o.BadStamps = 100_000, 0.1, 0.05
	run := simulated(t, o)
	changes := func(events []estimator.Event) []estimator.Event {
		return slices.DeleteFunc(events, func(e estimator.Event) bool { return e.Kind == estimator.BadStamp })
	}
	track := auto(t, run.Log)
	requireEvents(t, changes(track.Events), changes(run.Events), 2, 10*us)
	requireError(t, run.Log, track, 0.5*us)
}
