package graph

import (
	"math"
	"math/bits"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// A round trip holds no offset, so route changes can be found in it before the clocks are known.

// routeWindow is the most rows on each side that a route change is judged by.
const routeWindow = 256

// contrast compares the round trips on both sides of a row.
type contrast struct {
	lower, higher []float64 // sorted
	rise          float64   // of the floor, from the earlier side to the later
	memory        float64   // how many rows are worth one independent row
	tick          float64
	series        *Series
	window        int // rows on the shorter side
}

// floorRank is the rank that stands for the floor among n values. The very least may be wrongly stamped.
func floorRank(n int) int { return min(n-1, 1+n/50) }

func floorOf(sorted []float64) float64 { return sorted[floorRank(len(sorted))] }

// compareRoutes contrasts up to window rows on each side of a row, within [from, to).
func (s *Series) compareRoutes(from, at, to, window int) contrast {
	c := s.contrast(s.roundTrips(max(from, at-window), at, routeWindow), s.roundTrips(at, min(to, at+window), routeWindow))
	c.series, c.window = s, min(window, at-from, to-at)
	return c
}

// usualRise returns how much the floor moves between neighbouring windows of c's size anywhere
// in the log. Where the floor wanders, that is more than chance would explain.
func (c contrast) usualRise() float64 {
	const places = 24
	s, size := c.series, bits.Len(uint(c.window))-1
	window := 1 << size
	if len(s.Rows) < 8*window {
		return 0
	}
	if s.usualRises[size] == 0 {
		rises := numeric.Sample(len(s.Rows)-2*window, places, func(i int) (float64, bool) {
			return math.Abs(s.compareRoutes(i, i+window, i+2*window, window).rise), true
		})
		s.usualRises[size] = numeric.Quantile(rises, 0.3) + math.SmallestNonzeroFloat64
	}
	return s.usualRises[size]
}

// compareOneWay does the same for one direction, with the offset taken from a line through knot k.
func (c *chain) compareOneWay(direction, k, from, to, window int) contrast {
	n := &c.knots[k]
	side := func(from, to int) []float64 {
		return numeric.Sample(to-from, routeWindow, func(i int) (float64, bool) {
			var excess [2]float64
			excess[Forward], excess[Backward] = n.state.excess(&c.Rows[from+i], n.time)
			return excess[direction], !c.Rows[from+i].Bad
		})
	}
	return c.contrast(side(max(from, n.first-window), n.first), side(n.first, min(to, n.first+window)))
}

func (s *Series) contrast(before, after []float64) contrast {
	if min(len(before), len(after)) < leastStretch {
		return contrast{}
	}
	c := contrast{lower: before, higher: after, memory: (memory(before) + memory(after)) / 2, tick: s.Tick}
	slices.Sort(before)
	slices.Sort(after)
	if c.rise = floorOf(after) - floorOf(before); c.rise < 0 {
		c.lower, c.higher = after, before
	}
	return c
}

// memory estimates the correlation time of xs in rows, from how their low values cluster.
func memory(xs []float64) float64 {
	high := numeric.Quantile(slices.Clone(xs), 0.3)
	low := numeric.Quantile(slices.Clone(xs), 0.02)
	var mean, variance, covariance, last float64
	for _, x := range xs {
		mean += max(low, min(x, high)) / float64(len(xs))
	}
	for _, x := range xs {
		x = max(low, min(x, high)) - mean
		variance, covariance, last = variance+x*x, covariance+x*last, x
	}
	if high == low {
		return 1
	}
	correlation := max(0, covariance/variance)
	return (1 + correlation) / (1 - correlation)
}

// width returns how far above the floor a share p of the sorted values lie.
func width(sorted []float64, p float64) float64 {
	return sorted[int(p*float64(len(sorted)))] - floorOf(sorted)
}

// surprise returns minus the log probability that chance put so many of the lower side below the higher one's floor.
func (c contrast) surprise() float64 {
	rank := floorRank(len(c.higher))
	below, _ := slices.BinarySearch(c.lower, c.higher[rank]-c.tick/2)
	return (logChoose(len(c.lower)+len(c.higher), below+rank) - logChoose(len(c.lower), below) - logChoose(len(c.higher), rank)) / c.memory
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
	if c.rise == 0 || c.surprise() < 4 || c.surprise() < 8 && !c.wide() {
		return false
	}
	chance := 4 / math.Sqrt(float64(min(len(c.lower), len(c.higher))))
	return c.wide() || width(c.higher, 0.4) < (1+chance)*(width(c.lower, 0.4)+c.tick)
}

// wide tells whether the floor moved by more than either side's best round trips vary,
// or so far that no queue on the higher side compares.
func (c contrast) wide() bool {
	rise, lower, higher := math.Abs(c.rise), width(c.lower, 0.25)+c.tick, width(c.higher, 0.25)
	caution := 1 + 24/float64(len(c.higher)) // a few rows can lie close by chance
	return rise > 3*caution*width(c.higher, 0.75)+c.tick || rise > 1.3*caution*higher+c.tick && higher < 3*lower
}

// stayed tells whether the floor plainly did not move by size.
func (c contrast) stayed(size float64) bool {
	return c.lower != nil && math.Abs(c.rise) < size/4 && max(width(c.lower, 0.25), width(c.higher, 0.25)) < size/2
}

// evident tells whether the round trips alone prove a route change, somewhere among rows rows.
func (c contrast) evident(rows int) bool {
	return c.rise != 0 && c.wide() && math.Abs(c.rise) > 10*c.usualRise() && c.surprise() > math.Log(float64(rows))+6
}

// evidentRoutes returns the rows at which the round trip's floor plainly changes. It compares groups
// of round trips, then groups of their minima, and so on, so that congestion drops out.
func (s *Series) evidentRoutes(p *pace) []int {
	const group, thinning = 8, 4
	values := make([]float32, len(s.Rows))
	base := median(s.roundTrips(0, len(s.Rows), routeWindow))
	for i := range values {
		values[i] = float32(math.Inf(1))
		if r := &s.Rows[i]; !r.Bad {
			values[i] = float32(r.roundTrip() - base)
		}
	}
	found := []int{0, len(s.Rows)}
	for rows := group; len(values) >= 3*group && rows <= 2*routeWindow; rows *= thinning {
		minima := make([]float32, len(values)/thinning)
		for i := range minima {
			minima[i] = slices.Min(values[i*thinning:][:thinning])
		}
		for g := range len(values) / group {
			slices.Sort(values[g*group:][:group])
			p.work(group)
			if g < 2 {
				continue
			}
			lower, higher := values[(g-2)*group:][:group], values[g*group:][:group]
			rising := lower[1] < higher[1]
			if !rising {
				lower, higher = higher, lower
			}
			if higher[1] <= lower[group-3] || higher[1]-lower[1] < higher[group/2]-higher[1] {
				continue
			}
			at := s.crossing((g-2)*rows, (g+1)*rows, base+float64(lower[group/2]+higher[1])/2, rising)
			if i, known := slices.BinarySearch(found, at); !known {
				if at, ok := s.confirmRoute(found[i-1], at, found[i], max(32, 2*rows)); ok {
					found = slices.Insert(found, i, at)
				}
				p.work(routeWindow)
			}
		}
		values = minima
	}
	// Each must still hold now that its neighbours are known.
	kept := found[:1]
	for i := 1; i < len(found)-1; i++ {
		from, at, to := kept[len(kept)-1], found[i], found[i+1]
		for _, window := range []int{routeWindow, 4 * routeWindow} {
			if at, ok := s.confirmRoute(from, at, to, window); ok {
				kept = append(kept, at)
				break
			}
		}
		p.work(routeWindow)
	}
	return kept[1:]
}

// confirmRoute tells whether there is an evident route change near a row, and where exactly.
func (s *Series) confirmRoute(from, at, to, window int) (row int, ok bool) {
	c := s.compareRoutes(from, at, to, window)
	if c.rise == 0 || !c.wide() {
		return 0, false
	}
	level := floorOf(c.higher) - min(math.Abs(c.rise)/2, width(c.higher, 0.5)+c.tick)
	if row = s.crossing(max(from, at-window), min(to, at+window), level, c.rise > 0); row != at {
		c = s.compareRoutes(from, row, to, window)
	}
	return row, c.evident(len(s.Rows))
}

// crossing returns the row in [from, to] at which round trips stop, or start, dipping below level.
func (s *Series) crossing(from, to int, level float64, rising bool) int {
	const dipWorth = 40 // a dip proves the lower route, but a high value may be a queue
	best, sum, most := from, 0, 0
	for i := from; i < to; i++ {
		vote := -1
		if r := &s.Rows[i]; r.Bad {
			vote = 0
		} else if r.roundTrip() < level {
			vote = dipWorth
		}
		if !rising {
			vote = -vote
		}
		if sum += vote; sum > most {
			best, most = i+1, sum
		}
	}
	return best
}
