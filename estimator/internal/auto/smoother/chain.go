package smoother

import (
	"errors"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Observation sums Gaussian factors on one direction's delay, at times near a node.
// It is a function of how far the state lies from the node's mean.
type Observation struct{ precision, precisionTime, precisionTime2, pull, pullTime float64 }

// Add multiplies o by exp(pull·y - precision·y²/2), where y is the move of [State.Delay] at dt after the node.
func (o *Observation) Add(precision, pull, dt float64) {
	o.precision += precision
	o.precisionTime += precision * dt
	o.precisionTime2 += precision * dt * dt
	o.pull += pull
	o.pullTime += pull * dt
}

// Precision returns the sum of the factors' precisions.
func (o *Observation) Precision() float64 { return o.precision }

// shift moves o's origin by a constant delay, and returns its log value there.
func (o *Observation) shift(by float64) float64 {
	value := by * (o.pull - o.precision*by/2)
	o.pull, o.pullTime = o.pull-o.precision*by, o.pullTime-o.precisionTime*by
	return value
}

// Node is the state at one time, and what is observed near it.
type Node struct {
	First int // the first of the caller's rows that it stands for
	Time  float64
	Mean  State
	Data  [2]Observation // by direction
	Jump  Jump           // since the node before
}

// Chain is a state-space model with its observations. Nodes are in order of time.
//
// Moving the offset one way and the floors the other changes no delay. The chain settles that by
// holding the first node's forward floor at its mean; [Chain.Anchor] trades this for a real assumption.
type Chain struct {
	Nodes []Node
	Model Model
	Scale float64 // the size of a typical error, beside which the first state is vague
	Job   *job.Job

	// Room that is used again, since WebAssembly's memory would grow for the garbage.
	futures []message
	moves   []State
}

// ErrDiverged ends a job whose rows span more orders of magnitude than floats can sum.
var ErrDiverged = errors.New("the fit diverged")

// nodeCost is the work of one visit to a node, in rows.
const nodeCost = 6

// pass runs the backward filter and then the forward one. It calls visit with all that the nodes
// before k, and those after it, say about node k. visit may change that node's data.
// pulls are extra linear terms in the log density, by node.
func (c *Chain) pass(pulls map[int]State, visit func(k int, past, future *message)) {
	var m message
	var l link
	c.futures = numeric.Resized(c.futures, len(c.Nodes))
	for k := len(c.Nodes) - 1; ; k-- {
		if pulls != nil {
			m.pull.Add(1, new(pulls[k]))
		}
		if c.futures[k] = m; k == 0 {
			break
		}
		m.observe(&c.Nodes[k], &c.Model)
		l.set(&c.Nodes[k-1], &c.Nodes[k], &c.Nodes[k].Jump, &c.Model)
		l.backward(&m)
		c.Job.Work(nodeCost)
	}
	m = prior(&c.Model, c.Scale, &c.Nodes[0].Mean)
	for k := range c.Nodes {
		if k > 0 {
			l.set(&c.Nodes[k-1], &c.Nodes[k], &c.Nodes[k].Jump, &c.Model)
			l.forward(&m)
		}
		visit(k, &m, &c.futures[k])
		m.observe(&c.Nodes[k], &c.Model)
		if pulls != nil {
			m.pull.Add(1, new(pulls[k]))
		}
		c.Job.Work(nodeCost)
	}
}

// believe sets b to the posterior of node k. It spoils future.
func (c *Chain) believe(b *Belief, k int, past, future *message) {
	n, node := c.Model.dimension(), &c.Nodes[k]
	future.absorb(past, n)
	future.observe(node, &c.Model)
	b.set(future, n)
	for d := range node.Data {
		if !c.Model.Moves(d) {
			b.Move[Swing+d] = -node.Mean[Swing+d]
		}
	}
}

// Sweep calls visit with each node's posterior, in order of time.
// visit may replace that node's data, and the later beliefs then allow for it.
func (c *Chain) Sweep(visit func(k int, b *Belief)) {
	var b Belief
	c.pass(nil, func(k int, past, future *message) {
		c.believe(&b, k, past, future)
		visit(k, &b)
	})
}

// Smooth moves every node to its posterior mean, and writes the estimates into curve.
// It returns the mean square move of the offset's shape, in variances.
func (c *Chain) Smooth(curve *Curve) (moved float64) {
	c.moves = numeric.Resized(c.moves, len(c.Nodes))
	curve.Model, curve.Points = c.Model, numeric.Resized(curve.Points, len(c.Nodes))
	gradients := [...]State{DelayGradient(0), DelayGradient(1), {Offset: 1}}
	c.Sweep(func(k int, b *Belief) {
		c.moves[k] = b.Move
		curve.Points[k] = Point{
			Clock:         b.Trend(&gradients[2]),
			DelayVariance: [2]float64{b.Trend(&gradients[0]).Value, b.Trend(&gradients[1]).Value},
		}
	})
	var weights, sum, squares float64
	for k := range c.moves {
		node, move, p := &c.Nodes[k], &c.moves[k], &curve.Points[k]
		node.move(move)
		if p.First, p.Time, p.State = node.First, node.Time, node.Mean; !p.sound() {
			c.Job.Fail(ErrDiverged)
		}
		weight := 1 / min(p.DelayVariance[0], p.DelayVariance[1])
		weights, sum, squares = weights+weight, sum+weight*move[Offset], squares+weight*move[Offset]*move[Offset]
	}
	curve.index()
	return (squares - sum*sum/weights) / float64(len(c.Nodes))
}

// move changes n's mean, and keeps its data the same function of the state.
func (n *Node) move(by *State) {
	n.Mean.Add(1, by)
	for d := range n.Data {
		o, slope := &n.Data[d], Sign(d)*by[Skew]
		o.shift(by.Delay(d, 0))
		o.pull, o.pullTime = o.pull-o.precisionTime*slope, o.pullTime-o.precisionTime2*slope
	}
}

// Anchor turns the variances in curve, which [Chain.Smooth] has just written, into those of the offset
// plus a linear function of the states. gradients holds that function's gradient at each node that it reads.
func (c *Chain) Anchor(curve *Curve, gradients map[int]State) {
	// A linear term in the log density moves each mean by its covariance with that term.
	// The term is scaled so that the moves stand out from the rounding errors of the means.
	scale, pulls := tuning.VagueScales/c.Scale, map[int]State{}
	for k, gradient := range gradients {
		var pull State
		pull.Add(scale, &gradient)
		pulls[k] = pull
	}
	var b Belief
	variance := 0.0
	c.pass(pulls, func(k int, past, future *message) {
		c.believe(&b, k, past, future)
		clock := &curve.Points[k].Clock
		clock.Value += 2 * b.Move[Offset] / scale
		clock.Cross += b.Move[Skew] / scale
		variance += b.Move.Dot(new(gradients[k])) / scale
	})
	for k := range curve.Points {
		clock := &curve.Points[k].Clock
		clock.Value = max(clock.Value+variance, clock.Cross*clock.Cross/clock.Rate)
	}
}
