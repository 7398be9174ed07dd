package onesided

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestEvidentStepsAndOutliersNeedNoModel(t *testing.T) {
	steep := stagetest.Jump(0, smoother.State{smoother.Skew: 1000 * noise})
	for _, c := range []struct {
		name            string
		truth           stagetest.Truth
		outage          float64 // before row 50
		steps, outliers []int
	}{
		{name: "a step", truth: steep.Jumping(50, step(-100)), steps: []int{50}},
		{name: "a slew", truth: steep.Jumping(50, step(100)).Jumping(51, step(100)).Jumping(52, step(100))},
		{name: "a spike", truth: steep.Jumping(50, step(100)).Jumping(52, step(-100)), outliers: []int{50, 51}},
		{name: "both ends", truth: steep.Jumping(1, step(100)).Jumping(99, step(100)), outliers: []int{0, 99}},
		{name: "drift in an outage", truth: stagetest.Jump(50, step(100)), outage: 200},
	} {
		s := offsets(100, c.truth, 1)
		for row := 50; row < 100; row++ {
			s.Rows[row].Time += c.outage
		}
		f := newFitter(&offsetLog{Series: s, job: stagetest.Job(), weights: make([]float32, 100)}, 0, 100)
		f.findEvident()
		var steps, outliers []int
		for _, found := range f.changes {
			steps = append(steps, found.Row)
			stagetest.Close(t, "its raw size", found.Size[smoother.Offset], c.truth(50)[smoother.Offset]-c.truth(49)[smoother.Offset], 5*noise)
		}
		for row, weight := range f.weights {
			if weight == 0 {
				outliers = append(outliers, row)
			}
		}
		if !slices.Equal(steps, c.steps) || !slices.Equal(outliers, c.outliers) {
			t.Errorf("%s: got steps at %v and outliers at %v", c.name, steps, outliers)
		}
	}
}
