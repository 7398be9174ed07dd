package onesided

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestLogIsCutWhereItsNoiseChanges(t *testing.T) {
	s, rng := offsets(300, line, 1), stagetest.Random(2)
	for row := 100; row < 200; row++ {
		shift(s, row, 20*rng.NormFloat64())
	}
	f := run(s)
	if len(f.Spells) != 3 || len(f.Changes) > 0 {
		t.Fatalf("got %d spells and %v", len(f.Spells), f.Changes)
	}
	for i, want := range []float64{noise, 20 * noise, noise} {
		stagetest.Close(t, "a spell's first row", float64(f.Spells[i].First), float64(100*i), 4)
		stagetest.Within(t, "its scatter", f.SpellOf(100*i+50).Scatter, want, 1.25)
	}
}

func TestStepThatAServoTakesBackStartsASpell(t *testing.T) {
	s := offsets(300, line, 1)
	for row := 150; row < 300; row++ {
		since := float64(row - 150)
		shift(s, row, 500*math.Exp(-since/6)*math.Cos(since/2))
	}
	f := run(s)
	if len(f.Changes) != 1 || f.Changes[0].Row != 150 || f.SpellOf(150).First != 150 {
		t.Fatalf("got %v, in a spell from row %d", f.Changes, f.SpellOf(150).First)
	}
	stagetest.Within(t, "the step", f.Changes[0].Size[smoother.Offset]/noise, 500, 1.1)
}

func TestVarianceSwitchesOnlyWhereItPays(t *testing.T) {
	scores := slices.Concat(slices.Repeat([]float64{1, -1, math.NaN()}, 10), slices.Repeat([]float64{9, -9}, 10), slices.Repeat([]float64{0.1}, 30))
	for penalty, want := range map[float64][]int{10: {30, 50}, 1000: nil} {
		got := varianceSwitches(scores, penalty)
		if !slices.Equal(got, want) {
			t.Errorf("at a penalty of %g: got %v, want %v", penalty, got, want)
		}
	}
}
