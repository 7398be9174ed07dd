package mask

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/stability"
)

// level is so many samples at one phase, in nanoseconds.
type level struct {
	samples int
	phase   float64
}

// clockOf has a sample every 2 s from 100 s on, and a base in nanoseconds.
func clockOf(base float64, levels ...level) Clock {
	run := stability.Run{Start: 100}
	for _, l := range levels {
		run.Phase = append(run.Phase, slices.Repeat([]float64{l.phase * ns}, l.samples)...)
	}
	return Clock{Series: stability.Series{Interval: 2, Runs: []stability.Run{run}}, Base: base * ns, Absolute: true, Coverage: 1}
}

func TestWorstValueAndItsWindow(t *testing.T) {
	nan, constant := math.NaN(), builtin("g8273.2-b", ConstantError)
	kept := math.Exp(-0.2 * math.Pi * 2) // the share of a spike that the high-pass lets through
	spike := clockOf(3, level{50, 0}, level{1, 10}, level{50, 0})
	spike.Largest, spike.LargestTime = 14*ns, 201
	for name, c := range map[string]struct {
		limit           Limit
		clock           Clock
		verdict         Verdict
		value, from, to float64
	}{
		"a mean adds to the base":      {constant, clockOf(15, level{50, 0}, level{500, 6}, level{50, 0}), Fail, 21, 200, 1198},
		"a mean cancels the base":      {constant, clockOf(15, level{500, -12}), Pass, 3, 100, 1098},
		"a negative mean counts":       {constant, clockOf(0, level{50, 5}, level{500, -21}), Fail, 21, 200, 1198},
		"a mean takes 1000 s":          {constant, clockOf(0, level{600, 0}, level{100, 50}), Pass, 10, 500, 1498},
		"half a window makes a mean":   {constant, clockOf(0, level{300, nan}, level{1, 259}, level{249, 9}, level{1, 0}), Pass, 10, 200, 1198},
		"unfiltered takes every row":   {largest(5, Unfiltered), spike, Fail, 14, 201, 201},
		"the low-pass keeps the base":  {largest(5, LowPass), spike, Fail, 3 + 10*(1-kept), 200, 200},
		"the high-pass drops the base": {largest(5, HighPass), spike, Pass, 10 * kept, 200, 200},
	} {
		f, err := c.limit.Judge(t.Context(), c.clock)
		if err != nil || f.Verdict != c.verdict || !near(f.Value, c.value*ns, 1e-9) || !f.HasWindow || f.From != c.from || f.To != c.to {
			t.Errorf("%s: %+v, want %s with %g ns from %g to %g; %v", name, f, c.verdict, c.value, c.from, c.to, err)
		}
	}
}

func TestOnlyAPassIsDoubted(t *testing.T) {
	constant, mtie := builtin("g8273.2-b", ConstantError), builtin("prtc-a", stability.MTIE)
	for name, c := range map[string]struct {
		limit         Limit
		samples       int
		base, covered float64
		verdict       Verdict
		doubt         string
	}{
		"nine tenths covered":   {constant, 500, 0, 0.9, Pass, ""},
		"less covered":          {constant, 500, 0, 0.899, CannotTell, "89%"},
		"a failure in the part": {constant, 500, 21, 0.5, Fail, ""},
		"less than a window":    {constant, 499, 21, 1, CannotTell, "needs a record"},
		"τ reaches 1000 s":      {mtie, 1000, 0, 1, Pass, ""},
		"τ falls just short":    {mtie, 999, 0, 1, CannotTell, "only up to"},
		"τ reaches the end":     {curve(stability.MTIE, Unfiltered, 1, line{10, 1, 0}), 10, 0, 1, Pass, ""},
		"a single τ on offer":   {curve(stability.MTIE, Unfiltered, 199, line{199, 1, 0}), 500, 0, 1, Pass, ""},
		"a single τ off grid":   {curve(stability.MTIE, Unfiltered, 21, line{21, 1, 0}), 500, 0, 1, CannotTell, "no value"},
	} {
		clock := clockOf(c.base, level{c.samples, 0})
		clock.Coverage = c.covered
		if f, _ := c.limit.Judge(t.Context(), clock); f.Verdict != c.verdict || !strings.Contains(f.Doubt, c.doubt) {
			t.Errorf("%s: %s (%s), want %s (%s)", name, f.Verdict, f.Doubt, c.verdict, c.doubt)
		}
	}
}

