package convert

import (
	"cmp"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
)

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
		s.Notes.Add(note.Sorted, "The file has its newest row first, so the rows were put in time order.")
		return rebuild(pause, s, func(i int) int { return log.Len() - 1 - i })
	case back > 2 && 3*back > ahead:
		s.Notes.Add(note.Sorted, "The rows were not in time order, so they were sorted by local time.")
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
		if e := s.Log.At(from(i)); s.Log.OffsetsOnly() {
			ordered.AppendSamples(sampleOf(e))
		} else {
			ordered.Append(e)
		}
		if offset, known := s.Log.Truth(from(i)); known {
			ordered.SetTruth(i, offset)
		}
	}
	s.Log = ordered
	return nil
}
