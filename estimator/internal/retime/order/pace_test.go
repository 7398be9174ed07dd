package order

import (
	"slices"
	"testing"
)

// every returns the readings from one up to another, which is left out.
func every(step, from, to float64) (readings []float64) {
	for x := from; (to-x)*step > 0; x += step {
		readings = append(readings, x)
	}
	return readings
}

func TestNewestFirstTakesMoreFallsThanRebootsOrChanceExplain(t *testing.T) {
	for name, c := range map[string]struct {
		readings []float64
		steps    int
		want     bool
	}{
		"oldest first":               {every(1, 0, 20), 1, false},
		"newest first":               {every(-1, 20, 0), 1, true},
		"each row twice":             {[]float64{5, 5, 4, 4, 3, 3, 2, 2, 1, 1}, 1, true},
		"one row from each boot":     {[]float64{90, 70, 50, 30}, 3, false},
		"one fall more than boots":   {[]float64{90, 70, 50, 30}, 2, true},
		"a few more falls by chance": {slices.Repeat([]float64{9, 5, 1}, 10), 1, false},
	} {
		if got := measure(c.readings, c.steps).newestFirst; got != c.want {
			t.Errorf("%s: newestFirst is %t", name, got)
		}
	}
}

func TestPaceTellsLateRowsFromRebootsAndShuffles(t *testing.T) {
	// late returns a row every 2 s, of which some are written after so many that followed them.
	late := func(by int, rows ...int) []float64 {
		readings := every(2, 0, 400)
		for _, i := range rows {
			readings = slices.Insert(slices.Delete(readings, i, i+1), i+by, float64(2*i))
		}
		return readings
	}
	for name, c := range map[string]struct {
		readings           []float64
		steps              int
		jitters, unordered bool
		late, notLate      float64 // falls that the slack must take in, and leave out
	}{
		"in order":                 {late(0), 0, false, false, 6, 8},
		"newest first":             {every(-2, 400, 0), 0, false, false, 6, 8},
		"one late row":             {late(5, 50), 0, false, false, 6, 8},
		"two late rows":            {late(5, 50, 100), 0, true, false, 15, 30},
		"falls that steps explain": {late(5, 50, 100), 2, false, false, 6, 8},
		"steps that are used up":   {append(late(5, 50, 100), late(0)...), 1, true, false, 15, 30},
		"many short boots":         {slices.Repeat(every(2, 0, 8), 20), 19, false, false, 2, 6},
		"as many falls, one boot":  {slices.Repeat(every(2, 0, 8), 20), 1, false, true, 2, 6},
	} {
		if p := measure(c.readings, c.steps); p.spacing != 2 || p.jitters != c.jitters || p.unordered != c.unordered || p.slack < c.late || p.slack >= c.notLate {
			t.Errorf("%s: %+v", name, p)
		}
	}
}

func TestShuffledAndSortedRowsHaveNoOrder(t *testing.T) {
	both := append(every(1, 0, 98), every(1, 0, 198)...)
	sorted := slices.Sorted(slices.Values(both))
	for name, c := range map[string]struct {
		readings []float64
		want     bool
	}{
		"as written":             {both, false},
		"sorted":                 {sorted, true},
		"shuffled":               {slices.Repeat([]float64{10, 150, 70, 190, 30}, 5), true},
		"only the long boot":     {every(1, 0, 198), false},
		"a little faster":        {append(every(0.2, 0, 98), every(0.28, 98, 198)...), false},
		"faster in a few rows":   {append(every(20, 0, 98), 120, 160), false},
		"only repeated readings": {every(1, 0, 90), false},
	} {
		if got := boots([]float64{100, 200}).Follow(c.readings).Unordered; got != c.want {
			t.Errorf("%s: Unordered is %t", name, got)
		}
	}
}
