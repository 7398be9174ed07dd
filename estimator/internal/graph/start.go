package graph

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// The start needs no delay law. A raw offset is out by at most half its round trip's excess
// over the floor, so raw offsets weighted by that excess make a safe first estimate.

// start finds the gross changes and smooths the weighted raw offsets.
func (c *chain) start() {
	routes := c.firstRoutes()
	c.measureExcess(routeRows(routes))
	c.seedChanges(routes)
	floorWalk := c.floorHabit().walk
	if floorWalk > 0 {
		c.measureExcess(everyFewRows(routeRows(routes), len(c.Rows)))
	}
	c.chooseSymmetric()
	c.weighRawOffsets()

	rowsPerKnot := min(1+len(c.Rows)/2048, mostRowsPerKnot/2)
	c.wander = Wander{}
	c.lay(rowsPerKnot, c.rawState())
	// If each direction's floor walks by itself, so does the offset.
	c.wander = Wander{Floor: floorWalk}
	if evidence := c.searchSkewWander(); floorWalk > 0 {
		smooth := c.wander
		if c.wander.Offset = floorWalk; c.searchSkewWander() < evidence-c.price() {
			c.wander = smooth
		}
	}
	c.smooth()
	if len(c.Rows) < leastForLaws {
		return
	}
	for range 10 {
		if !c.revise(revision{admitNew: true}) {
			if c.relayWith(rowsPerKnot); !c.dropRivalled(c.searchSkewWander) {
				break
			}
		}
		c.relayWith(rowsPerKnot)
		c.searchSkewWander()
		c.smooth()
	}
	c.relayWith(rowsPerKnot)
	c.smooth()
	// The laws may show what these sites cannot.
	c.refuted, c.trials = nil, 0
	for i := range c.changes {
		c.changes[i].vetted = false
	}
}

// slack returns half the excess of row i's round trip, until weighRawOffsets replaces it.
func (c *chain) slack(i int) float64 { return float64(c.sites[i][Forward].pull) }

// measureExcess notes each row's slack, and the scatter of the best rows. The floor may jump at the cuts.
func (c *chain) measureExcess(cuts []int) {
	from := 0
	for _, to := range append(cuts, len(c.Rows)) {
		floor := lowerEdge(c.trips.sample(from, to, sampleSize))
		for i := from; i < to; i++ {
			c.sites[i][Forward].pull = float32((c.Rows[i].roundTrip() - floor) / 2)
		}
		from = to
	}
	slacks := numeric.Sample(len(c.Rows), sampleSize, func(i int) (float64, bool) { return math.Abs(c.slack(i)), !c.Rows[i].Bad })
	c.spread = numeric.Quantile(slacks, min(0.5, 0.08+4/float64(len(slacks)))) + math.Sqrt(c.Rounding)
}

func routeRows(routes []rerouting) (rows []int) {
	for _, r := range routes {
		rows = append(rows, r.row)
	}
	return rows
}

// everyFewRows adds cuts so close that a walking floor hardly moves between them.
func everyFewRows(cuts []int, rows int) []int {
	const few = 16
	for row := few; row+few/2 < rows; row += few {
		cuts = append(cuts, row)
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// lowerEdge returns the least of xs, leaving out stray values far below the rest.
func lowerEdge(xs []float64) float64 {
	low, next := numeric.Quantile(xs, 0.05), numeric.Quantile(xs, 0.2)
	fence := low - 3*(next-low)
	return numeric.Quantile(slices.DeleteFunc(xs, func(x float64) bool { return x < fence }), 0.005)
}

// seedChanges adds the leaps, the evident routes and the evident steps.
func (c *chain) seedChanges(routes []rerouting) {
	changes := c.evidentSteps()
	for _, row := range c.Leaps {
		changes = append(changes, Change{Row: row, kind: kind{clock: step}, leap: true})
	}
	for _, r := range routes {
		changes = append(changes, Change{Row: r.row, kind: kind{path: eachItsOwn}, jump: state{path: vec{x: r.rise / 2}}})
	}
	c.add(changes)
}

// weighRawOffsets sets sites that put both delays of a row half its excess above their floors.
func (c *chain) weighRawOffsets() {
	noise := c.spread * c.spread / 2
	if n := float64(len(c.Rows)); n < leastForLaws {
		// So few round trips tell neither the scatter nor whether the least of them is near the floor.
		least := math.Abs(lowerEdge(c.trips.sample(0, len(c.Rows), sampleSize))) / 2
		typical := median(numeric.Sample(len(c.Rows), sampleSize, func(i int) (float64, bool) { return math.Abs(c.slack(i)), !c.Rows[i].Bad }))
		noise = typical*typical*(0.5+4/n) + least*least*math.Pow(4, -n) + c.Rounding*n
		c.spread = math.Sqrt(noise)
	}
	noise = max(noise, c.scatter*c.scatter)
	c.precision = 0
	for i := range c.sites {
		slack := c.slack(i)
		precision := 1 / (2 * (noise + slack*slack))
		s := site{float32(precision), float32(precision * slack)}
		c.sites[i] = [2]site{s, s}
		c.precision += 2 * precision / float64(len(c.sites))
	}
}

// rawState returns a function that gives a first state for each row in turn.
func (c *chain) rawState() func(row int) state {
	var last state
	return func(row int) state {
		if r, s := &c.Rows[row], c.sites[row][Forward]; !r.Bad {
			last = state{vec{r.rawOffset(), 0}, vec{r.roundTrip()/2 - float64(s.pull/s.precision), 0}}
		}
		return last
	}
}
