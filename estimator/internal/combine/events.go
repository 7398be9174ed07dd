package combine

import (
	"cmp"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
)

// Event is an event of one source, or a step of the local clock. Its Row counts in the combined log.
// Its Clock is "local" or "remote" if the sources show which stepped.
type Event struct {
	estimator.Event
	Source, SourceRow int // where it was seen; for a step of the local clock, seen first
	Witnesses         int // the sources that saw a step of the local clock, and else 0
	// MovesOffset tells whether the combined offset steps too. It does not for a step of one server.
	MovesOffset bool
}

// gatherEvents lists the local clock's steps, every source's own, and the other events of the trusted sources.
func (c *Combination) gatherEvents() {
	for _, s := range c.axis.steps {
		first := slices.MinFunc(s.witnesses, func(a, b *step) int { return cmp.Compare(c.timeOf(a.member, a.Row), c.timeOf(b.member, b.Row)) })
		e := Event{s.witnesses[0].Event, first.member.index, first.Row, len(s.witnesses), true}
		e.Row, e.Clock = c.rowAt(s.during.middle()), "local"
		c.Events = append(c.Events, e)
	}
	for _, m := range c.members {
		for _, s := range m.steps {
			e := Event{Event: s.Event, Source: m.index, SourceRow: s.Row, MovesOffset: s.blame == unknownClock && m.trusted}
			if e.Row = c.rowAt(c.timeOf(m, s.Row)); s.blame == remoteClock {
				e.Clock = "remote"
			}
			if s.blame != localClock {
				c.Events = append(c.Events, e)
			}
		}
	}
	others := map[[2]int32][]estimator.Event{}
	for _, m := range c.members {
		for _, e := range m.Track.Events {
			if key := [2]int32{int32(m.index), int32(e.Row)}; m.trusted && e.Kind != estimator.ClockStep {
				others[key] = append(others[key], e)
			}
		}
	}
	for i := 0; i < len(c.rows) && len(others) > 0; i++ {
		row := c.rows[i]
		for _, e := range others[[2]int32{row.source, row.row}] {
			e.Row = i
			c.Events = append(c.Events, Event{Event: e, Source: int(row.source), SourceRow: int(row.row)})
		}
	}
	slices.SortStableFunc(c.Events, func(a, b Event) int { return a.Row - b.Row })
}

func (c *Combination) timeOf(m *member, row int) float64 {
	return c.axis.time(m.era(row), m.local(row))
}

// rowAt returns the first row at or after a time, or the last of all.
func (c *Combination) rowAt(at float64) int {
	return sort.Search(len(c.rows)-1, func(i int) bool { return c.rows[i].at >= at })
}
