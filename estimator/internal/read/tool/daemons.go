package tool

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// localClock names the source of a log whose offsets are against whatever the daemon followed at the time.
const localClock = "local clock"

// followsAServer reports whether a daemon seems to have steered the local clock. Its logs
// do not say, but a steered clock ends up nearer to some server than half the round trip.
func followsAServer(found *collect.Collector) bool {
	const rowsTried = 16
	return slices.ContainsFunc(found.Sources(), func(s *collect.Source) bool {
		tried, near := min(rowsTried, (s.Log.Len()+1)/2), 0
		for i := s.Log.Len() - tried; i < s.Log.Len(); i++ {
			if e := s.Log.At(i); math.Abs(e.RawOffset().Seconds()) <= e.RoundTrip().Seconds()/2 {
				near++
			}
		}
		return 2*near > tried
	})
}

func noteServoOffset(out *output, daemon string) {
	out.Notes.Add(note.ServoOffset, "These offsets are what %s's servo saw, and not the true time error. A servo steers them towards zero, "+
		"and cannot see an uneven path or an error of its reference. While it steers, the skew is not the oscillator's own.", daemon)
}

func noteSignReversed(out *output, tool string) {
	out.Notes.Add(note.SignReversed, "The signs were reversed: %s gives local minus remote, and every offset here is remote minus local.", tool)
}

// noteFiltered starts with how the tool filters.
func noteFiltered(out *output, how string) {
	out.Notes.Add(note.FilteredOffsets, "%s Filtered offsets scatter less than measurements do, which flatters the stability over short times.", how)
}

func noteRepeats(out *output, repeats int) {
	if repeats > 0 {
		out.Notes.Add(note.Repeats, "Left out %s that only showed a measurement again.", words.Count(repeats, "row"))
	}
}