func TestCurveIsCheckedFourTimesAnOctaveAndAtItsCorners(t *testing.T) {
	// The phase climbs 1 ns a second, so MTIE is τ. It is furthest over the limit at the corner.
	clock := clockOf(0, level{100, 0})
	for i := range 100 {
		clock.Series.Runs[0].Phase[i] = float64(2*i) * ns
	}
	clock.Absolute = false // a curve does not need it
	f, _ := curve(stability.MTIE, Unfiltered, 5, line{22, 20, 0}, line{61, 0, 1.5}).Judge(t.Context(), clock)
	var taus []float64
	for _, p := range f.Points {
		taus = append(taus, p.Tau)
	}
	if want := []float64{6, 8, 10, 12, 14, 16, 20, 22, 24, 28, 32, 40, 48, 56, 60}; !slices.Equal(taus, want) {
		t.Errorf("checked at %v, want %v", taus, want)
	}
	if f.Verdict != Fail || f.Tau != 22 || !near(f.Value/f.Limit, 1.1, 1e-9) || !f.HasWindow {
		t.Errorf("%s at %g with %g against %g, want a tenth too much at 22", f.Verdict, f.Tau, f.Value, f.Limit)
	}
}

func TestDeviationIsInDoubtWhileItsBoundsHoldTheLimit(t *testing.T) {
	clock := whiteClock(100, 1, ns)
	curves, _ := clock.Series.Curves(t.Context(), stability.Request{Statistics: []stability.Statistic{stability.TDEV}, Factors: []int{1}})
	p := curves[stability.TDEV][0]
	for most, want := range map[float64]Verdict{0.99 * p.Low: Fail, 1.01 * p.Low: CannotTell, 0.99 * p.High: CannotTell, 1.01 * p.High: Pass} {
		if f, _ := curve(stability.TDEV, Unfiltered, 1, line{1, most / ns, 0}).Judge(t.Context(), clock); f.Verdict != want || f.HasWindow {
			t.Errorf("against %g: %+v, want %s", most, f, want)
		}
	}
}

func TestWorseRanksFailOverDoubtOverPass(t *testing.T) {
	ranked := []Verdict{Pass, CannotTell, Fail}
	for i, a := range ranked {
		for k, b := range ranked {
			if got := Worse(a, b); got != ranked[max(i, k)] {
				t.Errorf("the worse of %s and %s is %s", a, b, got)
			}
		}
	}
}

func TestCurveIsCheckedAtTheTauThatAPassNeeds(t *testing.T) {
	if factors := builtin("prtc-a", stability.MTIE).factors(clockOf(0, level{5000, 0}).Series); !slices.Contains(factors, 1000/2) {
		t.Errorf("checked at %v", factors)
	}
}

func TestLaterDoubtDoesNotHideAFailure(t *testing.T) {
	// TDEV is about 1 ns at 1 s, and 0.7 ns at 2 s.
	clock, doubted := whiteClock(100, 1, ns), line{2, 0.7, 0}
	alone, _ := curve(stability.TDEV, Unfiltered, 2, doubted).Judge(t.Context(), clock)
	f, _ := curve(stability.TDEV, Unfiltered, 1, line{1, 0.5, 0}, doubted).Judge(t.Context(), clock)
	if alone.Verdict != CannotTell || f.Verdict != Fail || f.Tau != 1 {
		t.Errorf("%s at 2 s alone, and else %s at %g s", alone.Verdict, f.Verdict, f.Tau)
	}
}
