package onesided

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestStepIsPlacedAndSizedInAnySpell(t *testing.T) {
	for _, size := range []float64{6, -6, 1000, -1e6} {
		for _, breaks := range [][]int{nil, {40}} {
			truth := line.Jumping(120, step(size))
			f := run(offsets(200, truth, 1), breaks...)
			wantStep(t, f, 120, size)
			rms, _, _ := score(f, truth)
			stagetest.Close(t, "the error", rms, 0, 0.3)
		}
	}
}

func TestRowHalfwayUpAStepMayBeOnEitherSide(t *testing.T) {
	s := offsets(200, line.Jumping(100, step(6)), 1)
	shift(s, 100, (line(100)[smoother.Offset]-s.Rows[100].RawOffset())/noise+3)
	if c := run(s).Changes; len(c) != 1 || c[0].Earliest > 100 || c[0].Latest < 101 {
		t.Errorf("got %#v", c)
	}
}

func TestChangeOfRateIsFound(t *testing.T) {
	f := run(offsets(300, line.Jumping(150, smoother.State{smoother.Skew: -2 * noise}), 1))
	if len(f.Changes) != 1 || f.Changes[0].Clock != change.FrequencyStep {
		t.Fatalf("got %v", f.Changes)
	}
	stagetest.Close(t, "its row", float64(f.Changes[0].Row), 150, 3)
	stagetest.Close(t, "its size", f.Changes[0].Size[smoother.Skew]/noise, -2, 0.05)
}

func TestLongTailsMakeNoSteps(t *testing.T) {
	for seed := range uint64(3) {
		truth := stagetest.Wander(smoother.Model{PhaseWalk: noise * noise}, 300, seed)
		rng := stagetest.Random(seed)
		for row := 5; row < 300; row += 10 {
			truth = truth.Jumping(row, step(5*rng.NormFloat64()))
		}
		if f := run(offsets(300, truth, seed)); len(f.Changes) > 0 {
			t.Errorf("seed %d: got %v", seed, f.Changes)
		}
	}
}

func TestMisplacedStepMovesToItsRow(t *testing.T) {
	for _, row := range []int{97, 103} {
		f := fitted(offsets(200, line.Jumping(100, step(8)), 1))
		f.changes = change.List{f.stepAt(row, change.Evident)}
		f.smooth()
		if f.place(); f.changes[0].Row != 100 {
			t.Errorf("from row %d: got %v", row, f.changes)
		}
	}
}

func TestBendIsNotCutIntoStraightPieces(t *testing.T) {
	turn := smoother.State{smoother.Skew: 5 * noise}
	f := run(offsets(300, line.Jumping(150, turn).Jumping(160, turn), 1))
	if slices.ContainsFunc(f.Changes, func(c change.Change) bool { return c.Clock == change.FrequencyStep }) {
		t.Errorf("got %v", f.Changes)
	}
}

func TestStepsAroundASpikeDoNotPay(t *testing.T) {
	f := fitted(offsets(200, line, 1))
	for row := 100; row < 102; row++ {
		shift(f.log.Series, row, 50)
	}
	f.changes = change.List{f.stepAt(100, change.Evident), f.stepAt(102, change.Evident)}
	f.smooth()
	if f.retest(); max(f.changes[0].Gain, f.changes[1].Gain) > 0 {
		t.Errorf("got %v", f.changes)
	}
}
