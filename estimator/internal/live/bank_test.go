package live

import (
	"math"
	"slices"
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

func TestWanderingFloorIsFollowedByAWalkAndNotByEvents(t *testing.T) {
	for d, floor := range []int{forwardFloor, backwardFloor} {
		f := filterRows(queued(400, moving(floor, func(row float64) float64 { return 5 - 5*math.Cos(max(0, row-150)/15) }), 1))
		if walks := f.bank.leader.account.walks; walks[d] == still || walks[1-d] != still || len(f.events) > 1 {
			t.Errorf("direction %d: got walks of %v, and %+v", d, walks, f.events)
		}
	}
}

func TestRivalsLieOnEverySideOfTheLeader(t *testing.T) {
	b := bank{leader: hypothesis{account: account{0, [2]int{9, still}}}}
	b.chooseRivals(&[2]law{{width: meanWait}, {width: meanWait}}, [2]float64{})
	for name, want := range map[string]account{
		"a calmer clock": {-1, [2]int{9, still}}, "a wilder clock": {1, [2]int{9, still}},
		"a slower walk": {0, [2]int{8, still}}, "a faster walk": {0, [2]int{10, still}},
		"no walk": {0, [2]int{still, still}}, "the other floor's walk": {0, [2]int{still, 9}},
	} {
		if !slices.ContainsFunc(b.rivals, func(r rival) bool { return r.account == want }) {
			t.Errorf("none has %s", name)
		}
	}
}

func TestRivalsFollowTheLeaderThroughAStep(t *testing.T) {
	f := filterRows(queued(150, drifting, 1))
	stepped := f.bank.leader
	stepped.state[smoother.Offset]++
	f.bank.restart(&stepped)
	for _, r := range f.bank.rivals {
		stagetest.Close(t, "a rival's offset", r.view(150).middle, drifting(150)[smoother.Offset]+1, meanWait)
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

func TestLoserStartsAgainAfterItsRestOrWhenWoken(t *testing.T) {
	f := filterRows(queued(20, drifting, 1))
	brief, long, row := &f.bank.rivals[0], &f.bank.rivals[1], lateBy(20, meanWait, meanWait)
	brief.rest, brief.score, long.rest, long.score = 1, math.Inf(-1), 100, math.Inf(-1)
	if f.bank.add(&row, &f.path.laws); brief.score != -brief.penalty || long.rest != 99 {
		t.Errorf("one has a score of %g, and the other rests for %d rows", brief.score, long.rest)
	}
	if f.bank.wake(); long.score != -long.penalty || long.rest != 0 {
		t.Errorf("once woken, it has a score of %g, and rests for %d rows", long.score, long.rest)
	}
}
