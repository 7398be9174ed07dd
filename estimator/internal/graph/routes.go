package graph

import (
	"math"
	"slices"
)

// A round trip holds no offset, so route changes can be found in it before the clocks are known.

// routeWindow is the most rows on each side that a route change is judged by.
const routeWindow = 256

// contrast compares the round trips on both sides of a row.
type contrast struct {
	lower, higher []float64 // sorted
	rise          float64   // of the floor, from the earlier side to the later
	tick          float64
}

// floorRank is the rank that stands for the floor among n values. The very least may be wrongly stamped.
func floorRank(n int) int { return min(n-1, 1+n/50) }

func (s *Series) compareRoutes(from, at, to, window int) contrast {
	before, after := s.roundTrips(max(from, at-window), at, routeWindow), s.roundTrips(at, min(to, at+window), routeWindow)
	if min(len(before), len(after)) < leastStretch {
		return contrast{}
	}
	slices.Sort(before)
	slices.Sort(after)
	rise := after[floorRank(len(after))] - before[floorRank(len(before))]
	if rise < 0 {
		before, after = after, before
	}
	return contrast{before, after, rise, s.Tick}
}

// width returns how far above the floor a share p of the sorted values lie.
func width(sorted []float64, p float64) float64 {
	return sorted[int(p*float64(len(sorted)))] - sorted[floorRank(len(sorted))]
}

// surprise returns minus the log probability that chance put so many of the lower side below the higher one's floor.
func (c contrast) surprise() float64 {
	rank := floorRank(len(c.higher))
	below, _ := slices.BinarySearch(c.lower, c.higher[rank]-c.tick/2)
	return logChoose(len(c.lower)+len(c.higher), below+rank) - logChoose(len(c.lower), below) - logChoose(len(c.higher), rank)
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
	if c.rise == 0 || c.surprise() < 5 {
		return false
	}
	rise := math.Abs(c.rise)
	chance := 4 / math.Sqrt(float64(min(len(c.lower), len(c.higher))))
	lower, higher := width(c.lower, 0.4)+c.tick, width(c.higher, 0.4)
	return rise > 3*width(c.higher, 0.75) || higher < (1+chance)*lower+min(rise/2, lower)
}

// evident tells whether the round trips alone prove a route change, somewhere among rows rows.
func (c contrast) evident(rows int) bool {
	return c.plausible() && math.Abs(c.rise) > width(c.higher, 0.5)+c.tick && c.surprise() > math.Log(float64(rows))+6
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
			if i, known := slices.BinarySearch(found, at); !known && s.compareRoutes(found[i-1], at, found[i], max(32, rows)).evident(len(s.Rows)) {
				found = slices.Insert(found, i, at)
			}
		}
		values = minima
	}
	return found[1 : len(found)-1]
}

// crossing returns the row in [from, to] at which round trips stop, or start, dipping below level.
func (s *Series) crossing(from, to int, level float64, rising bool) int {
	const dipWorth = 8 // a dip proves the lower route, but a high value may be a queue
	best, sum, most := from, 0, 0
	for i := from; i < to; i++ {
		vote := -1
		if r := &s.Rows[i]; r.Bad {
			vote = 0
		} else if r.roundTrip() < level {
			vote = max(dipWorth, (to-from)/dipWorth)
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
