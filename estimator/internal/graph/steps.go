package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// hop is the move of the raw offset from one usable row to the next.
type hop struct {
	from, to        int
	dt, move, slack float64
}

// evidentSteps returns the jumps of the raw offset that neither queues nor the nearby drift
// explain. They must be out of the way before the wander is measured, or they would pass for it.
// Rows that jump out and straight back are marked bad instead. It also sets c.scatter.
func (c *chain) evidentSteps() []Change {
	const neighbours, longestSpike = 32, 2
	var steps []Change
	var scatters []float64
	var last hop // of the latest step
	hops, work := make([]hop, 0, 2*neighbours), make([]float64, 0, 2*neighbours)
	middle := func(of func(hop) float64) float64 {
		work = work[:0]
		for _, h := range hops {
			work = append(work, of(h))
		}
		return numeric.Quantile(work, 0.5)
	}
	flush := func() {
		drift := middle(func(h hop) float64 { return h.move / h.dt })
		driftScatter := middle(func(h hop) float64 { return math.Abs(h.move/h.dt - drift) })
		scatter := middle(func(h hop) float64 { return math.Abs(h.move - drift*h.dt) })
		scatters = append(scatters, middle(func(h hop) float64 { return math.Abs(h.move-drift*h.dt) - h.slack }))
		for _, h := range hops {
			h.move -= drift * h.dt
			allowed := h.slack + 2*c.spread + 2*c.Tick + 10*max(scatter, driftScatter*h.dt)
			switch {
			case math.Abs(h.move) <= allowed || len(hops) < leastStretch:
			case last.to > 0 && h.to-last.to <= longestSpike && math.Abs(h.move+last.move) < math.Abs(h.move)/4:
				for i := last.to; i < h.to; i++ {
					c.Rows[i].Bad = true
				}
				steps, last = steps[:len(steps)-1], hop{}
			default:
				steps, last = append(steps, Change{Row: h.to, kind: kind{clock: step}, jump: state{clock: vec{x: h.move}}}), h
			}
		}
		c.pace.work(2 * len(hops))
		hops = hops[:0]
	}
	previous, leaps := -1, c.Leaps
	for i := range c.Rows {
		if len(leaps) > 0 && leaps[0] == i {
			previous, leaps = -1, leaps[1:]
		}
		r := &c.Rows[i]
		if r.Bad {
			continue
		}
		if previous >= 0 {
			p := &c.Rows[previous]
			dt := numeric.AtLeast(c.Tick, r.Middle()-p.Middle())
			hops = append(hops, hop{previous, i, dt, r.rawOffset() - p.rawOffset(), math.Abs(c.slack(i)) + math.Abs(c.slack(previous))})
		}
		if previous = i; len(hops) >= neighbours && len(c.Rows)-i > neighbours {
			flush()
		}
	}
	flush()
	c.scatter = max(0, median(scatters))
	return steps
}
