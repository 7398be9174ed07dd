package simulate

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func study(t testing.TB, s Study) []Point {
	t.Helper()
	var announced []Point
	s.OnPoint = func(p Point) { announced = append(announced, p) }
	points, err := MonteCarlo(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(announced, points) {
		t.Fatalf("%d points were announced, and %d returned", len(announced), len(points))
	}
	return points
}

// The reference values come from a separate implementation, with as many trials.
func TestMonteCarloReproducesTheReference(t *testing.T) {
	points := study(t, Study{Seed: 1, Trials: 20_000, Lambda: 10, Sigmas: []float64{0.01}, Rows: []int{100, 5, 25, 10}})
	for i, want := range []struct{ rows, ml, fge, mapMSE, bound float64 }{
		{5, 2.93e-4, 2.90e-4, 2.90e-4, 1.425e-4},
		{10, 2.47e-4, 2.29e-4, 2.05e-4, 8.479e-5},
		{25, 4.81e-4, 3.67e-4, 2.02e-4, 8.479e-5},
		{100, 1.82e-3, 8.34e-4, 2.03e-4, 8.479e-5},
	} {
		const tolerance = 3 * math.Sqrt2 // standard errors, of which both sides have one
		p, at := points[i], fmt.Sprintf(" at N = %v", want.rows)
		expectNear(t, "N", float64(p.Rows), want.rows, 0)
		expectNear(t, "raw"+at, p.Raw.Mean, 0.005, tolerance*p.Raw.StandardError)
		expectNear(t, "ml"+at, p.ML.Mean, want.ml, tolerance*p.ML.StandardError)
		expectNear(t, "fge"+at, p.FGE.Mean, want.fge, tolerance*p.FGE.StandardError)
		expectNear(t, "map"+at, p.MAP.Mean, want.mapMSE, tolerance*p.MAP.StandardError)
		expectNear(t, "the bound"+at, p.BayesianBound, want.bound, 5e-4*want.bound)
		// Raw's error is a Laplace variable, whose square has a standard deviation of √5 times its mean.
		expectNear(t, "raw's standard error", p.Raw.StandardError, 0.005*math.Sqrt(5.0/20_000), 1e-5)
	}
}

// MonteCarlo takes a short cut, which must agree with running the estimators on simulated logs.
func TestMonteCarloAgreesWithTheEstimators(t *testing.T) {
	const trials, rows = 4000, 30
	model := estimator.Model{LambdaForward: 10, LambdaBackward: 25, Sigma: 0.01}
	p := study(t, Study{Seed: 1, Trials: trials, Lambda: 10, LambdaBackward: 25, Sigmas: []float64{0.01}, Rows: []int{rows}})[0]
	for method, want := range map[estimator.Method]MSE{estimator.Raw: p.Raw, estimator.ML: p.ML, estimator.FGE: p.FGE, estimator.MAP: p.MAP} {
		var mse float64
		for seed := range uint64(trials) {
			log := generate(t, Options{Seed: seed, Rows: rows, Interval: 1, Delay: 1, Lambda: 10, LambdaBackward: 25, Sigma: 0.01}).Log
			track, err := estimator.Paper(t.Context(), log, estimator.PaperOptions{Method: method, Model: model})
			if err != nil {
				t.Fatal(err)
			}
			truth, _ := log.Truth(rows - 1)
			mse += math.Pow(track.Row(rows-1).Offset().Sub(truth).Seconds(), 2) / trials
		}
		expectNear(t, string(method), mse, want.Mean, 3*math.Sqrt2*want.StandardError)
	}
}

func TestSmallSigmaReachesTheConstantOffsetLevel(t *testing.T) {
	for backward, level := range map[float64]float64{0: 8e-6, 5: 24e-6} {
		for _, p := range study(t, Study{Seed: 1, Trials: 20_000, Lambda: 10, LambdaBackward: backward, Sigmas: []float64{0, 1e-5}, Rows: []int{25}}) {
			expectNear(t, "the level", p.ConstantOffset, level, 1e-15)
			expectNear(t, "map", p.MAP.Mean, level, 3*p.MAP.StandardError)
			expectNear(t, "the Bayesian bound", p.BayesianBound, p.ClassicalBound, 1e-4*p.ClassicalBound)
		}
	}
	expectNear(t, "the classical bound", classicalBound(25, 10), 0.64761/(250*250), 1e-10)
}

// searchedBound maximises the bound's formula by moving runs of shifts up and down, knowing nothing of their shape.
func searchedBound(rows int, lambda, sigma float64) float64 {
	bound := func(h []float64) float64 {
		exponent := lambda * h[0]
		for k := 1; k < rows; k++ {
			exponent += lambda*h[k] + (h[k]-h[k-1])*(h[k]-h[k-1])/(sigma*sigma)
		}
		return h[rows-1] * h[rows-1] / math.Expm1(exponent)
	}
	best := slices.Repeat([]float64{1 / (lambda * float64(rows))}, rows)
	for step := best[0]; step > 1e-7; {
		before := bound(best)
		for from := range rows {
			for _, to := range []int{from + 1, rows} {
				for _, move := range []float64{step, -step} {
					tried := slices.Clone(best)
					for k := from; k < to; k++ {
						tried[k] = max(0, tried[k]+move)
					}
					if bound(tried) > bound(best) {
						best = tried
					}
				}
			}
		}
		if bound(best) == before {
			step /= 2
		}
	}
	return bound(best)
}

func TestBayesianBoundIsTheSupremum(t *testing.T) {
	for _, rows := range []int{1, 2, 5, 12} {
		for _, sigma := range []float64{0.001, 0.01, 0.05, 1} {
			want := searchedBound(rows, 10, sigma)
			expectNear(t, fmt.Sprintf("the bound at N = %d, σ = %v", rows, sigma), bayesianBound(rows, 10, sigma), want, 1e-5*want)
		}
	}
}

func TestImpossibleStudiesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Study){
		"trials option":      func(s *Study) { s.Trials = 1 },
		"lambda option":      func(s *Study) { s.Lambda = math.Inf(1) },
		"rows option":        func(s *Study) { s.Rows = []int{5, 0} },
		"sigma option":       func(s *Study) { s.Sigmas = []float64{-1} },
		"at least one value": func(s *Study) { s.Sigmas = nil },
	} {
		s := StudyOfRows()
		spoil(&s)
		if _, err := MonteCarlo(t.Context(), s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}

func BenchmarkBothFigures(b *testing.B) {
	for b.Loop() {
		study(b, StudyOfRows())
		study(b, StudyOfSigma())
	}
}
