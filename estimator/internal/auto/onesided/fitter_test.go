package onesided

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestFitBeatsTheRowsAndItsIntervalHolds(t *testing.T) {
	const rows, logs = 300, 3
	for _, c := range []struct {
		name      string
		model     smoother.Model
		bestError float64 // of a Kalman smoother that is given the model
	}{
		{"a steady drift", smoother.Model{}, math.Sqrt(2.0 / rows)},
		{"a wandering skew", smoother.Model{FrequencyWalk: 1e-4 * noise * noise}, math.Sqrt(math.Pow(1e-4, 0.25) / math.Sqrt(8))},
		{"a phase walk", smoother.Model{PhaseWalk: noise * noise / 4}, math.Pow(1+4*4, -0.25)},
	} {
		var rms, stated, covered float64
		for seed := range uint64(logs) {
			truth := stagetest.Wander(c.model, rows, seed).Jumping(0, line(0))
			f := run(offsets(rows, truth, seed))
			if len(f.Spells) != 1 || len(f.Changes) > 0 || f.Spells[0].Few || f.Spells[0].Steered {
				t.Errorf("%s, seed %d: got %d spells and %v", c.name, seed, len(f.Spells), f.Changes)
			}
			r, s, held := score(f, truth)
			rms, stated, covered = rms+r/logs, stated+s/logs, covered+held/logs
		}
		stagetest.Close(t, c.name+": the error", rms, 0, 1.5*c.bestError)
		stagetest.Within(t, c.name+": the stated error", stated, 1.1*c.bestError, 1.4)
		stagetest.Close(t, c.name+": the coverage", covered, 0.95, 0.07)
	}
}

// Neighbours share a node in a short spell of a long log. The rest of that log is left unfitted, to save time.
func TestRowsThatShareANodeKeepTheirOwnStepsAndOutliers(t *testing.T) {
	const rows = 1500
	truth := line.Jumping(703, step(6))
	s := offsets(200_000, truth, 1)
	shift(s, 301, 9)
	log, f := &offsetLog{Series: s, job: stagetest.Job(), weights: make([]float32, len(s.Rows))}, &Fit{rows: s.Rows[:rows]}
	f.add(log, 0, rows, 0)
	if nodes := len(f.Spells[0].Curve.Points); nodes > rows/3 || log.weights[301] > 0 {
		t.Errorf("got %d nodes, and the outlier weighs %g", nodes, log.weights[301])
	}
	wantStep(t, f, 703, 6)
	// Two levels and one slope are learnt from the rows.
	rms, stated, _ := score(f, truth)
	stagetest.Close(t, "the error", rms, 0, 2*math.Sqrt(3.0/rows))
	stagetest.Within(t, "the stated error", stated, math.Sqrt(3.0/rows), 1.6)
}

func TestRoughnessIgnoresTheDrift(t *testing.T) {
	const medianSquare = 0.455 // of a standard Gaussian
	f := fitted(offsets(400, stagetest.Jump(0, smoother.State{smoother.Skew: 100 * noise}), 1))
	stagetest.Within(t, "the roughness", f.roughness(), (1+4+1)*medianSquare*noise*noise, 1.3)
}
