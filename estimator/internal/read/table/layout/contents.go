package layout

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// checkContents refuses columns that hold no times, and rows that the header does not describe.
func checkContents(l *Layout) error {
	if f := l.Fields[Truth]; f.Present() && f[0].Kind != stamp.Numbers {
		f[0].Role, l.Fields[Truth] = column.Ignore, nil
	}
	used, rows := l.Used(), l.Sample.Rows
	for _, c := range used {
		if c.Empty {
			return fmt.Errorf("%s (%s) is empty in every row, so no exchange is complete: check that replies arrive and are logged", c, c.Role)
		}
		if c.Kind == "" {
			return text.ErrorAt(c.lineOf(rows, c.Odd), "%s (%s) holds %s, which is neither a number nor a date in a known form", c, c.Role, text.Quote(text.String(c.Odd)))
		}
	}
	names, filled := len(l.Sample.Names), len(l.Columns)
	for filled > 0 && l.Columns[filled-1].Empty {
		filled--
	}
	if names == 0 || filled <= names || l.Columns[filled-1].Name != "" || used[0].IsChosen() {
		return nil
	}
	if filled >= names+len(used) && !slices.ContainsFunc(used, func(c *Column) bool { return !c.isWhole(rows) }) {
		return text.ErrorAt(rows[0].Line, "the row has %d cells but the header %d, as when commas both separate cells and stand inside numbers: export with semicolons or quotes, or set the {columns option}", filled, names)
	}
	l.Notes.Warn(note.ShortHeader, "The rows have %d cells but the header only %d names, which were given to the first cells.", filled, names)
	return nil
}

// checkRounding finds the ways in which spreadsheets lose digits.
func checkRounding(l *Layout) error {
	const advice = "Use the original file, or import the columns as text."
	rows := l.Sample.Rows
	exchanges := l.Exchanges(rows)
	if len(exchanges) == 0 {
		return nil
	}
	var short, fifteen []*Column
	// Rounding matters on the scale of the round trip, or else of the time between rows.
	scale := exchanges.RoundTrips().Abs().Median()
	if !l.Shape.HasDelays() {
		scale = math.Abs(l.Usual.Spacing)
	}
	for _, c := range l.Used() {
		digits, decimals := c.precision(rows)
		step := c.Unit.Seconds() * math.Pow10(-decimals)
		scientific := slices.ContainsFunc(c.cells(rows), func(cell []byte) bool {
			n, _ := c.ParseNumber(cell)
			return n.Scientific && n.Decimals() < 0
		})
		switch {
		case c.Role == column.Truth:
		case c.NoHour || scientific && digits <= 12 && (step > scale/10 || scale == 0) && math.Abs(c.Values(rows).Median()) >= 1e9:
			short = append(short, c)
		case digits == 15 && decimals%3 != 0 && step >= 1e-7 && len(rows) > 2:
			fifteen = append(fifteen, c)
		}
	}
	switch first := exchanges[0].Row; {
	case len(short) > 0 && scale == 0 && !short[0].NoHour:
		return text.ErrorAt(first.Line, "a spreadsheet seems to have rounded the times in %s to the likes of %s, which leaves nothing to measure: use the original file, or import the columns as text",
			List(short), text.Quote(text.String(first.Cell(short[0].Index))))
	case len(short) > 0:
		l.Notes.Warn(note.Rounded, "A spreadsheet seems to have rounded the times in %s to the likes of %s. %s",
			List(short), text.Quote(text.String(first.Cell(short[0].Index))), advice)
	case len(fifteen) > 0:
		_, decimals := fifteen[0].precision(rows)
		l.Notes.Warn(note.Rounded, "The times in %s stop at 15 digits, as a spreadsheet leaves them, so they are rounded to %s. %s",
			List(fifteen), words.Span(fifteen[0].Unit.Seconds()*math.Pow10(-decimals)), advice)
	case scale == 0 && l.Shape == Stamps && l.Usual.Resolution >= 1e-3:
		l.Notes.Warn(note.CoarseStamps, "Most round trips come out as 0, because the stamps have steps of %s. Log more digits if you can.", words.Span(l.Usual.Resolution))
	}
	return nil
}
