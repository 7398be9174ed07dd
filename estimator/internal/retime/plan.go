package retime

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// planner works out how a column is written, and where its times lie in the log.
type planner struct {
	*mover
	Options
	source   *Column
	label    string
	notation stamp.Notation
}

// planColumn returns the mover of column i, or tells what keeps it from being moved.
func (t *Table) planColumn(i int, clocks Clocks, options Options) (*mover, error) {
	m := &mover{column: i, table: t, clocks: clocks}
	p := planner{m, options, &t.Columns[i], t.label(i), t.Columns[i].Notation}
	var err error
	switch p.source.Kind {
	case stamp.Numbers:
		if err = p.settleMark(); err == nil {
			err = p.settleUnit()
		}
	case stamp.Dates:
		p.settleDateOrder()
	case "":
		if err = fmt.Errorf("%s holds no times", p.label); p.source.Odd != nil {
			err = fmt.Errorf("%s holds text such as %s, not times", p.label, text.Quote(string(p.source.Odd)))
		}
	}
	if err != nil {
		return nil, err
	}
	if p.notation.Pad > 0 {
		p.notes.Warn(note.DroppedZeros, "The fractions in %s seem to have lost their leading zeros, as in 5.123 for 5.000123. They were read so, and written in full.", p.label)
	}
	m.style = stamp.NewStyle(p.notation, p.source.cells)
	if options.Decimals > 0 {
		m.style.Decimals = max(m.style.Decimals, options.Decimals)
	}
	p.checkSplitTime()
	return m, p.placeTimes()
}

// settleMark takes the decimal mark from the option, this column, another one, or else the delimiter.
func (p *planner) settleMark() error {
	mark := cmp.Or(p.Mark, p.source.Mark)
	for i := 0; mark == 0 && i < len(p.table.Columns); i++ {
		mark = p.table.Columns[i].Mark
	}
	if mark == 0 && bytes.Contains(p.source.Undecided, []byte(",")) {
		if mark = ','; p.table.Dialect.Delimiter != ';' {
			return note.Errorf("the comma in %s, in %s, may mark decimals or thousands: set the {table's decimal option}",
				text.Quote(string(p.source.Undecided)), p.label)
		}
	}
	p.notation.Mark = cmp.Or(mark, '.')
	return nil
}

func (p *planner) settleUnit() error {
	typical := nonzeroMedian(p.source.values(p.notation.Mark))
	bySize, since, _ := stamp.BySize(typical)
	p.notation.Unit = cmp.Or(p.source.Unit, p.Options.Unit, column.Unit(p.table.Name(p.column)))
	from := p.clocks.From
	// A counter can pass through the sizes of dates.
	if !p.notation.Unit.Known() && (!from.Unit.Known() || !from.near(typical*from.Unit.Seconds())) && from.Epoch != collect.Arbitrary {
		p.notation.Unit = bySize
	}
	if !p.notation.Unit.Known() && from.Epoch == collect.Untimed {
		return note.Errorf("nothing tells the unit of %s: give it with the {table's unit option}", p.label)
	}
	if !p.notation.Unit.Known() {
		p.fitUnit(typical, bySize)
		p.unitByChance = p.notation.Unit != from.Unit && p.notation.Unit != bySize
	}
	if p.notation.Unit == bySize {
		p.notation.Since = since
	}
	return nil
}

// fitUnit takes the unit in which a typical number lies within the log.
func (p *planner) fitUnit(typical float64, bySize stamp.Unit) {
	from := p.clocks.From
	fitting := slices.DeleteFunc([]stamp.Unit{from.Unit, stamp.Second, stamp.Millisecond, stamp.Microsecond, stamp.Nanosecond, stamp.Picosecond},
		func(unit stamp.Unit) bool { return !unit.Known() || !from.near(typical*unit.Seconds()) })
	// The other clock's epoch times fit a counter in some small unit by chance.
	if bySize.Known() && p.clocks.To.dated() && p.clocks.To.near(typical*bySize.Seconds()) && !slices.Contains(fitting, from.Unit) {
		fitting = nil
	}
	// The margin around a log that starts near 0 holds any number, in a unit that is small enough.
	tooSmall := func(unit stamp.Unit) bool { return typical > 0 && typical*unit.Seconds() < from.First.Seconds()/100 }
	if slices.ContainsFunc(fitting, func(unit stamp.Unit) bool { return from.distance(typical*unit.Seconds()) == 0 }) {
		fitting = slices.DeleteFunc(fitting, tooSmall)
	}
	if len(fitting) == 0 {
		p.notation.Unit = cmp.Or(from.Unit, bySize, stamp.Second)
		if from.Epoch == collect.Arbitrary && p.clocks.To.dated() {
			p.notation.Unit = cmp.Or(bySize, p.notation.Unit)
		}
		p.notes.Add(note.UnitAssumed, "The numbers in %s were taken to be in %s. The {table's unit option} changes that.", p.label, p.notation.Unit)
		return
	}
	p.notation.Unit = fitting[0]
	coarsest := slices.MaxFunc(fitting, func(a, b stamp.Unit) int { return cmp.Compare(a.Seconds(), b.Seconds()) })
	switch {
	case coarsest != fitting[0]:
		p.notes.Warn(note.UnitAssumed, "The numbers in %s were taken to be in %s, as the log's are, but they would also fit it in %s. "+
			"The {table's unit option} settles that.", p.label, fitting[0], coarsest)
	case !from.dated():
		p.notes.Add(note.UnitAssumed, "The numbers in %s were taken to be in %s, in which they fit the log.", p.label, fitting[0])
	}
}

// settleDateOrder reads a date such as 01/02/2024 in the order that puts it nearer to the log.
func (p *planner) settleDateOrder() {
	if p.notation.Order = cmp.Or(p.DateOrder, p.source.Order); p.notation.Order != "" || p.source.Undecided == nil {
		return
	}
	distance := func(order stamp.Order) float64 {
		n := p.notation
		n.Order = order
		if t, status := n.Read(p.source.Undecided); status == stamp.OK {
			return math.Abs(t.Seconds() - p.clocks.From.First.Seconds())
		}
		return math.Inf(1)
	}
	first := "day"
	if p.notation.Order = stamp.DMY; p.clocks.From.Epoch == collect.Unix && distance(stamp.MDY) < distance(stamp.DMY) {
		p.notation.Order, first = stamp.MDY, "month"
	}
	p.notes.Add(note.DateOrder, "Dates such as %s were read %s first. The {table's date order option} changes that.", text.Quote(string(p.source.Undecided)), first)
}

// checkSplitTime warns of a time whose seconds and nanoseconds have a column each.
func (p *planner) checkSplitTime() {
	next := p.column + 1
	if p.notation.Unit != stamp.Second || p.style.Decimals > 0 || next == len(p.table.Columns) {
		return
	}
	if unit := column.Unit(p.table.Name(next)); (unit == stamp.Nanosecond || unit == stamp.Microsecond) && column.IsTime(p.table.Name(next)) {
		p.notes.Warn(note.SplitTime, "If %s holds the fractions of these seconds, it was not moved with them. Join the two columns first.", p.table.label(next))
	}
}
