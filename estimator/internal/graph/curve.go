package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Knot is the estimate at one time.
type Knot struct {
	first         int // the first of its rows
	time          float64
	state         state
	covariance    mat     // of θ and s
	delayVariance float64 // of a predicted delay floor
}

// Curve is the estimate at all times.
type Curve struct {
	rows   []Row
	knots  []Knot
	index  []int32 // the knot of every few rows
	Wander Wander
}

const indexStride = 16

func newCurve(rows []Row, knots []Knot, w Wander) Curve {
	index, k := make([]int32, len(rows)/indexStride+1), 0
	for i := range index {
		for k+1 < len(knots) && knots[k+1].first <= i*indexStride {
			k++
		}
		index[i] = int32(k)
	}
	return Curve{rows, knots, index, w}
}

// Estimate is the state at one time.
type Estimate struct {
	Offset, OffsetVariance float64
	Skew, SkewVariance     float64
	Floors                 [2]float64
}

func (k Knot) estimate() Estimate {
	return Estimate{k.state.clock.x, k.covariance.xx, k.state.clock.y, k.covariance.yy, [2]float64{k.state.path.x + k.state.path.y, k.state.path.x - k.state.path.y}}
}

// sound tells whether the estimate is made of numbers that a clock could have.
func (k *Knot) sound() bool {
	const absurdSkew, absurdTime = 1e6, 1e12
	return math.Abs(k.state.clock.y) < absurdSkew && math.Abs(k.state.clock.x)+math.Abs(k.state.path.x) < absurdTime &&
		k.covariance.xx > 0 && k.covariance.yy > 0 && k.covariance.xx+k.covariance.yy+k.delayVariance < math.Inf(1)
}

func (k *Knot) excessIn(direction int, r *Row) float64 {
	forward, backward := k.state.excess(r, k.time)
	if direction == Forward {
		return forward
	}
	return backward
}

// Beside returns the estimate at time t, extrapolated from the time of a row.
func (c *Curve) Beside(row int, t float64) Estimate {
	return c.atRow(row).extrapolated(t, c.Wander).estimate()
}

// Between returns the estimate at a time between that of a row and the next, with no change in between.
func (c *Curve) Between(row int, t float64) Estimate {
	k := c.knotOf(row)
	if k+1 < len(c.knots) && t > c.knots[k+1].time {
		k++
	}
	return c.near(k, t).estimate()
}

// Excess returns how far a row's delays lie above the floors.
func (c *Curve) Excess(row int) (forward, backward float64) {
	k := c.atRow(row)
	return k.state.excess(&c.rows[row], k.time)
}

func (c *Curve) atRow(row int) Knot { return c.near(c.knotOf(row), c.rows[row].Time) }

func (c *Curve) knotOf(row int) int {
	k := int(c.index[row/indexStride])
	for k+1 < len(c.knots) && c.knots[k+1].first <= row {
		k++
	}
	return k
}

// near interpolates between knot k and its neighbour on the side of t.
func (c *Curve) near(k int, t float64) Knot {
	switch at := &c.knots[k]; {
	case t < at.time && k > 0:
		return interpolate(&c.knots[k-1], at, t, c.Wander)
	case t > at.time && k+1 < len(c.knots):
		return interpolate(at, &c.knots[k+1], t, c.Wander)
	default:
		return at.extrapolated(t, c.Wander)
	}
}

func (k Knot) extrapolated(t float64, w Wander) Knot {
	dt, p := t-k.time, k.covariance
	noise := w.clockNoise(math.Abs(dt))
	growth := numeric.AtLeast(-p.xx, 2*dt*p.xy+dt*dt*p.yy) + noise.xx
	k.covariance = symmetric(p.xx+growth, p.xy+dt*p.yy+math.Copysign(noise.xy, dt), p.yy+noise.yy)
	k.delayVariance += numeric.AtLeast(0, growth) + w.Floor*math.Abs(dt)
	k.time, k.state = t, k.state.after(dt)
	return k
}

// interpolate returns the mean of the wandering clock between two knots, which for a wandering
// skew alone is a cubic. Its variance adds that of a bridge, which vanishes at both ends.
func interpolate(a, b *Knot, t float64, w Wander) Knot {
	length := b.time - a.time
	if length <= 0 {
		return *a
	}
	u := (t - a.time) / length
	v := 1 - u
	// The knots' skews predict a rise. The skew's wander explains this share of the rest, and θ's own the remainder.
	bySkew := w.Skew * length * length * length / 12
	share := 1.0
	if w.Offset > 0 {
		share = bySkew / (bySkew + w.Offset*length)
	}
	sa, sb := a.state.clock.y, b.state.clock.y
	rest := b.state.clock.x - a.state.clock.x - length*(sa+sb)/2
	mix := func(x, y float64) float64 { return v*x + u*y }
	lever := length * u * v
	offsetGrowth := 4*bySkew*u*u*u*v*v*v + (w.Offset*lever + share*lever*lever*(v*v*a.covariance.yy+u*u*b.covariance.yy))
	return Knot{
		time: t,
		state: state{
			vec{
				a.state.clock.x + length*u*(sa+(sb-sa)*u/2) + rest*u*(share*u*(3-2*u)+1-share),
				mix(sa, sb) + rest*share*6*u*v/length,
			},
			vec{mix(a.state.path.x, b.state.path.x), mix(a.state.path.y, b.state.path.y)},
		},
		covariance: symmetric(
			mix(a.covariance.xx, b.covariance.xx)+offsetGrowth, 0,
			mix(a.covariance.yy, b.covariance.yy)+w.Skew*lever*(1-3*share*u*v)),
		delayVariance: mix(a.delayVariance, b.delayVariance) + offsetGrowth,
	}
}
