package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// A change lets a stretch settle by itself. Under a sharp floor it can come to rest out of the floor's reach,
// where nothing pulls it back, and the law then grows a second floor for it.

// levelStretches moves each stretch whose least delays plainly lie on another level than
// those of the longest stretch, and reports whether there was one.
func (c *chain) levelStretches() (moved bool) {
	const leastRows, mostRows, leastSurprise = 256, 4096, 7
	from, to := c.longestStretch()
	for direction := 0; direction < 2 && len(c.changes) > 0; direction++ {
		excess := c.excessSignal(direction)
		calm := func(first, end int) []float64 {
			c.pace.work(min(end-first, mostRows))
			return numeric.Sample(end-first, mostRows, func(i int) (float64, bool) {
				row := &c.Rows[first+i]
				return excess.delay(first + i), !row.Bad && !row.Congested[direction]
			})
		}
		reference := calm(from, to)
		for i := 0; i <= len(c.changes) && len(reference) >= leastRows; i++ {
			first, end := c.stretch(i)
			if first == from || end-first < leastRows {
				continue
			}
			if rise, surprise := compareLeast(reference, calm(first, end), c.Tick); surprise*c.trust.share > leastSurprise {
				for row := first; row < end; row++ {
					s := &c.sites[row][direction]
					s.pull -= s.precision * float32(rise)
				}
				moved = true
			}
		}
	}
	return moved
}

// compareLeast returns how far the least values of b lie above those of a, and the surprise of that. It reorders both.
func compareLeast(a, b []float64, tick float64) (rise, surprise float64) {
	const share = 0.005
	lower, higher := a, b
	if rise = numeric.Quantile(b, share) - numeric.Quantile(a, share); rise < 0 {
		lower, higher = b, a
	}
	level, below, rank := numeric.Quantile(higher, share)-tick, 0, int(math.Ceil(share*float64(len(higher))))
	for _, x := range lower {
		below += numeric.OneIf(x < level)
	}
	if below*len(higher) <= rank*len(lower) {
		return rise, 0
	}
	return rise, surpriseOf(below, len(lower), rank, len(higher))
}

func (c *chain) longestStretch() (from, to int) {
	for i := range len(c.changes) + 1 {
		if first, end := c.stretch(i); end-first > to-from {
			from, to = first, end
		}
	}
	return from, to
}

// excessSignal returns one direction's delays above the present estimate of its floor.
func (c *chain) excessSignal(direction int) *signal {
	k := 0
	return &signal{Series: c.Series, delay: func(row int) float64 {
		// Rows mostly come in order.
		if row >= c.end(k) {
			k++
		}
		if row < c.knots[k].first || row >= c.end(k) {
			k = c.knotOf(row)
		}
		return c.knots[k].excessIn(direction, &c.Rows[row])
	}}
}
