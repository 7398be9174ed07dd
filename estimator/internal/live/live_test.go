package live

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

const (
	meanWait   = 1e-4
	usualFloor = 50 * meanWait
	usualSkew  = 2e-5
	fineTick   = 1e-9
	firstID    = 1000 // so that an ID cannot pass for the number of a row

	forwardFloor, backwardFloor = smoother.Floor + series.Forward, smoother.Floor + series.Backward
)

// drifting is a clock of constant skew on a path with equal floors.
var drifting = stagetest.Jump(0, smoother.State{smoother.Offset: 0.01, smoother.Skew: usualSkew, forwardFloor: usualFloor, backwardFloor: usualFloor})

// moving returns drifting with one part of its state moved, by a number of mean waits.
func moving(part int, by func(row float64) float64) stagetest.Truth {
	return func(row int) smoother.State {
		s := drifting(row)
		s[part] += meanWait * by(float64(row))
		return s
	}
}

// queued returns rows a second apart, with exponential waits.
func queued(rows int, truth stagetest.Truth, seed uint64) []series.Row {
	return stagetest.Series(rows, truth, stagetest.Exponential(meanWait), seed).Rows
}

// filtered is a filter that has seen some rows, and what it said after each.
type filtered struct {
	Filter
	estimates []Estimate
	unsure    []bool
	events    []Event
}

func filterRows(rows []series.Row) *filtered { return new(filtered).addRows(rows) }

func (f *filtered) addRows(rows []series.Row) *filtered {
	for _, r := range rows {
		f.events = append(f.events, f.Add(&Input{Row: r, ID: firstID + f.Rows(), Tick: fineTick})...)
		e, unsure := f.At(r.Time)
		f.estimates, f.unsure = append(f.estimates, e), append(f.unsure, unsure)
	}
	return f
}

// wantAccurate checks two logs from a row on. The RMS error may be so many mean waits, and the variance
// must neither hide it nor overstate it by far. So few logs cannot test the coverage more finely.
func wantAccurate(t *testing.T, truth stagetest.Truth, from int, mostError float64, log func(seed uint64) []series.Row) {
	t.Helper()
	var squares, missed float64
	var variances []float64
	for seed := range uint64(2) {
		for i, e := range filterRows(log(seed)).estimates[from:] {
			miss := e.Offset - truth(from + i)[smoother.Offset]
			squares, variances = squares+miss*miss, append(variances, e.OffsetVariance)
			if !(miss*miss <= 9*e.OffsetVariance) {
				missed++
			}
		}
	}
	rows := float64(len(variances))
	stagetest.Close(t, "the error", math.Sqrt(squares/rows)/meanWait, 0, mostError)
	stagetest.Close(t, "the usual stated error", math.Sqrt(numeric.Median(variances))/meanWait, 0, 2*mostError)
	stagetest.Close(t, "the share of rows that are out by three deviations", missed/rows, 0, 0.1)
}

// One row alone is out by 0.7 waits.
func TestFilterBeatsTheRawOffset(t *testing.T) {
	untouched := func(int, *series.Row) {}
	for _, c := range []struct {
		name       string
		truth      stagetest.Truth
		spoil      func(i int, r *series.Row)
		from, rows int
		mostError  float64
	}{
		{"within its first rows", drifting, untouched, 10, 40, 0.3},
		{"on a steady drift", drifting, untouched, 300, 400, 0.05},
		{"on a wandering clock", moving(smoother.Offset, func(row float64) float64 { return 5 * math.Sin(row/100) }), untouched, 200, 400, 0.15},
		{"after a change of rate", drifting.Jumping(150, smoother.State{smoother.Skew: 3 * meanWait}), untouched, 200, 250, 0.1},
		{"after a wrong first row", drifting, func(i int, r *series.Row) {
			if i == 0 {
				r.Delay[series.Forward] += 1000 * meanWait
			}
		}, 20, 60, 0.2},
		{"where one direction waits five times as long", drifting, func(i int, r *series.Row) {
			state := drifting(i)
			wait, _ := state.Excess(r, r.Time)
			r.Delay[series.Forward] += 4 * wait
		}, 150, 250, 0.12},
		{"through congestion", drifting, func(i int, r *series.Row) {
			if i >= 150 {
				r.Delay[series.Backward] += 30 * meanWait * stagetest.Random(uint64(i)).ExpFloat64()
			}
		}, 150, 250, 0.05},
		{"where replies come 10 s after their requests", drifting, func(_ int, r *series.Row) {
			r.Span = 10
			r.Delay[series.Backward] -= 10 * usualSkew
		}, 80, 120, 0.12},
	} {
		t.Run(c.name, func(t *testing.T) {
			wantAccurate(t, c.truth, c.from, c.mostError, func(seed uint64) []series.Row {
				rows := queued(c.rows, c.truth, seed)
				for i := range rows {
					c.spoil(i, &rows[i])
				}
				return rows
			})
		})
	}
}

func TestLawsAreThoseOfEachDirectionsWaits(t *testing.T) {
	rows, rng, means := stagetest.Series(1500, drifting, stagetest.Gaussian(0), 1).Rows, stagetest.Random(1), [2]float64{meanWait, 3 * meanWait}
	for i := range rows {
		for d, mean := range means {
			rows[i].Delay[d] += mean * rng.ExpFloat64()
		}
	}
	f := filterRows(rows)
	for d, law := range f.Laws() {
		for _, p := range []float64{0.1, 0.5, 0.9} {
			stagetest.Within(t, "a quantile of the waits", law.Quantile(p), -means[d]*math.Log(1-p), 1.25)
		}
	}
	stagetest.Within(t, "the scatter", f.Scatter(), (means[0]+means[1])*math.Ln2, 1.25)
}

func TestSpacingFollowsThePollsAndNotAnOutage(t *testing.T) {
	var f filtered
	time := 0.0
	for _, c := range []struct {
		polls             int
		gap, want, factor float64
	}{{2, 4, 4, 1}, {1, -1, 4, 1}, {1, 1e5, 4, 3}, {50, 16, 16, 1.05}} {
		for range c.polls {
			time += c.gap
			f.addRows([]series.Row{{Time: time, Delay: [2]float64{usualFloor, usualFloor}}})
		}
		stagetest.Within(t, "the spacing", f.Spacing(), c.want, c.factor)
	}
}

func TestWhatIsLeftOfALeapIsFollowedAtOnceAndNotReported(t *testing.T) {
	truth := drifting.Jumping(60, smoother.State{smoother.Offset: usualFloor})
	rows := queued(100, truth, 1)
	f := filterRows(rows[:60])
	f.Add(&Input{Row: rows[60], Tick: fineTick, Leap: true})
	e, unsure := f.At(60)
	stagetest.Close(t, "the offset", e.Offset, truth(60)[smoother.Offset], usualFloor/10)
	if f.addRows(rows[61:]); unsure || f.events != nil {
		t.Errorf("got %+v, and unsure is %v", f.events, unsure)
	}
}
