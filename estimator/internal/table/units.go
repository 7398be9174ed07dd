package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/column"
	"github.com/clockfit/clockfit/estimator/internal/record"
	"github.com/clockfit/clockfit/estimator/internal/stamp"
)

// settleUnits gives every column of numbers a unit, from the best evidence that there is: an
// option, a suffix, the header, the size of an epoch time, the other clock's rate, or a guess.
func (t *Table) settleUnits() error {
	for slot, f := range t.fields {
		for _, c := range f {
			if err := t.takeStatedUnit(c, slot); err != nil {
				return err
			}
		}
	}
	if t.hasStamps() {
		t.settleClocks()
	} else {
		t.settleDifferences()
	}
	t.settleTruth()
	t.noteUnits()
	return nil
}

func (t *Table) takeStatedUnit(c *Column, slot int) error {
	if c.Kind != stamp.Numbers || c.UnitFrom != "" {
		return nil
	}
	c.Unit, c.UnitFrom = c.statedUnit()
	if t.options.Unit.Known() && slot < when && (c.UnitFrom == "" || c.UnitFrom == "header") {
		c.Unit, c.UnitFrom = t.options.Unit, "option"
	}
	unit, since, _ := stamp.BySize(median(c.values(t.main)))
	if since != 0 && (c.Unit == unit || !c.Unit.Known()) {
		c.Since = since
	} else if !c.Unit.Known() && slot < when && column.Mentions(c.Name, "tick", "ticks", "cycles", "counts") {
		return fmt.Errorf("%s counts ticks of an unknown length: give their rate, such as 32768Hz, with the unit option", c)
	}
	if len(t.fields[slot]) > 1 && !c.Unit.Known() {
		return fmt.Errorf("%s both have the role %s, so they are added up: give each a unit with the columns option, or ignore one", list(t.fields[slot]), c.Role)
	}
	return nil
}

// clockColumns is one clock's part of the main source's sample.
type clockColumns struct {
	columns     []*Column // the coarsest of each of its fields
	first, last []float64 // its two stamps, which are the same if it has only one
}

func (t *Table) clockColumns(first, last int) (c clockColumns) {
	for _, f := range []field{t.fields[first], t.fields[last]} {
		if f.present() {
			c.columns, c.last = append(c.columns, f[0]), f.values(t.main)
			if c.first == nil {
				c.first = c.last
			}
		}
	}
	return c
}

func (c clockColumns) unit() stamp.Unit { return c.columns[0].Unit }

func (c clockColumns) spacing() float64 {
	return orZero(median(absolute(steps(c.first, 1))))
}

// span returns the usual time from the clock's first stamp to its second, in the unit of the first.
func (c clockColumns) span() float64 {
	scale := 1.0
	if last := c.columns[len(c.columns)-1].Unit; last.Known() && c.unit().Known() {
		scale = last.Seconds() / c.unit().Seconds()
	}
	return orZero(median(combine(c.last, c.first, func(last, first float64) float64 { return last*scale - first })))
}

// set gives the unit to the columns that have none, or only one from their size.
func (c clockColumns) set(unit stamp.Unit, from string) {
	for _, each := range c.columns {
		if !each.Unit.Known() || each.UnitFrom == "size" {
			each.Unit, each.UnitFrom = unit, from
		}
	}
}

// share passes one column's unit to the other.
func (c clockColumns) share() {
	if len(c.columns) < 2 || c.columns[0].Unit.Known() == c.columns[1].Unit.Known() {
		return
	}
	known, other, ratio := c.columns[0], c.columns[1], median(combine(c.first, c.last, over))
	if !known.Unit.Known() {
		known, other, ratio = other, known, 1/ratio
	}
	places, _ := thousands(ratio, 0.01)
	other.Unit, other.UnitFrom = known.Unit.Shifted(places), "column"
}

// thousands returns the power of ten, a multiple of three, that lies within tolerance of ratio.
func thousands(ratio, tolerance float64) (places int, found bool) {
	power := 3 * math.Round(math.Log10(ratio)/3)
	if math.Abs(power) <= 15 && math.Abs(ratio/math.Pow(10, power)-1) <= tolerance {
		return int(power), true
	}
	return 0, false
}

// rates returns how many remote counts pass in one local count, over short and long stretches.
func rates(local, remote clockColumns) (ratios []float64) {
	n := len(local.first)
	for _, lag := range []int{1, max(1, n/16), max(1, n/4), max(1, n*3/4)} {
		if ratio := median(combine(steps(remote.first, lag), steps(local.first, lag), over)); ratio > 0 && !math.IsInf(ratio, 0) {
			ratios = append(ratios, ratio)
		}
	}
	return ratios
}

// unitGap returns by how many decimal places the remote unit is finer, if the rates show it.
func unitGap(local, remote clockColumns) (places int, found bool) {
	for _, ratio := range rates(local, remote) {
		if p, ok := thousands(ratio, 0.2); ok && (!found || p == 0) {
			places, found = p, true
		}
	}
	return places, found
}

