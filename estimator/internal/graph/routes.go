package graph

import (
	"cmp"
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
			minima[i] = slices.Min(values[i*thinning:][:thinning])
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

// firstRoutes returns the route changes that can be found before the clocks are known. A single direction
// has a sharper floor than the round trip, but a clock step moves it too, so the round trip must agree.
func (c *chain) firstRoutes() []rerouting {
	routes := c.trips.evidentRoutes(1, c.pace)
	for direction := range 2 {
		drift := 0.0
		delays := &signal{Series: c.Series, delay: func(row int) float64 { return c.Rows[row].Delay[direction] - drift*c.Rows[row].Time }}
		for range 2 {
			drift += delays.floorSlope()
		}
		for _, r := range delays.evidentRoutes(4, c.pace) {
			next, _ := slices.BinarySearchFunc(routes, r.row, func(other rerouting, row int) int { return other.row - row })
			from, to := 0, len(c.Rows)
			if next > 0 {
				from = routes[next-1].row
			}
			if next < len(routes) {
				to = routes[next].row
			}
			if trip := c.trips.compare(from, r.row, to, routeWindow); min(r.row-from, to-r.row) > nearby && trip.rise/r.rise > 0.5 && trip.surprise() > 4 {
				routes = slices.Insert(routes, next, rerouting{r.row, trip.rise})
			}
		}
	}
	return routes
}

// floorSlope returns the usual slope of the signal's floor over time.
func (s *signal) floorSlope() float64 {
	const places = 32
	window := min(64, len(s.Rows)/16)
	return numeric.Median(numeric.Sample(len(s.Rows)-2*window, places, func(i int) (float64, bool) {
		dt := s.Rows[i+window].Time - s.Rows[i].Time
		return s.compare(i, i+window, i+2*window, window).rise / dt, dt > 0
	}))
}

// nearby is how many rows apart two sightings of one change may be.
const nearby = 64

// addOneWayRoutes adds the route changes that are evident in one direction's excess, though too small for
// the round trip's. Testing one link at a time misses a detour, since the route's return contradicts it.
func (c *chain) addOneWayRoutes() (added bool) {
	var found []Change
	for direction, path := range [...]pathChange{Forward: forwardOnly, Backward: backwardOnly} {
		k := 0
		excess := &signal{Series: c.Series, delay: func(row int) float64 {
			if row < c.knots[k].first || row >= c.end(k) {
				k = c.knotOf(row)
			}
			return c.knots[k].excessIn(direction, &c.Rows[row])
		}}
		for _, r := range excess.evidentRoutes(4, c.pace) {
			next, _ := slices.BinarySearchFunc(c.changes, r.row-nearby, func(ch Change, row int) int { return ch.Row - row })
			if next == len(c.changes) || c.changes[next].Row > r.row+nearby {
				found = append(found, Change{Row: r.row, kind: kind{path: path}, jump: pathDirections[path][0].scaled(r.rise / 2)})
			}
		}
	}
	c.add(found)
	return found != nil
}

// chooseSymmetric takes the route with the least round trip as the symmetric one.
// Of routes that cannot be told apart, it takes the longest.
func (c *chain) chooseSymmetric() {
	type route struct {
		from, to int
		floor    float64
	}
	var routes []route
	from := 0
	for i := 0; i <= len(c.changes); i++ {
		if i == len(c.changes) || c.changes[i].path != samePath {
			_, to := c.stretch(i)
			routes = append(routes, route{from, to, numeric.Quantile(c.trips.sample(from, to, routeWindow), 0.05)})
			from = to
		}
	}
	best := slices.MinFunc(routes, func(a, b route) int { return cmp.Compare(a.floor, b.floor) })
	least := best.floor
	for _, r := range routes {
		if r.floor < least+c.spread/4 && r.to-r.from > best.to-best.from {
			best = r
		}
	}
	c.symmetric = (best.from + best.to) / 2
}
