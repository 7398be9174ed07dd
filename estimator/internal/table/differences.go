package table

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/stamp"
)

// settleDifferences finds the units of u, v and their time.
func (t *Table) settleDifferences() {
	u, v := t.fields[forward][0], t.fields[backward][0]
	pair := clockColumns{columns: []*Column{u, v}}
	trips := v.values(t.main)
	if !t.offsets {
		trips = combine(u.values(t.main), trips, plus)
	}
	trip := math.Abs(orZero(median(trips)))
	var time *Column
	if t.fields[when].present() {
		time = t.fields[when][0]
		t.bySize(t.clockColumns(when, when), 0)
	}
	if !u.Unit.Known() && !v.Unit.Known() {
		t.byOwnTrip(pair, trip)
	}
	switch {
	case u.Unit.Known() && !v.Unit.Known():
		v.Unit, v.UnitFrom = u.Unit, "column"
	case v.Unit.Known() && !u.Unit.Known():
		u.Unit, u.UnitFrom = v.Unit, "column"
	case u.Unit.Known():
	case time != nil && time.Unit.Known() && time.Unit != stamp.Second && u.isWhole(t.main) == time.isWhole(t.main):
		pair.set(time.Unit, "assumed")
	default:
		pair.set(t.guessUnit(pair.columns, trip, 0), "assumed")
	}
	if time == nil {
		t.note("untimed", "The file has no times, so the exchanges are taken to be one second apart. Rates, such as the skew, are per exchange.")
	} else if !time.Unit.Known() {
		// The time shares the unit of u and v, unless the exchanges would then overlap.
		spacing := t.clockColumns(when, when).spacing()
		time.Unit, time.UnitFrom = u.Unit, "assumed"
		if spacing < trip {
			time.Unit = t.guessUnit([]*Column{time}, 0, spacing)
		}
	}
}

// settleTruth gives the true offset the unit of the stamps, unless it has its own.
func (t *Table) settleTruth() {
	if f := t.fields[truth]; f.present() && !f[0].Unit.Known() {
		f[0].Unit, f[0].UnitFrom = t.used()[0].Unit, "column"
		if t.used()[0].Unit != stamp.Second || f[0].isWhole(t.sample) {
			t.note("unit-assumed", "The true offset in %s was taken as %s, like the stamps. The columns option changes that.", f[0], unitName(f[0].Unit))
		}
	}
}
