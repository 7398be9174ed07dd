package stability

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/random"
)

func curvesAt(t *testing.T, s Series, factors ...int) map[Statistic][]Point {
	t.Helper()
	curves, err := s.Curves(t.Context(), Request{Statistics: Statistics, Factors: factors, KeepSparse: true})
	if err != nil {
		t.Fatal(err)
	}
	return curves
}

func oneRun(interval float64, phase []float64) Series { return Series{interval, []Run{{0, phase}}} }

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func TestNISTSet(t *testing.T) {
	frequency := make([]float64, 1000)
	for i, n := 0, int64(1234567890); i < len(frequency); i, n = i+1, 16807*n%2147483647 {
		frequency[i] = float64(n) / 2147483647
	}
	curves := curvesAt(t, FromFrequency(frequency, 0, 1), 1, 10, 100)
	for statistic, values := range map[Statistic][]float64{ // from NIST SP 1065
		ADEV: {0.2922319, 0.09159953, 0.03241343},
		MDEV: {0.2922319, 0.06172376, 0.02170921},
		TDEV: {0.1687202, 0.3563623, 1.253382},
		HDEV: {0.2943883, 0.09581083, 0.03237638},
	} {
		for i, want := range values {
			if p := curves[statistic][i]; !near(p.Value, want, 1e-6) || p.Noise.Alpha != 0 || p.Noise.Assumed != (i == 2) {
				t.Errorf("%s is %+v, want %g of white frequency noise", statistic, p, want)
			}
		}
	}
}

// literal computes a statistic as its definition reads, one term at a time.
func literal(s Series, statistic Statistic, m int) (value float64, count int) {
	tau := float64(m) * s.Interval
	var terms, partial []float64
	for _, run := range s.Runs {
		x := run.Phase
		for i := range x {
			switch {
			case statistic == MTIE:
				if seen := slices.DeleteFunc(slices.Clone(x[i:min(i+m+1, len(x))]), math.IsNaN); len(seen) > 0 {
					value = max(value, slices.Max(seen)-slices.Min(seen))
					if i+m < len(x) {
						count++
					}
				}
			case statistic == TIErms && i+m < len(x):
				terms = append(terms, x[i+m]-x[i])
			case statistic == ADEV && i+2*m < len(x):
				terms = append(terms, (x[i+2*m]-2*x[i+m]+x[i])/math.Sqrt(2*tau*tau))
			case statistic == HDEV && i+3*m < len(x):
				terms = append(terms, (x[i+3*m]-3*x[i+2*m]+3*x[i+m]-x[i])/math.Sqrt(6*tau*tau))
			case (statistic == MDEV || statistic == TDEV) && i+3*m <= len(x):
				sum, present := 0.0, 0
				for j := i; j < i+m; j++ {
					if d := x[j+2*m] - 2*x[j+m] + x[j]; !math.IsNaN(d) {
						sum, present = sum+d, present+1
					}
				}
				if term := sum / float64(present) / math.Sqrt(2*tau*tau); present == m {
					terms = append(terms, term)
				} else if 4*present >= 3*m {
					partial = append(partial, term)
				}
			}
		}
	}
	if statistic == MTIE {
		return value, count
	}
	if terms = slices.DeleteFunc(terms, math.IsNaN); 3*len(terms) < len(partial) {
		terms = append(terms, partial...)
	}
	for _, term := range terms {
		value += term * term / float64(len(terms))
	}
	if statistic == TDEV {
		value *= tau * tau / 3
	}
	return math.Sqrt(value), len(terms)
}

func TestEachStatisticMatchesItsDefinition(t *testing.T) {
	factors := []int{1, 2, 3, 7, 8, 30, 31, 100, 149, 400}
	for seed := range uint64(24) {
		source := random.New(seed, 0)
		s := Series{Interval: 0.25}
		for range 1 + seed%3 {
			phase := powerLaw(source, int(seed%5)-2, 20+int(400*source.Uniform()))
			for i := range phase {
				phase[i] += 0.3 * float64(i)
				if source.Chance([]float64{0, 0.003, 0.05, 0.3}[seed%4]) || seed%8 == 1 && i > 50 && i < 90 {
					phase[i] = math.NaN()
				}
			}
			s.Runs = append(s.Runs, Run{0, phase})
		}
		curves := curvesAt(t, s, factors...)
		for _, statistic := range Statistics {
			for _, m := range factors {
				var got Point
				if i := slices.IndexFunc(curves[statistic], func(p Point) bool { return p.Factor == m }); i >= 0 {
					got = curves[statistic][i]
				}
				if want, terms := literal(s, statistic, m); got.Terms != terms || terms > 0 && !near(got.Value, want, 1e-9) {
					t.Errorf("seed %d: %s at %d is %g from %d terms, want %g from %d", seed, statistic, m, got.Value, got.Terms, want, terms)
				}
			}
		}
	}
}

func TestScatteredGapsDoNotEndTheTimeDeviation(t *testing.T) {
	source := random.New(1, 0)
	phase := powerLaw(source, 0, 20000)
	want := curvesAt(t, oneRun(1, phase), 1024)[TDEV][0]
	for i := range phase {
		if source.Chance(0.02) {
			phase[i] = math.NaN()
		}
	}
	if got := curvesAt(t, oneRun(1, phase), 1024)[TDEV][0]; !got.Partial || !near(got.Value, want.Value, 0.02) {
		t.Errorf("with gaps %+v, and without %+v", got, want)
	}
}

