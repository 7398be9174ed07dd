package live

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestLowestLevelsOfTheFloorsAreTakenAsEqual(t *testing.T) {
	const size = 20 * meanWait
	for name, truth := range map[string]stagetest.Truth{
		"the way out grows":               drifting.Jumping(200, smoother.State{forwardFloor: size}),
		"the way back grows":              drifting.Jumping(200, smoother.State{backwardFloor: size}),
		"both grow alike":                 drifting.Jumping(200, smoother.State{forwardFloor: size, backwardFloor: size}),
		"both grow unevenly":              drifting.Jumping(200, smoother.State{forwardFloor: size, backwardFloor: 2 * size}),
		"the way out starts long":         drifting.Jumping(0, smoother.State{forwardFloor: size}).Jumping(200, smoother.State{forwardFloor: -size}),
		"the clock steps on a longer way": drifting.Jumping(150, smoother.State{backwardFloor: size}).Jumping(200, smoother.State{smoother.Offset: size}),
	} {
		t.Run(name, func(t *testing.T) {
			wantAccurate(t, truth, 250, 0.25, func(seed uint64) []series.Row { return queued(300, truth, seed) })
		})
	}
}
