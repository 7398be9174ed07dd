package main

import (
	"strings"
	"testing"
)

func TestEachTableDividesByItsOwnReferences(t *testing.T) {
	subject := score{
		errors: []float64{1 * ms, 7 * ms}, coverages: []float64{1, 0.25}, margins: []float64{2 * ms, 14 * ms},
		events: tally{4, 3, 9}, outvoted: tally{6, 5, 1},
	}
	// The subject's RMS is 5 ms. The references get better to the right, so a ratio that leaves out the last is caught.
	row := []score{subject, {errors: []float64{1 * ms}}, {errors: []float64{500 * ms}}, {errors: []float64{100 * ms}}, {errors: []float64{4 * ms}}}
	without := func(columns int) []score { return append([]score{subject}, row[len(row)-columns:]...) }
	for i, c := range []struct {
		row  []score
		want string
	}{
		{row, "| paper | 5.00 ms | 1.00 ms | 500 ms | 100 ms | 4.00 ms | 5.00 | 1.25 | 62.5% | 2.0 | 1 of 2 | 3 of 4 | 9 |"},
		{without(3), "| paper | 5.00 ms | 500 ms | 100 ms | 4.00 ms | 1.25 | 62.5% | 2.0 | 1 of 2 | 3 of 4 | 9 |"},
		{without(2), "| paper | 5.00 ms | 100 ms | 4.00 ms | 1.25 | 62.5% | 2.0 | 1 of 2 | 3 of 4 | 9 |"},
		{[]score{subject, row[3]}, "| even-paths | 5.00 ms | 100 ms | 0.050 | 62.5% | 2.0 | 5 of 6 | 1 |"},
	} {
		lines := strings.Split(strings.TrimSpace(simulatedTables()[i].markdown([][]score{c.row})), "\n")
		cells := strings.Count(c.want, "|")
		if lines[4] != c.want || strings.Count(lines[2], "|") != cells || strings.Count(lines[3], "|") != cells {
			t.Errorf("got\n%s\nwant the row\n%s", strings.Join(lines, "\n"), c.want)
		}
	}
}
