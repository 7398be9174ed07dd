package main

import (
	"fmt"
	"math"
	"slices"
)

// column is a figure that follows the errors in a table. It is about the row's first method.
type column struct {
	heading string
	cell    func(row []score) string
}

var (
	intervalColumns = []column{
		{"Held", func(row []score) string { return figure("%.1f%%", 100*row[0].coverage()) }},
		{"Width", func(row []score) string { return figure("%.1f", row[0].width()) }},
	}
	eventColumns = []column{
		{"Logs missed", func(row []score) string { return share(row[0].missed(), len(row[0].coverages)) }},
		{"Events found", func(row []score) string { return share(row[0].events.found, row[0].events.real) }},
		{"Invented", func(row []score) string { return fmt.Sprint(row[0].events.invented) }},
	}
	voteColumns = []column{
		{"Wrong servers outvoted", func(row []score) string { return share(row[0].outvoted.found, row[0].outvoted.real) }},
		{"Right ones outvoted", func(row []score) string { return fmt.Sprint(row[0].outvoted.invented) }},
	}
)

// ratio divides the first method's error by the least among those from first up to end.
func ratio(heading string, first, end int) []column {
	return []column{{heading, func(row []score) string {
		x := row[0].rms() / slices.MinFunc(row[first:end], byError).rms()
		if x < 0.1 {
			return figure("%#.2g", x) // so that it does not read as zero
		}
		return figure("%.2f", x)
	}}}
}

// figure leaves a cell empty where there is no interval, or an error of zero to divide by.
func figure(format string, x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return fmt.Sprintf(format, x)
}

func share(part, whole int) string {
	if whole == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d", part, whole)
}
