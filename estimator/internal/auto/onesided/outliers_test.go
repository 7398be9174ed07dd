package onesided

import (
	"maps"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

func badRows(s *series.Series) (rows []int) {
	for i, r := range s.Rows {
		if r.Bad {
			rows = append(rows, i)
		}
	}
	return rows
}

func TestOutliersAreMarkedAndMoveNothing(t *testing.T) {
	for name, outliers := range map[string]map[int]float64{
		"none":              {},
		"slight ones":       {30: 9, 110: -9},
		"a huge one":        {70: 1e6},
		"two in a row":      {70: -500, 71: -500},
		"three on any side": {70: 10, 71: -10, 72: 10},
		"at both ends":      {0: 1e4, 149: -1e4},
	} {
		s := offsets(150, line, 1)
		for row, size := range outliers {
			shift(s, row, size)
		}
		f := run(s)
		if got := badRows(s); !slices.Equal(got, slices.Sorted(maps.Keys(outliers))) || len(f.Changes) > 0 {
			t.Errorf("%s: got bad rows %v, and %v", name, got, f.Changes)
		}
		rms, _, _ := score(f, line)
		stagetest.Close(t, name+": the error", rms, 0, 0.25)
		stagetest.Within(t, name+": the scatter", f.SpellOf(75).Scatter, noise, 1.2)
		for _, end := range []int{0, 149} {
			// An outlier at an end may be the start of a step, so the interval reaches it.
			if size := outliers[end] * noise; 1.96*1.96*f.Beside(end, float64(end)).Clock.Value < size*size {
				t.Errorf("%s: the interval at row %d leaves it out", name, end)
			}
		}
	}
}

func TestRowThatCameMarkedStaysOut(t *testing.T) {
	s := offsets(100, line, 1)
	s.Rows[40].Bad = true
	if run(s); !slices.Equal(badRows(s), []int{40}) {
		t.Errorf("got bad rows %v", badRows(s))
	}
}

func TestOffsetThatStaysOutHasMoved(t *testing.T) {
	for _, size := range []float64{10, -1000} {
		s := offsets(200, line.Jumping(100, step(size)).Jumping(104, step(-size)), 1)
		if run(s); badRows(s) != nil {
			t.Errorf("by %g: got bad rows %v", size, badRows(s))
		}
	}
}

func TestRoundingIsNeitherOutlierNorStep(t *testing.T) {
	s := stagetest.Series(150, stagetest.Still, stagetest.Gaussian(0), 1)
	s.Tick, s.Rounding = noise, noise*noise/12
	shift(s, 30, 1)
	for row := 100; row < 150; row++ {
		shift(s, row, 1)
	}
	f := newFitter(&offsetLog{Series: s, job: stagetest.Job(), weights: make([]float32, 150)}, 0, 150)
	if f.findEvident(); len(f.changes) > 0 || f.weights[30] == 0 {
		t.Errorf("a tick is evident: got %v, and a weight of %g", f.changes, f.weights[30])
	}
	for _, breaks := range [][]int{nil, {100}} {
		if f := run(s, breaks...); badRows(s) != nil || len(f.Changes) > 0 {
			t.Errorf("got bad rows %v, and %v", badRows(s), f.Changes)
		}
	}
}

func TestRowsThatAllCameMarkedAreStillFitted(t *testing.T) {
	s := offsets(100, line, 1)
	for i := range s.Rows {
		s.Rows[i].Bad = true
	}
	rms, _, _ := score(run(s), line)
	stagetest.Close(t, "the error", rms, 0, 0.3)
}

func TestStrayRowCountsAsIfItLayNearer(t *testing.T) {
	const size = (tuning.Outlier + tuning.GrossOutlier) / 2.0
	s := offsets(400, stagetest.Still, 1)
	shift(s, 200, size-s.Rows[200].RawOffset()/noise)
	stagetest.Within(t, "its weight", float64(fitted(s).weights[200]), tuning.Outlier*tuning.Outlier/(size*size), 1.25)
}

// The curve of a rough walk passes close to every row, so only the other rows show how far one strays.
func TestStraysCountInDeviationsEvenOnARoughWalk(t *testing.T) {
	meanSquare := 0.0
	for _, stray := range fitted(offsets(300, stagetest.Wander(smoother.Model{PhaseWalk: 4 * noise * noise}, 300, 1), 1)).measureStrays() {
		meanSquare += float64(stray*stray) / 300
	}
	stagetest.Within(t, "their mean square", meanSquare, 1, 1.25)
}

func TestRowsThatStayOutOnOneSideKeepTheirWeight(t *testing.T) {
	for _, size := range []float64{10, -10} {
		s := offsets(200, line, 1)
		f := fitted(s)
		for row := 100; row < 104; row++ {
			shift(s, row, size)
		}
		if f.reweigh(); slices.Min(f.weights[100:104]) < 1 {
			t.Errorf("by %g: got weights of %v", size, f.weights[100:104])
		}
	}
}
