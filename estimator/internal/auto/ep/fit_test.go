package ep

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

const rows, wait = 400, 1e-4

// fit starts from a Gaussian smoother, which takes the mean wait for the floor.
func fit(s *series.Series, rounds int, changes ...change.Change) *Fit {
	chain, curve := stagetest.Chain(s, smoother.Model{FrequencyWalk: 1e-18}, wait), &smoother.Curve{}
	for _, c := range changes {
		chain.Nodes[c.Row].Jump = c.Jump(wait)
	}
	chain.Smooth(curve)
	return Run(s, Start{Curve: curve, Changes: changes, Precision: [2]float64{1 / (wait * wait), 1 / (wait * wait)}, BlockRows: 1}, rounds, stagetest.Job())
}

func TestRunFollowsTheFloorsRatherThanTheMean(t *testing.T) {
	const meanError = wait / 28 // of averaging all raw offsets, even if the skew were known
	truth := stagetest.Jump(0, smoother.State{3e-3, 2e-6})
	f := fit(stagetest.Series(rows, truth, stagetest.Exponential(wait), 1), tuning.MostRounds)
	if !f.Converged || f.Widening <= 1 || f.Widening > 3 {
		t.Errorf("converged %t, widening %g", f.Converged, f.Widening)
	}
	for row := 0; row < rows; row += 57 {
		p, want := f.Curve.At(row, float64(row)), truth(row)
		for d := range 2 {
			stagetest.Close(t, "the least delay", p.State.Delay(d, 0)+f.Laws.Laws[d].Edge(), want.Delay(d, 0), meanError)
			if sd := math.Sqrt(p.DelayVariance[d]); sd > meanError {
				t.Errorf("row %d is unsure by %g", row, sd)
			}
		}
	}
}

func TestOneRoundNeverConverges(t *testing.T) {
	// On Gaussian delays the start is already the answer.
	s := stagetest.Series(rows, stagetest.Still, stagetest.Gaussian(wait), 1)
	settled := fit(s, tuning.MostRounds)
	again := Run(s, Start{Curve: &settled.Curve, Precision: settled.precision, BlockRows: 1}, 1, stagetest.Job())
	if !settled.Converged || again.Converged {
		t.Errorf("converged: %t without a cap, %t in one round", settled.Converged, again.Converged)
	}
}

func TestRunRevisesChanges(t *testing.T) {
	const at = 200
	step, route := smoother.State{smoother.Offset: 5 * wait}, smoother.State{smoother.Floor: 5 * wait}
	stepKind, routeKind := change.Kind{Clock: change.PhaseStep}, change.Kind{Path: change.ForwardOnly}
	for name, c := range map[string]struct {
		truth smoother.State
		given change.Change
		want  change.Kind // the zero value if it must go
	}{
		"true":        {step, change.At(at, stepKind, change.Inferred, step), stepKind},
		"false":       {smoother.State{}, change.At(at, stepKind, change.Inferred, step), change.Kind{}},
		"a leap":      {smoother.State{}, change.At(at, stepKind, change.Leap, step), stepKind},
		"near enough": {route, change.At(at, change.Kind{Path: change.EachItsOwn}, change.Inferred, route), change.Kind{Path: change.EachItsOwn}},
		"wrong kind":  {route, change.At(at, change.Kind{Path: change.BothAlike}, change.Inferred, route), routeKind},
		"early":       {step, change.At(at-4, stepKind, change.Inferred, step), stepKind},
		"late":        {step, change.At(at+4, stepKind, change.Inferred, step), stepKind},
	} {
		t.Run(name, func(t *testing.T) {
			got := fit(stagetest.Series(rows, stagetest.Jump(at, c.truth), stagetest.Gaussian(wait), 2), 4, c.given).Changes
			if c.want == (change.Kind{}) {
				if len(got) > 0 {
					t.Errorf("kept %v", got)
				}
			} else if len(got) != 1 || got[0].Kind != c.want || got[0].Row != at || !(got[0].OffsetVariance+got[0].RoundTripVariance > 0) {
				t.Errorf("got %v", got)
			}
		})
	}
}
