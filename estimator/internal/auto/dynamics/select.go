package dynamics

import (
	"cmp"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Steady returns the best model whose floors stay put.
func (s *Scorer) Steady() Candidate { return s.searchFrequencyWalk(smoother.Model{}) }

// Select fits each account of how the floors move, and returns them with the best first.
// The observations must hold far from the present estimate.
func (s *Scorer) Select() []Candidate {
	all := []Candidate{s.Steady()}
	if walk := s.floorWalk(all[0]); walk > 0 {
		all = s.withMovingFloors(all[0], walk)
	}
	slices.SortStableFunc(all, func(a, b Candidate) int { return cmp.Compare(b.Score, a.Score) })
	for _, c := range all {
		s.Chain.Job.Tracef("  score %+8.1f: %v", c.Score-all[0].Score, c.Model)
	}
	return all
}

// floorWalk returns the rate of a common walk that follows the round trip, or 0 if no floor seems to move.
func (s *Scorer) floorWalk(steady Candidate) float64 {
	// The directions are seen at different nodes, so a clock that zigzags between them could move the round trip.
	smooth := 1 / (tuning.LadderRatio * min(s.information[0], s.information[1]) * math.Pow(s.spacing, 4))
	if steady.Model.FrequencyWalk > smooth {
		steady = s.score(smoother.Model{FrequencyWalk: smooth})
	}
	common, promising := s.probe(steady, commonWalk)
	for _, swing := range swingWalks {
		if !promising {
			_, promising = s.probe(steady, swing)
		}
	}
	if !promising {
		return 0
	}
	return s.climbWalk(common, commonWalk, far).Model.CommonWalk
}

// withMovingFloors returns steady and its rivals. They start from floors that move the round trip as a common walk does.
func (s *Scorer) withMovingFloors(steady Candidate, walk float64) []Candidate {
	type swings = [2]smoother.GaussMarkov
	fit := func(start smoother.Model) Candidate { return s.tune(s.tune(s.searchFrequencyWalk(start), far), far) }
	var starts swings
	for d := range starts {
		shared := steady.Model
		shared.Swings[d] = smoother.GaussMarkov{Walk: 2 * walk, Memory: s.duration / tuning.LadderRatio}
		// A swing with a short memory hardly shows in a common walk.
		slight, _ := s.probe(steady, swingWalks[d])
		starts[d] = better(s.score(shared), slight).Model.Swings[d]
	}
	calm := s.tuneFloors(s.tuneFloors(s.score(smoother.Model{FrequencyWalk: s.usualFrequencyWalk(), Swings: starts}), far), far)
	discount := s.loneWander(calm.Model)

	forward := discount(fit(smoother.Model{Swings: swings{calm.Model.Swings[0], {}}}))
	backward := discount(fit(smoother.Model{Swings: swings{{}, calm.Model.Swings[1]}}))
	both := discount(fit(smoother.Model{Swings: calm.Model.Swings}))

	// Floors that move together prove themselves by leaving a far calmer clock than one floor that moves alone.
	// Otherwise they win only by handing half of a smooth slide to the clock, and are just the middle way in a tie.
	together := func(start smoother.Model) Candidate {
		c := discount(fit(start))
		if tuning.LadderRatio*c.Model.FrequencyWalk > min(forward.Model.FrequencyWalk, backward.Model.FrequencyWalk) {
			c.Score = min(c.Score, max(forward.Score, backward.Score)+tuning.PromisingGain)
		}
		return c
	}
	all := []Candidate{discount(steady), forward, backward, both, calm, together(smoother.Model{CommonWalk: walk})}
	if paper := together(smoother.Model{CommonWalk: walk, PhaseWalk: walk}); s.walksAtRandom(paper.Model, calm.Model) {
		all = append(all, paper)
	}
	return all
}

// loneWander returns a function that takes from a candidate with a wilder clock than calm's what it
// gains over calm in one direction alone. A clock must show in both. A floor that slides
// smoothly would otherwise pass for one, since a walking frequency is smoother than a swing.
func (s *Scorer) loneWander(calm smoother.Model) (discount func(Candidate) Candidate) {
	var alone [2]smoother.Chain
	var calmEvidence [2]float64
	for d := range alone {
		alone[d] = smoother.Chain{Nodes: slices.Clone(s.Chain.Nodes), Scale: s.Chain.Scale, Job: s.Chain.Job}
		for k := range alone[d].Nodes {
			alone[d].Nodes[k].Data[1-d] = smoother.Observation{}
		}
		calmEvidence[d] = alone[d].LogEvidence(calm)
	}
	return func(c Candidate) Candidate {
		if c.Model.FrequencyWalk > calm.FrequencyWalk {
			c.Score -= max(0, alone[0].LogEvidence(c.Model)-calmEvidence[0], alone[1].LogEvidence(c.Model)-calmEvidence[1])
		}
		return c
	}
}

// walksAtRandom tells whether the paper's model holds over long times at the rates that short times gave.
// To the likelihood it is the same as two floors that walk by themselves beside a calm clock, so it is
// believed only of true random walks, and not of floors that slide smoothly or keep coming back.
func (s *Scorer) walksAtRandom(m, asSwings smoother.Model) bool {
	if memory := math.Sqrt(asSwings.Swings[0].Memory * asSwings.Swings[1].Memory); memory < tuning.LeastWalkMemory*s.duration {
		return false
	}
	coarse := s.Chain.Excerpt(max(len(s.Chain.Nodes)/tuning.LadderRatio, tuning.ScoredRun), 2)
	fitted := coarse.LogEvidence(m)
	for _, factor := range [...]float64{1.0 / tuning.ClimbRatio, tuning.ClimbRatio} {
		other := m
		other.CommonWalk, other.PhaseWalk = factor*m.CommonWalk, factor*m.PhaseWalk
		if coarse.LogEvidence(other) > fitted+tuning.PromisingGain {
			return false
		}
	}
	return true
}
