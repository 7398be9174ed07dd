package live

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

// The raw offset follows half of the slide, and so is out by up to 10 waits.
func TestSlidingFloorIsNotTakenForTheClock(t *testing.T) {
	for name, floor := range map[string]int{"forward": forwardFloor, "backward": backwardFloor} {
		t.Run(name, func(t *testing.T) {
			truth := moving(floor, func(row float64) float64 { return 10 - 10*math.Cos(max(0, row-200)/50) })
			wantAccurate(t, truth, 200, 1, func(seed uint64) []series.Row { return queued(500, truth, seed) })
		})
	}
}

func TestViewWeighsTheAccountsByTheirProbability(t *testing.T) {
	at := func(offset, score float64) hypothesis {
		return hypothesis{score: score, state: smoother.State{smoother.Offset: offset, smoother.Skew: offset}}
	}
	b := bank{leader: at(0, 0), rivals: []rival{{hypothesis: at(7, math.Log(0.5))}, {hypothesis: at(-7, math.Log(0.25))}}}
	const mean, meanSquare = (2*7 - 7) / 7.0, (2*49 + 49) / 7.0 // at odds of 4 : 2 : 1
	v := b.view(0)
	for _, got := range [][2]float64{{v.middle, v.middleVariance}, {v.clock, v.clockVariance}, {v.skew, v.skewVariance}} {
		stagetest.Close(t, "a mean", got[0], mean, 1e-12)
		stagetest.Close(t, "its variance", got[1], meanSquare-mean*mean, 1e-12)
	}
}

func TestBlendGivesTheMomentsOfAMixture(t *testing.T) {
	mean, variance := 1.0, 2.0
	blend(&mean, &variance, 5, 3, 0.25)
	stagetest.Close(t, "the mean", mean, 0.75*1+0.25*5, 1e-12)
	stagetest.Close(t, "the mean square", variance+mean*mean, 0.75*(2+1*1)+0.25*(3+5*5), 1e-12)
}
