package analysis

import (
	"math"
	"sort"
	"sync"

	"github.com/clockfit/clockfit/estimator"
)

// paperTrack lets the paper's estimates answer the same questions as those of auto.
type paperTrack struct {
	log    *estimator.Log
	floors *estimator.PaperTrack
	shift  estimator.Time // half the known asymmetry
	start  estimator.Time

	local, remote clockReadings
}

func newPaperTrack(log *estimator.Log, floors *estimator.PaperTrack, asymmetry float64) *paperTrack {
	t := &paperTrack{log: log, floors: floors, shift: estimator.Seconds(asymmetry / 2), start: log.At(0).Middle()}
	t.local = t.newClockReadings(func(i int) estimator.Time { return log.At(i).Middle() })
	t.remote = t.newClockReadings(func(i int) estimator.Time { return log.At(i).Middle().Add(t.Row(i).Offset) })
	return t
}

func (t *paperTrack) Row(i int) estimator.Point { return t.point(t.floors.Row(i)) }

func (t *paperTrack) point(floors estimator.Floors) estimator.Point {
	floor, shift := floors.Delay().Seconds(), t.shift.Seconds()
	return estimator.Point{Offset: floors.Offset().Sub(t.shift), Floor: floor, ForwardFloor: floor + shift, BackwardFloor: floor - shift}
}

func (t *paperTrack) read(c *chunk) {
	t.floors.Read(c.from, c.floors)
	var point estimator.Point
	for i, floors := range c.floors {
		if i == 0 || floors != c.floors[i-1] {
			point = t.point(floors)
		}
		c.points[i] = point
		c.times[i] = t.elapsed(&c.exchanges[i])
	}
}

func (t *paperTrack) Excess(i int) (forward, backward float64) {
	e, floors := t.log.At(i), t.floors.Row(i)
	return e.Forward().Sub(floors.Forward).Seconds(), e.Backward().Sub(floors.Backward).Seconds()
}

func (t *paperTrack) Elapsed(i int) float64 { return t.elapsed(new(t.log.At(i))) }

func (t *paperTrack) elapsed(e *estimator.Exchange) float64 {
	return e.T1.Sub(t.start).Add(e.T4.Sub(t.start)).Seconds() / 2
}

func (t *paperTrack) AtLocal(local estimator.Time) estimator.Point { return t.at(t.local, local) }

func (t *paperTrack) AtRemote(remote estimator.Time) estimator.Point { return t.at(t.remote, remote) }

// clockReadings is one clock's reading at the middle of each exchange.
type clockReadings struct {
	reading func(i int) estimator.Time
	// repeated returns a range that covers the readings that the clock showed more than once.
	repeated func() (from, to estimator.Time)
}

func (t *paperTrack) newClockReadings(reading func(int) estimator.Time) clockReadings {
	return clockReadings{reading, sync.OnceValues(func() (from, to estimator.Time) {
		before := reading(0)
		for i := 1; i < t.log.Len(); i++ {
			now := reading(i)
			// Overlapping exchanges can pass each other by up to their round trip.
			if back := before.Sub(now).Seconds(); back > 0 && back > math.Abs(t.log.At(i-1).RoundTrip().Seconds()) {
				if from == to {
					from, to = now, before
				}
				if now.Compare(from) < 0 {
					from = now
				}
				if before.Compare(to) > 0 {
					to = before
				}
			}
			before = now
		}
		return from, to
	})}
}

func (t *paperTrack) at(clock clockReadings, reading estimator.Time) estimator.Point {
	next := sort.Search(t.log.Len(), func(i int) bool { return clock.reading(i).Compare(reading) > 0 })
	before := max(0, next-1)
	p := t.Row(before)
	if next == 0 || next == t.log.Len() {
		p.Outside = reading != clock.reading(before)
	} else {
		after := t.Row(next)
		share := reading.Sub(clock.reading(before)).Seconds() / clock.reading(next).Sub(clock.reading(before)).Seconds()
		p.Offset = p.Offset.Add(duration(share * after.Offset.Sub(p.Offset).Seconds()))
		p.Floor += share * (after.Floor - p.Floor)
		p.ForwardFloor += share * (after.ForwardFloor - p.ForwardFloor)
		p.BackwardFloor += share * (after.BackwardFloor - p.BackwardFloor)
	}
	from, to := clock.repeated()
	p.Ambiguous = from != to && from.Compare(reading) <= 0 && reading.Compare(to) <= 0
	return p
}