func TestMTIETellsItsWorstWindow(t *testing.T) {
	phase := make([]float64, 100)
	phase[40], phase[43] = -2, 3
	if p := curvesAt(t, Series{2, []Run{{1000, phase}}}, 3)[MTIE][0]; p.Value != 5 || p.Start != 1080 {
		t.Errorf("%+v, want 5 from 1080", p)
	}
}

func TestDefaultFactorsStopBeforeTheyMislead(t *testing.T) {
	s := oneRun(1, powerLaw(random.New(1, 0), 0, 1001))
	if got := oneRun(1, make([]float64, 8)).Octaves(); !slices.Equal(got, []int{1, 2, 4}) {
		t.Errorf("the octaves of 8 samples are %v", got)
	}
	curves, _ := s.Curves(t.Context(), Request{Statistics: Statistics, Factors: s.Octaves()})
	for statistic, want := range map[Statistic]int{ADEV: 128, MDEV: 128, TDEV: 128, HDEV: 128, TIErms: 128, MTIE: 256} {
		if got := curves[statistic][len(curves[statistic])-1].Factor; got != want {
			t.Errorf("%s ends at %d, want %d", statistic, got, want)
		}
	}
	if !curvesAt(t, s, 300)[ADEV][0].Sparse {
		t.Error("ADEV at 300 of 1001 samples is not marked as sparse")
	}
}

func TestPointsWithFewerTermsThanTheirFactorAreLeftOut(t *testing.T) {
	for present, want := range map[int]int{29: 0, 30: 1} { // ADEV at 10 has 20 terms fewer than samples
		phase := append(powerLaw(random.New(1, 0), 0, present), slices.Repeat([]float64{math.NaN()}, 100)...)
		if curves, _ := oneRun(1, phase).Curves(t.Context(), Request{Statistics: []Statistic{ADEV}, Factors: []int{10}}); len(curves[ADEV]) != want {
			t.Errorf("%d samples give %+v", present, curves)
		}
	}
}

func TestTimesAndOnlyTimesAreTheSameAtAnyInterval(t *testing.T) {
	phase := powerLaw(random.New(1, 0), 0, 100)
	fast, slow := curvesAt(t, oneRun(1, phase), 2), curvesAt(t, oneRun(5, phase), 2)
	for statistic, name := range map[Statistic]string{ADEV: "ADEV", MDEV: "MDEV", TDEV: "TDEV", HDEV: "HDEV", MTIE: "MTIE", TIErms: "TIE rms"} {
		p := slow[statistic][0]
		if statistic.IsTime() != near(p.Value, fast[statistic][0].Value, 1e-12) || p.Tau != 10 || statistic.Abbreviation() != name {
			t.Errorf("%s, called %s, is %+v, and %+v at a fifth of the interval", statistic, statistic.Abbreviation(), p, fast[statistic][0])
		}
		if exact := p.Low == p.Value && p.High == p.Value; exact != (statistic == MTIE || statistic == TIErms) {
			t.Errorf("%s has the bounds of %+v", statistic, p)
		}
	}
}

func TestProgressCountsThePointsDone(t *testing.T) {
	var got []float64
	request := Request{Statistics: []Statistic{ADEV, MTIE}, Factors: []int{1, 2}, Progress: func(done float64) { got = append(got, done) }}
	if _, err := oneRun(1, make([]float64, 10)).Curves(t.Context(), request); err != nil || !slices.Equal(got, []float64{0, 0.25, 0.5, 0.75}) {
		t.Errorf("%v, %v", got, err)
	}
}

func TestMissingFrequencyBreaksThePhase(t *testing.T) {
	nan := math.NaN()
	s := FromFrequency([]float64{1, 2, nan, nan, 3, nan}, 10, 2)
	if len(s.Runs) != 2 || !slices.Equal(s.Runs[0].Phase, []float64{0, 2, 6}) || !slices.Equal(s.Runs[1].Phase, []float64{0, 6}) || s.Runs[1].Start != 18 {
		t.Errorf("%+v", s)
	}
}

func TestStepsAreCutAndSpikesAndNoiseAreNot(t *testing.T) {
	for alpha := 2; alpha >= -2; alpha-- {
		phase := powerLaw(random.New(7, 0), alpha, 3000)
		phase[500] += 1e4
		for i := 2000; i < len(phase); i++ {
			phase[i] += 1e4
		}
		if cut, times := oneRun(2, phase).CutAtSteps(); !slices.Equal(times, []float64{4000}) || len(cut.Runs[1].Phase) != 1000 {
			t.Errorf("α = %d: steps at %v, want one at 4000", alpha, times)
		}
	}
}

func TestCurvesCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	request := Request{Statistics: Statistics, Factors: []int{1}, Progress: func(float64) { cancel() }}
	if _, err := oneRun(1, make([]float64, 100)).Curves(ctx, request); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMTIEMissesNoSampleOfAnyRun(t *testing.T) {
	if p := curvesAt(t, Series{1, []Run{{0, make([]float64, 9)}, {50, []float64{0, 0, 0, -2, 3, 0, 0}}}}, 2)[MTIE][0]; p.Value != 5 || p.Start != 52 {
		t.Errorf("%+v, want 5 from 52", p)
	}
}
