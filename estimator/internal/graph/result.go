package graph

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Stage tells how far a fit got.
type Stage int

const (
	Raw     Stage = iota // the rows fit no clock, so the curve is their raw offsets
	Started              // they were too few for laws, so the curve is the start
	Refined
)

// Result is what [Fit] learnt.
type Result struct {
	Curve
	Stage          Stage
	Changes        []Change
	Laws           [2]delay.Law // above the curve's floors
	LeastRoundTrip float64
}

// finish moves the laws' floors into the curve, and widens it for what the fit took as known.
func (c *chain) finish(model *delay.Model) *Result {
	c.markBad(&model.Laws)
	r := c.result(model.Laws, Refined)
	forward, backward, floorVariance := model.Floors(max(0, r.LeastRoundTrip/4)+c.Tick, c.badShare() > 0.01)
	shift := state{vec{x: (forward - backward) / 2}, vec{x: (forward + backward) / 2}}
	r.Laws[Forward].Floor -= forward
	r.Laws[Backward].Floor -= backward
	for k := range r.knots {
		n := &r.knots[k]
		n.state = n.state.plus(shift)
		n.covariance = n.covariance.scaled(c.trust.widening(len(c.Rows)))
		n.covariance.xx += floorVariance / 4
		if !n.sound() {
			panic(abort{errDiverged})
		}
	}
	r.Laws = [2]delay.Law{r.withCongestion(Forward), r.withCongestion(Backward)}
	return r
}

func (c *chain) badShare() float64 {
	rows := min(len(c.Rows), sampleSize)
	return 1 - float64(len(c.trips.sample(0, len(c.Rows), rows)))/float64(rows)
}

// markBad marks the rows with a delay far below anything that its law allows.
func (c *chain) markBad(laws *[2]delay.Law) {
	var least [2]float64
	for d := range least {
		law := laws[d].Genuine()
		low := law.Quantile(0.02)
		least[d] = min(low, law.Quantile(0.001)) - 2*(law.Quantile(0.5)-low) - 2*c.Tick
	}
	for k := range c.knots {
		n := &c.knots[k]
		doubt := 6 * math.Sqrt(n.delayVariance)
		for i, end := n.first, c.end(k); i < end; i++ {
			if forward, backward := n.state.excess(&c.Rows[i], n.time); forward+doubt < least[Forward] || backward+doubt < least[Backward] {
				c.Rows[i].Bad = true
			}
		}
		c.pace.work(1)
	}
}

func (c *chain) result(laws [2]delay.Law, stage Stage) *Result {
	r := &Result{Curve: c.curve(), Stage: stage, Changes: c.changes, Laws: laws, LeastRoundTrip: math.Inf(1)}
	// A few negative round trips come from a slewed clock, but many from noise as large as the delay.
	ignored := math.Inf(-1)
	if numeric.Quantile(c.trips.sample(0, len(c.Rows), sampleSize), 0.2) > 0 && len(c.Rows) >= leastForLaws {
		ignored = -c.Tick
	}
	for k := range c.knots {
		n := &c.knots[k]
		for i, end := n.first, c.end(k); i < end; i++ {
			row := &c.Rows[i]
			if trip := row.RoundTrip() + n.state.clock.y*float64(row.Span); !row.Bad && trip < r.LeastRoundTrip && trip > ignored {
				r.LeastRoundTrip = trip
			}
		}
		if n.change != 0 {
			c.measure(k)
		}
	}
	if math.IsInf(r.LeastRoundTrip, 1) {
		r.LeastRoundTrip = 0
	}
	return r
}

// guessedLaws stands in for laws that could not be learnt.
func (c *chain) guessedLaws() [2]delay.Law {
	law := delay.Law{Jitter: c.Rounding, Parts: []delay.Part{{Kind: delay.Exponential, Weight: 1, Scale: c.spread}}}
	return [2]delay.Law{law, law}
}

// rawResult joins raw offsets, each as unsure as its round trip is long.
func (c *chain) rawResult() *Result {
	r := &Result{Laws: c.guessedLaws(), LeastRoundTrip: math.Inf(1)}
	var knots []Knot
	for i := 0; i < len(c.Rows); i += 1 + len(c.Rows)/mostKnots {
		row := &c.Rows[i]
		half := row.RoundTrip() / 2
		r.LeastRoundTrip = min(r.LeastRoundTrip, 2*half)
		knots = append(knots, Knot{
			first: i, time: row.Time, state: state{vec{x: row.RawOffset()}, vec{x: half}},
			covariance: symmetric(half*half/4+c.Rounding, 0, mostSkew*mostSkew),
		})
	}
	r.Curve = newCurve(c.Rows, knots, Wander{})
	return r
}

// measure sets the jump of the change before knot k to what the final estimate shows.
func (c *chain) measure(k int) {
	before, after := &c.knots[k-1], &c.knots[k]
	ch, dt := c.changeBefore(k), after.time-before.time
	ch.jump = after.state.minus(before.state.after(dt))
	if ch.offsetVariance == 0 {
		ch.offsetVariance = after.covariance.xx + before.extrapolated(after.time, c.wander).covariance.xx
	}
	// A turn at an unknown moment looks like a small step at a known one.
	explained := math.Abs(ch.jump.clock.y) * (c.Rows[ch.Latest].Time - c.Rows[ch.Earliest-1].Time)
	ch.stepped = ch.leap || ch.clock == step ||
		ch.clock == turn && math.Abs(ch.jump.clock.x) > 2*explained+1.5*c.Tick+6*math.Sqrt(ch.offsetVariance)
}

// Step returns the jump of the offset and its variance, if the change is a clock step.
func (ch *Change) Step() (size, variance float64, ok bool) {
	return ch.jump.clock.x, ch.offsetVariance, ch.stepped
}

// Turns tells whether the skew jumps.
func (ch Change) Turns() bool { return ch.clock == turn }

// Route returns the jumps of the floors and the variance of their sum, if the change is a route change.
func (ch *Change) Route() (forward, backward, variance float64, ok bool) {
	p := ch.jump.path
	if len(pathDirections[ch.path]) == 1 {
		p = pathDirections[ch.path][0].path.scaled(p.x)
	}
	return p.x + p.y, p.x - p.y, 4 * ch.floorVariance, ch.path != samePath
}

// UnsureStep returns the size of a step, if a row may lie on either side of it.
func (r *Result) UnsureStep(row int) (size float64, ok bool) {
	if len(r.Changes) == 0 {
		return 0, false
	}
	next := sort.Search(len(r.Changes), func(i int) bool { return r.Changes[i].Row > row })
	for i := max(0, next-1); i <= next && i < len(r.Changes); i++ {
		if ch := &r.Changes[i]; ch.stepped && ch.Earliest <= row && row < ch.Latest {
			return ch.jump.clock.x, true
		}
	}
	return 0, false
}
