package track

import (
	"slices"
	"sort"
	"sync"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/exact"
	"github.com/clockfit/clockfit/estimator/internal/lookup"
)

// Lookup gives a track its AtLocal, AtRemote and Segments, by the rules that [estimator.Track] follows.
type Lookup struct {
	clocks func() (local, remote clock) // found at first use, since that can take a pass over the log
}

// clock is the segments as one clock read them.
type clock struct {
	segments []estimator.Segment
	index    *lookup.Index
}

// NewLookup takes segments whose At only interpolates and extrapolates.
func NewLookup(log *estimator.Log, segments func() (local, remote []estimator.Segment)) Lookup {
	return Lookup{sync.OnceValues(func() (clock, clock) {
		first, last := log.At(0), log.At(log.Len()-1)
		slack := lookup.Slack(first.T4.Sub(first.T1).Seconds(), last.T4.Sub(last.T1).Seconds())
		local, remote := segments()
		return newClock(local, slack), newClock(remote, slack)
	})}
}

func newClock(segments []estimator.Segment, slack float64) clock {
	ranges := make([]lookup.Range, len(segments))
	for i, s := range segments {
		ranges[i] = lookup.Range{First: exact.Time(s.First), Last: exact.Time(s.Last)}
	}
	return clock{segments, lookup.New(ranges, slack)}
}

// AtLocal returns the estimate when the local clock read local.
func (l Lookup) AtLocal(local estimator.Time) estimator.Point {
	c, _ := l.clocks()
	return c.at(c.index.Find(exact.Time(local)), local)
}

// AtRemote returns the estimate when the remote clock read remote.
func (l Lookup) AtRemote(remote estimator.Time) estimator.Point {
	_, c := l.clocks()
	return c.at(c.index.Find(exact.Time(remote)), remote)
}

// Segments returns the parts of the log between clock steps, as each clock read them.
func (l Lookup) Segments() (local, remote []estimator.Segment) {
	a, b := l.clocks()
	return a.placed(), b.placed()
}

func (c clock) placed() []estimator.Segment {
	segments := slices.Clone(c.segments)
	for i := range segments {
		segments[i].At = func(reading estimator.Time) estimator.Point {
			return c.at(c.index.Within(i, exact.Time(reading)), reading)
		}
	}
	return segments
}

func (c clock) at(place lookup.Place, reading estimator.Time) estimator.Point {
	p := c.segments[place.Segment].At(reading)
	p.Outside, p.Ambiguous = place.Outside, p.Ambiguous || place.Ambiguous
	return p
}

// run is the rows of a segment, for a method that has an estimate for each row and no curve between them.
type run struct {
	log        *estimator.Log
	offset     func(row int) estimator.Time
	first, end int
}

// reading returns what one of the clocks read in the middle of an exchange.
func (r run) reading(remote bool, row int) estimator.Time {
	if remote {
		return r.log.At(row).Middle().Add(r.offset(row))
	}
	return r.log.At(row).Middle()
}

// after returns the first row that comes after a reading, or the run's end.
func (r run) after(remote bool, reading estimator.Time) int {
	return r.first + sort.Search(r.end-r.first, func(i int) bool { return r.reading(remote, r.first+i).Compare(reading) > 0 })
}

// segments returns the run as each clock read it.
func (r run) segments(gap float64, at func(r run, remote bool, reading estimator.Time) estimator.Point) (local, remote estimator.Segment) {
	segment := func(remote bool, stamps ...estimator.Time) estimator.Segment {
		return estimator.Segment{
			First: slices.MinFunc(stamps, estimator.Time.Compare), Last: slices.MaxFunc(stamps, estimator.Time.Compare), Gap: gap,
			At: func(reading estimator.Time) estimator.Point { return at(r, remote, reading) },
		}
	}
	start, stop := r.log.At(r.first), r.log.At(r.end-1)
	return segment(false, start.T1, start.T4, stop.T1, stop.T4), segment(true, start.T2, start.T3, stop.T2, stop.T3)
}
