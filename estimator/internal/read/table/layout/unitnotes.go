package layout

import (
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// noteUnits tells of each unit that the file does not state.
func noteUnits(l *Layout) {
	// The unit option leaves the time beside offsets or differences alone.
	isRowTime := func(c *Column) bool { return slices.Contains(l.Fields[Time], c) }
	for rest := l.Used(); len(rest) > 0; {
		first := rest[0]
		differs := func(c *Column) bool {
			return c.Unit != first.Unit || c.UnitFrom != first.UnitFrom || isRowTime(c) != isRowTime(first)
		}
		group := slices.DeleteFunc(slices.Clone(rest), differs)
		rest = slices.DeleteFunc(rest, func(c *Column) bool { return !differs(c) })
		name := UnitName(first.Unit)
		// Nothing in the file can bear out the unit of an offset that has no round trip.
		isLoneOffset := l.Shape == Offsets && first.Role == column.Offset
		option := note.Text("{unit option}")
		if isRowTime(first) {
			option = "{columns option}"
		}
		switch _, _, epoch := stamp.BySize(first.Values(l.Main).Quantile(0.9)); {
		case first.UnitFrom == "size" && epoch != "":
			l.Notes.Add(note.UnitFromSize, "Going by their size, the times in %s are %s since %s.", List(group), name, epoch)
		case first.UnitFrom == "rate":
			l.Notes.Add(note.UnitFromRate, "Going by how fast they advance against the other clock, the times in %s are %s.", List(group), name)
		case first.UnitFrom != "assumed":
		case first.Unit == unitInTitle(l.Sample):
			l.Notes.Add(note.UnitAssumed, "The times in %s were taken as %s, which the lines above the table mention. The %s changes that.", List(group), name, option)
		case mayBeDays(first.Values(l.Main)):
			l.Notes.Warn(note.UnitAssumed, "The times in %s were taken as seconds, but have the size of a spreadsheet's dates or of Modified Julian Dates, which count days. If they are, convert them to dates, or name the column MJD.", List(group))
		case first.Unit == stamp.Second && !group[len(group)-1].isWhole(l.Main) && !hasLongTrips(l) && !isLoneOffset:
			l.Notes.Add(note.UnitAssumed, "The file gives no unit for %s, so seconds were assumed. The %s changes that.", List(group), option)
		default:
			l.Notes.Warn(note.UnitAssumed, "The file gives no unit for %s, and %s are only a guess, on which every figure depends. Set the %s, which also takes a counter's rate such as 32768Hz.", List(group), name, option)
		}
	}
}

// hasLongTrips reports round trips that suggest milliseconds, as from JavaScript's performance.now or ntpq.
func hasLongTrips(l *Layout) bool {
	trip := l.Exchanges(l.Main).RoundTrips().Median()
	if l.Shape.HasClocks() {
		return trip > 5 || trip > 0.5 && newClockColumns(l, T1, T4).spacing() >= 50
	}
	return trip > 0.1
}

// mayBeDays reports numbers that, as days since 1900 or as Modified Julian Dates, fall between 2000 and 2040 and minutes apart at most.
func mayBeDays(values sample.Values) bool {
	const day, spreadsheetDaysTo1970, julianDaysTo1970 = 86400, 25569, 40587
	usual := values.Median()
	isDate := stamp.IsUnixTime((usual-spreadsheetDaysTo1970)*day) || stamp.IsUnixTime((usual-julianDaysTo1970)*day)
	return isDate && values.Steps(1).Abs().Median() < 0.005
}

// UnitName returns a unit in words.
func UnitName(unit stamp.Unit) string {
	switch unit {
	case stamp.Second:
		return "seconds"
	case stamp.Millisecond:
		return "milliseconds"
	case stamp.Microsecond:
		return "microseconds"
	case stamp.Nanosecond:
		return "nanoseconds"
	case stamp.Picosecond:
		return "picoseconds"
	}
	return "ticks at " + unit.String()
}
