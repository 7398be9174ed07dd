package layout

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// settleResults finds the units of a table without clocks: of its differences or offsets, and of their time.
func settleResults(l *Layout) {
	results := clockColumns{columns: []*Column{l.Fields[Forward][0]}}
	var trips sample.Values
	if l.Shape != Offsets {
		results.columns = append(results.columns, l.Fields[Backward][0])
		trips = results.columns[1].Values(l.Main)
	}
	switch l.Shape {
	case Differences:
		trips = trips.Plus(results.columns[0].Values(l.Main))
	case OffsetsAndTrips:
		settleUnlikeUnits(l, results.columns[0], results.columns[1])
	}
	trip := math.Abs(sample.OrZero(trips.Median()))
	time := newClockColumns(l, Time, Time)
	bySize(l, time, 0)
	settleAlikeUnits(l, results, time, trip)
	switch {
	case time.columns == nil:
		l.Notes.Add(note.Untimed, "The file has no times, so the exchanges are taken to be one second apart. Rates, such as the skew, are per exchange.")
	case time.unit().Known():
	case l.Shape != Differences || time.spacing() < trip:
		time.set(guessUnit(l, time.columns[:1], 0, time.spacing()), "assumed")
	default: // the time shares the unit of u and v, since the exchanges then do not overlap
		time.set(results.unit(), "assumed")
	}
}

// settleAlikeUnits gives one unit to the results that have none. trip is the round trip in their counts.
func settleAlikeUnits(l *Layout, results, time clockColumns, trip float64) {
	const slowTrip = 2 // seconds
	hasUnit := func(c *Column) bool { return c.Unit.Known() }
	if l.Shape == Differences && !slices.ContainsFunc(results.columns, hasUnit) {
		u, v := results.columns[0].Values(l.Main), results.columns[1].Values(l.Main)
		unitByOwnResults(l, results, u.Minus(v).Map(half), trip)
	}
	isWhole := results.columns[0].isWhole(l.Main)
	switch known := slices.IndexFunc(results.columns, hasUnit); {
	case known >= 0:
		results.fill(results.columns[known].Unit, "column")
	case time.columns != nil && time.unit().Known() && time.unit() != stamp.Second && isWhole == time.columns[0].isWhole(l.Main):
		results.fill(time.unit(), "assumed")
	case l.Shape == Offsets && isWhole && !unitInTitle(l.Sample).Known():
		results.fill(stamp.Nanosecond, "assumed") // as PTP's tools log them
	case trip > slowTrip && trip < 1000 && !isWhole && !unitInTitle(l.Sample).Known():
		results.fill(stamp.Millisecond, "assumed") // as ntpq and ping print them
	default:
		results.fill(guessUnit(l, results.columns, trip, 0), "assumed")
	}
}

// settleUnlikeUnits notices an offset and a round trip in different units, where the file does not state both.
// Queueing moves the offset by half of what it adds to the round trip, so in one unit they scatter alike.
func settleUnlikeUnits(l *Layout, offset, trip *Column) {
	const leastRows, tolerance = 8, 4
	offsets, trips := offset.Values(l.Main), trip.Values(l.Main)
	ratio := 2 * offsets.Scatter() / trips.Scatter()
	finer := int(sample.OrZero(3 * math.Round(math.Log10(min(max(ratio, 1e-12), 1e12))/3))) // the offset's unit, in decimal places
	miss := ratio / math.Pow10(finer)
	// A clock's wander also scatters the offset, but rarely by more than the whole round trip.
	isWander := finer > 0 && offsets.Scatter() < trips.Median()
	if offset.Unit.Known() && trip.Unit.Known() || len(l.Main) < leastRows || finer == 0 || !(miss < tolerance && miss > 1.0/tolerance) || isWander {
		return
	}
	from := "column"
	offsetUnit, tripUnit := offset.Unit, offset.Unit.Shifted(finer)
	if !offset.Unit.Known() {
		if tripUnit = trip.Unit; !tripUnit.Known() {
			tripUnit, from = guessUnit(l, []*Column{trip}, trips.Median(), 0), "assumed"
		}
		offsetUnit = tripUnit.Shifted(-finer)
	}
	// Nobody logs in kiloseconds, so a guess of seconds was too long.
	if excess, _ := offsetUnit.Exponent(); excess > 0 && !trip.Unit.Known() {
		offsetUnit, tripUnit = stamp.Second, tripUnit.Shifted(-excess)
	}
	if max(offsetUnit.Seconds(), tripUnit.Seconds()) <= 1 && min(offsetUnit.Seconds(), tripUnit.Seconds()) >= 1e-12 {
		clockColumns{columns: []*Column{offset}}.fill(offsetUnit, from)
		clockColumns{columns: []*Column{trip}}.fill(tripUnit, from)
		l.Notes.Warn(note.UnitsDiffer, "Going by how much they scatter, the offsets in %s are %s and the round trips in %s are %s. The {columns option} changes that.",
			offset, UnitName(offset.Unit), trip, UnitName(trip.Unit))
	}
}
