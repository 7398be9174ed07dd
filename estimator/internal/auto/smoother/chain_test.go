package smoother_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

// The dense calculation loses about eight digits to the vague prior.
const (
	meanTolerance  = 1e-6
	varianceFactor = 1 + 1e-5
	natTolerance   = 1e-5
)

var (
	quick, slow = smoother.GaussMarkov{Walk: 4e-3, Memory: 6}, smoother.GaussMarkov{Walk: 1e-3, Memory: 40}
	plain       = smoother.Model{FrequencyWalk: 1e-6}
	everything  = smoother.Model{FrequencyWalk: 1e-5, PhaseWalk: 1e-3, CommonWalk: 2e-3, Swings: [2]smoother.GaussMarkov{quick, slow}}
	everyJump   = smoother.Jump{Offset: 1, Skew: 1e-3, Floors: [2]float64{0.3, 0.5}, Common: 2}

	offsetAxis, skewAxis = smoother.State{smoother.Offset: 1}, smoother.State{smoother.Skew: 1}
)

// eachProblem runs a test on each walk and each jump, with both directions observed and with one.
func eachProblem(t *testing.T, test func(t *testing.T, p problem)) {
	for name, c := range map[string]struct {
		model smoother.Model
		jump  smoother.Jump
	}{
		"frequency walk": {model: plain},
		"phase walk":     {model: smoother.Model{FrequencyWalk: 1e-6, PhaseWalk: 1e-3}},
		"common walk":    {model: smoother.Model{FrequencyWalk: 1e-6, CommonWalk: 1e-3}},
		"forward swing":  {model: smoother.Model{FrequencyWalk: 1e-6, Swings: [2]smoother.GaussMarkov{0: quick}}},
		"backward swing": {model: smoother.Model{FrequencyWalk: 1e-6, Swings: [2]smoother.GaussMarkov{1: slow}}},
		"both swings":    {model: smoother.Model{FrequencyWalk: 1e-6, Swings: everything.Swings}},
		"offset jump":    {plain, smoother.Jump{Offset: 1}},
		"skew jump":      {plain, smoother.Jump{Skew: 1e-3}},
		"forward jump":   {plain, smoother.Jump{Floors: [2]float64{0: 1}}},
		"backward jump":  {plain, smoother.Jump{Floors: [2]float64{1: 1}}},
		"common jump":    {plain, smoother.Jump{Common: 1}},
		"everything":     {everything, everyJump},
	} {
		for _, directions := range [][]int{{0, 1}, {0}, {1}} {
			t.Run(fmt.Sprint(name, directions), func(t *testing.T) { test(t, newProblem(c.model, c.jump, directions...)) })
		}
	}
}

func TestSmoothMatchesDense(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		want, curve := p.solve(t, smoother.State{}), smoother.Curve{}
		p.Smooth(&curve)
		for k, point := range curve.Points {
			for i, mean := range point.State {
				stagetest.Close(t, fmt.Sprintf("part %d of node %d", i, k), mean, want.mean.AtVec(k*parts+i), meanTolerance)
			}
			clock := point.Clock
			stagetest.Within(t, "the offset's variance", clock.Value, want.variance(k, offsetAxis), varianceFactor)
			stagetest.Within(t, "the skew's variance", clock.Rate, want.variance(k, skewAxis), varianceFactor)
			stagetest.Close(t, "their covariance", clock.Cross, want.between(function{k: offsetAxis}, function{k: skewAxis}), (varianceFactor-1)*math.Sqrt(clock.Value*clock.Rate))
			for d, variance := range point.DelayVariance {
				stagetest.Within(t, "a delay's variance", variance, want.variance(k, smoother.DelayGradient(d)), varianceFactor)
			}
		}
	})
}

func TestSmoothingAgainMovesNothing(t *testing.T) {
	p, curve := newProblem(everything, everyJump, 0, 1), smoother.Curve{}
	if first, second := p.Smooth(&curve), p.Smooth(&curve); first < 0.1 || second > 1e-9 {
		t.Errorf("moved by %g variances and then by %g", first, second)
	}
}