func (t *Table) settleClocks() {
	local, remote := t.clockColumns(t1, t4), t.clockColumns(t2, t3)
	gap, gapKnown := unitGap(local, remote)
	// The round trip in local counts. A remote turnaround of unknown unit is left in.
	trip := math.Abs(local.span())
	if gapKnown || len(t.main) == 1 {
		trip = min(trip, math.Abs(local.span()-remote.span()*math.Pow10(-gap)))
	}
	t.bySize(local, trip)
	if gapKnown {
		t.bySize(remote, trip*math.Pow10(gap))
	} else {
		t.bySize(remote, 0)
	}
	if !local.unit().Known() && !remote.unit().Known() {
		t.byOwnTrip(local, trip)
	}
	if !local.unit().Known() && !remote.unit().Known() {
		if gap >= 0 {
			local.set(t.guessUnit(local.columns, trip, local.spacing()), "assumed")
		} else {
			remote.set(t.guessUnit(remote.columns, trip*math.Pow10(gap), remote.spacing()), "assumed")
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

// bySize gives a unit to columns that have the size of an epoch time. trip is the round trip in their counts.
func (t *Table) bySize(clock clockColumns, trip float64) {
	if len(clock.columns) == 2 && math.Abs(median(combine(clock.first, clock.last, over))-1) < 0.01 {
		clock.share()
	}
	mixedUnits := math.Abs(math.Log10(median(combine(clock.first, clock.last, over)))) > 2
	for _, c := range clock.columns {
		if c.Unit.Known() {
			continue
		}
		// A clock may be set part of the way through, or lose its setting.
		values := c.values(t.main)
		for _, p := range []float64{0.5, 0.9, 1} {
			unit, _, _ := stamp.BySize(quantile(values, p))
			if unit.Known() && (mixedUnits || !c.isWhole(t.main) || isPlausible(unit, trip, orZero(median(absolute(steps(values, 1)))))) {
				c.Unit, c.UnitFrom = unit, "size"
				break
			}
		}
	}
	clock.share()
}

// byOwnTrip takes the unit in which the round trip, in the clock's counts, is the one that a column such as rtt_ms gives.
func (t *Table) byOwnTrip(clock clockColumns, trip float64) {
	for _, own := range t.Columns {
		unit, _ := own.statedUnit()
		if own.Kind != stamp.Numbers || slices.Contains(own.Undecided, ',') || !unit.Known() || !column.IsRoundTrip(own.Name) {
			continue
		}
		for _, counts := range []float64{trip, clock.span()} {
			if places, found := thousands(median(own.values(t.main))*unit.Seconds()/counts, 0.02); found && places <= 0 {
				clock.set(stamp.Second.Shifted(places), "column")
				t.note("unit-from-column", "Going by the round trips in %s, the times in %s are %s.", own, list(clock.columns), unitName(clock.unit()))
				return
			}
		}
	}
}

// isPlausible tells an epoch time from a counter of that size, such as micros() after half an hour.
func isPlausible(unit stamp.Unit, trip, spacing float64) bool {
	trip, spacing = trip*unit.Seconds(), spacing*unit.Seconds()
	longest := 60.0
	if unit == stamp.Second {
		longest = 10
	}
	return trip <= longest && spacing <= 2*86400 && (trip <= 2 || spacing <= 3600)
}

// guessUnit is the last resort: a unit that the title names, seconds for decimals, and for
// whole numbers the longest unit in which the round trip and the spacing are ordinary.
func (t *Table) guessUnit(columns []*Column, trip, spacing float64) stamp.Unit {
	if unit := t.unitInTitle(); unit.Known() {
		return unit
	}
	if slices.ContainsFunc(columns, func(c *Column) bool { return !c.isWhole(t.main) }) || trip <= 10 && spacing <= 90 {
		return stamp.Second
	}
	for _, unit := range []stamp.Unit{stamp.Millisecond, stamp.Microsecond, stamp.Nanosecond} {
		if trip*unit.Seconds() <= 1 && spacing*unit.Seconds() <= 90 {
			return unit
		}
	}
	return stamp.Nanosecond
}

// unitInTitle finds the likes of "all times in ms" or "unit: ns" above the table.
func (t *Table) unitInTitle() stamp.Unit {
	if table, ok := t.rows.(*record.Delimited); ok {
		title := strings.FieldsFunc(strings.ToLower(strings.Join(table.Dialect.Preamble, " ")), func(r rune) bool {
			return strings.ContainsRune(" \t#:=,;.()[]\"", r)
		})
		for i := 1; i < len(title); i++ {
			if unit, ok := stamp.UnitNamed(title[i]); ok && slices.Contains([]string{"in", "unit", "units"}, title[i-1]) {
				return unit
			}
		}
	}
	return stamp.Unit{}
}
