package graph

import (
	"math"
	"math/bits"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// signal is a delay for each row, whose floor moves only when the route does: the round trip,
// which holds no offset, or one direction once the offset is known. Tests on it need no delay law.
type signal struct {
	*Series
	delay      func(row int) float64
	usualRises [16]float64 // by log₂ of the window; 0 until measured
}

// routeWindow is the most rows on each side that a route change is judged by.
const routeWindow = 256

// sample returns the delays of at most limit good rows in [from, to).
func (s *signal) sample(from, to, limit int) []float64 {
	return numeric.Sample(to-from, limit, func(i int) (float64, bool) { return s.delay(from + i), !s.Rows[from+i].Bad })
}

// contrast compares a signal on both sides of a row. The zero value stands for too few rows.
type contrast struct {
	*signal
	lower, higher []float64 // sorted
	rise          float64   // of the floor, from the earlier side to the later
	memory        float64   // how many rows are worth one independent row
	window        int       // rows on the shorter side
}

// compare contrasts up to window rows on each side of a row, within [from, to).
func (s *signal) compare(from, at, to, window int) contrast {
	before, after := s.sample(max(from, at-window), at, routeWindow), s.sample(at, min(to, at+window), routeWindow)
	if min(len(before), len(after)) < leastStretch {
		return contrast{}
	}
	c := contrast{signal: s, lower: before, higher: after, window: min(window, at-from, to-at)}
	c.memory = (sortAndRemember(before) + sortAndRemember(after)) / 2
	if c.rise = floorOf(after) - floorOf(before); c.rise < 0 {
		c.lower, c.higher = after, before
	}
	return c
}

// sortAndRemember sorts xs, and returns what their correlation time was in rows, from how their low values clustered.
func sortAndRemember(xs []float64) float64 {
	ordered := slices.Clone(xs)
	slices.Sort(xs)
	low, high := xs[len(xs)/50], xs[len(xs)*3/10]
	if low == high {
		return 1
	}
	var mean, variance, covariance, last float64
	for i, x := range ordered {
		ordered[i] = numeric.AtMost(high, numeric.AtLeast(low, x))
		mean += ordered[i] / float64(len(xs))
	}
	for _, x := range ordered {
		x -= mean
		variance, covariance, last = variance+x*x, covariance+x*last, x
	}
	correlation := max(0, covariance/variance)
	return (1 + correlation) / (1 - correlation)
}

// floorRank is the rank that stands for the floor among n values. The very least may be wrongly stamped.
func floorRank(n int) int { return min(n-1, 1+n/50) }

func floorOf(sorted []float64) float64 { return sorted[floorRank(len(sorted))] }

// width returns how far above the floor a share p of the sorted values lie.
func width(sorted []float64, p float64) float64 {
	return sorted[int(p*float64(len(sorted)))] - floorOf(sorted)
}

// surprise returns minus the log probability that chance put so many of the lower side below the higher one's floor.
func (c contrast) surprise() float64 {
	if c.rise == 0 {
		return 0
	}
	rank := floorRank(len(c.higher))
	below, _ := slices.BinarySearch(c.lower, c.higher[rank]-c.Tick/2)
	ifIndependent := surpriseOf(below, len(c.lower), rank, len(c.higher))
	if math.Abs(c.rise) > 3*width(c.higher, 0.25) {
		// Bursts of congestion cluster the rows too, but cannot leave so sharp a floor so high.
		return ifIndependent / math.Sqrt(c.memory)
	}
	return ifIndependent / c.memory
}

// surpriseOf returns minus the log probability that the least k1+k2 of all values are k1 of n1 and k2 of n2.
func surpriseOf(k1, n1, k2, n2 int) float64 {
	return logChoose(n1+n2, k1+k2) - logChoose(n1, k1) - logChoose(n2, k2)
}

func logChoose(n, k int) float64 {
	logFactorial := func(n int) float64 {
		x, _ := math.Lgamma(float64(n + 1))
		return x
	}
	return logFactorial(n) - logFactorial(k) - logFactorial(n-k)
}

// plausible tells a route change from congestion. A new route lifts the whole law, whereas
// congestion stretches it, and lifts its least values only because short waits become rare.
func (c contrast) plausible() bool {
	if c.wide() {
		return c.surprise() > 4
	}
	chance := 4 / math.Sqrt(float64(min(len(c.lower), len(c.higher))))
	return c.surprise() > 8 && width(c.higher, 0.4) < (1+chance)*(width(c.lower, 0.4)+c.Tick) &&
		math.Abs(c.rise) > 5*c.usualRise()
}

// wide tells whether the floor moved by more than either side's best delays vary,
// or so far that no queue on the higher side compares.
func (c contrast) wide() bool {
	if c.rise == 0 {
		return false
	}
	caution := 1 + 24/float64(len(c.higher)) // a few rows can lie close by chance
	rise, lower, higher := math.Abs(c.rise)-c.Tick, width(c.lower, 0.25)+c.Tick, width(c.higher, 0.25)
	return rise > 3*caution*width(c.higher, 0.75) || rise > 1.3*caution*higher && higher < 3*lower
}

// evident tells whether the signal alone proves a route change, wherever in the log it was looked for.
func (c contrast) evident() bool {
	return c.wide() && c.surprise() > math.Log(float64(len(c.Rows)))+6 && math.Abs(c.rise) > 10*c.usualRise()
}

// usualRise returns how much the floor moves between neighbouring windows of c's size anywhere
// in the log. Where the floor wanders, that is more than chance would explain.
func (c contrast) usualRise() float64 {
	const places = 24
	size := bits.Len(uint(c.window)) - 1
	window := 1 << size
	if len(c.Rows) < 8*window {
		return 0
	}
	if c.usualRises[size] == 0 {
		rises := numeric.Sample(len(c.Rows)-2*window, places, func(i int) (float64, bool) {
			return math.Abs(c.compare(i, i+window, i+2*window, window).rise), true
		})
		c.usualRises[size] = numeric.Quantile(rises, 0.3) + math.SmallestNonzeroFloat64
	}
	return c.usualRises[size]
}

// stayed tells whether the floor plainly did not move by size.
func (c contrast) stayed(size float64) bool {
	return c.lower != nil && math.Abs(c.rise) < size/4 && max(width(c.lower, 0.25), width(c.higher, 0.25)) < size/2
}