func TestSmoothFailsOnAbsurdData(t *testing.T) {
	p := newProblem(plain, smoother.Jump{}, 0, 1)
	p.Nodes[4].Data[0].Add(1, 1e30, 0)
	if err := p.Job.Run(func() { p.Smooth(&smoother.Curve{}) }); !errors.Is(err, smoother.ErrDiverged) {
		t.Errorf("got %v", err)
	}
}

func TestLogEvidenceMatchesDense(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		got, want := p.LogEvidence(p.Model), p.solve(t, smoother.State{}).logEvidence
		p.Model, p.Nodes[jumpNode].Jump = smoother.Model{FrequencyWalk: 1e-4}, smoother.Jump{}
		stagetest.Close(t, "the gain over another model", got-p.LogEvidence(p.Model), want-p.solve(t, smoother.State{}).logEvidence, natTolerance)
	})
}

func TestLogEvidenceOfALongChainStaysFinite(t *testing.T) {
	const rows = 2000
	// Walks this wild forget all at each node, so each costs half the log of a ratio of variances in each direction.
	chain := stagetest.Chain(stagetest.Series(rows, stagetest.Still, stagetest.Gaussian(1), 1), plain, 1)
	loss := chain.LogEvidence(smoother.Model{PhaseWalk: 1e6, CommonWalk: 1e6}) - chain.LogEvidence(smoother.Model{PhaseWalk: 1e8, CommonWalk: 1e8})
	stagetest.Close(t, "the loss", loss, (rows-1)*math.Log(100), 0.1)
}

func TestAnchorMatchesDense(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		want, curve := p.solve(t, smoother.State{}), smoother.Curve{}
		p.Smooth(&curve)
		p.Smooth(&curve) // the vague prior follows the first node's mean
		const early, late = 2, 9
		gradients := func() function { return function{early: {smoother.Floor: 0.5}, late: {smoother.Floor + 1: -0.5}} }
		p.Anchor(&curve, gradients())
		for k, point := range curve.Points {
			sum := gradients()
			at := sum[k]
			at[smoother.Offset] = 1
			sum[k] = at
			value := want.between(sum, sum)
			stagetest.Within(t, "the offset's variance", point.Clock.Value, value, varianceFactor)
			stagetest.Close(t, "its covariance with the skew", point.Clock.Cross, want.between(sum, function{k: skewAxis}), (varianceFactor-1)*math.Sqrt(value*point.Clock.Rate))
		}
	})
}

func TestShocksGiveTheEvidenceOfAKnownJump(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		var shocks []smoother.Shock
		p.Shocks(func(k int) bool { return k == 0 || k == jumpNode }, func(_ int, s *smoother.Shock) { shocks = append(shocks, *s) })
		if len(shocks) != 1 {
			t.Fatalf("visited %d nodes", len(shocks))
		}
		p.Nodes[jumpNode].Jump = smoother.Jump{}
		without := p.solve(t, smoother.State{}).logEvidence
		for _, x := range []smoother.State{{0.3}, {-0.3}, {0, 0.02}, {0, 0, 0.3}, {0, 0, 0, 0.3}, {0.2, -0.01, 0.4, -0.1}} {
			ratio := x.Dot(&shocks[0].Score)
			for i, row := range shocks[0].Information {
				ratio -= x[i] * row.Dot(&x) / 2
			}
			stagetest.Close(t, fmt.Sprint("the ratio of ", x), ratio, p.solve(t, x).logEvidence-without, natTolerance)
		}
	})
}

