package change

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

const rows, middle, noise = 200, 100, 1e-4

var (
	step   = Kind{Clock: PhaseStep}
	steady = smoother.Model{FrequencyWalk: 1e-24}
)

// newScanner returns a scanner of Gaussian delays that allows for some changes.
func newScanner(truth stagetest.Truth, model smoother.Model, known List) *Scanner {
	s := stagetest.Series(rows, truth, stagetest.Gaussian(noise), 1)
	chain := stagetest.Chain(s, model, noise)
	for _, c := range known {
		chain.Nodes[c.Row].Jump = c.Jump(noise)
	}
	return &Scanner{Series: s, Chain: chain, LeastStretch: tuning.LeastStretch}
}

func TestProposeAndRetestFindKindAndSize(t *testing.T) {
	const big = 10 * noise
	tolerance := smoother.State{noise, noise / 50, noise, noise}
	for name, c := range map[string]struct {
		Kind
		size smoother.State
	}{
		"step":           {step, smoother.State{big}},
		"frequency step": {Kind{Clock: FrequencyStep}, smoother.State{big, big / 20}},
		"both floors":    {Kind{Path: BothAlike}, smoother.State{forward: big, backward: big}},
		"forward":        {Kind{Path: ForwardOnly}, smoother.State{forward: -big}},
		"backward":       {Kind{Path: BackwardOnly}, smoother.State{backward: big}},
		"uneven":         {Kind{Path: EachItsOwn}, smoother.State{forward: big, backward: 2 * big}},
	} {
		t.Run(name, func(t *testing.T) {
			truth := stagetest.Jump(middle, c.size)
			proposed := newScanner(truth, steady, nil).Propose(nil)
			if len(proposed) == 0 {
				t.Fatal("proposed nothing")
			}
			retested := List{At(middle, Kind{PhaseStep, BothAlike}, Inferred, c.size)}
			newScanner(truth, steady, retested).Retest(retested)
			for _, got := range []Change{proposed[0], retested[0]} {
				if got.Row != middle || got.Kind != c.Kind || got.Gain <= 0 {
					t.Errorf("got %v", got)
				}
				for i := range got.Size {
					stagetest.Close(t, "a part of the size", got.Size[i], c.size[i], tolerance[i])
				}
			}
			if more := newScanner(truth, steady, retested).Propose(retested); len(more) > 0 {
				t.Errorf("then proposed %v", more)
			}
		})
	}
}

func TestGainIsTheRatioLessThePenalties(t *testing.T) {
	for origin, penalty := range map[Origin]float64{Inferred: tuning.StepPenalty + math.Log(rows) + tuning.ChangePenalty, Evident: tuning.StepPenalty} {
		known := List{At(middle, step, origin, smoother.State{5 * noise})}
		newScanner(stagetest.Jump(middle, known[0].Size), steady, known).Retest(known)
		c := known[0]
		stagetest.Close(t, "the gain", c.Gain, c.Size[smoother.Offset]*c.Size[smoother.Offset]/c.OffsetVariance/2-penalty, 1e-6)
	}
}

func TestMeasureGivesTheVariancesOfLeastSquares(t *testing.T) {
	const widening, factor = 3, 1.01
	// A jump halfway along n values has a variance of 4/n of theirs, or 16/n if a slope is fitted too.
	const level, sloped = 4.0 / rows * noise * noise, 16.0 / rows * noise * noise
	// One direction's jump shows in the round trip and, halved, in the raw offset.
	const oneWay = 1 / (1/(2*level) + 1/(2*sloped))
	for kind, want := range map[Kind]struct{ offset, roundTrip float64 }{
		step:                   {sloped / 2, 0},
		{Path: BothAlike}:      {0, 2 * level},
		{Path: ForwardOnly}:    {0, oneWay},
		{Path: BackwardOnly}:   {0, oneWay},
		{Path: EachItsOwn}:     {sloped / 2, 2 * level},
		{PhaseStep, BothAlike}: {sloped / 2, 2 * level},
	} {
		known := List{At(middle, kind, Inferred, smoother.State{noise, 0, noise, noise})}
		newScanner(stagetest.Still, steady, known).Measure(known, widening)
		stagetest.Within(t, known[0].String()+": the offset's variance", known[0].OffsetVariance, widening*want.offset, factor)
		stagetest.Within(t, known[0].String()+": the round trip's variance", known[0].RoundTripVariance, widening*want.roundTrip, factor)
	}
}

