package graph

import (
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// cavities holds what all other delays say about the excess of each delay at one knot.
type cavities struct {
	rows   []int            // the good ones
	delays [2][]delay.Query // by direction: the mean is X, and the variance is Blur
}

// measure replaces the cavities by those at knot k.
func (into *cavities) measure(c *chain, k int, past *message) {
	n := &c.knots[k]
	move, p := n.belief(past)
	mean := n.state.plus(move)
	// The variance of θ + a ± d, dt after the knot, is a quadratic in dt.
	flat, linear := p.clock.xx+2*p.cross.xy+p.path.yy+p.path.xx, 2*(p.clock.xy+p.cross.yy)
	flatSigned, linearSigned := 2*(p.cross.xx+p.path.xy), 2*p.cross.yx
	least := 1e-9 * c.Rounding

	rows, sites := c.Rows[n.first:c.end(k)], c.sites[n.first:c.end(k)]
	good, count := resized(into.rows, len(rows)), 0
	forward, backward := resized(into.delays[Forward], len(rows)), resized(into.delays[Backward], len(rows))
	for i := range rows {
		r := &rows[i]
		if r.Bad {
			continue
		}
		sent := r.Time - n.time
		back := sent + float64(r.Span)
		there, home := mean.excess(r, n.time)
		sites[i][Forward].takeOut(there, numeric.AtLeast(least, flat+flatSigned+sent*(linear+linearSigned+sent*p.clock.yy)), &forward[count])
		sites[i][Backward].takeOut(home, numeric.AtLeast(least, flat-flatSigned+back*(linear-linearSigned+back*p.clock.yy)), &backward[count])
		good[count] = n.first + i
		count++
	}
	into.rows, into.delays = good[:count], [2][]delay.Query{forward[:count], backward[:count]}
	c.pace.work(len(rows))
}

// takeOut sets cavity to a belief without the site's own part.
func (s site) takeOut(mean, variance float64, cavity *delay.Query) {
	const leastRest = 1e-4 // a site that alone holds up the belief leaves only rounding error
	if rest := 1 - float64(s.precision)*variance; rest < leastRest {
		cavity.X, cavity.Blur = mean, variance/leastRest
	} else {
		cavity.X, cavity.Blur = (mean-float64(s.pull)*variance)/rest, variance/rest
	}
}

// resized returns a slice of the given length, in the memory of s if that is enough. It keeps no content.
func resized[T any](s []T, length int) []T {
	if length > cap(s) {
		return make([]T, length, length+length/4)
	}
	return s[:length]
}
