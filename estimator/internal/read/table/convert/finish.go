package convert

import (
	"fmt"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// finish puts each source in time order, and tells what its times are and how they wrapped.
func (c *converter) finish() error {
	for _, s := range c.order {
		if s.rows == 0 {
			continue
		}
		if err := putInOrder(c.pause, s.Source); err != nil {
			return err
		}
		checkPace(s.Source)
		first, last := s.Log.At(0), s.Log.At(s.Log.Len()-1)
		switch {
		case c.Shape.HasClocks():
			s.Epoch = epochOf(c.Fields[layout.T1], first.T1, last.T1)
			s.RemoteEpoch = epochOf(slices.Concat(c.Fields[layout.T2], c.Fields[layout.T3]), first.T2, last.T2)
			c.noteWraps(s, &s.local, "The local clock")
			c.noteWraps(s, &s.remote, "The remote clock")
		case c.Fields[layout.Time].Present():
			s.Epoch = epochOf(c.Fields[layout.Time], first.T1, last.T1)
			c.noteWraps(s, &s.local, "The time")
			if time := c.Fields[layout.Time][0]; time.Kind != stamp.Numbers && !time.Zoned {
				checkSummerTime(s.Source, c.Usual.Spacing)
			}
		default:
			s.Epoch = collect.Untimed
		}
	}
	return nil
}

func (c *converter) noteWraps(s *stream, k *clock, name string) {
	if k.period == 0 || k.declared && k.wraps == 0 {
		return
	}
	times := "once"
	if n := max(k.wraps, -k.wraps); n > 1 {
		times = fmt.Sprintf("%d times", n)
	}
	switch {
	case k.cycle.bits > 0:
		c.WrapBits = k.cycle.bits
		s.Notes.Add(note.Wrapped, "%s is a %d-bit counter that wraps %s, which was undone. The {wrap bits option} changes that.", name, k.cycle.bits, times)
	case k.period == 1:
		s.Notes.Warn(note.WithinTheSecond, "%s gives only the time within the second, so the offset may be out by whole seconds, "+
			"and the rows may lie further apart than they seem. Log the seconds too.", name)
	case k.period == day:
		s.Notes.Add(note.Wrapped, "%s passes midnight %s, and is counted on from there.", name, times)
	default:
		s.Notes.Add(note.Wrapped, "%s starts again every %s, %s in this log, and is counted on from there.", name, words.Span(k.period), times)
	}
}
