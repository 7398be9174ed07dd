// Package delay learns the distribution of one-way delays.
//
// A delay is a floor, plus Gaussian timestamp noise, plus a wait drawn from a mixture of
// a few simple parts. The two directions share as much of this as the data allow, because
// what they share cancels from the offset.
package delay

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Law is the distribution of one direction's delay.
type Law struct {
	Floor  float64
	Jitter float64 // variance of the timestamp noise
	Parts  []Part
}

// at evaluates the law at x, when x itself is uncertain with variance blur.
func (l *Law) at(x, blur float64) (sum curve) {
	x -= l.Floor
	sd := math.Sqrt(l.Jitter + blur)
	noise := gaussian(x, sd)
	for i := range l.Parts {
		p := &l.Parts[i]
		c := p.at(x, sd, noise)
		sum = curve{sum.cdf + p.Weight*c.cdf, sum.density + p.Weight*c.density, sum.slope + p.Weight*c.slope, sum.bend + p.Weight*c.bend}
	}
	return sum
}

// leastDensity keeps the log density finite.
const leastDensity = 1e-200

// LogDensity returns the log density at x of the law convolved with N(0, blur).
func (l *Law) LogDensity(x, blur float64) float64 {
	return numeric.Log(numeric.AtLeast(leastDensity, l.at(x, blur).density))
}

// Score returns the first derivative of LogDensity by x, and minus the second.
func (l *Law) Score(x, blur float64) (slope, curvature float64) {
	return l.at(x, blur).score()
}

func (c curve) score() (slope, curvature float64) {
	if c.density < leastDensity {
		return 0, 0
	}
	slope = c.slope / c.density
	return slope, slope*slope - c.bend/c.density
}

// CDF returns the probability of a delay of at most x.
func (l *Law) CDF(x float64) float64 {
	return min(1, max(0, l.at(x, 0).cdf/l.weight(func(Kind) bool { return true })))
}

// Quantile returns the x at which CDF(x) is p.
func (l *Law) Quantile(p float64) float64 {
	// Bisecting on a logarithmic axis covers any ratio of tail to noise.
	x := func(u float64) float64 { return l.Floor + math.Sqrt(l.Jitter)*math.Sinh(u) }
	lo, hi := -64.0, 64.0
	for range 48 {
		if mid := (lo + hi) / 2; l.CDF(x(mid)) < p {
			lo = mid
		} else {
			hi = mid
		}
	}
	return x((lo + hi) / 2)
}

func (l *Law) weight(of func(Kind) bool) (sum float64) {
	for _, p := range l.Parts {
		if of(p.Kind) {
			sum += p.Weight
		}
	}
	return sum
}

// Edge returns where the lowest sharp part of the law starts. That is Floor,
// unless the fit has put a shifted part in the floor's place or below it.
func (l *Law) Edge() float64 {
	shift := math.Inf(1)
	if l.weight(Kind.startsAtFloor) >= tuning.LeastEdgeWeight {
		shift = 0
	}
	for _, p := range l.Parts {
		if p.Weight >= tuning.LeastEdgeWeight && (p.Kind == Shelf || p.Kind == Hump && p.Scale*p.Scale < tuning.SharpHumpJitters*l.Jitter) {
			shift = min(shift, p.Shift)
		}
	}
	if math.IsInf(shift, 1) {
		return l.Floor
	}
	return l.Floor + shift
}

// Genuine returns the law without its wrongly stamped delays.
func (l Law) Genuine() Law {
	l.Parts = slices.DeleteFunc(slices.Clone(l.Parts), func(p Part) bool { return p.Kind == Early })
	return l
}

// Rough returns a long-tailed law with the given noise and median wait, for use before any has been learnt.
func Rough(jitter, wait float64) Law {
	wait = max(wait, math.Sqrt(jitter))
	return Law{Jitter: jitter, Parts: []Part{
		{Kind: Early, Weight: tuning.MostEarlyWeight}, {Kind: Late, Weight: 0.5, Scale: wait}, {Kind: Exponential, Weight: 0.5, Scale: wait},
	}}
}
