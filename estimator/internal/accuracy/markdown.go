package main

import (
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/words"
)

// markdown writes the table under its title, or nothing if it has no rows.
func (t table) markdown(rows [][]score) string {
	if len(rows) == 0 {
		return ""
	}
	headings := []string{"Log"}
	for _, m := range t.methods {
		headings = append(headings, m.name)
	}
	for _, c := range t.columns {
		headings = append(headings, c.heading)
	}
	text := tableHead(t.title, headings...)
	for i, row := range rows {
		cells := []string{strings.ReplaceAll(t.kinds[i].name, "|", `\|`)}
		for _, s := range row {
			cells = append(cells, words.Seconds(s.rms()))
		}
		for _, c := range t.columns {
			cells = append(cells, c.cell(row))
		}
		text += tableRow(cells...)
	}
	return text
}

func tableHead(title string, headings ...string) string {
	return "\n### " + title + "\n\n" + tableRow(headings...) + "|---|" + strings.Repeat("--:|", len(headings)-1) + "\n"
}

func tableRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }
