package onesided

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

// noise is the standard deviation of a usual row. Sizes in these tests count in it.
const noise = 1e-6

// line is an offset that drifts steadily.
var line = stagetest.Jump(0, smoother.State{smoother.Skew: noise / 2})

func step(size float64) smoother.State { return smoother.State{smoother.Offset: size * noise} }

// offsets returns an offset log with white noise, and rows a second apart.
func offsets(rows int, truth stagetest.Truth, seed uint64) *series.Series {
	s := stagetest.Series(rows, truth, stagetest.Gaussian(noise), seed)
	for i := range s.Rows {
		s.Rows[i].Delay[series.Backward] = -s.Rows[i].Delay[series.Forward]
	}
	return s
}

// shift moves a row's offset.
func shift(s *series.Series, row int, size float64) {
	s.Rows[row].Delay[series.Forward] += size * noise
	s.Rows[row].Delay[series.Backward] -= size * noise
}

func run(s *series.Series, breaks ...int) *Fit { return Run(s, breaks, stagetest.Job()) }

// fitted returns the fitter of a log that is taken as one spell.
func fitted(s *series.Series) *fitter {
	f := newFitter(&offsetLog{Series: s, job: stagetest.Job(), weights: make([]float32, len(s.Rows))}, 0, len(s.Rows))
	f.kinds = []change.Kind{{Clock: change.PhaseStep}}
	f.fit()
	return f
}

// score returns the RMS error and the RMS deviation that the fit states, and the share of rows at which its 95% interval holds.
func score(f *Fit, truth stagetest.Truth) (rms, stated, covered float64) {
	n := float64(len(f.rows))
	for i, r := range f.rows {
		p := f.Beside(i, r.Time)
		miss := p.State[smoother.Offset] - truth(i)[smoother.Offset]
		rms, stated = rms+miss*miss/n, stated+p.Clock.Value/n
		if miss*miss <= 1.96*1.96*p.Clock.Value {
			covered += 1 / n
		}
	}
	return math.Sqrt(rms) / noise, math.Sqrt(stated) / noise, covered
}

// wantStep checks that the only change is a step at a row, whose interval is tight and holds its size.
func wantStep(t *testing.T, f *Fit, row int, size float64) change.Change {
	t.Helper()
	if len(f.Changes) != 1 {
		t.Fatalf("got %v, want one step of %g", f.Changes, size)
	}
	c := f.Changes[0]
	if c.Clock != change.PhaseStep || c.Row != row || c.Earliest > row || c.Latest < row || c.Latest-c.Earliest > 4 {
		t.Errorf("got %v in rows %d to %d, want a step at row %d", c, c.Earliest, c.Latest, row)
	}
	deviation := math.Sqrt(c.OffsetVariance) / noise
	stagetest.Close(t, "the step", c.Size[smoother.Offset]/noise, size, 3*deviation)
	stagetest.Close(t, "the step's deviation", deviation, 0, 1.5)
	return c
}

func TestStepBetweenSpellsIsTheLaterOffsetLessTheEarlier(t *testing.T) {
	steep := stagetest.Jump(0, smoother.State{smoother.Skew: 20 * noise})
	for _, size := range []float64{30, -30} {
		f := run(offsets(120, steep.Jumping(60, step(size)), 1), 60)
		stagetest.Within(t, "its variance", wantStep(t, f, 60, size).OffsetVariance, f.Beside(59, 60).Clock.Value+f.Beside(60, 60).Clock.Value, 1.001)
	}
}

func TestSpellsMeetWithoutAStep(t *testing.T) {
	for name, truth := range map[string]stagetest.Truth{
		"on one line":              line,
		"within their rows' noise": line.Jumping(60, step(3)),
		"at a bend between rows":   line.Jumping(60, smoother.State{smoother.Offset: 50 * noise, smoother.Skew: 100 * noise}),
	} {
		if f := run(offsets(120, truth, 1), 60); len(f.Changes) > 0 {
			t.Errorf("%s: got %v", name, f.Changes)
		}
	}
}

func TestKnownLeapIsKeptHoweverSmall(t *testing.T) {
	for _, breaks := range [][]int{nil, {30}, {60}} {
		s := offsets(120, line.Jumping(60, step(0.5)), 1)
		s.Leaps = []int{60}
		if c := wantStep(t, run(s, breaks...), 60, 0.5); c.Origin != change.Leap {
			t.Errorf("with breaks at %v: got %v", breaks, c)
		}
	}
}

func TestEstimateBetweenRowsLiesOnTheLine(t *testing.T) {
	steep := stagetest.Jump(0, smoother.State{smoother.Skew: 100 * noise})
	f := run(offsets(120, steep, 1), 60)
	for _, row := range []int{0, 58, 59, 60, 118} {
		at := float64(row) + 0.25
		stagetest.Close(t, "the offset between two rows", f.Between(row, at).State[smoother.Offset]/noise, 100*at, 1)
		stagetest.Close(t, "the offset beside a row", f.Beside(row+1, at).State[smoother.Offset]/noise, 100*at, 1)
	}
}

func TestNearerSpellHasMoreSayBetweenTwo(t *testing.T) {
	f := run(offsets(120, stagetest.Jump(60, step(100)), 1), 60)
	for _, share := range []float64{0, 0.25, 0.9, 1} {
		p := f.Between(59, 59+share)
		stagetest.Close(t, "the offset", p.State[smoother.Offset]/noise, 100*share, 1)
		// That of a choice between two values which lie 100 apart.
		stagetest.Close(t, "its deviation", math.Sqrt(p.Clock.Value)/noise, 100*math.Sqrt(share*(1-share)), 1)
	}
}

func TestLeapThatIsTakenBackIsNoSpike(t *testing.T) {
	s := offsets(120, line.Jumping(60, step(50)).Jumping(62, step(-50)), 1)
	s.Leaps = []int{60, 62}
	if c := fitted(s).changes; len(c) != 2 || c[0].Origin != change.Leap || c[1].Origin != change.Leap {
		t.Errorf("got %v", c)
	}
}
