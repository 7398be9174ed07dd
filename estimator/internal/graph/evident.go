package graph

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// rerouting is a jump of a signal's floor.
type rerouting struct {
	row  int
	rise float64
}

// evidentRoutes returns the places where the signal's floor plainly jumps. It compares groups
// of delays, then groups of their minima, and so on, so that congestion drops out.
// It starts with minima of finest rows.
func (s *signal) evidentRoutes(finest int, p *pace) []rerouting {
	const group, thinning = 8, 4
	base := numeric.Median(s.sample(0, len(s.Rows), routeWindow))
	values := make([]float32, len(s.Rows)/finest)
	for i := range values {
		values[i] = math.MaxFloat32
		for row := i * finest; row < (i+1)*finest; row++ {
			if x := float32(s.delay(row) - base); x < values[i] && !s.Rows[row].Bad {
				values[i] = x
			}
		}
		p.work(finest)
	}
	found := []int{0, len(s.Rows)}
	for rows := group * finest; len(values) >= 3*group && rows <= 2*routeWindow; rows *= thinning {
		minima := make([]float32, len(values)/thinning)
		for i := range minima {
			least := math.Inf(1)
			for _, x := range values[i*thinning:][:thinning] {
				least = numeric.AtMost(least, float64(x))
			}
			minima[i] = float32(least)
		}
		groups := len(values) / group
		groupAt := func(g int) []float32 { return values[max(0, min(g, groups-1))*group:][:group] }
		for g := range groups {
			slices.Sort(groupAt(g))
			p.work(group / 2)
		}
		for g := 2; g < groups; g++ {
			level, rising, apart := separation(groupAt(g-3), groupAt(g-2), groupAt(g), groupAt(g+1))
			if !apart {
				continue
			}
			at := s.crossing((g-2)*rows, (g+1)*rows, base+level, rising)
			if i, known := slices.BinarySearch(found, at); !known {
				if r, ok := s.confirm(found[i-1], at, found[i], max(32, 2*rows)); ok {
					found = slices.Insert(found, i, r.row)
				}
				p.work(rows)
			}
		}
		values = minima
	}
	return s.confirmAll(found, p)
}

// separation tells whether the sorted groups before and after lie well apart, and gives a level between them.
// Unless they lie very far apart, the groups beyond them must keep to the same levels, as they do not on a slope.
func separation(earlier, before, after, later []float32) (level float64, rising, apart bool) {
	lowest, lower, higher, highest, n := earlier, before, after, later, len(before)
	if rising = lower[1] < higher[1]; !rising {
		lowest, lower, higher, highest = highest, higher, lower, lowest
	}
	between, rise, spread := (lower[n/2]+higher[1])/2, higher[1]-lower[1], higher[n/2]-higher[1]
	lasts := 3*max(lower[1]-lowest[1], lowest[1]-lower[1], highest[1]-higher[1], higher[1]-highest[1]) < rise
	return float64(between), rising, higher[1] > lower[n-3] && (rise >= spread && lasts || rise > 20*spread)
}

// confirmAll returns the inner rows that still hold now that their neighbours are known.
func (s *signal) confirmAll(rows []int, p *pace) (kept []rerouting) {
	from := 0
	for i := 1; i < len(rows)-1; i++ {
		for _, window := range []int{routeWindow, 4 * routeWindow} {
			if r, ok := s.confirm(from, rows[i], rows[i+1], window); ok {
				kept, from = append(kept, r), r.row
				break
			}
		}
		p.work(routeWindow)
	}
	return kept
}

// confirm tells whether there is an evident route change near a row, and where exactly.
func (s *signal) confirm(from, at, to, window int) (r rerouting, ok bool) {
	c := s.compare(from, at, to, window)
	if !c.wide() {
		return r, false
	}
	level := floorOf(c.higher) - min(math.Abs(c.rise)/2, width(c.higher, 0.5)+c.Tick)
	if r.row = s.crossing(max(from, at-window), min(to, at+window), level, c.rise > 0); r.row != at {
		c = s.compare(from, r.row, to, window)
	}
	r.rise = c.rise
	return r, c.evident()
}

// crossing returns the row in [from, to] at which the delays stop, or start, dipping below level.
func (s *signal) crossing(from, to int, level float64, rising bool) int {
	const dipWorth = 40 // a dip proves the lower route, but a high value may be a queue
	best, sum, most := from, 0, 0
	for i := from; i < to; i++ {
		vote := -1
		if s.Rows[i].Bad {
			vote = 0
		} else if s.delay(i) < level {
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
