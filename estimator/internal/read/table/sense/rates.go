package sense

import (
	"math"
	"slices"
	"strconv"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// ratesAgree finds clocks that run at such different rates that a unit must be wrong.
func ratesAgree(r *reading) *fault {
	ratios := sample.Rates(r.read.Elapsed(layout.T1), r.read.Elapsed(layout.T2))
	if len(ratios) < 4 || len(r.read) < leastRows/2 || !r.Shape.HasClocks() && !r.Fields[layout.Time].Present() {
		return nil
	}
	least, ratio, most := slices.Min(ratios), ratios.Median(), slices.Max(ratios)
	// In a burst, a growing queue also makes the remote clock seem fast, but by no more than the round trip.
	if drift := math.Abs((ratio - 1) * r.Usual.Spacing * float64(len(r.read))); drift < 2*r.raw.RoundTrips().Abs().Quantile(0.98) {
		return nil
	}
	isSteady := most < 1.1*least || least > 100 || most < 0.01
	farOut := (least > 1.5 || most < 0.67) && (isSteady || r.Guessed) && len(r.read) >= leastRows
	// Even an RC oscillator is rarely out by more.
	const tolerance = 0.02
	if !farOut && !(most < 1.01*least && (least > 1+tolerance || most < 1-tolerance)) {
		return nil
	}
	cause := note.Textf("%sthe remote clock runs %s times as fast as the local one", r.guess(), strconv.FormatFloat(ratio, 'g', 4, 64))
	f := &fault{Code: note.RatesDiffer, cause: cause, refuses: farOut && !unitsImposed(r)}
	if !r.Shape.HasClocks() {
		f.remedies = otherUnits(r, cause+", so the offsets seem to be in another unit")
		return f
	}
	for _, clock := range []struct {
		first, last int
		faster      float64
	}{{layout.T2, layout.T3, ratio}, {layout.T1, layout.T4, 1 / ratio}} {
		columns := slices.Concat(r.Fields[clock.first], r.Fields[clock.last])
		rate := strconv.FormatFloat(clock.faster/columns[0].Unit.Seconds(), 'g', 4, 64)
		unit, valid := stamp.ParseUnit(rate + "Hz")
		if !valid || columns[0].Kind != stamp.Numbers {
			continue
		}
		options := r.Options
		for _, c := range columns {
			options = options.With(layout.Override{Column: c.Number(), Unit: unit})
		}
		f.remedies = append(f.remedies, remedy{options: options, message: note.Textf(
			"%s. They would agree if %s counted about %s ticks a second: give the exact unit or rate with the {columns option}",
			cause, layout.List(columns), words.Number(1/unit.Seconds()))})
	}
	return f
}

// stampsFollowTheRows finds stamps of no known unit that fit the rows' own time in none of the usual ones,
// as temperatures called T1 to T4 do not.
func stampsFollowTheRows(r *reading) *fault {
	own, ratio := r.OwnTime()
	if _, fits := sample.Thousands(ratio, 0.25); own == nil || fits || !r.unitsAre("assumed") || len(r.Sources) > 0 || r.rolesImposed() {
		return nil
	}
	return &fault{refuses: true, cause: note.Textf("%s%s advances by %s while %s advances by 1, so it is no time in a usual unit. "+
		"If it counts ticks, give their rate, such as 32768Hz, with the {unit option}", r.guess(), r.Fields[layout.T1][0], words.Number(ratio), own)}
}

// unitsImposed reports whether options gave the units of all the numbers that the offset comes from.
func unitsImposed(r *reading) bool {
	return !slices.ContainsFunc(r.Fields[:layout.Time], func(f layout.Field) bool {
		return f.Present() && f[0].Kind == stamp.Numbers && f[0].UnitFrom != "option"
	})
}

// clocksKeepPace finds an offset that keeps moving by more than the time that passes, which no drift or delay explains.
func clocksKeepPace(r *reading) *fault {
	if len(r.read) < leastRows {
		return nil
	}
	local, remote, trips := r.read.Elapsed(layout.T1).Steps(1), r.read.Elapsed(layout.T2).Steps(1), r.read.RoundTrips().Abs()
	jumps := 0
	for i := range local {
		if math.Abs(remote[i]-local[i]) > max(math.Abs(local[i]), math.Abs(r.Usual.Spacing))+trips[i]+trips[i+1]+2*r.Usual.Resolution {
			jumps++
		}
	}
	if 2*jumps <= len(local) {
		return nil
	}
	cause := r.guess() + "in most rows the offset jumps by more than the time that has passed, as it does if a column is no time or the rows mix several clocks"
	f := &fault{Code: note.OffsetJumps, cause: cause, refuses: r.Guessed || r.unitsAre("assumed") && !r.rolesImposed()}
	if !r.Shape.HasClocks() {
		f.remedies = otherUnits(r, "in most rows the offsets jump by more than the time that has passed")
	}
	return f
}
