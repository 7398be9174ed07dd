package delay

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Kind is the shape of one part of a law.
type Kind int

// The first four kinds start at the floor, and so tell where it is.
const (
	Atom        Kind = iota // no wait at all
	Exponential             // one queue
	Erlang                  // two queues in a row: a density that rises from zero
	Uniform                 // a wait for the next slot or poll: a hard edge on both sides
	Hump                    // a Gaussian, Shift above the floor
	Shelf                   // one queue after a fixed extra wait of Shift
	Late                    // a power-law tail
	Early                   // the like below the floor, where only wrong stamps lie
)

func (k Kind) startsAtFloor() bool { return k <= Uniform }
func (k Kind) shifted() bool       { return k == Hump || k == Shelf }

// Part is one component of a mixture.
type Part struct {
	Kind                 Kind
	Weight, Scale, Shift float64
}

// curve is a distribution function and its first three derivatives at one point.
type curve struct{ cdf, density, slope, bend float64 }

// at evaluates the part, convolved with N(0, sd²), at x above the floor.
// All parts of a law share noise, which is gaussian(x, sd).
func (p *Part) at(x, sd float64, noise curve) curve {
	switch p.Kind {
	case Atom:
		return noise
	case Exponential, Erlang:
		return p.queue(x, sd, noise)
	case Uniform:
		width := numeric.AtLeast(sd/tuning.NoisePerLeastUniform, p.Scale)
		if x > width+reach*sd {
			return curve{cdf: 1}
		}
		top := gaussian(x-width, sd)
		area := x*noise.cdf - (x-width)*top.cdf + sd*sd*(noise.density-top.density)
		return curve{area / width, (noise.cdf - top.cdf) / width, (noise.density - top.density) / width, (noise.slope - top.slope) / width}
	case Hump:
		return gaussian(x-p.Shift, math.Sqrt(sd*sd+p.Scale*p.Scale))
	case Shelf:
		return p.queue(x-p.Shift, sd, gaussian(x-p.Shift, sd))
	case Late:
		// The mean of max(0, x + noise)², and its derivatives.
		area := numeric.AtLeast(0, x*noise.cdf+sd*sd*noise.density)
		return powerTail(curve{numeric.AtLeast(0, x*area+sd*sd*noise.cdf), 2 * area, 2 * noise.cdf, 2 * noise.density}, p.Scale)
	default:
		if x >= 0 {
			return curve{cdf: 1}
		}
		c := powerTail(curve{x * x, -2 * x, 2, 0}, tuning.EarlyTailNoises*sd)
		return curve{1 - c.cdf, c.density, -c.slope, c.bend}
	}
}

// queue adds one or two exponential waits of mean Scale to the noise.
func (p *Part) queue(x, sd float64, noise curve) curve {
	mean := numeric.AtLeast(sd/tuning.NoisePerLeastWait, p.Scale)
	if x < -reach*sd {
		return curve{}
	}
	rate := 1 / mean
	shifted := x - sd*sd*rate
	// The density is rate·exp(-(x+shifted)·rate/2)·Φ(shifted/sd), written so that no factor overflows.
	density := 0.0
	if noise.density > 0 {
		density = rate * sd * noise.density * mills(math.Abs(shifted)/sd)
	}
	if shifted > 0 {
		density = rate*decay((x+shifted)*rate/2) - density
	}
	one := afterWait(noise, density, mean)
	if p.Kind != Erlang {
		return one
	}
	return afterWait(one, numeric.AtLeast(0, shifted*density+sd*sd*noise.density*rate)*rate, mean)
}

// afterWait completes the curve of before plus an exponential wait, whose density f obeys mean·f' = before - f.
func afterWait(before curve, density, mean float64) curve {
	slope := (before.density - density) / mean
	return curve{before.cdf - mean*density, density, slope, (before.slope - slope) / mean}
}

// powerTail evaluates the distribution function square/(square + scale²), where
// square holds no distribution but a value and its three derivatives.
func powerTail(square curve, scale float64) curve {
	rate := 1 / (square.cdf + scale*scale)
	first, second, third, rest := square.density*rate, square.slope*rate, square.bend*rate, scale*scale*rate
	return curve{square.cdf * rate, rest * first, rest * (second - 2*first*first), rest * (third + 6*first*(first*first-second))}
}

// sensitivity returns the derivatives of c.cdf by the noise's variance and by log Scale.
// The first is the heat equation. The second holds because scaling x, sd and Scale together changes nothing.
func (p *Part) sensitivity(x, sd float64, noise, c curve) (byVariance, byLogScale float64) {
	switch p.Kind {
	case Atom:
		return c.slope / 2, 0
	case Hump:
		return c.slope / 2, c.slope * p.Scale * p.Scale
	case Late:
		rest := 1 - c.cdf
		return noise.cdf * rest * rest / (p.Scale * p.Scale), -2 * c.cdf * rest
	case Early:
		return -x * c.density / (2 * sd * sd), 0
	default:
		return c.slope / 2, -(x-p.Shift)*c.density - sd*sd*c.slope
	}
}
