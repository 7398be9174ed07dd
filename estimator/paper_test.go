package estimator_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

var paperMethods = []estimator.Method{estimator.Raw, estimator.ML, estimator.FGE, estimator.MAP}

// logOfDelays returns a log with one exchange a second and the given U and V.
func logOfDelays(u, v []estimator.Time) *estimator.Log {
	log := new(estimator.Log)
	for i := range u {
		t1 := estimator.Nanoseconds(int64(i) * 1e9)
		t2 := t1.Add(u[i])
		log.Append(estimator.Exchange{T1: t1, T2: t2, T3: t2, T4: t2.Add(v[i])})
	}
	return log
}

func runPaper(t interface{ Fatal(...any) }, log *estimator.Log, method estimator.Method, model estimator.Model) *estimator.PaperTrack {
	track, err := estimator.Paper(context.Background(), log, estimator.PaperOptions{Method: method, Model: model})
	if err != nil {
		t.Fatal(err)
	}
	return track
}

// paperCase is a random log from the paper's model, with a drift that the model does not have.
type paperCase struct {
	model estimator.Model
	u, v  []float64
	log   *estimator.Log
}

func newPaperCase(seed uint64, rows int) paperCase {
	r := rand.New(rand.NewPCG(seed, 0))
	c := paperCase{model: estimator.Model{LambdaForward: 2 + 20*r.Float64(), LambdaBackward: 2 + 20*r.Float64(), Sigma: math.Pow(10, -1-2*r.Float64())}}
	var u, v []estimator.Time
	xi, psi, drift := 1.3, 0.7, float64(seed%3)*0.005
	for range rows {
		xi, psi = xi+c.model.Sigma*r.NormFloat64()+drift, psi+c.model.Sigma*r.NormFloat64()-drift
		c.u, c.v = append(c.u, xi+r.ExpFloat64()/c.model.LambdaForward), append(c.v, psi+r.ExpFloat64()/c.model.LambdaBackward)
		u, v = append(u, estimator.Seconds(c.u[len(u)])), append(v, estimator.Seconds(c.v[len(v)]))
	}
	c.log = logOfDelays(u, v)
	return c
}

// compare checks a method's floors at the given rows against a reference that sees only each prefix.
func (c paperCase) compare(t *testing.T, method estimator.Method, from int, tolerance float64, reference func(u []float64, lambda, sigma float64) float64) {
	t.Helper()
	track := runPaper(t, c.log, method, c.model)
	all := make([]estimator.Floors, len(c.u)-from)
	track.Read(from, all)
	for k := from; k < len(c.u); k++ {
		got := track.Row(k)
		if got != all[k-from] {
			t.Fatalf("%s, row %d: Row gives %v, and Read %v", method, k, got, all[k-from])
		}
		xi, psi := reference(c.u[:k+1], c.model.LambdaForward, c.model.Sigma), reference(c.v[:k+1], c.model.LambdaBackward, c.model.Sigma)
		for _, pair := range [][2]float64{
			{got.Forward.Seconds(), xi}, {got.Backward.Seconds(), psi},
			{got.Offset().Seconds(), (xi - psi) / 2}, {got.Delay().Seconds(), (xi + psi) / 2},
		} {
			if !(math.Abs(pair[0]-pair[1]) <= tolerance) {
				t.Fatalf("%s with %+v, row %d: got %v, want %v", method, c.model, k, pair[0], pair[1])
			}
		}
	}
}

func TestPaperMethodsMatchTheirFormulas(t *testing.T) {
	steps := map[estimator.Method]func(age float64) float64{
		estimator.Raw: func(age float64) float64 { return age * 1e30 },
		estimator.ML:  func(float64) float64 { return 0 },
		estimator.FGE: func(age float64) float64 { return age },
		estimator.MAP: func(age float64) float64 { return age * (age + 1) / 2 },
	}
	for seed := range uint64(12) {
		c := newPaperCase(seed, 1100)
		for _, method := range paperMethods {
			c.compare(t, method, 0, 1e-12, func(u []float64, lambda, sigma float64) float64 {
				least := math.Inf(1)
				for i, sample := range u {
					least = min(least, sample+steps[method](float64(len(u)-1-i))*lambda*sigma*sigma)
				}
				return least
			})
		}
	}
}

