package numeric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQuantileAndMedianMatchSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		xs, levels := make([]float64, 1+random.IntN(40)), 1+random.IntN(50)
		for i := range xs {
			xs[i] = float64(random.IntN(levels))
		}
		sorted, n, p := slices.Sorted(slices.Values(xs)), len(xs), random.Float64()
		if got, want := Quantile(slices.Clone(xs), p), sorted[int(p*float64(n))]; got != want {
			t.Fatalf("Quantile(%v, %g) = %g, want %g", xs, p, got, want)
		}
		if got, want := Median(slices.Clone(xs)), (sorted[(n-1)/2]+sorted[n/2])/2; got != want {
			t.Fatalf("Median(%v) = %g, want %g", xs, got, want)
		}
	}
}

func TestSortedQuantiles(t *testing.T) {
	xs := []float64{40, 10, 30, 20}
	s := SortedCopy(xs)
	for _, c := range [][3]float64{{0, 10, 10}, {0.2, 10, 20}, {0.5, 30, 30}, {0.8, 40, 30}, {1, 40, 40}} {
		if quantile, nearest := s.Quantile(c[0]), s.Nearest(c[0]); quantile != c[1] || nearest != c[2] {
			t.Errorf("at %g: got %g and %g, want %v", c[0], quantile, nearest, c[1:])
		}
	}
	if none := SortedCopy(nil); none.Quantile(0.5) != 0 || none.Nearest(0.5) != 0 || xs[0] != 40 {
		t.Error("want 0 from no values, and the original left alone")
	}
}

func TestSolve(t *testing.T) {
	for _, c := range []struct {
		name    string
		lower   [][]float64
		b, want []float64
		damping float64
	}{
		{"plain", [][]float64{{4}, {2, 5}, {-2, 1, 6}}, []float64{2, 15, 18}, []float64{1, 2, 3}, 0},
		{"damped", [][]float64{{1}, {1, 2}}, []float64{3, 5}, []float64{1, 1}, 1},
		{"singular", [][]float64{{1}, {1, 1}, {0, 0, 2}}, []float64{3, 3, 4}, []float64{3, 0, 2}, 0},
	} {
		m := NewSymmetric(len(c.b))
		for i, row := range c.lower {
			copy(m.Row(i), row)
		}
		if got := m.Solve(c.b, c.damping); !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestQuantileEndsOnValuesWithoutAnOrder(t *testing.T) {
	inf := math.Inf(1)
	if got := Quantile([]float64{inf, 1, inf, inf}, 0.9); got != inf {
		t.Errorf("got %g, want +Inf", got)
	}
	if got := Quantile([]float64{math.NaN(), math.NaN(), math.NaN()}, 0.5); !math.IsNaN(got) {
		t.Errorf("got %g, want NaN", got)
	}
}

func TestLogMatchesThePackageMath(t *testing.T) {
	for x := 1e-305; x < 1e305; x *= 1.0137 {
		if got, want := Log(x), math.Log(x); !(math.Abs(got-want) <= 1e-13*max(1, math.Abs(want))) {
			t.Fatalf("Log(%g) = %.17g, want %.17g", x, got, want)
		}
	}
}