func TestFilterEndsWhereTheSmootherDoes(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		f := smoother.NewFilter(p.Model, p.Scale, &p.Nodes[0])
		for k := 1; k < nodes; k++ {
			f.Add(&p.Nodes[k])
		}
		belief, mean, curve := f.Belief(), p.Nodes[nodes-1].Mean, smoother.Curve{}
		mean.Add(1, &belief.Move)
		p.Smooth(&curve)
		last := curve.Points[nodes-1]
		for i := range parts {
			if i < smoother.Swing || p.Model.Moves(i-smoother.Swing) {
				stagetest.Close(t, fmt.Sprint("part ", i), mean[i], last.State[i], meanTolerance)
			}
		}
		stagetest.Within(t, "the offset's variance", belief.Trend(&offsetAxis).Value, last.Clock.Value, varianceFactor)
	})
}

func TestCurveMatchesAnEmptyNode(t *testing.T) {
	const roughFactor = 2 // variances between points ignore the covariance of the two
	for _, model := range []smoother.Model{{FrequencyWalk: 1e-3}, {FrequencyWalk: 1e-4, PhaseWalk: 3e-3, CommonWalk: 1e-3}} {
		for _, empty := range []int{3, 6, 9} {
			with, without := newProblem(model, smoother.Jump{}, 0, 1), newProblem(model, smoother.Jump{}, 0, 1)
			without.Nodes = append(without.Nodes[:empty], without.Nodes[empty+1:]...)
			var full, sparse smoother.Curve
			with.Smooth(&full)
			without.Smooth(&sparse)
			want := full.Points[empty]
			got := sparse.At(empty, want.Time)
			for i := range parts {
				stagetest.Close(t, fmt.Sprintf("%v: part %d", model, i), got.State[i], want.State[i], meanTolerance)
			}
			stagetest.Within(t, "the offset's variance", got.Clock.Value, want.Clock.Value, roughFactor)
		}
	}
}

func TestCurveExtrapolatesAsAnEmptyNodeWould(t *testing.T) {
	const empty = 9
	model := smoother.Model{FrequencyWalk: 1e-4, PhaseWalk: 3e-3}
	with, without := newProblem(model, smoother.Jump{}, 0, 1), newProblem(model, smoother.Jump{}, 0, 1)
	with.Nodes, without.Nodes = with.Nodes[:empty+1], without.Nodes[:empty]
	var full, short smoother.Curve
	with.Smooth(&full)
	without.Smooth(&short)
	want := full.Points[empty]
	got := short.At(empty, want.Time)
	stagetest.Close(t, "the offset", got.State[smoother.Offset], want.State[smoother.Offset], meanTolerance)
	stagetest.Within(t, "its variance", got.Clock.Value, want.Clock.Value, varianceFactor)
	stagetest.Within(t, "the covariance", got.Clock.Cross, want.Clock.Cross, varianceFactor)
	stagetest.Within(t, "the skew's variance", got.Clock.Rate, want.Clock.Rate, varianceFactor)
}

func TestExcerptKeepsBothSidesOfEveryJump(t *testing.T) {
	const rows, most, run = 5000, 256, 16
	chain := stagetest.Chain(stagetest.Series(rows, stagetest.Still, stagetest.Gaussian(1), 1), plain, 1)
	jumps := []int{1, 17, 332, 1000, 1001, 2777, rows - 1}
	for _, k := range jumps {
		chain.Nodes[k].Jump.Offset = 1
	}
	excerpt, kept := chain.Excerpt(most, run), map[int]bool{}
	for k, node := range excerpt.Nodes {
		if kept[node.First] = true; k > 0 && node.First <= excerpt.Nodes[k-1].First {
			t.Errorf("node %d is out of order", k)
		}
	}
	for _, k := range jumps {
		if !kept[k-1] || !kept[k] {
			t.Errorf("lost the jump at %d", k)
		}
	}
	if n := len(excerpt.Nodes); n < most || n > most+run*len(jumps) {
		t.Errorf("kept %d nodes", n)
	}
	if chain.Excerpt(rows, run) != chain {
		t.Error("a short chain is not its own excerpt")
	}
}
