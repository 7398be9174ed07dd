package layout

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

// settleUnits gives every column of numbers a unit, from the best evidence that there is: an
// option, a suffix, the header, the size of an epoch time, the other clock's rate, or a guess.
func settleUnits(l *Layout) error {
	for slot, f := range l.Fields {
		for _, c := range f {
			if err := takeStatedUnit(l, c, slot); err != nil {
				return err
			}
		}
	}
	if l.Shape.HasClocks() {
		settleClocks(l)
	} else {
		settleResults(l)
	}
	settleTruth(l)
	noteUnits(l)
	return nil
}

func takeStatedUnit(l *Layout, c *Column, slot int) error {
	if c.Kind != stamp.Numbers || c.UnitFrom != "" {
		return nil
	}
	c.Unit, c.UnitFrom = c.statedUnit()
	if l.Options.Unit.Known() && slot < Time && (c.UnitFrom == "" || c.UnitFrom == "header") {
		c.Unit, c.UnitFrom = l.Options.Unit, "option"
	}
	unit, since, _ := stamp.BySize(c.Values(l.Main).Median())
	if since != 0 && (c.Unit == unit || !c.Unit.Known()) {
		c.Since = since
	} else if !c.Unit.Known() && slot < Time && column.Mentions(c.Name, "tick", "ticks", "cycles", "counts") {
		return note.Errorf("%s counts ticks of an unknown length: give their rate, such as 32768Hz, with the {unit option}", c)
	}
	if len(l.Fields[slot]) > 1 && !c.Unit.Known() {
		return note.Errorf("%s both have the role %s, so they are added up: give each a unit with the {columns option}, or ignore one", List(l.Fields[slot]), c.Role)
	}
	return nil
}

// settleClocks finds the units of the stamps. One clock's may follow from the other's.
func settleClocks(l *Layout) {
	local, remote := newClockColumns(l, T1, T4), newClockColumns(l, T2, T3)
	gap, gapKnown := unitGap(local, remote)
	// The round trip in local counts. A remote turnaround of unknown unit is left in.
	trip := math.Abs(local.span())
	if gapKnown || len(l.Main) == 1 {
		trip = min(trip, math.Abs(local.span()-remote.span()*math.Pow10(-gap)))
	}
	bySize(l, local, trip)
	if gapKnown {
		bySize(l, remote, trip*math.Pow10(gap))
	} else {
		bySize(l, remote, 0)
	}
	if !local.unit().Known() && !remote.unit().Known() {
		unitByOwnResults(l, local, remote.first.Plus(remote.last).Minus(local.first).Minus(local.last).Map(half), trip, local.span())
	}
	if !local.unit().Known() && !remote.unit().Known() {
		unitByOwnTime(l, local)
	}
	if !local.unit().Known() && !remote.unit().Known() {
		if gap >= 0 {
			local.set(guessUnit(l, local.columns, trip, local.spacing()), "assumed")
		} else {
			remote.set(guessUnit(l, remote.columns, trip*math.Pow10(gap), remote.spacing()), "assumed")
		}
	}
	from := "assumed"
	if gapKnown && local.columns[0].UnitFrom != "assumed" && remote.columns[0].UnitFrom != "assumed" {
		from = "rate"
	}
	// A counter can pass through the size of an epoch time in a coarser unit.
	mistaken := func(c clockColumns, unit stamp.Unit) bool {
		return gapKnown && c.columns[0].UnitFrom == "size" && unit.Known() && unit.Seconds() < c.unit().Seconds()/100
	}
	if unit := local.unit().Shifted(-gap); !remote.unit().Known() || mistaken(remote, unit) {
		remote.set(unit, from)
	} else if unit := remote.unit().Shifted(gap); !local.unit().Known() || mistaken(local, unit) {
		local.set(unit, from)
	}
}

// settleTruth gives the true offset the unit of the stamps, unless it has its own.
func settleTruth(l *Layout) {
	if f := l.Fields[Truth]; f.Present() && !f[0].Unit.Known() {
		f[0].Unit, f[0].UnitFrom = l.Used()[0].Unit, "column"
		if l.Used()[0].Unit != stamp.Second || f[0].isWhole(l.Sample.Rows) {
			l.Notes.Add(note.UnitAssumed, "The true offset in %s was taken as %s, like the stamps. The {columns option} changes that.", f[0], UnitName(f[0].Unit))
		}
	}
}
