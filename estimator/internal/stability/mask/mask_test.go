package mask

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/internal/stability"
)

func builtin(name string, measure stability.Statistic) Limit {
	m := Builtin()[slices.IndexFunc(Builtin(), func(m Mask) bool { return m.Name == name })]
	return m.Limits[slices.IndexFunc(m.Limits, func(l Limit) bool { return l.Measure == measure })]
}

// whiteClock has white phase noise, whose time deviation at one interval is its standard deviation.
func whiteClock(n int, interval, deviation float64) Clock {
	source, phase := random.New(1, 0), make([]float64, n)
	for i := range phase {
		phase[i] = deviation * source.Normal()
	}
	return Clock{Series: stability.Series{Interval: interval, Runs: []stability.Run{{Phase: phase}}}, Absolute: true, Coverage: 1}
}

func TestPiecesOfBuiltinLimitsMeet(t *testing.T) {
	for _, m := range Builtin() {
		for _, l := range m.Limits {
			for i := 1; i < len(l.Pieces); i++ {
				if tau := l.Pieces[i].From; math.Abs(l.Pieces[i].at(tau)/l.Pieces[i-1].at(tau)-1) > 0.002 {
					t.Errorf("%s: %s jumps at %g", m.Name, l.Name, tau)
				}
			}
		}
	}
	if got, _ := builtin("prtc-a", stability.MTIE).At(100); math.Abs(got-52.5e-9) > 1e-18 {
		t.Errorf("PRTC-A allows an MTIE of %g at 100 s", got)
	}
	if _, ok := builtin("prtc-a", stability.TDEV).At(2e4); ok {
		t.Error("PRTC-A limits TDEV at 20,000 s")
	}
}

func TestOutlineHasEachCornerOnce(t *testing.T) {
	taus, limits := builtin("prtc-a", stability.TDEV).Outline(1, 2000)
	if !slices.Equal(taus, []float64{1, 100, 1000, 2000}) || math.Abs(limits[2]/limits[0]-10) > 1e-9 {
		t.Errorf("%v at %v", limits, taus)
	}
}

