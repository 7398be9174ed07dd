package layout

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/record"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// Field is the columns whose sum is one time, the coarsest first. It is empty if the table lacks that time.
type Field []*Column

// Present reports whether the table has this time.
func (f Field) Present() bool { return len(f) > 0 }

// Read returns the time in a row, and the worst outcome of its cells.
func (f Field) Read(row *record.Row) (sum estimator.Time, worst stamp.Status) {
	for _, c := range f {
		t, status := c.Read(row.Cell(c.Index))
		sum, worst = sum.Add(t), max(worst, status)
	}
	return sum, worst
}

// Values returns the times in the unit of the first column, which need not be known yet if it is the only one.
func (f Field) Values(rows []*record.Row) sample.Values {
	if len(f) == 1 {
		return f[0].Values(rows)
	}
	values := make(sample.Values, len(rows))
	for i, row := range rows {
		values[i] = math.NaN()
		if t, status := f.Read(row); status == stamp.OK && t != (estimator.Time{}) {
			values[i] = t.Seconds() / f[0].Unit.Seconds()
		}
	}
	return values
}

// resolution returns the finest step, in seconds, that the field's cells show.
func (f Field) resolution(rows []*record.Row) float64 {
	finest := math.Inf(1)
	for _, c := range f {
		_, decimals := c.precision(rows)
		finest = min(finest, c.Unit.Seconds()*math.Pow10(-max(decimals, 0)))
	}
	return finest
}

// makeField turns the columns that claim one role into a field. Two of them may be halves of
// one time. Otherwise they are rivals, and the most precise wins.
func makeField(l *Layout, role column.Role, rivals []*Column) Field {
	if len(rivals) < 2 {
		return rivals
	}
	for _, coarse := range rivals {
		for _, fine := range rivals {
			if coarse != fine && (isDateAndClock(l.Sample.Rows, coarse, fine) || isSecondsAndRest(l, coarse, fine)) {
				return Field{coarse, fine}
			}
		}
	}
	if rivals[0].IsChosen() {
		return rivals
	}
	best := rivals[0]
	for _, c := range rivals {
		bestDigits, _ := best.precision(l.Sample.Rows)
		if digits, _ := c.precision(l.Sample.Rows); best.Kind == "" || c.distinct > 1 && (best.distinct == 1 || digits > bestDigits+2) {
			best = c
		}
	}
	// Rivals in other notations are one time written twice. In the same one, they are different times.
	differ := slices.ContainsFunc(rivals, func(c *Column) bool {
		return c != best && c.Kind == best.Kind && column.Unit(c.Name) == column.Unit(best.Name)
	})
	l.Notes.WarnIf(differ, note.RivalColumns, "Of %s, %s was taken for %s. The {columns option} can choose another.", List(rivals), best.Label(), role)
	return Field{best}
}

func isDateAndClock(rows []*record.Row, date, clock *Column) bool {
	return date.Kind == stamp.Dates && clock.Kind == stamp.Clocks && !slices.ContainsFunc(date.cells(rows), func(cell []byte) bool {
		d, _ := stamp.ParseDate(cell)
		return d.HasClock
	})
}

// isSecondsAndRest reports whether fine counts within the whole seconds of coarse, and if so sets their units.
func isSecondsAndRest(l *Layout, coarse, fine *Column) bool {
	coarseUnit, coarseFrom := coarse.statedUnit()
	fineUnit, fineFrom := fine.statedUnit()
	values := fine.Values(l.Sample.Rows)
	most := sample.OrZero(values.Quantile(0.98))
	switch {
	case !coarse.isWhole(l.Sample.Rows) || fine.Kind != stamp.Numbers || values.Quantile(0.1) < 0:
		return false
	case coarseUnit.Known() && coarseUnit != stamp.Second || fineUnit == stamp.Second:
		return false
	case fineUnit.Known():
	case column.Mentions(fine.Name, "frac", "fraction") && fine.isWhole(l.Sample.Rows) && (most >= 1e9 || coarse.Values(l.Sample.Rows).Median() > stamp.NTPToUnix):
		fineUnit, fineFrom = stamp.NTPFraction, "header"
	case !coarseUnit.Known():
		return false
	case most < 1 && most > 0:
		fineUnit, fineFrom = stamp.Second, "size"
	case most < 1e6 && coarse.Values(l.Sample.Rows).Steps(1).Share(sample.IsZero) > 0.2:
		fineUnit, fineFrom = stamp.Microsecond, "size"
	default:
		fineUnit, fineFrom = stamp.Nanosecond, "size"
	}
	if most*fineUnit.Seconds() >= 1 {
		return false
	}
	if !coarseUnit.Known() {
		coarseFrom = "column"
	}
	if fineUnit == stamp.Nanosecond && fineFrom == "size" && most < 1e6 {
		fineFrom = "assumed" // microseconds would fit too
	} else if fineFrom == "size" {
		l.Notes.Add(note.UnitFromSize, "Going by its size, %s holds the %s within the second.", fine, UnitName(fineUnit))
	}
	coarse.Unit, coarse.UnitFrom, fine.Unit, fine.UnitFrom = stamp.Second, coarseFrom, fineUnit, fineFrom
	return true
}
