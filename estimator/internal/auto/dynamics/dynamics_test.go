package dynamics

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

const (
	rows, noise = 500, 1e-5
	crystal     = 1e-17 // a frequency walk that just shows
	floorWalk   = noise * noise
)

type swings = [2]smoother.GaussMarkov

var swing = smoother.GaussMarkov{Walk: floorWalk, Memory: 20}

func newScorer(rows int, truth stagetest.Truth) *Scorer {
	return NewScorer(stagetest.Chain(stagetest.Series(rows, truth, stagetest.Gaussian(noise), 1), smoother.Model{}, noise))
}

// account tells which optional walks a model has.
type account struct{ phase, common, forward, backward bool }

func accountOf(m smoother.Model) account {
	return account{m.PhaseWalk > 0, m.CommonWalk > 0, m.Moves(0), m.Moves(1)}
}

func TestSelectFindsTheAccountAndItsRates(t *testing.T) {
	const rateFactor, memoryFactor = 1.6, 2.5
	for name, want := range map[string]smoother.Model{
		"steady":   {FrequencyWalk: crystal},
		"forward":  {FrequencyWalk: crystal, Swings: swings{0: swing}},
		"backward": {FrequencyWalk: crystal, Swings: swings{1: swing}},
		"both":     {FrequencyWalk: crystal, Swings: swings{swing, swing}},
		"common":   {FrequencyWalk: crystal, CommonWalk: floorWalk},
		"paper":    {FrequencyWalk: crystal, CommonWalk: floorWalk, PhaseWalk: floorWalk},
	} {
		t.Run(name, func(t *testing.T) {
			got := newScorer(rows, stagetest.Wander(want, rows, 1)).Select()[0].Model
			if accountOf(got) != accountOf(want) {
				t.Fatalf("got %v", got)
			}
			for _, w := range optionalWalks {
				stagetest.Within(t, "a rate", *w.rate(&got), *w.rate(&want), rateFactor)
			}
			for d, swing := range want.Swings {
				stagetest.Within(t, "a memory", got.Swings[d].Memory, swing.Memory, memoryFactor)
			}
		})
	}
}

func TestSteadyRecoversTheFrequencyWalk(t *testing.T) {
	const long, factor = 3 * tuning.ScoredNodes, 1.5 // so that an excerpt is scored
	for _, rate := range []float64{1e-15, 1e-12, 1e-9} {
		got := newScorer(long, stagetest.Wander(smoother.Model{FrequencyWalk: rate}, long, 2)).Steady().Model
		stagetest.Within(t, "the rate", got.FrequencyWalk, rate, factor)
	}
}

func TestThePriorHoldsAWalkThatTheRowsCannotShow(t *testing.T) {
	s := newScorer(20, stagetest.Still)
	stagetest.Within(t, "the rate", s.Refit(smoother.Model{FrequencyWalk: 1e-3 * s.usualFrequencyWalk()}).Model.FrequencyWalk, s.usualFrequencyWalk(), tuning.AlikeRatio)
}

func TestRefitAndAdjustAddAndDropWalks(t *testing.T) {
	plain := smoother.Model{FrequencyWalk: crystal}
	steered, swinging := smoother.Model{FrequencyWalk: crystal, PhaseWalk: floorWalk}, smoother.Model{FrequencyWalk: crystal, Swings: swings{1: swing}}
	on := func(m smoother.Model) *Scorer { return newScorer(rows, stagetest.Wander(m, rows, 3)) }
	for name, c := range map[string]struct {
		got  Candidate
		want account
	}{
		"Refit adds a swing":       {on(swinging).Refit(plain), account{backward: true}},
		"Refit drops a swing":      {on(plain).Refit(swinging), account{}},
		"Adjust adds no swing":     {on(swinging).Adjust(plain, false), account{}},
		"Adjust adds a phase walk": {on(steered).Adjust(plain, true), account{phase: true}},
		"unless it may not":        {on(steered).Adjust(plain, false), account{}},
	} {
		if accountOf(c.got.Model) != c.want {
			t.Errorf("%s: got %v", name, c.got.Model)
		}
	}
	wild := on(smoother.Model{FrequencyWalk: 1e-10}).Adjust(plain, false).Model
	stagetest.Within(t, "the furthest adjustment", wild.FrequencyWalk, crystal*math.Pow(tuning.ClimbRatio, tuning.NearSteps), 1.001)
}

