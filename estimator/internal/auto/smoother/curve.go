package smoother

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Point is the estimate at one time.
type Point struct {
	First         int // as in [Node]
	Time          float64
	State         State
	Clock         Trend      // the covariance of the offset and the skew
	DelayVariance [2]float64 // of [State.Delay]
}

// sound tells whether the estimate is made of numbers that a clock could have.
func (p *Point) sound() bool {
	const absurdSkew, absurdTime = 1e6, 1e12
	s := &p.State
	return math.Abs(s[Skew]) < absurdSkew && math.Abs(s[Offset])+math.Abs(s.Level(0))+math.Abs(s.Level(1)) < absurdTime &&
		p.Clock.Value > 0 && p.Clock.Rate > 0 && p.Clock.Value+p.Clock.Rate+p.DelayVariance[0]+p.DelayVariance[1] < math.Inf(1)
}

// Curve is the estimate at all times. The rows on both sides of a jump must have points
// of their own, at their own times, so that no estimate reaches across it.
type Curve struct {
	Points []Point
	Model  Model
	lookup []int32 // the point of every few rows
}

// NewCurve joins points that did not come from a chain.
func NewCurve(points []Point, model Model) *Curve {
	c := &Curve{Points: points, Model: model}
	c.index()
	return c
}

const lookupStride = 16

func (c *Curve) index() {
	c.lookup = numeric.Resized(c.lookup, c.Points[len(c.Points)-1].First/lookupStride+1)
	k := 0
	for i := range c.lookup {
		for k+1 < len(c.Points) && c.Points[k+1].First <= i*lookupStride {
			k++
		}
		c.lookup[i] = int32(k)
	}
}

// Find returns the index of the point that stands for a row.
func (c *Curve) Find(row int) int {
	k := int(c.lookup[min(row/lookupStride, len(c.lookup)-1)])
	for k+1 < len(c.Points) && c.Points[k+1].First <= row {
		k++
	}
	return k
}

// At returns the estimate at time t, which is that of a row, or lies between it and the next with no jump there.
func (c *Curve) At(row int, t float64) Point {
	k := c.Find(row)
	if k+1 < len(c.Points) && t > c.Points[k+1].Time {
		k++
	}
	switch at := &c.Points[k]; {
	case t < at.Time && k > 0:
		return c.interpolate(&c.Points[k-1], at, t)
	case t > at.Time && k+1 < len(c.Points):
		return c.interpolate(at, &c.Points[k+1], t)
	default:
		p := *at
		c.Extrapolate(&p, t)
		return p
	}
}

// Extrapolate moves p to time t, as if nothing had been observed in between.
func (c *Curve) Extrapolate(p *Point, t float64) {
	dt, clock, m := t-p.Time, &p.Clock, &c.Model
	span := math.Abs(dt)
	growth := numeric.AtLeast(0, clock.After(dt)) - clock.Value + m.OffsetVariance(span)
	*clock = Trend{clock.Value + growth, clock.Cross + dt*(clock.Rate+m.FrequencyWalk*span/2), clock.Rate + m.FrequencyWalk*span}
	for d := range p.DelayVariance {
		swing := &m.Swings[d]
		p.DelayVariance[d] += numeric.AtLeast(0, growth) + m.CommonWalk*span + swing.Walk*numeric.AtMost(span, swing.Memory)
	}
	p.Time = t
	p.State[Offset] += dt * p.State[Skew]
}

// interpolate returns the mean of the wandering clock between two points, which for a wandering
// skew alone is a cubic. Its variance adds that of a bridge, which vanishes at both ends.
func (c *Curve) interpolate(a, b *Point, t float64) Point {
	length, m := b.Time-a.Time, &c.Model
	if length <= 0 {
		return *a
	}
	u := (t - a.Time) / length
	v := 1 - u
	// The points' skews predict a rise. The frequency walk explains this share of the rest, and the phase walk the remainder.
	bySkew := m.FrequencyWalk * length * length * length / 12
	share := 1.0
	if m.PhaseWalk > 0 {
		share = bySkew / (bySkew + m.PhaseWalk*length)
	}
	x, y := &a.State, &b.State
	rest := y[Offset] - x[Offset] - length*(x[Skew]+y[Skew])/2
	mix := func(x, y float64) float64 { return v*x + u*y }
	lever := length * u * v
	growth := 4*bySkew*u*u*u*v*v*v + m.PhaseWalk*lever + share*lever*lever*(v*v*a.Clock.Rate+u*u*b.Clock.Rate)
	return Point{
		Time: t,
		State: State{
			x[Offset] + length*u*(x[Skew]+(y[Skew]-x[Skew])*u/2) + rest*u*(share*u*(3-2*u)+1-share),
			mix(x[Skew], y[Skew]) + rest*share*6*u*v/length,
			mix(x[2], y[2]), mix(x[3], y[3]), mix(x[4], y[4]), mix(x[5], y[5]),
		},
		Clock: Trend{
			Value: mix(a.Clock.Value, b.Clock.Value) + growth,
			Rate:  mix(a.Clock.Rate, b.Clock.Rate) + m.FrequencyWalk*lever*(1-3*share*u*v),
		},
		DelayVariance: [2]float64{mix(a.DelayVariance[0], b.DelayVariance[0]) + growth, mix(a.DelayVariance[1], b.DelayVariance[1]) + growth},
	}
}
