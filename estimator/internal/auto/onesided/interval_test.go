package onesided

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestStudentRatioMatchesTheTable(t *testing.T) {
	for freedom, point := range map[float64]float64{1: 12.706, 2: 4.303, 5: 2.571, 30: 2.042} {
		stagetest.Within(t, "the 97.5% point", 1.96*studentRatio(freedom), point, 1.01)
	}
}

func TestIntervalOfFewRowsCoversTheirScatter(t *testing.T) {
	for _, rows := range []int{1, 2, 4, 10} {
		f := run(offsets(50+rows, line, 1), 50)
		p, few := f.Beside(50, 50), f.SpellOf(50)
		if deviation := math.Sqrt(p.Clock.Value); !few.Few || f.SpellOf(49).Few || !(deviation > few.Scatter) {
			t.Errorf("%d rows: the deviation is %g for a scatter of %g, and Few is %v", rows, deviation, few.Scatter, few.Few)
		}
		stagetest.Close(t, "the offset", p.State[smoother.Offset], line(50)[smoother.Offset], 1.96*math.Sqrt(p.Clock.Value))
	}
}

func TestIntervalCoversTheJitterOfAServo(t *testing.T) {
	s, jitter := offsets(600, stagetest.Still, 1), make([]float64, 601)
	rate := 0.0
	for row := range s.Rows {
		shift(s, row, jitter[row])
		seen := s.Rows[row].RawOffset() / noise
		rate -= 0.3 * seen
		jitter[row+1] = jitter[row] + rate - 0.7*seen
	}
	f := run(s)
	_, _, covered := score(f, func(row int) smoother.State { return step(jitter[row]) })
	if !f.SpellOf(300).Steered || covered < 0.9 {
		t.Errorf("the interval held at %.0f%% of the rows, and Steered is %v", 100*covered, f.SpellOf(300).Steered)
	}
}

// No log tells whether a swing is the offset's or its measurement's.
func TestSwingIsCoveredEitherWayAndFollowedIfSlow(t *testing.T) {
	for memory, followed := range map[float64]bool{3: false, 25: true} {
		const rows, size = 1000, 2
		rng, kept, swing := stagetest.Random(1), math.Exp(-1/memory), make([]float64, rows)
		for row := 1; row < rows; row++ {
			swing[row] = kept*swing[row-1] + size*math.Sqrt(1-kept*kept)*rng.NormFloat64()
		}
		swinging := func(row int) smoother.State { return step(swing[row]) }
		f := run(offsets(rows, swinging, 1))
		fromSwing, _, swingCovered := score(f, swinging)
		fromMean, _, meanCovered := score(f, stagetest.Still)
		if min(swingCovered, meanCovered) < 0.9 || fromSwing < fromMean != followed {
			t.Errorf("a memory of %g rows: %.2g from the swing with a coverage of %.2f, and %.2g from its mean with %.2f", memory, fromSwing, swingCovered, fromMean, meanCovered)
		}
	}
}

func TestIntervalOfFourRowsIsNoNarrowerThanStudents(t *testing.T) {
	s := offsets(4, stagetest.Still, 1)
	for row, size := range []float64{1, -1, -1, 1} { // their best line is flat, and leaves a variance of 4/2
		shift(s, row, size-s.Rows[row].RawOffset()/noise)
	}
	const point, leverage = 4.303, 0.7 // for two degrees of freedom, and of the first row
	if got, least := 1.96*math.Sqrt(run(s).Beside(0, 0).Clock.Value)/noise, point*math.Sqrt(2*leverage); got < least || got > 2*least {
		t.Errorf("the margin is %g, want a little over %g", got, least)
	}
}
