package live

import (
	"math"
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
			wantAccurate(t, truth, 250, 0.08, func(seed uint64) []series.Row { return queued(300, truth, seed) })
		})
	}
}

func TestFloorThatStaysCarriesTheOffsetThroughARouteChange(t *testing.T) {
	for kind, stays := range map[jumpKind]int{forwardRoute: series.Backward, backwardRoute: series.Forward} {
		var l level
		l.jump(&hypothesis{state: smoother.State{forwardFloor: 3, backwardFloor: 5}}, kind, 0)
		stagetest.Close(t, "the floor that stays", l.own(stays), 0, 0)
	}
}

// Either floor may be the one that walks.
func TestWalkOfAFloorWidensTheInterval(t *testing.T) {
	f := filterRows(queued(200, drifting.Jumping(150, smoother.State{forwardFloor: 20 * meanWait}), 1))
	steady, _ := f.At(200)
	f.level.walking[series.Backward] = true
	walking, _ := f.At(200)
	stagetest.Within(t, "the added deviation", math.Sqrt(walking.OffsetVariance-steady.OffsetVariance), riseDoubt*walkShare*20*meanWait, 1.2)
}