func TestOutlineFollowsALineThatBendsOnLogarithmicAxes(t *testing.T) {
	taus, limits := builtin("prtc-a", stability.MTIE).Outline(1, 100)
	for i := 1; i < len(taus); i++ {
		if drawn, want := math.Sqrt(limits[i-1]*limits[i]), 25+0.275*math.Sqrt(taus[i-1]*taus[i]); !near(drawn, want*ns, 0.01) {
			t.Errorf("before %g it is drawn at %g s, want %g ns", taus[i], drawn, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	with := func(c Clock, change func(*Clock)) Clock { change(&c); return c }
	tdev, quiet := builtin("prtc-a", stability.TDEV), whiteClock(5000, 1, 1*ns)
	for name, c := range map[string]struct {
		limit Limit
		clock Clock
		want  Verdict
		doubt string
	}{
		"quiet":            {tdev, quiet, Pass, ""},
		"noisy":            {tdev, whiteClock(5000, 1, 4*ns), Fail, ""},
		"short and noisy":  {tdev, whiteClock(200, 1, 4*ns), Fail, ""},
		"at the limit":     {tdev, whiteClock(5000, 1, 3*ns), CannotTell, "bounds"},
		"short":            {tdev, whiteClock(200, 1, 1*ns), CannotTell, "only up to τ = 50"},
		"full of gaps":     {tdev, with(quiet, func(c *Clock) { c.Coverage = 0.5 }), CannotTell, "50%"},
		"filtered":         {builtin("g8273.2-c", stability.TDEV), whiteClock(5000, 1, 3*ns), Pass, ""},
		"too slow":         {builtin("g8273.2-c", stability.TDEV), whiteClock(5000, 8, 1*ns), CannotTell, "filter"},
		"constant":         {builtin("g8273.2-c", ConstantError), with(quiet, func(c *Clock) { c.Base = -11 * ns }), Fail, ""},
		"small constant":   {builtin("g8273.2-c", ConstantError), with(quiet, func(c *Clock) { c.Base = 9 * ns }), Pass, ""},
		"low-passed":       {builtin("g8273.2-d", LargestError), with(quiet, func(c *Clock) { c.Base = 4 * ns }), Fail, ""},
		"exactly at most":  {builtin("prtc-b", LargestError), with(quiet, func(c *Clock) { c.Largest = 40e-9 }), Pass, ""},
		"only a frequency": {builtin("prtc-b", LargestError), with(quiet, func(c *Clock) { c.Absolute = false }), CannotTell, "frequency"},
	} {
		if f, err := c.limit.Judge(t.Context(), c.clock); err != nil || f.Verdict != c.want || !strings.Contains(f.Doubt, c.doubt) {
			t.Errorf("%s: %s (%s) with %g against %g, want %s; %v", name, f.Verdict, f.Doubt, f.Value, f.Limit, c.want, err)
		}
	}
}

func TestFailureNamesItsWindow(t *testing.T) {
	c := whiteClock(3000, 1, 0)
	c.Series.Runs[0].Phase[1234] = 30 * ns
	f, _ := builtin("prtc-a", stability.MTIE).Judge(t.Context(), c)
	if f.Verdict != Fail || f.Tau != 1 || f.From != 1233 || f.To != 1234 || math.Abs(f.Limit-f.Value+4.725*ns) > 1e-18 {
		t.Errorf("%+v", f)
	}
}

func TestFiltersHalveThePowerAtTheirCorner(t *testing.T) {
	c := whiteClock(6400, 1.0/64, 0)
	for i := range c.Series.Runs[0].Phase {
		c.Series.Runs[0].Phase[i] = math.Sin(2 * math.Pi * 0.1 * float64(i) / 64)
	}
	for _, f := range []Filter{LowPass, HighPass} {
		if gain := slices.Max(f.Apply(c.Series).Runs[0].Phase[3200:]); math.Abs(gain-math.Sqrt(0.5)) > 0.01 {
			t.Errorf("%s has a gain of %g", f, gain)
		}
	}
}

// Users keep such files, so this one must always read the same.
const version1 = `version 1
name Our lab   # shown with the verdict
statistic,tau,limit
mtie, 1, 1e-8
mtie 100s 1us
adev 10 1e-11
filter low-pass
max-te 50ns
`

func TestFileOfVersion1(t *testing.T) {
	m, err := Parse(version1)
	if err != nil || m.Title != "Our lab" || len(m.Limits) != 3 {
		t.Fatalf("%+v, %v", m, err)
	}
	between, _ := m.Limits[0].At(10)
	single, _ := m.Limits[1].At(10)
	if last := m.Limits[2]; math.Abs(between/1e-7-1) > 1e-12 || single != 1e-11 || m.Limits[0].Filter != Unfiltered || last.Filter != LowPass || math.Abs(last.Most/50e-9-1) > 1e-12 {
		t.Errorf("%+v", m)
	}
}

func TestFaultsOfAFileAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"# nothing":                "no limit",
		"version 2\nmtie 1 1":      "line 1: this clockfit reads masks of version 1",
		"mtie 10 1ns\nmtie 1 1ns":  "line 2: τ must rise",
		"mtie 1 1ns\nmtie 1 2ns":   "line 2: τ must rise",
		"max-te 0":                 "positive time",
		"mtie 1 -5ns":              "positive time",
		"mtie 1 5 ns":              "no blank before a unit",
		"oadev 1 5ns":              "without a unit",
		"\nmtei 1 1":               `line 2: a line must start with`,
		"filter median":            "none, low-pass or high-pass",
		strings.Repeat("#", 17000): "16 kB",
	} {
		if _, err := Parse(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: %v, want %q", content, err, want)
		}
	}
}
