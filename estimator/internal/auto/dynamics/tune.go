package dynamics

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// parameter picks one positive number of a model.
type parameter func(*smoother.Model) *float64

func frequencyWalk(m *smoother.Model) *float64 { return &m.FrequencyWalk }

// How many steps a parameter may take at once.
const near, far = tuning.NearSteps, tuning.MostSteps

// climb is a line search in the logarithm of one parameter, which stays within [least, most] if it starts there.
func (s *Scorer) climb(from Candidate, p parameter, reach int, least, most float64) Candidate {
	start := *p(&from.Model)
	at := func(steps float64) Candidate {
		m := from.Model
		*p(&m) = max(min(start, least), min(max(start, most), start*math.Pow(tuning.ClimbRatio, steps)))
		if m == from.Model {
			return from
		}
		return s.score(m)
	}
	direction, steps := 1.0, 0.0
	behind, best, ahead := from, from, at(1)
	if ahead.Score <= best.Score {
		direction, behind, ahead = -1, ahead, at(-1)
	}
	for ahead.Score > best.Score {
		if behind, best, steps = best, ahead, steps+direction; math.Abs(steps) == float64(reach) {
			return best
		}
		ahead = at(steps + direction)
	}
	// The top of the parabola through the last three.
	if bend := 2*best.Score - ahead.Score - behind.Score; bend > 0 && !math.IsInf(bend, 0) {
		return better(best, at(steps+direction*(ahead.Score-behind.Score)/(2*bend)))
	}
	return best
}

func (s *Scorer) climbWalk(c Candidate, w walk, reach int) Candidate {
	if *w.rate(&c.Model) == 0 {
		return c
	}
	if c = s.climb(c, w.rate, reach, 0, math.Inf(1)); w.swing >= 0 {
		memory := func(m *smoother.Model) *float64 { return &m.Swings[w.swing].Memory }
		c = s.climb(c, memory, reach, s.spacing, s.duration)
	}
	return c
}

// tune climbs each parameter once.
func (s *Scorer) tune(c Candidate, reach int) Candidate {
	return s.climb(s.tuneFloors(c, reach), frequencyWalk, reach, 0, math.Inf(1))
}

func (s *Scorer) tuneFloors(c Candidate, reach int) Candidate {
	for _, w := range optionalWalks {
		c = s.climbWalk(c, w, reach)
	}
	return c
}

// searchFrequencyWalk tries all plausible rates. Below the rate at which the walk
// becomes noticeable the evidence is flat, so climbing alone would stall.
func (s *Scorer) searchFrequencyWalk(m smoother.Model) Candidate {
	best := Candidate{m, math.Inf(-1)}
	best.Model.FrequencyWalk = s.usualFrequencyWalk()
	for i := range tuning.MostSteps {
		m.FrequencyWalk = s.usualFrequencyWalk() * math.Pow(tuning.LadderRatio*tuning.LadderRatio, float64(i))
		next := s.score(m)
		if best = better(best, next); next.Score < best.Score-tuning.Decisive {
			break
		}
	}
	return s.climb(best, frequencyWalk, far, 0, math.Inf(1))
}

// probe adds a walk to c at the rates that would just be noticed over a ladder of times.
// It returns the best of them, and whether that makes the observations any likelier.
func (s *Scorer) probe(c Candidate, w walk) (best Candidate, promising bool) {
	information := max(s.information[0], s.information[1])
	if w.swing >= 0 {
		information = s.information[w.swing]
	}
	best = Candidate{c.Model, math.Inf(-1)}
	for time := s.duration * 2 / tuning.LadderRatio; time > s.spacing && information > 0; time /= tuning.LadderRatio {
		m := c.Model
		if *w.rate(&m) = 2 / (information * time * time); w.swing >= 0 {
			m.Swings[w.swing].Memory = time
		}
		best = better(best, s.score(m))
	}
	return best, best.Score+s.penalty(&best.Model) > c.Score+s.penalty(&c.Model)+tuning.PromisingGain
}

// Refit moves a model towards a better score, and may drop walks or add one.
// The observations must hold far from the present estimate.
func (s *Scorer) Refit(m smoother.Model) Candidate { return s.refit(m, far, optionalWalks) }

// Adjust is Refit for observations that hold only near the estimate at which they were made.
// It takes short steps, and adds no walk but the offset's, if that may walk.
func (s *Scorer) Adjust(m smoother.Model, offsetMayWalk bool) Candidate {
	if offsetMayWalk {
		return s.refit(m, near, []walk{phaseWalk})
	}
	return s.refit(m, near, nil)
}

func (s *Scorer) refit(m smoother.Model, reach int, addable []walk) Candidate {
	tuned := s.tune(s.score(m), reach)
	best := s.prune(tuned)
	if best != tuned {
		return s.tune(best, reach)
	}
	for _, w := range addable {
		if *w.rate(&tuned.Model) == 0 {
			if more, promising := s.probe(tuned, w); promising {
				best = better(best, s.climb(s.climbWalk(more, w, reach), frequencyWalk, reach, 0, math.Inf(1)))
			}
		}
	}
	return best
}

// prune drops the walks that do not pay their penalty.
func (s *Scorer) prune(c Candidate) Candidate {
	for _, w := range optionalWalks {
		if m := c.Model; *w.rate(&m) > 0 {
			*w.rate(&m) = 0
			c = better(c, s.score(m))
		}
	}
	return c
}

// Alike tells whether two models have the same walks, at about the same rates.
func Alike(a, b smoother.Model) bool {
	alike := func(p parameter) bool {
		return *p(&a) <= tuning.AlikeRatio**p(&b) && *p(&b) <= tuning.AlikeRatio**p(&a)
	}
	for _, w := range optionalWalks {
		if !alike(w.rate) {
			return false
		}
	}
	return alike(frequencyWalk)
}
