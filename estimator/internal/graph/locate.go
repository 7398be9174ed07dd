package graph

import (
	"math"
	"slices"
)

// locate moves each change to the row that the laws make most likely, and drops those that
// the laws do not support. It reports whether any moved or went.
func (c *chain) locate() (changed bool) {
	curve := c.curve()
	var kept []Change
	from, dropped := 0, false
	for i, ch := range c.changes {
		_, to := c.stretch(i + 1)
		if !ch.leap {
			support := c.slide(&ch, &curve, from, to)
			changed = changed || ch.Row != c.changes[i].Row
			// Only every other change can go at once, as each is judged with its neighbours in place.
			strayed := max(ch.Row-c.changes[i].Row, c.changes[i].Row-ch.Row) > 2*mostRowsPerKnot && ch.merit < c.price()
			if dropped = (support < c.price() || strayed) && !dropped; dropped {
				c.refute(c.changes[i].Row)
				changed, from = true, c.changes[i].Row
				continue
			}
		}
		kept, from, dropped = append(kept, ch), ch.Row, false
	}
	c.changes = append(c.changes[:0], kept...) // in place, as c.laid shares it
	return changed
}

func (c *chain) refute(row int) {
	i, _ := slices.BinarySearch(c.refuted, row)
	c.refuted = slices.Insert(c.refuted, i, row)
}

// criesWolf tells whether so many changes have failed that the next would be more of the same misfit.
func (c *chain) criesWolf() bool { return len(c.refuted) > 3+len(c.changes) }

// wasRefuted tells whether a change was tried and dropped at a row in [from, to), or next to one.
func (c *chain) wasRefuted(from, to int) bool {
	i, _ := slices.BinarySearch(c.refuted, from-(to-from)-leastStretch)
	return i < len(c.refuted) && c.refuted[i] < to+leastStretch
}

// slide moves ch within [from, to) by handing rows, one at a time, to the estimate from the other side.
// It returns the least log likelihood that sliding ch away altogether would lose.
func (c *chain) slide(ch *Change, curve *Curve, from, to int) (support float64) {
	const (
		farthest    = 1024
		hopeless    = 30 // log likelihood below the best at which the search ends
		worthMoving = 0.3
		possible    = 3 // the same for a row that may still be the one
	)
	type position struct {
		row  int
		gain float64
	}
	best := position{ch.Row, 0}
	tried := []position{best}
	search := func(first, direction, rows int) (last float64) {
		other := curve.atRow(first - direction)
		for n := 0; n < min(rows, farthest) && last > best.gain-hopeless; n++ {
			row := first + n*direction
			if r := &c.Rows[row]; !r.Bad {
				last += c.logLikelihood(r, other.extrapolated(r.Time, c.wander)) - c.logLikelihood(r, curve.atRow(row))
			}
			if n < rows-1 {
				if tried = append(tried, position{row + max(direction, 0), last}); last > best.gain {
					best = tried[len(tried)-1]
				}
			}
		}
		return last
	}
	away := math.Max(search(ch.Row, +1, to-ch.Row), search(ch.Row-1, -1, ch.Row-from))
	if best.gain > worthMoving {
		ch.Row = best.row
	}
	ch.Earliest, ch.Latest = ch.Row, ch.Row
	for _, p := range tried {
		if p.gain > best.gain-possible {
			ch.Earliest, ch.Latest = min(ch.Earliest, p.row), max(ch.Latest, p.row)
		}
	}
	c.pace.work(10 * len(tried))
	return best.gain - away
}

func (c *chain) logLikelihood(r *Row, at Knot) (sum float64) {
	const queueOdds = 4 // in congestion any long delay is about this much less likely than a short one, as a log
	for d := range c.laws {
		law, excess := &c.laws[d], at.excessIn(d, r)
		density := law.LogDensity(excess, at.delayVariance)
		if edge := law.Edge() + 2*math.Sqrt(law.Jitter+at.delayVariance); r.Congested[d] && excess > edge {
			density = max(density, law.LogDensity(edge, at.delayVariance)-queueOdds)
		}
		sum += density
	}
	return sum
}
