package stability

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/random"
	"gonum.org/v1/gonum/stat/distuv"
)

// powerLaw returns phase with a noise type, by Kasdin and Walter's fractional summing of white noise.
func powerLaw(source *random.Source, alpha, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = source.Normal()
	}
	if alpha%2 != 0 {
		weights := []float64{1}
		for k := 1.0; len(weights) < n; k++ {
			weights = append(weights, weights[len(weights)-1]*(k-0.5)/k)
		}
		for i := n - 1; i > 0; i-- {
			sum := x[i]
			for k, earlier := range x[:i] {
				sum += weights[i-k] * earlier
			}
			x[i] = sum
		}
	}
	for range (2 - alpha) / 2 {
		for i := 1; i < n; i++ {
			x[i] += x[i-1]
		}
	}
	return x
}

func TestSlopesNoiseTypesAndCoverage(t *testing.T) {
	const trials, samples = 200, 1024
	factors := []int{1, 4, 16, 64} // the last leaves too few samples to identify the noise
	for alpha := 2; alpha >= -2; alpha-- {
		var records []map[Statistic][]Point
		for seed := range uint64(trials) {
			records = append(records, curvesAt(t, oneRun(1, powerLaw(random.New(seed, 1), alpha, samples)), factors...))
		}
		frequencySlope := float64(-alpha-1) / 2
		for statistic, wantSlope := range map[Statistic]float64{ADEV: max(-1, frequencySlope), HDEV: max(-1, frequencySlope), MDEV: frequencySlope, TDEV: frequencySlope + 1} {
			truth, covered, identified := make([]float64, len(factors)), make([]float64, len(factors)), 0
			for k := range factors {
				for _, r := range records {
					truth[k] += r[statistic][k].Value * r[statistic][k].Value / trials
				}
				truth[k] = math.Sqrt(truth[k])
				for _, r := range records {
					if p := r[statistic][k]; p.Low <= truth[k] && truth[k] <= p.High {
						covered[k] += 1.0 / trials
					}
				}
				// Three standard errors are 0.1. Flicker phase noise that is thinned out passes for white, whose bounds are narrower.
				least := 0.58
				if alpha == 1 && k == 2 && (statistic == ADEV || statistic == HDEV) {
					least = 0.4
				}
				if covered[k] < least || covered[k] > 0.82 {
					t.Errorf("α = %d: the bounds of %s at %d cover %.2f", alpha, statistic, factors[k], covered[k])
				}
			}
			for _, r := range records {
				if r[statistic][0].Noise == (Noise{Alpha: alpha}) {
					identified++
				}
			}
			if slope := math.Log(truth[3]/truth[1]) / math.Log(16); math.Abs(slope-wantSlope) > 0.13 || identified < trials*98/100 {
				t.Errorf("α = %d: %s has a slope of %.2f, want %.2f, and names the noise %d times", alpha, statistic, slope, wantSlope, identified)
			}
			t.Logf("α = %d: %s covers %.2f", alpha, statistic, covered)
		}
	}
}

func TestWanderAtTheLongestTauWidensTheBounds(t *testing.T) {
	phase, wander := powerLaw(random.New(3, 0), 2, 8192), powerLaw(random.New(4, 0), -2, 8192)
	for i := range phase {
		phase[i] += 1e-4 * wander[i]
	}
	if p := curvesAt(t, oneRun(1, phase), 2048)[ADEV][0]; !p.Noise.Assumed || p.Noise.Alpha > 0 || p.High < 1.2*p.Value {
		t.Errorf("%+v", p)
	}
}

func TestNoiseIsNamedDespiteDriftAndGaps(t *testing.T) {
	for alpha, name := range map[int]string{2: "white phase", 1: "flicker phase", 0: "white frequency", -1: "flicker frequency",
		-2: "random-walk frequency", -3: "flicker-walk frequency", -4: "random-run frequency"} {
		source := random.New(5, 0)
		phase := powerLaw(source, alpha, 1000)
		for i := range phase {
			if phase[i] += 1e4 + 50*float64(i) + float64(i*i); source.Chance(0.1) {
				phase[i] = math.NaN()
			}
		}
		// A short run comes first, and the longest decides. ADEV cannot tell the two slowest types.
		curves := curvesAt(t, Series{1, []Run{{0, make([]float64, 5)}, {5, phase}}}, 1)
		if hadamard, allan := curves[HDEV][0].Noise, curves[ADEV][0].Noise; hadamard.String() != name || allan != (Noise{Alpha: max(alpha, -2)}) {
			t.Errorf("%s noise passes for %s in HDEV and %s in ADEV", name, hadamard, allan)
		}
	}
}