// paperRecursion is the paper's message passing, constant by constant.
func paperRecursion(u []float64, lambda, sigma float64) float64 {
	n, variance := len(u), sigma*sigma
	a, b, c, d := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	a[n-1], b[n-1], c[n-1], d[n-1] = -1/(2*variance), -1/(2*variance), 1/variance, lambda
	for k := n - 2; k >= 0; k-- {
		a[k] = -1/(2*variance) + b[k+1] - c[k+1]*c[k+1]/(4*a[k+1])
		b[k], c[k] = -1/(2*variance), 1/variance
		d[k] = lambda - c[k+1]*d[k+1]/(2*a[k+1])
	}
	xi := math.Inf(1) // ξ_0
	for k := range n {
		xi = min(u[k], -(c[k]*xi+d[k])/(2*a[k]))
	}
	return xi
}

func TestMAPMatchesThePapersRecursion(t *testing.T) {
	for seed := range uint64(100) {
		newPaperCase(seed, 40).compare(t, estimator.MAP, 0, 1e-10, paperRecursion)
	}
}

// posteriorMode maximises λ Σ ξ_k - Σ (ξ_k - ξ_(k-1))² / 2σ² subject to ξ_k ≤ U_k by coordinate ascent.
func posteriorMode(u []float64, lambda, sigma float64) float64 {
	xi := slices.Clone(u)
	for change := 1.0; change > 1e-14; {
		change = 0
		for k := range xi {
			neighbours := slices.Concat(xi[max(0, k-1):k], xi[k+1:min(len(xi), k+2)])
			sum := lambda * sigma * sigma
			for _, x := range neighbours {
				sum += x
			}
			best := min(u[k], sum/float64(len(neighbours)))
			change, xi[k] = max(change, math.Abs(best-xi[k])), best
		}
	}
	return xi[len(xi)-1]
}

func TestMAPMaximisesThePosterior(t *testing.T) {
	for seed := range uint64(30) {
		newPaperCase(seed, 15).compare(t, estimator.MAP, 12, 1e-10, posteriorMode)
	}
}

func TestPrintedFormulaDiffersFromTheRecursion(t *testing.T) {
	samples := []estimator.Time{estimator.Seconds(1), estimator.Seconds(9), estimator.Seconds(9), estimator.Seconds(9)}
	log, model := logOfDelays(samples, samples), estimator.Model{LambdaForward: 4, LambdaBackward: 4, Sigma: 0.5}
	for method, want := range map[estimator.Method]float64{estimator.Raw: 9, estimator.ML: 1, estimator.FGE: 1 + 3, estimator.MAP: 1 + 6} {
		if got := runPaper(t, log, method, model).Row(3).Forward; got != estimator.Seconds(want) {
			t.Errorf("%s gives ξ = %v, want %v s", method, got, want)
		}
	}
}

func TestLeastRoundTripSkipsImpossibleOnes(t *testing.T) {
	ns := estimator.Nanoseconds
	log := logOfDelays([]estimator.Time{ns(-9), ns(5), ns(2), ns(-4)}, []estimator.Time{ns(1), ns(4), ns(5), ns(4)})
	if got := runPaper(t, log, estimator.Raw, estimator.Model{}).LeastRoundTrip; got != ns(7) {
		t.Errorf("got %v, want 7ns", got)
	}
}

func TestPaperRefusesBadInput(t *testing.T) {
	log := newPaperCase(1, 3).log
	for _, c := range []struct {
		want   string
		log    *estimator.Log
		method estimator.Method
		model  estimator.Model
	}{
		{"no exchanges", new(estimator.Log), estimator.ML, estimator.Model{}},
		{"must be one of raw, ml, fge, map", log, "mean", estimator.Model{}},
		{"λ must be positive", log, estimator.MAP, estimator.Model{LambdaForward: 1}},
		{"λ must be positive", log, estimator.FGE, estimator.Model{LambdaForward: math.NaN(), LambdaBackward: 1}},
		{"σ must be", log, estimator.MAP, estimator.Model{LambdaForward: 1, LambdaBackward: 1, Sigma: -1}},
	} {
		_, err := estimator.Paper(t.Context(), c.log, estimator.PaperOptions{Method: c.method, Model: c.model})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := estimator.Paper(ctx, log, estimator.PaperOptions{Method: estimator.ML}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, got %v", err)
	}
}
