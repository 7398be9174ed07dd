package estimator

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/exact"
	"github.com/clockfit/clockfit/estimator/internal/lookup"
)

// AtLocal returns the estimate when the local clock read local. The remote clock then read local + Offset.
func (t *Track) AtLocal(local Time) Point {
	return t.atLocal(t.local.Find(exact.Time(local)), local)
}

// AtRemote returns the estimate when the remote clock read remote. The local clock then read remote - Offset.
func (t *Track) AtRemote(remote Time) Point {
	return t.atRemote(t.remote.Find(exact.Time(remote)), remote)
}

// Segment is a part of a log in which neither clock stepped, such as one boot of a device, as one of the clocks read it.
type Segment struct {
	First, Last Time    // the readings at its first and last exchange
	Gap         float64 // the seconds that passed between the segment before and this one
	// At returns the estimate at a reading that is known to belong to this segment.
	At func(reading Time) Point
}

// Segments returns the segments in order of time, as each clock read them. A reading that occurs in
// several is ambiguous to [Track.AtLocal] and [Track.AtRemote], but not to a caller who knows its segment.
func (t *Track) Segments() (local, remote []Segment) {
	for i, s := range t.segments {
		l := Segment{First: Time(s.local.First), Last: Time(s.local.Last)}
		r := Segment{First: Time(s.remote.First), Last: Time(s.remote.Last)}
		if i > 0 {
			l.Gap = t.gapBefore(s.first, l.First.Seconds()-local[i-1].Last.Seconds(), r.First.Seconds()-remote[i-1].Last.Seconds())
			r.Gap = l.Gap
		}
		l.At = func(reading Time) Point { return t.atLocal(t.local.Within(i, exact.Time(reading)), reading) }
		r.At = func(reading Time) Point { return t.atRemote(t.remote.Within(i, exact.Time(reading)), reading) }
		local, remote = append(local, l), append(remote, r)
	}
	return local, remote
}

// gapBefore returns the time that passed across the step before a position, given how far each clock advanced.
func (t *Track) gapBefore(position int, local, remote float64) float64 {
	rows := t.line.Series.Rows
	switch clock := t.line.SteppedClock(position); {
	case clock == "local":
		return max(0, remote)
	case clock == "remote":
		return max(0, local)
	case max(local, remote) > 0 && max(local, remote) < rows[len(rows)-1].Time-rows[0].Time:
		return max(local, remote) // either clock may have been set back
	}
	return max(0, rows[position].Time-rows[position-1].Time)
}

func (t *Track) atLocal(place lookup.Place, local Time) Point {
	return t.within(place, t.line.originOf(t.segments[place.Segment].first).time(local))
}

func (t *Track) atRemote(place lookup.Place, remote Time) (p Point) {
	const mostSteps = 8
	first := t.segments[place.Segment].first
	e := t.line.originOf(first)
	// Newton's method on local + offset(local) = remote.
	local := remote.Sub(t.line.offset(e, t.line.Series.Rows[first].Time, 0))
	for range mostSteps {
		p = t.within(place, e.time(local))
		miss := remote.Sub(local).Sub(p.Offset).Seconds()
		if math.Abs(miss*p.Skew) < 1e-6*p.Margin {
			break
		}
		local = local.Add(Seconds(miss / max(0.5, 1+p.Skew)))
	}
	return p
}

// within returns the estimate at a time on the axis, from one segment alone.
func (t *Track) within(place lookup.Place, at float64) (p Point) {
	rows, s := t.line.Series.Rows, &t.segments[place.Segment]
	position := s.first + max(0, sort.Search(s.end-s.first, func(k int) bool { return rows[s.first+k].Time > at })-1)
	if at >= rows[position].Time && position+1 < s.end {
		p = t.point(position, at, t.fit.Between(position, at))
	} else {
		p = t.point(position, at, t.fit.Beside(position, at))
	}
	p.Outside, p.Ambiguous = place.Outside, p.Ambiguous || place.Ambiguous
	return p
}

// segment is a run of positions between clock steps.
type segment struct {
	first, end    int
	local, remote lookup.Range
}

func (t *Track) findSegments() {
	rows := t.line.Series.Rows
	var local, remote []lookup.Range
	first := 0
	add := func(end int) {
		s, e := segment{first: first, end: end}, t.line.originOf(first)
		reading := func(position int, at float64) (local, remote exact.Time) {
			l := e.local.Add(Seconds(at - e.at))
			return exact.Time(l), exact.Time(l.Add(t.point(position, at, t.fit.Beside(position, at)).Offset))
		}
		s.local.First, s.remote.First = reading(first, rows[first].Time+min(0, float64(rows[first].Span)))
		s.local.Last, s.remote.Last = reading(end-1, rows[end-1].Time+max(0, float64(rows[end-1].Span)))
		t.segments, local, remote, first = append(t.segments, s), append(local, s.local), append(remote, s.remote), end
	}
	for i := range t.fit.Changes {
		if t.fit.Steps(&t.fit.Changes[i]) {
			add(t.fit.Changes[i].Row)
		}
	}
	add(len(rows))
	slack := lookup.Slack(float64(rows[0].Span), float64(rows[len(rows)-1].Span)) + t.line.Series.Tick
	t.local, t.remote = lookup.New(local, slack), lookup.New(remote, slack)
}
