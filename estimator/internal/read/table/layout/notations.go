package layout

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// settleNotations gives each column its decimal mark and order of dates. What one column
// leaves open, another may prove.
func settleNotations(l *Layout) error {
	var mark byte
	var order stamp.Order
	var hexNTP bool
	var padded, zoned, unzoned []*Column
	for _, c := range l.Used() {
		mark, order = cmp.Or(mark, c.Mark), cmp.Or(order, c.Order)
		hexNTP = hexNTP || c.HexNTP
	}
	for _, c := range l.Used() {
		c.Mark = cmp.Or(l.Options.Decimal, c.Mark, mark)
		c.Order = cmp.Or(l.Options.DateOrder, c.Order, order)
		if hexNTP && bytes.Contains(l.Sample.Rows[0].Cell(c.Index), []byte(".")) {
			c.TryHexNTP(c.cells(l.Sample.Rows))
		}
		if c.Kind == stamp.Numbers && column.Mentions(c.Name, "mjd") && !c.chosenUnit.Known() {
			c.JulianDays, c.Unit, c.UnitFrom = true, stamp.Second, "header"
		}
		settle := settleMark
		if c.Kind != stamp.Numbers {
			settle, c.Unit = settleOrder, stamp.Second
		}
		if err := settle(l, c); err != nil {
			return err
		}
		if c.Zoned {
			zoned = append(zoned, c)
		} else if c.Kind != stamp.Numbers {
			unzoned = append(unzoned, c)
		}
		if c.Pad > 0 {
			padded = append(padded, c)
		}
	}
	settlePadding(l, padded)
	hasEpochTimes := slices.ContainsFunc(l.Used(), func(c *Column) bool { return c.Kind == stamp.Numbers && c.Role != column.Truth })
	if len(unzoned) > 0 && (len(zoned) > 0 || hasEpochTimes) && l.Shape.HasClocks() {
		l.Notes.Warn(note.ZoneAssumed, "The times in %s have no time zone and were taken as UTC. If they are local times, the offset includes the zone.", List(unzoned))
	}
	return nil
}

func settleMark(l *Layout, c *Column) error {
	if c.Mark != 0 {
		return nil
	}
	c.Mark = '.'
	if c.Undecided == nil {
		return nil
	}
	example := text.Quote(text.String(c.Undecided))
	if l.Sample.Dialect.Delimiter == ';' {
		// Semicolons go with decimal commas, and so with points between thousands.
		if slices.ContainsFunc(l.Used(), func(other *Column) bool { return slices.Contains(other.Undecided, ',') }) {
			c.Mark = ','
		}
		if !slices.ContainsFunc(l.Used(), func(other *Column) bool { return other.Index < c.Index && other.Undecided != nil }) {
			l.Notes.Warn(note.DecimalAssumed, "The mark in %s was taken for a decimal mark. If it separates thousands, set the {decimal option}.", example)
		}
	} else if slices.Contains(c.Undecided, ',') {
		return text.ErrorAt(c.lineOf(l.Sample.Rows, c.Undecided), "the comma in %s could be a decimal mark or separate thousands: set the {decimal option} to {decimal=\",\"} or {decimal=\".\"}", example)
	}
	return nil
}

func settleOrder(l *Layout, c *Column) error {
	if c.MayStartWithYear && c.Order == stamp.DMY && l.Options.DateOrder == "" {
		l.Notes.Add(note.DateOrderAssumed, "The dates have years of two digits, and were read day first. If they start with the year, set the {date order option} to {date order=ymd}.")
	}
	if c.Order != "" || c.Undecided == nil {
		return nil
	}
	// The order cancels out if both clocks write the same date throughout.
	for _, other := range l.Used() {
		if other.OnlyDate != nil {
			c.Order, c.OnlyDate = other.Order, other.OnlyDate
			return nil
		}
	}
	date, _ := stamp.ParseDate(c.Undecided)
	c.Order, c.OnlyDate = stamp.DMY, &date.Fields
	if date.Fields[0] == date.Fields[1] {
		return nil
	}
	for _, f := range l.Fields[T1 : T4+1] {
		if f.Present() && (f[0].Kind != stamp.Dates || f[0].Undecided == nil) {
			return UndecidedDate(c.lineOf(l.Sample.Rows, c.Undecided), c.Undecided)
		}
	}
	l.Notes.Add(note.DateOrderAssumed, "The date in %s was read day first, which does not affect the offset. The {date order option} changes that.", text.Quote(text.String(c.Undecided)))
	return nil
}

// UndecidedDate is the refusal of a date whose order matters and is not known.
func UndecidedDate(line int, cell []byte) error {
	return text.ErrorAt(line, "the date in %s could have the day or the month first: set the {date order option} to {date order=dmy} or {date order=mdy}", text.Quote(text.String(cell)))
}

// settlePadding restores the leading zeros of fractions, in all of a clock's columns if one shows their loss.
func settlePadding(l *Layout, padded []*Column) {
	if len(padded) == 0 {
		return
	}
	for _, pair := range [][2]int{{T1, T4}, {T2, T3}} {
		if a, b := l.Fields[pair[0]], l.Fields[pair[1]]; len(a) == 1 && len(b) == 1 && a[0].Kind == b[0].Kind {
			a[0].Pad = max(a[0].Pad, b[0].Pad)
			b[0].Pad = a[0].Pad
		}
	}
	l.Notes.Warn(note.FractionPadded, "The fractions in %s vary in length and never start with 0, as when they are printed as integers. They were padded in front to %d digits.", List(padded), padded[0].Pad)
}