func TestNoiseIsAssumedBelowThirtySamples(t *testing.T) {
	for _, c := range []struct {
		samples, factor int
		want            Noise
	}{{30, 1, Noise{2, false}}, {29, 1, Noise{0, true}}, {59, 2, Noise{2, false}}, {58, 2, Noise{2, true}}} {
		if got := curvesAt(t, oneRun(1, powerLaw(random.New(1, 0), 2, c.samples)), c.factor)[ADEV][0].Noise; got != c.want {
			t.Errorf("%d samples at %d: %#v, want %#v", c.samples, c.factor, got, c.want)
		}
	}
}

func TestShapeOfTheCurvesTellsTheNoise(t *testing.T) {
	for alpha := 2; alpha >= -2; alpha-- {
		phase := powerLaw(random.New(2, 0), alpha, 2000)
		if got := oneRun(3, phase).alphaFromShape(16, allan.order); got != alpha {
			t.Errorf("α = %d passes for %d", alpha, got)
		}
	}
	phase := powerLaw(random.New(2, 0), 0, 2000)
	for i := range phase {
		phase[i] += float64(i * i)
	}
	if got := oneRun(3, phase).alphaFromShape(16, hadamard.order); got != 0 {
		t.Errorf("HDEV ignores a drift of frequency, yet α = 0 passes for %d", got)
	}
}

func TestDegreesOfFreedomMatchThePlainSum(t *testing.T) {
	for _, v := range []variance{allan, modifiedAllan, hadamard} {
		for alpha := 2; alpha >= 2-2*v.order; alpha-- {
			for _, size := range [][2]int{{1, 1000}, {3, 5}, {16, 1000}, {100, 150}, {700, 20000}} {
				m, terms := size[0], size[1]
				z := func(t float64) float64 {
					w := math.Pow(math.Abs(t), float64(3-alpha))
					if alpha%2 != 0 && t != 0 {
						w *= math.Log(math.Abs(t))
					}
					return w
				}
				for k := range v.order + 1 {
					inner, step := z, 1.0
					if k == 0 && !v.modified {
						step /= float64(m)
					}
					z = func(t float64) float64 { return 2*inner(t) - inner(t-step) - inner(t+step) }
				}
				sum, atZero := 0.0, z(0)
				for j := 1; j < min(terms, (v.order+1)*m); j++ {
					sum += (1 - float64(j)/float64(terms)) * math.Pow(z(float64(j)/float64(m))/atZero, 2)
				}
				if got, want := v.degreesOfFreedom(alpha, m, terms), float64(terms)/(1+2*sum); !near(got, want, 0.004) {
					t.Errorf("%+v, α = %d, m = %d: ν is %g, want %g", v, alpha, m, got, want)
				}
			}
		}
	}
}

func TestDegreesOfFreedomKeepTheirDigitsAtHugeFactors(t *testing.T) {
	for alpha := 0; alpha >= -2; alpha-- {
		if small, huge := allan.degreesOfFreedom(alpha, 2000, 8000), allan.degreesOfFreedom(alpha, 2_000_000, 8_000_000); !near(huge, small, 0.005) {
			t.Errorf("α = %d: ν is %g, and %g for a record of the same shape", alpha, huge, small)
		}
	}
}

func TestChiSquaredQuantile(t *testing.T) {
	for _, nu := range []float64{1, 1.7, 8, 99, 101, 5000} {
		for _, z := range []float64{-1, 1} {
			if got, want := chiSquaredQuantile(nu, z), (distuv.ChiSquared{K: nu}).Quantile(distuv.UnitNormal.CDF(z)); !near(got, want, 1e-4) {
				t.Errorf("ν = %g, z = %g: %g, want %g", nu, z, got, want)
			}
		}
	}
}

func TestCorrelationIsThatOfTheNoiseDespiteDriftAndGaps(t *testing.T) {
	const r = 0.2
	source, phase, noise := random.New(6, 0), make([]float64, 20000), 0.0
	for i := range phase {
		noise = r*noise + source.Normal()
		if phase[i] = noise + 1e-6*float64(i*i); source.Chance(0.3) {
			phase[i] = math.NaN()
		}
	}
	var f noiseFinder
	if f.measure(phase, 1); len(f.deltas) != 1 || !near(f.deltas[0], r/(1+r), 0.1) {
		t.Errorf("δ is %v, want %g", f.deltas, r/(1+r))
	}
}
