package layout

import (
	"math"
	"slices"
	"strconv"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// unitByOwnResults gives a clock the unit in which a result with a unit, such as rtt_ms, follows from its counts.
// offsets are those of the rows, and trips lists the ways to work out the usual round trip.
func unitByOwnResults(l *Layout, clock clockColumns, offsets sample.Values, trips ...float64) {
	for _, own := range l.Columns {
		unit, _ := own.statedUnit()
		if own.Kind != stamp.Numbers || slices.Contains(own.Undecided, ',') || !unit.Known() || !own.isOwnResult() {
			continue
		}
		seconds := own.Values(l.Main).Abs().Map(func(v float64) float64 { return v * unit.Seconds() })
		kind, computed := "round trips", trips
		if column.IsOffset(own.plainName) {
			kind, computed = "offsets", []float64{offsets.Abs().Median()}
		}
		for _, counts := range computed {
			if places, found := sample.Thousands(seconds.Median()/counts, 0.02); found && places <= 0 {
				takeOwnUnit(l, clock, stamp.Second.Shifted(places), kind, own)
				return
			}
		}
		// A delay may be one way or both, which would double a rate, so only an offset can show a counter's.
		if rate := counterRate(offsets.Abs().Over(seconds)); rate.Known() && kind == "offsets" {
			takeOwnUnit(l, clock, rate, kind, own)
			return
		}
	}
}

// counterRate returns the unit of a counter with a round rate, such as 24 MHz or 32,768 Hz, if most rows give that rate.
func counterRate(rates sample.Values) (unit stamp.Unit) {
	const tolerance, slowest = 1e-4, 1000
	usual := rates.Median()
	for _, text := range []string{strconv.FormatFloat(usual, 'g', 2, 64), strconv.FormatFloat(math.Exp2(math.Round(math.Log2(usual))), 'f', 0, 64)} {
		round, _ := strconv.ParseFloat(text, 64)
		if round > slowest && len(rates) >= 8 && rates.Share(func(rate float64) bool { return math.Abs(rate/round-1) < tolerance }) > 0.8 {
			unit, _ = stamp.ParseUnit(text + "Hz")
		}
	}
	return unit
}

// unitByOwnTime gives a clock the unit in which it keeps pace with the time that the logger put on each row.
func unitByOwnTime(l *Layout, clock clockColumns) {
	own, ratio := l.OwnTime()
	if own == nil {
		return
	}
	unit, _ := own.statedUnit()
	if own.Kind != stamp.Numbers {
		unit = stamp.Second
	} else if !unit.Known() {
		unit, _, _ = stamp.BySize(own.Values(l.Main).Median())
	}
	if places, found := sample.Thousands(unit.Seconds()/ratio, 0.2); unit.Known() && found && places <= 0 {
		takeOwnUnit(l, clock, stamp.Second.Shifted(places), "times", own)
	}
}

// OwnTime returns a column beside the stamps that is named as the row's time and advances, or nil.
// It also returns how many counts of t1 pass in one of its own.
func (l *Layout) OwnTime() (own *Column, ratio float64) {
	for _, c := range l.Columns {
		isNamed := column.Match([]string{c.plainName}, nil).Has(column.Time)
		if l.Shape != Stamps || c.Role != column.Ignore || c.IsChosen() || c.Kind == "" || !isNamed || c.distinct < 8 || !c.advances(l.Main) {
			continue
		}
		if c.isIndex(l.Main) && !c.tellsTime(l.Main) {
			continue
		}
		if ratios := sample.Rates(c.Values(l.Main), l.Fields[T1].Values(l.Main)); len(ratios) > 0 {
			return c, ratios.Median()
		}
	}
	return nil, 0
}

func takeOwnUnit(l *Layout, clock clockColumns, unit stamp.Unit, evidence string, own *Column) {
	clock.set(unit, "column")
	l.Notes.Add(note.UnitFromColumn, "Going by the %s in %s, the times in %s are %s.", evidence, own, List(clock.columns), UnitName(clock.unit()))
}
