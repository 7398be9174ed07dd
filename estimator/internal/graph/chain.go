package graph

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
)

// knot is one variable of the graph: the state at one time. Rows so close to it that the
// clock cannot wander in between share it.
type knot struct {
	Knot
	data   message // the product of its rows' sites
	future message // from all later knots
	// change is 1 more than the index in chain.laid of the change just before it, or 0.
	// A pointer would make the collector read every knot.
	change int
}

// chain is the factor graph of a series.
type chain struct {
	*Series
	trips *signal // the round trips
	pace  *pace

	sites   [][2]site // by row
	knots   []knot
	changes []Change // by row
	laid    []Change // the changes when the knots were placed
	wander  Wander
	laws    [2]delay.Law
	tables  [2]*delay.Table
	trust   trust

	spread    float64 // typical scatter of the best delays
	precision float64 // mean precision of a row's sites
	symmetric int     // a row at which both floors are taken to be equal

	congestedDelays int

	trials  int   // changes that were admitted without merit
	refuted []int // rows at which a change was tried and failed, in order

	// Room that is used again, since WebAssembly's memory would grow for the garbage.
	copied []Knot
	moves  []state
}

const (
	// mostSkew is the standard deviation of the skew before any row is seen.
	mostSkew = 0.01
	// knotCost is the work of one visit to a knot, in rows.
	knotCost = 4
)

// changeBefore returns the change just before knot k, or nil.
func (c *chain) changeBefore(k int) *Change {
	if i := c.knots[k].change; i > 0 {
		return &c.laid[i-1]
	}
	return nil
}

// stretch returns the rows between change i-1 and change i.
func (c *chain) stretch(i int) (from, to int) {
	to = len(c.Rows)
	if i > 0 {
		from = c.changes[i-1].Row
	}
	if i < len(c.changes) {
		to = c.changes[i].Row
	}
	return from, to
}

// end returns the row after knot k's last.
func (c *chain) end(k int) int {
	if k+1 < len(c.knots) {
		return c.knots[k+1].first
	}
	return len(c.Rows)
}

// knotOf returns the knot that a row belongs to.
func (c *chain) knotOf(row int) int {
	return sort.Search(len(c.knots), func(k int) bool { return c.knots[k].first > row }) - 1
}

// link returns the factor between knots k-1 and k.
func (c *chain) link(k int, w Wander) link {
	l := c.plainLink(k, w)
	if change := c.changeBefore(k); change != nil {
		change.loosen(&l)
	}
	return l
}

// plainLink is link without any change.
func (c *chain) plainLink(k int, w Wander) link {
	from, to := &c.knots[k-1], &c.knots[k]
	dt := to.time - from.time
	return link{dt, from.state.after(dt).minus(to.state), w.clockNoise(dt), mat{xx: w.Floor * dt}}
}

// vague returns a prior that only keeps the sums finite where rows are too few.
func (c *chain) vague(k int) message {
	loose := math.Pow(1e3*c.spread, -2)
	const skewPrecision = 1 / (mostSkew * mostSkew)
	return message{
		precision: blocks{clock: symmetric(loose, 0, skewPrecision), path: symmetric(loose, 0, loose)},
		pull:      state{clock: vec{y: -skewPrecision * c.knots[k].state.clock.y}},
	}
}

// pinAsymmetry adds the assumption that a = 0 at knot k. Without it, nothing tells a from θ.
func (c *chain) pinAsymmetry(m *message, k int) {
	firm := 1e3 * c.precision * float64(len(c.Rows))
	m.precision.path.yy += firm
	m.pull.path.y -= firm * c.knots[k].state.path.y
}

// walk passes messages from the last knot to the first, and then back. On the way back it calls
// visit with all that the rows before knot k say about it. visit may change the knot's data.
func (c *chain) walk(visit func(k int, past *message)) {
	var m message
	for k := len(c.knots) - 1; k > 0; k-- {
		c.knots[k].future = m
		m.absorb(&c.knots[k].data)
		l := c.link(k, c.wander)
		l.backward(&m)
		c.pace.work(knotCost)
	}
	c.knots[0].future = m
	m = c.vague(0)
	for k := range c.knots {
		if k > 0 {
			l := c.link(k, c.wander)
			l.forward(&m)
		}
		visit(k, &m)
		m.absorb(&c.knots[k].data)
		c.pace.work(knotCost)
	}
}

// belief returns the mean deviation and the covariance of the state at a knot, given all rows.
func (n *knot) belief(past *message) (state, blocks) {
	all := *past
	all.absorb(&n.data)
	all.absorb(&n.future)
	return all.moments()
}

// smooth moves every knot to its posterior mean. It returns the mean square move of θ, in variances.
func (c *chain) smooth() (moved float64) {
	c.moves = resized(c.moves, len(c.knots))
	c.walk(func(k int, past *message) {
		n := &c.knots[k]
		var covariance blocks
		c.moves[k], covariance = n.belief(past)
		n.covariance = covariance.clock
		n.delayVariance = covariance.clock.xx + 2*covariance.cross.xy + covariance.path.yy + covariance.path.xx
	})
	var weights, sum, squares float64
	for k, move := range c.moves {
		n := &c.knots[k]
		n.state = n.state.plus(move)
		if !n.sound() {
			panic(abort{errDiverged})
		}
		n.data.translate(move.scaled(-1))
		n.data.level = 0
		weight := float64(c.end(k)-n.first) / n.covariance.xx
		weights, sum, squares = weights+weight, sum+weight*move.clock.x, squares+weight*move.clock.x*move.clock.x
	}
	// A shift of the whole curve only trades against the laws' floors.
	return (squares - sum*sum/weights) / float64(len(c.Rows))
}

// curve returns the present estimate. It is valid until the next call.
func (c *chain) curve() Curve {
	c.copied = resized(c.copied, len(c.knots))
	for k := range c.copied {
		c.copied[k] = c.knots[k].Knot
		c.pace.work(1)
	}
	return newCurve(c.Rows, c.copied, c.wander)
}