func TestFloorsThatBothRoamCanMimicAStep(t *testing.T) {
	const size = 10 * noise
	for name, c := range map[string]struct {
		forward, backward float64 // their other jumps
		want              Kind
	}{
		"both roam further": {3 * size, 3 * size, Kind{Path: EachItsOwn}},
		"one roams less":    {3 * size, size / 2, step},
	} {
		known := List{
			At(40, Kind{Path: ForwardOnly}, Inferred, smoother.State{forward: c.forward}),
			At(middle, step, Inferred, smoother.State{size}),
			At(160, Kind{Path: BackwardOnly}, Inferred, smoother.State{backward: c.backward}),
		}
		if newScanner(truthOf(known), steady, known).Retest(known); known[1].Kind != c.want {
			t.Errorf("%s: got %v", name, known[1])
		}
	}
}

func truthOf(changes List) stagetest.Truth {
	truth := stagetest.Truth(stagetest.Still)
	for _, c := range changes {
		truth = truth.Jumping(c.Row, c.Size)
	}
	return truth
}

func TestLeastStepAddsTheSwingAndIgnoresTheChangeItself(t *testing.T) {
	swing := smoother.GaussMarkov{Walk: 2, Memory: 1}
	s := Scanner{Chain: &smoother.Chain{Model: smoother.Model{Swings: [2]smoother.GaussMarkov{swing, swing}}}}
	known := List{
		At(1, Kind{Path: EachItsOwn}, Inferred, smoother.State{forward: 2, backward: -3}),
		At(2, Kind{Path: EachItsOwn}, Inferred, smoother.State{forward: -7, backward: 8}),
		At(3, Kind{Path: BothAlike}, Inferred, smoother.State{forward: 50, backward: 50}),
	}
	r := s.roaming(known)
	for i, want := range []float64{7, 2, 7} {
		stagetest.Close(t, "the least step", r.leastStep(&known[i]), tuning.SwingRange+want, 0)
	}
}

func TestNoStepStandsBesideASlew(t *testing.T) {
	for apart, stands := range map[int]bool{tuning.LeastSlew - 1: false, tuning.LeastSlew: true} {
		known := List{At(middle-apart, Slew.kind(), Slew, smoother.State{0, noise}), At(middle, step, Evident, smoother.State{100 * noise})}
		if newScanner(truthOf(known), steady, known).Retest(known); (known[1].Kind == step && known[1].Gain > 0) != stands {
			t.Errorf("%d rows apart: got %v", apart, known[1])
		}
	}
}

func TestARestlessDirectionMakesARouteChangeAStepsRival(t *testing.T) {
	const size, factor = 10 * noise, 1.3
	restless := steady
	restless.Swings[1] = smoother.GaussMarkov{Walk: 4 * size * size, Memory: 100}
	for name, c := range map[string]struct {
		model  smoother.Model
		origin Origin
		want   float64
	}{
		"restless": {restless, Inferred, tuning.RivalCover * size * size},
		"calm":     {steady, Inferred, 0},
		"evident":  {restless, Evident, 0},
	} {
		known := List{At(middle, step, c.origin, smoother.State{size})}
		newScanner(truthOf(known), c.model, known).WeighRivals(known)
		curve := stagetest.Curve(2, stagetest.Still, 0)
		known.CoverRivals(curve)
		stagetest.Within(t, name, curve.Points[0].Clock.Value, c.want, factor)
	}
}
