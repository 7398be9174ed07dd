package graph

// site is exp(pull·x - precision·x²/2), the Gaussian that stands in for a delay's law at its excess x.
type site struct{ precision, pull float32 }

// tally sums one direction's sites at a knot, weighted by powers of their time from it.
type tally struct{ precision, precisionTime, precisionTime2, pull, pullTime float64 }

func (t *tally) add(s site, excess, dt float64) {
	precision := float64(s.precision)
	pull := precision*excess - float64(s.pull)
	t.precision += precision
	t.precisionTime += precision * dt
	t.precisionTime2 += precision * dt * dt
	t.pull += pull
	t.pullTime += pull * dt
}

// gather multiplies the sites of knot k's rows into its data.
func (c *chain) gather(k int) {
	n := &c.knots[k]
	var f, b tally
	for i, end := n.first, c.end(k); i < end; i++ {
		if r := &c.Rows[i]; !r.Bad {
			forward, backward := n.state.excess(r, n.time)
			f.add(c.sites[i][Forward], forward, r.Time-n.time)
			b.add(c.sites[i][Backward], backward, r.Time+float64(r.Span)-n.time)
		}
	}
	// U grows along (1, dt, 1, 1) in (θ, s, d, a), and V along (-1, -dt, 1, -1).
	sum, sumTime := f.precision+b.precision, f.precisionTime+b.precisionTime
	difference := f.precision - b.precision
	n.data = message{
		precision: blocks{
			clock: symmetric(sum, sumTime, f.precisionTime2+b.precisionTime2),
			cross: mat{difference, sum, f.precisionTime - b.precisionTime, sumTime},
			path:  symmetric(sum, difference, sum),
		},
		pull: state{vec{f.pull - b.pull, f.pullTime - b.pullTime}, vec{f.pull + b.pull, f.pull - b.pull}},
	}
	if n.first <= c.symmetric && c.symmetric < c.end(k) {
		c.pinAsymmetry(&n.data, k)
	}
}
