package graph

import (
	"cmp"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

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
		for _, r := range c.excessSignal(direction).evidentRoutes(4, c.pace) {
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
