package main

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/clockfit/clockfit/estimator/internal/words"
)

// markdown writes the table under its title, or nothing if it has no rows.
func (t table) markdown(rows [][]score) string {
	if len(rows) == 0 {
		return ""
	}
	var text string
	var ratios []float64
	for i, row := range rows {
		ratios = append(ratios, errorRatio(row))
		headings, cells := t.cells(t.kinds[i], row)
		if i == 0 {
			text = fmt.Sprintf("\n### %s\n\n| %s |\n|---|%s\n", t.title, strings.Join(headings, " | "), strings.Repeat("--:|", len(headings)-1))
		}
		text += "| " + strings.Join(cells, " | ") + " |\n"
	}
	if len(rows) > 1 && rows[0][0].hasInterval() {
		least, most := floats.MinIdx(ratios), floats.MaxIdx(ratios)
		text += fmt.Sprintf("\nThe ratio runs from %s (%s) to %s (%s).\n", ratioText(ratios[least]), t.kinds[least].name, ratioText(ratios[most]), t.kinds[most].name)
	}
	return text
}

func (t table) cells(k kind, row []score) (headings, cells []string) {
	add := func(heading, format string, values ...any) {
		headings, cells = append(headings, heading), append(cells, fmt.Sprintf(format, values...))
	}
	add("Log", "%s", k.name)
	for i, s := range row {
		if s.window > 0 {
			add(t.methods[i].name, "%s (%d)", words.Seconds(s.rms()), s.window)
		} else {
			add(t.methods[i].name, "%s", words.Seconds(s.rms()))
		}
	}
	s := row[0]
	if !s.hasInterval() {
		return headings, cells
	}
	add("Ratio", "%s", ratioText(errorRatio(row)))
	add("Interval held", "%.1f%%", 100*stat.Mean(s.coverages, nil))
	add("Margin ÷ error", "%.1f", stat.GeometricMean(s.margins, nil)/stat.GeometricMean(s.errors, nil))
	if !k.fromFile {
		add("Logs missed", "%d of %d", floats.Count(func(held float64) bool { return held < 0.5 }, s.coverages), len(s.coverages))
		add("Events found", "%d of %d", s.found, s.events)
		add("Events invented", "%d", s.invented)
	}
	return headings, cells
}

// errorRatio returns the first method's error over the least of the others'.
func errorRatio(row []score) float64 {
	return row[0].rms() / slices.MinFunc(row[1:], byError).rms()
}

// ratioText keeps a small ratio from reading as zero.
func ratioText(ratio float64) string {
	if ratio < 0.1 {
		return fmt.Sprintf("%#.2g", ratio)
	}
	return fmt.Sprintf("%.2f", ratio)
}
