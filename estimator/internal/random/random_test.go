package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestFunctionsMatchTheStandardLibrary(t *testing.T) {
	for x := -40.0; x < 40; x += 0.0173 {
		if got, want := Exp(x), math.Exp(x); math.Abs(got/want-1) > 1e-15 {
			t.Errorf("Exp(%v) = %v, want %v", x, got, want)
		}
		if got := Log(math.Exp(x)); math.Abs(got-x) > 1e-15*(1+math.Abs(x)) {
			t.Errorf("Log(e^%v) = %v", x, got)
		}
		if got, want := SinTurns(x), math.Sin(2*math.Pi*x); math.Abs(got-want) > 1e-13 {
			t.Errorf("SinTurns(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestZigguratsEndAtThePeak(t *testing.T) {
	for _, z := range []*ziggurat{exponential, halfNormal} {
		top, base := z.width[layers-1]*(1-z.height[layers-1]), z.width[0]*z.height[1]
		if math.Abs(top/base-1) > 1e-6 {
			t.Errorf("the top layer's area is %v, and the base's %v", top, base)
		}
	}
}

func TestDrawsFollowTheirLaws(t *testing.T) {
	const draws = 200_000
	s := New(1, 0)
	for name, c := range map[string]struct {
		draw func() float64
		cdf  func(float64) float64
	}{
		"uniform":     {s.Uniform, distuv.UnitUniform.CDF},
		"exponential": {s.Exponential, distuv.Exponential{Rate: 1}.CDF},
		"normal":      {s.Normal, distuv.UnitNormal.CDF},
		"gamma 0.4":   {func() float64 { return s.Gamma(0.4) }, distuv.Gamma{Alpha: 0.4, Beta: 1}.CDF},
		"gamma 3":     {func() float64 { return s.Gamma(3) }, distuv.Gamma{Alpha: 3, Beta: 1}.CDF},
	} {
		*s = *New(1, 0)
		ranks := make([]float64, draws)
		for i := range ranks {
			ranks[i] = c.cdf(c.draw())
		}
		slices.Sort(ranks)
		// The outermost shares lie in the ziggurats' tails.
		for _, p := range []float64{1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999} {
			below, _ := slices.BinarySearch(ranks, p)
			if math.Abs(float64(below)-p*draws) > 4*math.Sqrt(draws*p*(1-p)) {
				t.Errorf("%s: %d draws below the %v quantile, want about %v", name, below, p, p*draws)
			}
		}
	}
}
