package survey

import (
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// searchChanges adds changes for as long as they pay their penalty. It reports whether the chain has changed.
func (s *Survey) searchChanges() (changed bool) {
	changed = len(s.Changes) > 0
	s.settle()
	restless := s.restlessness()
	for range tuning.SearchRounds {
		known, found := len(s.Changes), s.scanner().Propose(s.Changes)
		if len(found) == 0 {
			break
		}
		for _, c := range found {
			s.job.Tracef("survey: trying a %v", c)
		}
		s.Changes, changed = s.Changes.With(found...), true
		s.refitModel()
		s.settle()
		// A change should explain some of the floors' moves. If it makes them roam further, it has only cut
		// a floor that keeps coming back, such as a sawtooth, into pieces that are free to drift apart.
		if !s.clockOnly && s.restlessness() > tuning.MoreRestless*restless+s.noise[0]+s.noise[1] {
			s.clockOnly = true
			s.drop("the floors swing less without", func(c change.Change) bool { return c.Origin == change.Inferred })
			s.selectModel()
		} else if len(s.Changes) <= known {
			break
		}
	}
	return changed
}

func (s *Survey) scanner() *change.Scanner {
	return &change.Scanner{Series: s.Series, Chain: &s.chain, LeastStretch: max(tuning.LeastStretch, 2*s.block), ClockOnly: s.clockOnly}
}

// settle places the changes and retests them, until all that are left pay their penalty.
func (s *Survey) settle() {
	if len(s.Changes) == 0 {
		return
	}
	placer := change.Placer{Series: s.Series, Curve: &s.Curve, Laws: s.roughLaws(), Job: s.job}
	for round := 0; len(s.Changes) > 0; round++ {
		placing := round < tuning.PlacingRounds
		if placing && placer.Place(s.Changes) {
			s.refitModel()
		}
		if split, found := placer.SplitSlews(s.Changes); placing && found {
			s.Changes = split
			s.refitModel()
			s.refitModel() // the first picks within a slew were made without its skew
			continue
		}
		before := slices.Clone(s.Changes)
		s.scanner().Retest(s.Changes)
		judged := slices.Clone(s.Changes)
		if s.drop("it does not pay its penalty", func(c change.Change) bool { return judged.Weakest(judged.Search(c.Row)) }) {
			continue
		}
		if !placing || slices.EqualFunc(before, s.Changes, func(a, b change.Change) bool { return a.Kind == b.Kind }) {
			return
		}
		s.refitModel()
	}
}

// drop removes the changes that fail, other than leaps, and refits. It reports whether there were any.
func (s *Survey) drop(reason string, fails func(change.Change) bool) bool {
	known := len(s.Changes)
	s.Changes = slices.DeleteFunc(s.Changes, func(c change.Change) bool {
		if c.Origin == change.Leap || !fails(c) {
			return false
		}
		s.job.Tracef("survey: dropping the %v, as %s", c, reason)
		return true
	})
	if len(s.Changes) < known {
		s.refitModel()
	}
	return len(s.Changes) < known
}

// restlessness returns the variance of the floors, apart from their jumps.
func (s *Survey) restlessness() (variance float64) {
	points := s.Curve.Points
	for d := range 2 {
		var level, sum, squares float64
		for k := 1; k < len(points); k++ {
			if s.chain.Nodes[k].Jump == (smoother.Jump{}) {
				level += points[k].State.Level(d) - points[k-1].State.Level(d)
			}
			sum, squares = sum+level, squares+level*level
		}
		n := float64(len(points))
		variance += squares/n - sum*sum/(n*n)
	}
	return variance
}
