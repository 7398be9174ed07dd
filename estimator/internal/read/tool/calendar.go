package tool

import (
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

const (
	secondsPerDay = 86400
	lastDay       = ntp.Era / secondsPerDay // since 1970
	// longestStepBack is how far a time of day may go back, in seconds, before that is taken for a new day.
	// It lets the end of summer time pass.
	longestStepBack = 2 * 3600
)

// calendar puts the moments of a file on one time scale. That is Unix time if the first of them has
// a whole date, and else the time since the midnight before it.
type calendar struct {
	epoch collect.Epoch // empty until the first moment
	day   int           // of the last moment, on that scale
	last  moment
	// dated is the last moment that had a date, and datedDay its day.
	dated    moment
	datedDay int
	zone     int // the last one given
	zoned    bool
}

func (c *calendar) place(m moment) estimator.Time {
	days := m.days()
	whole := m.HasDate && !m.yearless && len(days) == 1
	switch {
	case whole && c.epoch != collect.TimeOfDay:
		c.epoch, c.day = collect.Unix, days[0]
	case c.epoch == "":
		c.epoch = collect.TimeOfDay
	case m.HasDate && c.dated.HasDate:
		c.day = c.datedDay + daysBetween(c.dated, m)
	case m.Second < c.last.Second-longestStepBack:
		c.day++
	}
	if c.last, c.day = m, min(c.day, lastDay+1); m.HasDate {
		c.dated, c.datedDay = m, c.day
	}
	if m.HasZone {
		c.zone, c.zoned = m.Zone, true
	}
	clock := stamp.Date{Second: m.Second, Fraction: m.Fraction}
	if c.epoch == collect.Unix {
		clock.Zone = c.zone
	}
	t, _ := clock.Time("") // a time without a date always exists
	return t.Add(wholeSeconds(c.day * secondsPerDay))
}

// daysBetween returns the fewest days that two dates can lie apart, given what they leave open.
func daysBetween(a, b moment) int {
	if a.yearless || b.yearless {
		return daysBetweenAnyYear(a, b)
	}
	var gaps []int
	for _, from := range a.days() {
		for _, to := range b.days() {
			gaps = append(gaps, to-from)
		}
	}
	return slices.MinFunc(gaps, func(x, y int) int { return distance(x) - distance(y) })
}

// distance ranks a gap in days: logs go forward, so going back comes second.
func distance(gap int) int { return max(2*gap, 1-2*gap) }

func daysBetweenAnyYear(a, b moment) int {
	const longestWayBack = 31 // days, between files that were joined in the wrong order
	fewest := 366
	for year := 1999; year <= 2001; year++ { // around a leap year
		from, exists := a.dayIn(year)
		for next := year - 1; exists && next <= year+1; next++ {
			if to, exists := b.dayIn(next); exists && to-from >= -longestWayBack && distance(to-from) < distance(fewest) {
				fewest = to - from
			}
		}
	}
	return fewest
}

// dayIn returns the day since 1970 that the date would be in another year.
func (m moment) dayIn(year int) (day int, exists bool) {
	if m.Order == stamp.YMD {
		m.Fields[0] = year
	} else {
		m.Fields[2] = year
	}
	if days := m.days(); len(days) > 0 {
		return days[0], true
	}
	return 0, false
}

// explain notes what the times left open.
func (c *calendar) explain(out *output) {
	switch {
	case c.epoch == collect.Unix && !c.zoned:
		out.Notes.Add(note.ZoneAssumed, "The times name no zone, so they are shown as if they were UTC. The offsets do not depend on that.")
	case c.epoch == collect.TimeOfDay:
		out.Notes.Add(note.NoDate, "The times have no whole date, or one whose day and month could be swapped, so they count from the first midnight.")
	}
}
