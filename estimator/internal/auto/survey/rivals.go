package survey

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// CoverRivals widens curve by how far the offset would lie from it under the accounts of the floors
// that scored almost as well as the best. It returns the share of the variance that this makes up,
// on average. The survey cannot be used afterwards.
func (s *Survey) CoverRivals(curve *smoother.Curve) (share float64) {
	best, chosen := s.candidates[0], s.anchored()
	variances := make([]float64, len(chosen))
	if s.plainSwing(0) && s.plainSwing(1) {
		// With no steady floor, the offset's course rests on a few low visits. They may agree by chance.
		middle := len(chosen) / 2
		s.chain.Anchor(&s.Curve, map[int]smoother.State{middle: {smoother.Offset: -1}})
		for k := range variances {
			variances[k] = tuning.SwingsCover * s.Curve.Points[k].Clock.Value
		}
	}
	for _, rival := range s.candidates[1:] {
		cover := tuning.Cover(best.Score - rival.Score)
		if cover == 0 || rival.Model.PhaseWalk > 0 {
			continue
		}
		s.job.Tracef("interval: covering %.2f of the squared distance to %v", cover, rival.Model)
		s.adopt(rival.Model)
		squares, mean := s.anchored(), 0.0
		for k, offset := range squares {
			squares[k] = math.Pow(offset-chosen[k], 2)
			mean += squares[k] / float64(len(squares))
		}
		for k, square := range squares {
			// Where the two curves cross is unsure too.
			variances[k] = max(variances[k], cover*square, cover*mean/tuning.LadderRatio)
		}
	}
	for k := range curve.Points {
		p := &curve.Points[k]
		added := variances[s.Curve.Find(p.First)]
		p.Clock.Value += added
		share += added / p.Clock.Value / float64(len(curve.Points))
	}
	return share
}

// anchored returns the offsets at the curve's points, given that the lowest picks of both directions are equal.
func (s *Survey) anchored() []float64 {
	shift := 0.0
	for d, picks := range s.picks {
		lowest := math.Inf(1)
		for _, p := range picks {
			at := &s.Curve.Points[s.Curve.Find(p.row)]
			lowest = min(lowest, p.delay-at.State.Delay(d, p.time-at.Time)+at.State.Level(d))
		}
		shift += smoother.Sign(d) * lowest / 2
	}
	offsets := make([]float64, len(s.Curve.Points))
	for k := range offsets {
		offsets[k] = s.Curve.Points[k].State[smoother.Offset] + shift
	}
	return offsets
}
