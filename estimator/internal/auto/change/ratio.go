package change

import (
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// fit sets the size of c that best explains a shock, and its variances. It returns the log likelihood ratio.
// For floors that each move by themselves, OffsetVariance is that of the step which they mimic.
func (c *Change) fit(shock *smoother.Shock) (ratio float64) {
	clock := clockAxes[c.Clock]
	axes := slices.Concat(clock, pathAxes[c.Path])
	information, score := numeric.NewSymmetric(len(axes)), make([]float64, len(axes))
	for i := range axes {
		score[i] = axes[i].Dot(&shock.Score)
		for j := range i + 1 {
			information.Row(i)[j] = informationAlong(shock, &axes[i], &axes[j])
		}
	}
	c.Size = smoother.State{}
	for i, size := range information.Solve(score, 0) {
		c.Size.Add(size, &axes[i])
		ratio += size * score[i] / 2
	}
	variance := func(i int) float64 {
		unit := make([]float64, len(axes))
		unit[i] = 1
		return information.Solve(unit, 0)[i]
	}
	if c.Clock != SameClock {
		c.OffsetVariance = variance(0)
	} else if c.Path == EachItsOwn {
		c.OffsetVariance = variance(1) / 4
	}
	if c.Path != SamePath {
		c.RoundTripVariance = variance(len(clock))
	}
	return ratio
}

func informationAlong(shock *smoother.Shock, a, b *smoother.State) (sum float64) {
	for i := range shock.Information {
		sum += a[i] * shock.Information[i].Dot(b)
	}
	return sum
}

// simpleRatio returns the most that a jump along one axis could gain. It is cheap enough for every link.
func simpleRatio(shock *smoother.Shock) (ratio float64) {
	along := func(score, information float64) {
		if information > 0 {
			ratio = numeric.AtLeast(ratio, score*score/(2*information))
		}
	}
	for i := range shock.Information {
		along(shock.Score[i], shock.Information[i][i])
	}
	both := &pathAxes[BothAlike][0]
	along(both.Dot(&shock.Score), informationAlong(shock, both, both))
	return ratio
}
