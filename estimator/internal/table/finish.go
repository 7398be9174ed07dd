package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/collect"
)

// finish puts each source in time order, and tells what its times are and how they wrapped.
func (c *converter) finish() error {
	for _, s := range c.order {
		if s.rows == 0 {
			continue
		}
		if err := putInOrder(c.options.Pause, s.Source); err != nil {
			return err
		}
		checkPace(s.Source)
		first, last := s.Log.At(0), s.Log.At(s.Log.Len()-1)
		switch {
		case c.hasStamps():
			s.Epoch = epochOf(c.fields[t1], first.T1, last.T1)
			s.RemoteEpoch = epochOf(slices.Concat(c.fields[t2], c.fields[t3]), first.T2, last.T2)
			c.noteWraps(s, &s.local, "The local clock")
			c.noteWraps(s, &s.remote, "The remote clock")
		case c.fields[when].present():
			s.Epoch = epochOf(c.fields[when], first.T1, last.T1)
			c.noteWraps(s, &s.local, "The time")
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
		s.Note("wrapped", fmt.Sprintf("%s is a %d-bit counter that wraps %s, which was undone. The wrap bits option changes that.", name, k.cycle.bits, times))
	case k.period == day:
		s.Note("wrapped", fmt.Sprintf("%s passes midnight %s, and is counted on from there.", name, times))
	default:
		s.Note("wrapped", fmt.Sprintf("%s starts again every %s, %s in this log, and is counted on from there.", name, duration(k.period), times))
	}
}

// putInOrder undoes a sort by a spreadsheet or a database. Both clocks then go back together in
// many rows, which steps of one clock never make them do.
func putInOrder(pause func() error, s *collect.Source) error {
	log := s.Log
	back, ahead := 0, 0
	for i, stride := 1, 1+log.Len()/4096; i < log.Len(); i += stride {
		before, e := log.At(i-1), log.At(i)
		if direction := e.T1.Compare(before.T1); direction < 0 && e.T2.Compare(before.T2) <= 0 {
			back++
		} else if direction > 0 {
			ahead++
		}
	}
	switch {
	case back > 9*ahead:
		s.Note("sorted", "The file has its newest row first, so the rows were put in time order.")
		return rebuild(pause, s, func(i int) int { return log.Len() - 1 - i })
	case back > 2 && 3*back > ahead:
		s.Note("sorted", "The rows were not in time order, so they were sorted by local time.")
		order, err := sortedRows(pause, log)
		if err != nil {
			return err
		}
		return rebuild(pause, s, func(i int) int { return int(order[i].row) })
	}
	return nil
}

type keyedRow struct {
	ns  int64
	row int32
}

func sortedRows(pause func() error, log *estimator.Log) ([]keyedRow, error) {
	order := make([]keyedRow, log.Len())
	for i := range order {
		order[i] = keyedRow{nanoseconds(log.At(i).T1), int32(i)}
	}
	var err error
	calls := 0
	slices.SortFunc(order, func(a, b keyedRow) int {
		if calls++; calls%(1<<18) == 0 && err == nil {
			err = pause()
		}
		if err != nil {
			return 0 // all equal: the sort ends at once
		}
		return cmp.Or(cmp.Compare(a.ns, b.ns), cmp.Compare(a.row, b.row))
	})
	return order, err
}

// rebuild replaces the source's log by one whose row i is the old row from(i).
func rebuild(pause func() error, s *collect.Source, from func(i int) int) error {
	ordered := new(estimator.Log)
	for i := range s.Log.Len() {
		if i%(1<<16) == 1<<16-1 {
			if err := pause(); err != nil {
				return err
			}
		}
		ordered.Append(s.Log.At(from(i)))
		if offset, known := s.Log.Truth(from(i)); known {
			ordered.SetTruth(i, offset)
		}
	}
	s.Log = ordered
	return nil
}
