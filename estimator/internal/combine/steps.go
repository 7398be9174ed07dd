package combine

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
)

// step is a jump in one source's offset.
type step struct {
	estimator.Event
	member  *member
	grouped bool
	blame   blame
}

type blame int

const (
	unknownClock blame = iota
	localClock
	remoteClock
)

// during returns the readings between which the step fell, had the local clock not been changed by it.
func (s *step) during() (from, to estimator.Time) {
	from, to = s.member.local(s.Row-1), s.member.local(s.Row)
	if undone := to.Add(s.Size); undone.Compare(from) >= 0 {
		to = undone
	}
	return from, to
}

// matches tells whether two sources saw the same step. A fit may place a step a row early or late.
func (s *step) matches(other *step) bool {
	from, to := s.during()
	otherFrom, otherTo := other.during()
	apart := max(otherFrom.Sub(to).Seconds(), from.Sub(otherTo).Seconds())
	size := s.Size.Seconds()
	return apart <= 2*max(s.member.spacing, other.member.spacing) && size*other.Size.Seconds() > 0 &&
		math.Abs(s.Size.Sub(other.Size).Seconds()) <= 2*(s.Margin+other.Margin)+math.Abs(size)/20
}

// localStep is a step of the local clock.
type localStep struct {
	witnesses []*step // the most precise first
	size      estimator.Time
	during    interval // on the axis
}

// axis is the local clock's time in seconds, with its steps taken out. An era is the time between two of them.
type axis struct {
	origins []estimator.Time // by era: the reading that time 0 would have
	steps   []localStep
}

func (a *axis) time(era int, local estimator.Time) float64 {
	return local.Sub(a.origins[era]).Seconds()
}

func (a *axis) local(era int, at float64) estimator.Time {
	return a.origins[era].Add(estimator.Seconds(at))
}

func (a *axis) era(at float64) int {
	return sort.Search(len(a.steps), func(i int) bool { return a.steps[i].during.middle() > at })
}

// attributeSteps blames the local clock for a step that most sources see, and a source for one that most do not.
func (c *Combination) attributeSteps() {
	var all []*step
	for _, m := range c.members {
		all = append(all, m.steps...)
	}
	slices.SortStableFunc(all, func(a, b *step) int { return cmp.Compare(a.Margin, b.Margin) })
	for _, s := range all {
		if s.grouped {
			continue
		}
		witnesses, deniers := c.witnessesOf(s)
		verdict := unknownClock
		switch {
		case len(witnesses) > max(1, deniers), deniers == 0 && s.Clock == "local":
			verdict = localClock
			c.axis.steps = append(c.axis.steps, localStep{witnesses: witnesses, size: s.Size})
		case deniers >= len(witnesses) && (len(witnesses) == 1 || deniers > len(witnesses)):
			verdict = remoteClock
		}
		for _, w := range witnesses {
			w.grouped, w.blame = true, verdict
			if v := &c.Verdicts[w.member.index]; verdict == remoteClock {
				v.LoneSteps++
				// It was wrong on one side of the step, even if its bound hides that.
				v.Outvoted = v.Outvoted || deniers > len(witnesses)
			}
		}
	}
	c.setAxis()
}

// witnessesOf returns a step and its like in other sources, and counts the sources that would have seen it and did not.
func (c *Combination) witnessesOf(s *step) (witnesses []*step, deniers int) {
	witnesses = []*step{s}
	for _, m := range c.members {
		if m == s.member {
			continue
		}
		if i := slices.IndexFunc(m.steps, func(other *step) bool { return !other.grouped && s.matches(other) }); i >= 0 {
			witnesses = append(witnesses, m.steps[i])
		} else if m.denies(s) {
			deniers++
		}
	}
	return witnesses, deniers
}

// denies tells whether the source's rows on both sides of another's step are precise enough to rule it out.
func (m *member) denies(s *step) bool {
	const rowsEachSide = 3
	from, to := s.during()
	before, after := m.rowAfter(from, m.local)-rowsEachSide, m.rowAfter(to, m.local)+rowsEachSide-1
	if before < 0 || after >= m.Log.Len() {
		return false
	}
	early, late := m.Track.Row(before), m.Track.Row(after)
	// A step that the fit missed is smoothed over, and widens the margins there.
	return math.Abs(s.Size.Seconds()) > 4*(early.Margin+late.Margin)+s.Margin &&
		math.Abs(late.Offset.Sub(early.Offset).Sub(s.Size).Seconds()-early.Skew*(m.Track.Elapsed(after)-m.Track.Elapsed(before))) > math.Abs(s.Size.Seconds())/2
}

// rowAfter returns the first row at which a clock reads more than t.
func (m *member) rowAfter(t estimator.Time, clock func(row int) estimator.Time) int {
	return sort.Search(m.Log.Len(), func(row int) bool { return clock(row).Compare(t) > 0 })
}

// setAxis orders the local steps, and finds the row that follows each in every source.
func (c *Combination) setAxis() {
	a := &c.axis
	remoteBefore := func(s localStep) estimator.Time { return s.witnesses[0].member.remote(s.witnesses[0].Row - 1) }
	slices.SortStableFunc(a.steps, func(x, y localStep) int {
		for _, w := range x.witnesses { // one source's rows are the surest order
			if i := slices.IndexFunc(y.witnesses, func(v *step) bool { return v.member == w.member }); i >= 0 {
				return w.Row - y.witnesses[i].Row
			}
		}
		return remoteBefore(x).Compare(remoteBefore(y))
	})
	a.origins = []estimator.Time{c.members[0].local(0)}
	if len(a.steps) > 0 {
		first := a.steps[0].witnesses[0]
		a.origins[0] = first.member.local(first.Row - 1)
	}
	for era := range a.steps {
		s := &a.steps[era]
		best := s.witnesses[0]
		origin := a.origins[era]
		// If every server stepped, as at a leap second, the local readings run on.
		if _, to := best.during(); to != best.member.local(best.Row) {
			origin = origin.Sub(s.size)
		}
		a.origins = append(a.origins, origin)
		s.during = interval{math.Inf(-1), math.Inf(1)}
		for _, w := range s.witnesses {
			if own := (interval{a.time(era, w.member.local(w.Row-1)), a.time(era+1, w.member.local(w.Row))}); own.meets(s.during) {
				s.during = interval{max(own.low, s.during.low), min(own.high, s.during.high)}
			}
		}
		for _, m := range c.members {
			row := m.rowAfterStep(s, a.local(era, s.during.middle()))
			if era > 0 {
				row = max(row, m.eraStarts[era-1])
			}
			m.eraStarts = append(m.eraStarts, row)
		}
	}
}

// rowAfterStep returns the source's first row after a step that came when the local clock read local.
func (m *member) rowAfterStep(s *localStep, local estimator.Time) int {
	if i := slices.IndexFunc(s.witnesses, func(w *step) bool { return w.member == m }); i >= 0 {
		return s.witnesses[i].Row
	}
	if best := s.witnesses[0]; s.size.Seconds() > best.member.spacing {
		// The local clock went back far enough to repeat its readings.
		return m.rowAfter(local.Add(best.member.Track.Row(best.Row-1).Offset), m.remote)
	}
	return m.rowAfter(local, m.local)
}
