package graph

import "github.com/clockfit/clockfit/estimator/internal/delay"

// locate moves each change to the row that the laws make most likely, and reports whether any moved.
func (c *chain) locate(laws *[2]delay.Law) (moved bool) {
	const (
		farthest = 1024
		hopeless = 25 // log likelihood below the best at which the search ends
		possible = 3  // the same for a row that may still be the one
	)
	curve := c.curve()
	for i := range c.changes {
		ch := &c.changes[i]
		ch.Earliest, ch.Latest = ch.Row, ch.Row
		if ch.leap {
			continue
		}
		from, _ := c.stretch(i)
		_, to := c.stretch(i + 1)
		gains := map[int]float64{ch.Row: 0}
		best := ch.Row
		// search hands rows, one by one from first, over to the other side's estimate.
		search := func(first, direction, rows int) {
			other, sum := curve.atRow(first-direction), 0.0
			for n := range min(rows, farthest) {
				row := first + n*direction
				r := &c.Rows[row]
				if !r.Bad {
					sum += logLikelihood(laws, r, other.extrapolated(r.Time, c.wander)) - logLikelihood(laws, r, curve.atRow(row))
				}
				at := row + max(direction, 0)
				if gains[at] = sum; sum > gains[best] {
					best = at
				} else if sum < gains[best]-hopeless {
					return
				}
			}
		}
		search(ch.Row, +1, to-ch.Row-1)
		search(ch.Row-1, -1, ch.Row-from-1)
		moved = moved || gains[best] > 1
		ch.Row, ch.Earliest, ch.Latest = best, best, best
		for row, gain := range gains {
			if gain > gains[best]-possible {
				ch.Earliest, ch.Latest = min(ch.Earliest, row), max(ch.Latest, row)
			}
		}
		c.pace.work(10 * len(gains))
	}
	return moved
}

func logLikelihood(laws *[2]delay.Law, r *Row, at Knot) float64 {
	forward, backward := at.state.excess(r, at.time)
	return laws[Forward].LogDensity(forward, at.delayVariance) + laws[Backward].LogDensity(backward, at.delayVariance)
}
