package graph

import "github.com/clockfit/clockfit/estimator/internal/numeric"

// seam holds what the rows on both sides of a link say about a jump x across it:
// its log likelihood is pullᵀx - xᵀ·information·x/2.
type seam struct {
	before, after *message
	covariance    blocks
	pull          state
}

// newSeam joins the messages from both sides, when they already allow for a jump of present.
func newSeam(before, after *message, present state) seam {
	both := *before
	both.absorb(after)
	mean, covariance := both.moments()
	s := seam{before: before, after: after, covariance: covariance}
	s.pull = after.pull.minus(after.precision.apply(mean))
	if present != (state{}) {
		s.pull = s.pull.plus(s.information(present))
	}
	return s
}

// information multiplies x by Λ₁(Λ₁ + Λ₂)⁻¹Λ₂, the precision of the difference of both sides.
func (s *seam) information(x state) state {
	return s.before.precision.apply(s.covariance.apply(s.after.precision.apply(x)))
}

// verdict is the best jump of one kind.
type verdict struct {
	kind
	jump     state
	gain     float64   // in log likelihood over no jump
	variance []float64 // along each of the kind's directions
}

func (s *seam) test(k kind) verdict {
	directions := k.directions()
	information, pull := numeric.NewSymmetric(len(directions)), make([]float64, len(directions))
	for i, direction := range directions {
		pull[i] = direction.dot(s.pull)
		column := s.information(direction)
		for j := range i + 1 {
			information.Row(i)[j] = directions[j].dot(column)
		}
	}
	v := verdict{kind: k}
	for i, size := range information.Solve(pull, 0) {
		v.jump = v.jump.plus(directions[i].scaled(size))
		v.gain += size * pull[i] / 2
		unit := make([]float64, len(directions))
		unit[i] = 1
		v.variance = append(v.variance, information.Solve(unit, 0)[i])
	}
	return v
}

// simpleGain returns the most that a jump along one direction could gain. It is cheap enough for every link.
func (s *seam) simpleGain() (gain float64) {
	for _, direction := range [...]state{{clock: vec{1, 0}}, {clock: vec{0, 1}}, {path: vec{1, 1}}, {path: vec{1, -1}}, {path: vec{1, 0}}} {
		if pull, information := direction.dot(s.pull), direction.dot(s.information(direction)); information > 0 {
			gain = numeric.AtLeast(gain, pull*pull/(2*information))
		}
	}
	return gain
}
