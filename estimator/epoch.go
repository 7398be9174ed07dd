package estimator

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// epoch is a run of places within which neither clock leaps.
type epoch struct {
	first  int
	at     float64 // a time on the axis
	local  Time    // the local clock's reading at that time
	offset Time    // a raw offset near that time
}

// time returns where a reading of the local clock lies on the axis.
func (e *epoch) time(local Time) float64 { return e.at + local.Sub(e.local).Seconds() }

func (l *timeline) epochOf(place int) *epoch {
	if len(l.epochs) == 1 {
		return &l.epochs[0]
	}
	return &l.epochs[sort.Search(len(l.epochs), func(i int) bool { return l.epochs[i].first > place })-1]
}

func (l *timeline) epochEnd(i int) int {
	if i+1 < len(l.epochs) {
		return l.epochs[i+1].first
	}
	return len(l.rows)
}

// findEpochs marks the impossible exchanges, and starts an epoch wherever a clock leaps.
// An epoch's at is left holding the time since the epoch before.
func (l *timeline) findEpochs(check func(place int) error) error {
	var last Exchange
	var lastTrip float64
	var lastOffset Time
	for place := range l.rows {
		if err := check(place); err != nil {
			return err
		}
		e := l.exchange(place)
		trip, offset := l.roundTrip(&e), e.RawOffset()
		switch {
		case l.impossible(&e, trip) || trip < -6*l.tripNoise && l.amongPositiveTrips(place):
			l.rows[place].Bad = true
			continue
		case l.epochs == nil:
			l.epochs = []epoch{{local: e.T1, offset: offset}}
		case l.leaps(&last, &e, offset.Sub(lastOffset).Seconds(), l.doubt(lastTrip)+l.doubt(trip)) || l.restarts(&last, &e):
			if l.rows[place].Bad = l.returns(&last, place); l.rows[place].Bad {
				continue
			}
			l.epochs = append(l.epochs, epoch{place, l.elapsed(&last, &e), e.T1, offset})
		}
		last, lastTrip, lastOffset = e, trip, offset
	}
	if l.epochs == nil {
		// With nothing to compare them to, the exchanges must do as they are.
		clear(l.rows)
		l.epochs = []epoch{{local: l.exchange(0).T1, offset: l.exchange(0).RawOffset()}}
	}
	return nil
}

// amongPositiveTrips tells whether most of the round trips around a place are above zero.
// They are not where a floor has walked below it, as that of the paper's model can.
func (l *timeline) amongPositiveTrips(place int) bool {
	const reach = 3
	votes := 0
	for other := max(0, place-reach); other <= place+reach && other < len(l.rows); other++ {
		votes += 2*numeric.OneIf(l.roundTrip(new(l.exchange(other))) > 0) - 1
	}
	return votes > 0
}

// restarts tells whether an orderly log runs through the same times again, as after a reboot of both ends.
func (l *timeline) restarts(a, b *Exchange) bool {
	if b.T1.ns >= a.T1.ns || !l.mostlyOrdered {
		return false
	}
	far := 16*l.longSpacing + l.longTrip
	return localGap(a, b) < -far && b.T1.Sub(l.epochs[len(l.epochs)-1].local).Seconds() > -far
}

// returns tells whether the offset is back in line with last just after leaping at a place.
func (l *timeline) returns(last *Exchange, place int) bool {
	const longestSpike = 2
	leap := math.Abs(l.unexplained(last, new(l.exchange(place))))
	for next := place + 1; next <= place+longestSpike && next < len(l.rows); next++ {
		if e := new(l.exchange(next)); math.Abs(l.unexplained(last, e)) < leap/4 && !l.restarts(last, e) {
			return true
		}
	}
	return false
}
