package simulate

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/clockfit/clockfit/estimator"
)

// quiet has no noise to speak of, so that each effect can be seen alone.
func quiet(rows int) Options {
	return Options{Seed: 1, Rows: rows, Interval: 1, Delay: 0.01, Lambda: 1e15, Tick: 1e-9}
}

func generate(t *testing.T, o Options) *Run {
	t.Helper()
	run, err := Generate(t.Context(), o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// measured holds what a log shows once its truth is known.
type measured struct{ sent, offset, forward, backward []float64 }

func measureRun(run *Run) (m measured) {
	for i := range run.Log.Len() {
		e := run.Log.At(i)
		truth, _ := run.Log.Truth(i)
		m.sent, m.offset = append(m.sent, e.T1.Seconds()), append(m.offset, truth.Seconds())
		m.forward, m.backward = append(m.forward, e.Forward().Sub(truth).Seconds()), append(m.backward, e.Backward().Add(truth).Seconds())
	}
	return m
}

func differences(x []float64) (d []float64) {
	for i := range x[1:] {
		d = append(d, x[i+1]-x[i])
	}
	return d
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

// A link to the lab reproduces a run, so these hashes must hold on every platform and in every release.
func TestSeedsGiveTheSameLogsEverywhere(t *testing.T) {
	seeds := [2]uint64{1, 123_456_789_012}
	want := map[string][2]string{
		"paper":     {"d34487f1aeca7628", "bafa1f5ed0f7e9da"},
		"office":    {"7ad850394bae0ccf", "a2e6940f5529d5ad"},
		"internet":  {"f394837e16ec91d3", "0662db2534b9ab2c"},
		"wireless":  {"e396e601778b2f9f", "6498af09410b8c3e"},
		"ptp":       {"d8b79ee322e661d8", "111ffcb3815bbe82"},
		"cable":     {"b1b08d1edf48e67b", "fd6e9c1efae8bd72"},
		"sensor":    {"4446e3aaf5f197ac", "2a670a41536dd08d"},
		"browser":   {"c4c7ae73bc69d1a5", "142753dbbab5c9ee"},
		"faults":    {"086a3a15223cd9a6", "def0e1ab0725650d"},
		"uplink":    {"1134f067ce4ce67f", "028b51039bb073e2"},
		"cellular":  {"29a6d47f360962d8", "d4ad902a12cdb4ff"},
		"satellite": {"4b4d082d04f6f8d8", "baacb11d851271d1"},
	}
	for _, preset := range Presets() {
		if preset.Options.Seed != seeds[0] {
			t.Errorf("%s: the seed is %d, want %d", preset.Name, preset.Options.Seed, seeds[0])
		}
		for i, seed := range seeds {
			preset.Options.Seed = seed
			hash := sha256.New()
			if err := generate(t, preset.Options).WriteCSV(t.Context(), hash, nil); err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprintf("%x", hash.Sum(nil)[:8]); got != want[preset.Name][i] {
				t.Errorf("%s, seed %d: the hash is %s, want %s", preset.Name, seed, got, want[preset.Name][i])
			}
		}
	}
}

func TestPapersModel(t *testing.T) {
	m := measureRun(generate(t, Options{Seed: 2, Rows: 40_000, Interval: 1, Offset: 0.3, Delay: 1, Sigma: 0.01, Lambda: 1e9}))
	var xi, psi []float64
	for i, theta := range m.offset {
		xi, psi = append(xi, m.forward[i]+theta), append(psi, m.backward[i]-theta)
	}
	expectNear(t, "the first ξ", xi[0], 1.3, 1e-7)
	expectNear(t, "the first ψ", psi[0], 0.7, 1e-7)
	expectNear(t, "σ of ξ", stat.StdDev(differences(xi), nil), 0.01, 2e-4)
	expectNear(t, "σ of ψ", stat.StdDev(differences(psi), nil), 0.01, 2e-4)
	expectNear(t, "the steps' correlation", stat.Correlation(differences(xi), differences(psi), nil), 0, 0.02)
}

func TestLawsHaveTheirMeanAndMedian(t *testing.T) {
	// The medians are for a mean of 1, at the default shape unless one is given.
	for _, c := range []struct {
		law           Law
		shape, median float64
	}{
		{Exponential, 0, math.Ln2},
		{Gamma, 0, 1.67835 / 2},
		{Lognormal, 0, math.Exp(-0.5)},
		{Pareto, 4, 3 * (math.Pow(2, 0.25) - 1)},
		{Uniform, 0, 1},
		{Gaussian, 0, 1},
		{TwoHumps, 0, (2 - math.Sqrt(1.0/3)) / 2.6},
		{Queues, 64, 1},
	} {
		o := quiet(40_000)
		o.Asymmetry, o.Law, o.Shape, o.Lambda, o.LambdaBackward = 0.004, c.law, c.shape, 1000, 250
		m := measureRun(generate(t, o))
		slices.Sort(m.forward)
		expectNear(t, string(c.law)+" forward mean", stat.Mean(m.forward, nil), 0.012+0.001, 3e-5)
		expectNear(t, string(c.law)+" backward mean", stat.Mean(m.backward, nil), 0.008+0.004, 12e-5)
		expectNear(t, string(c.law)+" median", m.forward[o.Rows/2], 0.012+0.001*c.median, 2e-5)
		if m.forward[0] < 0.012-1e-9 {
			t.Errorf("%s: a delay of %v is below the floor", c.law, m.forward[0])
		}
	}
}

func TestClocks(t *testing.T) {
	o := quiet(20_000)
	o.Offset, o.Skew = 2, 50
	expectNear(t, "the skewed offset", measureRun(generate(t, o)).offset[1000], 2+50e-6*1000.01, 1e-12)

	o.Offset, o.Skew, o.Cycle, o.CyclePeriod = 0, 0, 3, 500
	skews := differences(measureRun(generate(t, o)).offset)
	expectNear(t, "the skew at the cycle's peak", skews[500], 3e-6, 1e-9)
	expectNear(t, "the skew half a cycle on", skews[750], -3e-6, 1e-9)

	// The second difference of an integrated random walk has a variance of 2/3 q dt³.
	o.Cycle, o.Wander, o.Interval = 0, 0.1, 4
	bends := differences(differences(measureRun(generate(t, o)).offset))
	expectNear(t, "the wander", stat.StdDev(bends, nil)/math.Sqrt(2.0/3*64), 0.1e-6, 0.003e-6)
}

func TestTicksRoundDown(t *testing.T) {
	o := Options{Seed: 1, Rows: 100, Start: 1.7e9, Offset: -1.8e9, Interval: 0.37, Delay: 0.01, Lambda: 100}
	exact := generate(t, o)
	o.Tick = 0.001
	coarse := generate(t, o)
	for i := range o.Rows {
		a, b := exact.Log.At(i), coarse.Log.At(i)
		for _, pair := range [][2]estimator.Time{{a.T1, b.T1}, {a.T2, b.T2}, {a.T3, b.T3}, {a.T4, b.T4}} {
			ns, fs := pair[1].Parts()
			if lost := pair[0].Sub(pair[1]).Seconds(); ns%1e6 != 0 || fs != 0 || lost < 0 || lost >= 0.001 {
				t.Fatalf("row %d: %v reads as %v", i, pair[0], pair[1])
			}
		}
	}
}

func TestSchedule(t *testing.T) {
	o := quiet(40_000)
	o.Uneven, o.Turnaround = 1, 0.2
	run := generate(t, o)
	mean, deviation := stat.MeanStdDev(differences(measureRun(run).sent), nil)
	expectNear(t, "the mean wait", mean, 1, 0.02)
	expectNear(t, "the waits' deviation", deviation, 1, 0.03)
	expectNear(t, "a turnaround", run.Log.At(7).T3.Sub(run.Log.At(7).T2).Seconds(), 0.2, 0.1)

	o.Uneven, o.Loss = 0, 0.2
	expectNear(t, "the mean wait with losses", stat.Mean(differences(measureRun(generate(t, o)).sent), nil), 1.25, 0.01)
}

func TestBursts(t *testing.T) {
	o := quiet(100_000)
	o.BurstShare, o.BurstLength, o.BurstForward = 0.25, 40, 0.5
	m := measureRun(generate(t, o))
	var congested, bursts float64
	for i := 1; i < o.Rows; i++ {
		if m.forward[i] > 0.01001 {
			if congested++; m.forward[i-1] <= 0.01001 {
				bursts++
			}
		}
	}
	expectNear(t, "the congested share", congested/float64(o.Rows), 0.25, 0.04)
	expectNear(t, "the bursts' length", congested/bursts, 40, 6)
	expectNear(t, "the added delay", (stat.Mean(m.forward, nil)-0.01)*float64(o.Rows)/congested, 0.5, 0.01)
	expectNear(t, "the longest backward delay", slices.Max(m.backward), 0.01, 2e-9)
}

func TestChangesAndTheirEvents(t *testing.T) {
	step := func(size float64, clock string) []estimator.Event {
		return []estimator.Event{{Kind: estimator.ClockStep, Row: 4, Size: estimator.Seconds(size), Clock: clock}}
	}
	route := func(forward, backward float64) []estimator.Event {
		return []estimator.Event{{Kind: estimator.RouteChange, Row: 4, Size: estimator.Seconds(forward + backward), Forward: forward, Backward: backward}}
	}
	for kind, want := range map[ChangeKind]struct {
		wait, offset, forward, backward float64
		events                          []estimator.Event
	}{
		LocalStep:     {3, -2, 0, 0, step(-2, "local")},
		RemoteStep:    {1, 2, 0, 0, step(2, "remote")},
		ForwardRoute:  {1, 0, 2, 0, route(2, 0)},
		BackwardRoute: {1, 0, 0, 2, route(0, 2)},
		Route:         {1, 0, 2, 2, route(2, 2)},
		Gap:           {3, 0, 0, 0, nil},
	} {
		o := quiet(10)
		o.Changes = []Change{{kind, 0.4, 2}}
		run := generate(t, o)
		m := measureRun(run)
		expectNear(t, string(kind)+" wait", differences(m.sent)[3], want.wait, 2e-9)
		expectNear(t, string(kind)+" offset", differences(m.offset)[3], want.offset, 2e-9)
		expectNear(t, string(kind)+" forward", differences(m.forward)[3], want.forward, 2e-9)
		expectNear(t, string(kind)+" backward", differences(m.backward)[3], want.backward, 2e-9)
		if !slices.Equal(run.Events, want.events) {
			t.Errorf("%s: events %+v, want %+v", kind, run.Events, want.events)
		}
	}
}

func TestBadStampsAreExactlyThoseReported(t *testing.T) {
	o := quiet(2000)
	o.BadStamps, o.BadStampSize = 0.05, 1
	run := generate(t, o)
	expectNear(t, "the count", float64(len(run.Events)), 100, 30)
	m := measureRun(run)
	for _, e := range run.Events {
		m.forward[e.Row] -= e.Forward
		m.backward[e.Row] -= e.Backward
	}
	for _, delay := range slices.Concat(m.forward, m.backward) {
		expectNear(t, "a mended delay", delay, 0.01, 2e-9)
	}
}

func TestImpossibleOptionsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Options){
		"rows option":              func(o *Options) { o.Rows = 0 },
		"lambda option":            func(o *Options) { o.Lambda = 0 },
		"backward lambda option":   func(o *Options) { o.LambdaBackward = -1 },
		"sigma option":             func(o *Options) { o.Sigma = math.NaN() },
		"law option":               func(o *Options) { o.Law = "cauchy" },
		"pareto shape option":      func(o *Options) { o.Law, o.Shape = Pareto, 1 },
		"cycle period option":      func(o *Options) { o.Cycle = 1 },
		"asymmetry option":         func(o *Options) { o.Asymmetry = 1 },
		"kind of a change":         func(o *Options) { o.Changes = []Change{{"leap", 0.5, 1}} },
		"gap position":             func(o *Options) { o.Changes = []Change{{Gap, 50, 1}} },
		"a delay negative":         func(o *Options) { o.Changes = []Change{{Route, 0.5, -1}} },
		"slide forward option":     func(o *Options) { o.SlideForward, o.SlidePeriod = -1, 60 },
		"slide backward option":    func(o *Options) { o.SlideBackward, o.SlidePeriod = math.Inf(1), 60 },
		"slide period option":      func(o *Options) { o.SlideBackward = 1 },
		"slot forward option":      func(o *Options) { o.SlotForward, o.SlotPeriod = math.NaN(), 60 },
		"slot backward option":     func(o *Options) { o.SlotBackward, o.SlotPeriod = -1, 60 },
		"slot period option":       func(o *Options) { o.SlotForward = 1 },
		"handover forward option":  func(o *Options) { o.HandoverForward, o.HandoverInterval = 1e6, 15 },
		"handover backward option": func(o *Options) { o.HandoverBackward, o.HandoverInterval = -1, 15 },
		"handover interval option": func(o *Options) { o.HandoverBackward = 1 },
		"out of range":             func(o *Options) { o.Interval = 1e7 },
	} {
		o := quiet(1000)
		spoil(&o)
		if _, err := Generate(t.Context(), o, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
	if _, err := PresetOptions("moon"); err == nil || !strings.Contains(err.Error(), "paper, office") {
		t.Errorf("got %v, want a list of the presets", err)
	}
}

func TestLongWorkCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stop := func(done float64) {
		if done > 0 {
			cancel()
		}
	}
	if _, err := Generate(ctx, quiet(maxRows), stop); !errors.Is(err, context.Canceled) {
		t.Errorf("Generate: got %v", err)
	}
	if _, err := MonteCarlo(ctx, StudyOfRows()); !errors.Is(err, context.Canceled) {
		t.Errorf("MonteCarlo: got %v", err)
	}
}
