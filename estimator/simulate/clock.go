package simulate

import (
	"math"
	"math/bits"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/random"
)

const ppm = 1e-6

// oscillator is the remote clock's rate against the local one, and the offset that it builds up.
type oscillator struct {
	offset        estimator.Time // without the temperature cycle
	skew, wander  float64
	swing, period float64 // of the offset's temperature cycle
	turns         float64 // the phase of that cycle
	noise         *random.Source
}

func newOscillator(o Options) *oscillator {
	return &oscillator{
		offset: estimator.Seconds(o.Offset), skew: mul(o.Skew, ppm), wander: o.Wander * ppm,
		swing: o.Cycle * ppm * o.CyclePeriod / (2 * math.Pi), period: o.CyclePeriod,
		noise: random.New(o.Seed, streamWander),
	}
}

// advance moves on by dt. The skew is a random walk and the offset its integral, drawn exactly.
func (c *oscillator) advance(dt float64) {
	meanSkew := c.skew
	if c.wander != 0 {
		spread := c.wander * math.Sqrt(dt)
		change := mul(spread, c.noise.Normal())
		meanSkew += mul(change, 0.5) + mul(spread/math.Sqrt(12), c.noise.Normal())
		c.skew += change
	}
	c.offset = c.offset.Add(estimator.Seconds(mul(meanSkew, dt)))
	if c.swing != 0 {
		c.turns += dt / c.period
		c.turns -= math.Floor(c.turns)
	}
}

// offsetAfter returns the offset a short time from now, such as within an exchange.
func (c *oscillator) offsetAfter(dt float64) estimator.Time {
	change := mul(c.skew, dt)
	if c.swing != 0 {
		change += mul(c.swing, random.SinTurns(c.turns+dt/c.period))
	}
	return c.offset.Add(estimator.Seconds(change))
}

// resolution is the step of a clock's readings, in femtoseconds.
type resolution uint64

const fsPerNs = 1_000_000

// newResolution takes the tick if there is one, and else whole nanoseconds unless they would blur the delays.
func newResolution(o Options) resolution {
	switch {
	case o.Tick != 0:
		return resolution(math.Round(o.Tick * 1e15))
	case max(o.Lambda, o.LambdaBackward) > 1e7:
		return 1
	}
	return fsPerNs
}

// read rounds t down to a multiple of r.
func (r resolution) read(t estimator.Time) estimator.Time {
	ns, fs := t.Parts()
	if r == fsPerNs {
		return estimator.Nanoseconds(ns)
	}
	wholeNs := (ns%int64(r) + int64(r)) % int64(r)
	high, low := bits.Mul64(uint64(wholeNs), fsPerNs)
	past := (bits.Rem64(high, low, uint64(r)) + uint64(fs)) % uint64(r)
	return t.Sub(estimator.NewTime(0, int64(past)))
}
