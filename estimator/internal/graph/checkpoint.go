package graph

import (
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/delay"
)

// checkpoint is the estimate after a round. Expectation propagation need not converge,
// and where single delays carry the estimate, it can swing ever further.
type checkpoint struct {
	moved   float64
	model   *delay.Model
	curve   Curve
	changes []Change
	trust   trust
}

func (c *chain) checkpoint(model *delay.Model, moved float64) checkpoint {
	return checkpoint{moved, model, c.curve(), slices.Clone(c.changes), c.trust}
}

func (p *checkpoint) isFarCalmerThan(moved float64) bool { return moved > 10*max(1, p.moved) }

// restore goes back to a checkpoint, but for the sites, and returns its model.
func (c *chain) restore(p checkpoint) *delay.Model {
	c.changes, c.wander, c.trust = p.changes, p.curve.Wander, p.trust
	c.adopt(p.curve.knots)
	return p.model
}
