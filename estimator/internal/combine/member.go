package combine

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// member is a source on the common axis.
type member struct {
	Source
	index   int
	trusted bool
	steps   []*step
	spacing float64 // the usual time between its rows
	leeway  float64 // stands in for the bound of an offset log

	eraStarts []int // by local step: the first row after it

	// Its rows in order of time, without those that the fit left out.
	rows  []int32
	times []float64
}

func newMember(index int, s Source) *member {
	m := &member{Source: s, index: index}
	var waits []float64
	for _, row := range numeric.Spread(s.Log.Len()-1, 256) {
		waits = append(waits, math.Abs(s.Track.Elapsed(row+1)-s.Track.Elapsed(row)))
	}
	m.spacing, m.leeway = median(waits), leewayPerJitter*jitter(s.Log)
	for _, e := range s.Track.Events {
		if e.Kind == estimator.ClockStep && e.Row > 0 {
			m.steps = append(m.steps, &step{Event: e, member: m})
		}
	}
	return m
}

// An offset log hides its path. A path that makes the rows jitter can be uneven by many times as much,
// and three such paths must not outvote a reference clock.
const leewayPerJitter = 30

// jitter returns how far a raw offset usually lies from the mean of its neighbours.
func jitter(log *estimator.Log) float64 {
	var misses []float64
	for _, row := range numeric.Spread(max(0, log.Len()-2), 256) {
		misses = append(misses, math.Abs(log.At(row+1).RawOffset().Sub(log.At(row).RawOffset().Mid(log.At(row+2).RawOffset())).Seconds()))
	}
	return median(misses)
}

func (m *member) local(row int) estimator.Time { return m.Log.At(row).Middle() }

func (m *member) remote(row int) estimator.Time { return m.local(row).Add(m.Track.Row(row).Offset) }

// era counts the local steps before a row.
func (m *member) era(row int) int { return sort.SearchInts(m.eraStarts, row+1) }

// stretch counts the source's own steps before a row.
func (m *member) stretch(row int) int {
	return sort.Search(len(m.steps), func(i int) bool { return m.steps[i].Row > row })
}

// singleRunSpacing, in seconds, lets the rows of one run of a tool meet, when no source has a second.
const singleRunSpacing = 10

// placeRows puts each source's rows on the axis.
func (c *Combination) placeRows() {
	var spacings []float64
	for _, m := range c.members {
		m.place(&c.axis)
		if m.spacing > 0 {
			spacings = append(spacings, m.spacing)
		}
	}
	for _, m := range c.members {
		m.spacing = cmp.Or(m.spacing, median(spacings), singleRunSpacing)
	}
}

func (m *member) place(a *axis) {
	leftOut := map[int]bool{}
	for _, e := range m.Track.Events {
		if e.Kind == estimator.BadStamp && len(leftOut) < m.Log.Len()-1 {
			leftOut[e.Row] = true
		}
	}
	m.rows, m.times = make([]int32, 0, m.Log.Len()), make([]float64, 0, m.Log.Len())
	time := func(row int32) float64 { return a.time(m.era(int(row)), m.local(int(row))) }
	for row := range int32(m.Log.Len()) {
		if !leftOut[int(row)] {
			m.rows, m.times = append(m.rows, row), append(m.times, time(row))
		}
	}
	if !slices.IsSorted(m.times) {
		slices.SortStableFunc(m.rows, func(a, b int32) int { return cmp.Compare(time(a), time(b)) })
		slices.Sort(m.times)
	}
}

// reading is what one source says of one moment.
type reading struct {
	estimator.Point
	member  *member
	present bool // the source was being polled, so it has a vote
}

// read returns the source's estimate at a time on the axis.
func (m *member) read(a *axis, at float64) reading {
	const missedPolls = 3 // a source is still present after so many of its usual waits
	era := a.era(at)
	after := sort.SearchFloat64s(m.times, at)
	before := max(0, after-1)
	after = min(after, len(m.times)-1)
	early, late := int(m.rows[before]), int(m.rows[after])
	near := after
	if m.era(late) != era || m.era(early) == era && at-m.times[before] < m.times[after]-at {
		near = before
	}
	row, wait := int(m.rows[near]), at-m.times[near]
	// A daemon lengthens its polls as it settles.
	spacing := max(m.spacing, min(m.waitBefore(before), m.waitBefore(before-1)), min(m.waitBefore(after+1), m.waitBefore(after+2)))
	r := reading{member: m, present: m.era(row) == era && math.Abs(wait) <= missedPolls*spacing && !m.idle(row)}

	sameStretch := m.stretch(early) == m.stretch(late)
	if len(m.steps) == 0 || sameStretch && before != after {
		if r.Point = m.Track.AtLocal(a.local(era, at)); !r.Ambiguous {
			return r
		}
	}
	// Near a step a reading of the local clock may name two moments, but a row names one.
	r.Point = m.Track.Row(row)
	r.Offset, r.Margin = r.Offset.Add(estimator.Seconds(r.Skew*wait)), r.Margin+r.SkewMargin*math.Abs(wait)
	if !sameStretch && m.era(early) == m.era(late) && wait != 0 {
		r.present = false // its own step may lie on either side
	}
	return r
}

// idle tells whether a daemon logged the row while unlocked, in a log that ends locked.
func (m *member) idle(row int) bool { return m.Log.Unlocked(row) && !m.Log.Unlocked(m.Log.Len()-1) }

// waitBefore returns the time since the row before a position, or 0 if either is missing.
func (m *member) waitBefore(position int) float64 {
	if position < 1 || position >= len(m.times) {
		return 0
	}
	return m.times[position] - m.times[position-1]
}
