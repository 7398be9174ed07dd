package stability

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/random"
)

// change adds so much to the samples from one index up to another.
type change struct {
	from, to int
	by       float64
}

// drifting returns 200 samples of white frequency noise. Nine in ten of its changes lie within 0.9 of the drift, so a step is 18 or more.
func drifting(drift float64, changes ...change) []float64 {
	source, phase := random.New(1, 0), make([]float64, 200)
	for i := 1; i < len(phase); i++ {
		phase[i] = phase[i-1] + drift + 2*source.Uniform() - 1
	}
	for _, c := range changes {
		for i := c.from; i < c.to; i++ {
			phase[i] += c.by
		}
	}
	return phase
}

func TestDriftNeitherHidesNorMakesSteps(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		changes []change
		want    []float64
	}{
		"up and down":           {[]change{{50, 120, 25}}, []float64{50, 120}},
		"too small":             {[]change{{50, 120, 13}}, nil},
		"spikes":                {[]change{{50, 51, 100}, {120, 122, -100}}, nil},
		"after the first":       {[]change{{1, 200, 25}}, []float64{1}},
		"in a gap":              {[]change{{50, 53, nan}, {53, 200, 100}}, []float64{53}},
		"wander in a gap":       {[]change{{50, 60, nan}, {60, 200, 100}}, nil},
		"just before a gap":     {[]change{{50, 200, 25}, {51, 60, nan}}, []float64{50}},
		"a spike before a gap":  {[]change{{50, 51, 100}, {51, 60, nan}}, nil},
		"a spike, and then off": {[]change{{50, 51, 100}, {51, 200, 10}}, nil},
	} {
		for _, drift := range []float64{0, 1000, -1000} {
			if _, got := oneRun(1, drifting(drift, c.changes...)).CutAtSteps(); !slices.Equal(got, c.want) {
				t.Errorf("%s, with a drift of %g: steps at %v, want %v", name, drift, got, c.want)
			}
		}
	}
}

func TestCutRunsKeepTheirSamplesAndTimes(t *testing.T) {
	a, b := drifting(0, change{50, 120, 100}), drifting(0, change{10, 200, 100})[:20]
	cut, times := Series{2, []Run{{1000, a}, {5000, b}}}.CutAtSteps()
	want := []Run{{1000, a[:50]}, {1100, a[50:120]}, {1240, a[120:]}, {5000, b[:10]}, {5020, b[10:]}}
	same := func(a, b Run) bool { return a.Start == b.Start && slices.Equal(a.Phase, b.Phase) }
	if cut.Interval != 2 || !slices.EqualFunc(cut.Runs, want, same) || !slices.Equal(times, []float64{1100, 1240, 5020}) {
		t.Errorf("steps at %v leave %v", times, cut)
	}
}

func TestNoStepsWhereTheUsualChangeIsUnknown(t *testing.T) {
	coarse := make([]float64, 200)
	for i := range coarse {
		coarse[i] = float64(i/50) - 0.1*float64(i)
	}
	for name, phase := range map[string][]float64{"a tick now and then": coarse, "too short": drifting(0, change{10, 200, 100})[:25]} {
		if cut, times := oneRun(1, phase).CutAtSteps(); len(times) > 0 || len(cut.Runs) != 1 {
			t.Errorf("%s: steps at %v", name, times)
		}
	}
}
