package convert

import (
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Units and notations come from the sample. This file keeps a change further down from going unnoticed.

// stretch is how many rows in a row show a change, rather than damage.
const stretch = 8

const splitAdvice = "If the unit or the notation changes, split the file there."

// isRescaled reports an epoch time in another unit than the clock's.
func (k *clock) isRescaled(t estimator.Time) bool {
	if k.usual == 0 {
		return false
	}
	places, found := sample.Thousands(t.Seconds()/k.usual, 0.01)
	return found && places != 0
}

// skip counts a row that gives no exchange, and warns of the first stretch of rows that cannot be read as the sample was.
func (c *converter) skip(line int, reason string) {
	c.into.Skip(line, reason)
	if c.changed || reason != whyUnreadable && reason != whyRange && reason != whyRescaled {
		return
	}
	if c.misfits.first == 0 || line != c.misfits.last+1 {
		c.misfits.first = line
	}
	c.misfits.last = line
	if c.changed = line-c.misfits.first+1 >= stretch; c.changed {
		c.into.Notes.Warn(note.NotationChanges, "The rows from line %d were skipped because %s. %s", c.misfits.first, reason, splitAdvice)
	}
}

// pace is what is usual in a stretch of rows, in seconds.
type pace struct{ local, remote, trip float64 }

func paceAt(log *estimator.Log, start int) pace {
	var local, remote, trips sample.Values
	for i := start + 1; i < start+stretch; i++ {
		before, e := log.At(i-1), log.At(i)
		local, remote = append(local, e.T1.Sub(before.T1).Seconds()), append(remote, e.T2.Sub(before.T2).Seconds())
		trips = append(trips, e.RoundTrip().Seconds())
	}
	return pace{local.Median(), remote.Median(), trips.Median()}
}

// checkPace warns if a counter's unit seems to differ between the ends of the log.
func checkPace(s *collect.Source) {
	if s.Log.Len() < 2*stretch {
		return
	}
	first, last := paceAt(s.Log, 0), paceAt(s.Log, s.Log.Len()-stretch)
	// Where exchanges overlap, the delays set the remote clock's pace.
	apart := first.local > first.trip && last.local > last.trip
	switch {
	case isRescaling(last.trip / first.trip):
		s.Notes.Warn(note.NotationChanges, "The round trip is %s at the start of the log and %s at its end. %s",
			words.Span(first.trip), words.Span(last.trip), splitAdvice)
	case apart && isRescaling(last.remote/last.local/(first.remote/first.local)):
		s.Notes.Warn(note.NotationChanges, "At the end of the log, the local clock advances by %s a row and the remote one by %s. %s",
			words.Span(last.local), words.Span(last.remote), splitAdvice)
	}
}

// isRescaling reports a ratio near a power of 1000 other than 1.
func isRescaling(ratio float64) bool {
	places, found := sample.Thousands(ratio, 0.5)
	return found && places != 0
}

// checkSummerTime warns if times without a zone jump by an hour. The offset then seems to miss or repeat an hour's drift.
func checkSummerTime(s *collect.Source, spacing float64) {
	const hour = 3600
	spacing = math.Abs(spacing)
	for i := 1; i < s.Log.Len() && spacing < hour/4; i++ {
		if e := s.Log.At(i); math.Abs(math.Abs(e.T1.Sub(s.Log.At(i-1).T1).Seconds()-spacing)-hour) <= spacing/2+1 {
			s.Notes.Warn(note.SummerTime, "The times have no zone, and jump by an hour at line %d, as when summer time begins or ends. "+
				"A clock step there may be only that. Log the times in UTC.", e.Line)
			return
		}
	}
}
