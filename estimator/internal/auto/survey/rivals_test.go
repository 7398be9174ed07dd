package survey

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
)

func TestTheIntervalWidensWithoutRivalsOnlyWhenBothFloorsSwing(t *testing.T) {
	for _, backward := range []float64{0, 500 * us} {
		s := Run(newSeries(1000, func(random *rand.Rand, row, d int) float64 {
			height, pace := [2]float64{500 * us, backward}[d], [2]float64{40, 25}[d]
			return calmWait(random, row, d) + height*(1-math.Cos(float64(row)/pace))
		}), nil, newJob(t))
		s.candidates = s.candidates[:1]
		if share := s.CoverRivals(smoother.NewCurve(slices.Clone(s.Curve.Points), s.Curve.Model)); (share > 0) != (backward > 0) {
			t.Errorf("with a backward swing of %g s, a share of %g is added", backward, share)
		}
	}
}