// slide returns a truth in which the parts of the state rise and fall smoothly, by so many noises.
func slide(period float64, by smoother.State) stagetest.Truth {
	return func(row int) (s smoother.State) {
		s.Add(noise*math.Sin(2*math.Pi*float64(row)/period), &by)
		return s
	}
}

func TestAFloorThatSlidesSmoothlyIsNoClock(t *testing.T) {
	for _, c := range []struct{ period, forward, backward float64 }{{200, 1000, 0}, {500, 10, 0}, {200, 100, 30}, {1000, 1000, 300}} {
		got := newScorer(rows, slide(c.period, smoother.State{smoother.Floor: c.forward, smoother.Floor + 1: c.backward})).Select()[0].Model
		if accountOf(got) != (account{forward: true, backward: c.backward > 0}) || got.FrequencyWalk > crystal {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestSharingASlideWithAWildClockOnlyTies(t *testing.T) {
	clock, floor := stagetest.Wander(smoother.Model{FrequencyWalk: 1e-11}, rows, 4), slide(200, smoother.State{smoother.Floor: 100})
	all := newScorer(rows, func(row int) smoother.State {
		s := clock(row)
		s.Add(1, new(floor(row)))
		return s
	}).Select()
	oneWay := slices.IndexFunc(all, func(c Candidate) bool { return c.Model.Moves(0) != c.Model.Moves(1) })
	if behind := all[0].Score - all[oneWay].Score; behind > tuning.CloseRival {
		t.Errorf("%v leads a single floor by %.1f", all[0].Model, behind)
	}
}

func TestOnlyTrueRandomWalksPassForThePapersModel(t *testing.T) {
	paper := smoother.Model{FrequencyWalk: crystal, CommonWalk: floorWalk, PhaseWalk: floorWalk}
	returning := smoother.GaussMarkov{Walk: 2 * floorWalk, Memory: 10}
	for name, c := range map[string]struct {
		truth stagetest.Truth
		want  bool
	}{
		"random walks": {stagetest.Wander(paper, rows, 1), true},
		"swings":       {stagetest.Wander(smoother.Model{Swings: swings{returning, returning}}, rows, 1), false},
		"slides":       {slide(200, smoother.State{smoother.Floor: 100, smoother.Floor + 1: 30}), false},
	} {
		offered := false
		for _, candidate := range newScorer(rows, c.truth).Select() {
			offered = offered || candidate.Model.PhaseWalk > 0
		}
		if offered != c.want {
			t.Errorf("%s: offered is %t", name, offered)
		}
	}
}

func TestQueueingCountsAgainstMovingTheOtherFloor(t *testing.T) {
	faint := smoother.GaussMarkov{Walk: floorWalk / 1e6, Memory: swing.Memory}
	calm, queueing := newScorer(rows, stagetest.Still), newScorer(rows, stagetest.Still)
	queueing.Queueing[0] = true
	for name, c := range map[string]struct {
		model smoother.Model
		cost  float64
	}{
		"steady":             {smoother.Model{}, 0},
		"its own floor":      {smoother.Model{Swings: swings{0: swing}}, 0},
		"both floors":        {smoother.Model{Swings: swings{swing, swing}}, 0},
		"the other floor":    {smoother.Model{Swings: swings{1: swing}}, tuning.Decisive},
		"its own but barely": {smoother.Model{Swings: swings{faint, swing}}, tuning.Decisive},
		"a common walk":      {smoother.Model{CommonWalk: floorWalk}, tuning.Decisive},
	} {
		c.model.FrequencyWalk = crystal
		stagetest.Close(t, name, calm.score(c.model).Score-queueing.score(c.model).Score, c.cost, 1e-9)
	}
}

func TestAlike(t *testing.T) {
	base := smoother.Model{FrequencyWalk: 1, CommonWalk: 1}
	for other, want := range map[smoother.Model]bool{
		{FrequencyWalk: 1.9, CommonWalk: 0.6}: true,
		{FrequencyWalk: 2.1, CommonWalk: 1}:   false,
		{FrequencyWalk: 1}:                    false,
	} {
		if Alike(base, other) != want || Alike(other, base) != want {
			t.Errorf("%v: want %t", other, want)
		}
	}
}
