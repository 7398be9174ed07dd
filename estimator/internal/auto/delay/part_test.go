package delay

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

func partAt(p Part, x, sd float64) curve { return p.at(x, sd, gaussian(x, sd)) }

func requireClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func TestPartsMatchNumericalConvolution(t *testing.T) {
	const sd = 0.4
	for _, c := range []struct {
		part     Part
		wait     func(float64) float64 // the density before the noise
		from, to float64
	}{
		{Part{Kind: Exponential, Scale: 1.5}, distuv.Exponential{Rate: 1 / 1.5}.Prob, 0, 40},
		{Part{Kind: Exponential, Scale: 0.05}, distuv.Exponential{Rate: 20}.Prob, 0, 2},
		{Part{Kind: Erlang, Scale: 0.7}, distuv.Gamma{Alpha: 2, Beta: 1 / 0.7}.Prob, 0, 30},
		{Part{Kind: Uniform, Scale: 3}, distuv.Uniform{Max: 3}.Prob, 0, 3},
		{Part{Kind: Hump, Scale: 0.5, Shift: 2}, distuv.Normal{Mu: 2, Sigma: 0.5}.Prob, -3, 7},
		{Part{Kind: Shelf, Scale: 1, Shift: 2}, func(w float64) float64 { return math.Exp(2 - w) }, 2, 40},
	} {
		for _, x := range []float64{-1, 0, 0.3, 2, 3.1, 6} {
			convolve := func(noise func(float64) float64) float64 {
				return quad.Fixed(func(w float64) float64 { return c.wait(w) * noise(x-w) }, c.from, c.to, 400, nil, 0)
			}
			got := partAt(c.part, x, sd)
			requireClose(t, "the CDF", got.cdf, convolve(distuv.Normal{Sigma: sd}.CDF), 1e-7)
			requireClose(t, "the density", got.density, convolve(distuv.Normal{Sigma: sd}.Prob), 1e-7)
		}
	}
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	const sd = 0.4
	derivative := func(f func(float64) float64, x float64) float64 {
		return fd.Derivative(f, x, &fd.Settings{Formula: fd.Central, Step: 1e-3})
	}
	for kind := Atom; kind <= Early; kind++ {
		p := Part{Kind: kind, Scale: 1.7}
		if kind.shifted() {
			p.Shift = 1
		}
		if kind == Early {
			p.Scale = 0
		}
		for _, x := range []float64{-2, -0.3, 0.5, 1.6, 5} {
			c := partAt(p, x, sd)
			byVariance, byLogScale := p.sensitivity(x, sd, gaussian(x, sd), c)
			for what, pair := range map[string][2]float64{
				"density":     {c.density, derivative(func(x float64) float64 { return partAt(p, x, sd).cdf }, x)},
				"slope":       {c.slope, derivative(func(x float64) float64 { return partAt(p, x, sd).density }, x)},
				"bend":        {c.bend, derivative(func(x float64) float64 { return partAt(p, x, sd).slope }, x)},
				"by variance": {byVariance, derivative(func(v float64) float64 { return partAt(p, x, math.Sqrt(v)).cdf }, sd*sd)},
				"by log scale": {byLogScale, derivative(func(s float64) float64 {
					return partAt(Part{Kind: kind, Scale: p.Scale * math.Exp(s), Shift: p.Shift}, x, sd).cdf
				}, 0)},
			} {
				requireClose(t, what, pair[0], pair[1], 1e-4)
			}
		}
	}
}

func TestStandInsMatchThePackageMath(t *testing.T) {
	for x := 0.0; x < 17; x += 0.0137 {
		requireClose(t, "decay over exp", decay(40*x)/math.Exp(-40*x), 1, 1e-9)
		requireClose(t, "mills", mills(x)*distuv.UnitNormal.Prob(x)/distuv.UnitNormal.CDF(-x), 1, 1e-9)
	}
}

func TestTableFollowsTheLaw(t *testing.T) {
	const blur = 0.5
	law := Law{Floor: 100, Jitter: 1, Parts: []Part{
		{Kind: Early, Weight: 0.001}, {Kind: Late, Weight: 0.05, Scale: 500}, {Kind: Exponential, Weight: 0.5, Scale: 40},
		{Kind: Uniform, Weight: 0.4, Scale: 900}, {Kind: Hump, Weight: 0.05, Scale: 2, Shift: 300},
	}}
	table := newTable(&law, blur)
	for x := 50.0; x < 3000; x += 0.37 {
		answer := []Query{{X: x, Blur: blur}}
		table.Score(answer)
		wantSlope, wantCurvature := law.Score(x, blur)
		requireClose(t, "the slope", answer[0].Slope, wantSlope, 0.03)
		requireClose(t, "the curvature", answer[0].Curvature, wantCurvature, 0.06)
	}
}
