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
	routes := c.trips.withShifts(c.firstRoutes(), 0, len(c.Rows), leastShiftBlocks, c.pace)
	slack := c.measureSlack(routeRows(routes))
	steps, scatter := c.evidentSteps(slack)
	c.seedChanges(steps, routes)
	c.markCongestion(slack)
	habit := c.floorHabit()
	if habit.walk > 0 {
		slack = c.measureSlack(everyFewRows(routeRows(routes), max(16, habit.steadyRows), len(c.Rows)))
	}
	c.chooseSymmetric()
	c.weighRawOffsets(slack, scatter)

	rowsPerKnot := min(1+len(c.Rows)/2048, mostRowsPerKnot/2)
	c.lay(rowsPerKnot, c.rawState(slack))
	c.startWander(habit.walk)
	c.smooth()
	if len(c.Rows) >= leastForLaws {
		c.startSteps(rowsPerKnot)
	}
}

func (c *chain) startWander(floorWalk float64) {
	c.wander = Wander{Floor: floorWalk}
	if evidence := c.searchSkewWander(); floorWalk > 0 {
		// If each direction's floor walks by itself, so does the offset.
		without := c.wander
		if c.wander.Offset = floorWalk; c.searchSkewWander() < evidence-c.price() {
			c.wander = without
		}
	}
}

// startSteps finds the steps that the raw offsets show, and the wander that is left without them.
func (c *chain) startSteps(rowsPerKnot int) {
	const mostRounds = 10
	for range mostRounds {
		if !c.revise(revision{admitNew: true}) {
			if c.relayWith(rowsPerKnot); !c.dropRivalled(c.searchSkewWander) {
				break
			}
		}
		c.relayWith(rowsPerKnot)
		c.searchSkewWander()
		c.smooth()
	}
	c.smooth()
	// The laws may show what these sites cannot.
	c.refuted, c.trials = nil, 0
	for i := range c.changes {
		c.changes[i].vetted = false
	}
}

// slacks holds half the excess of each row's round trip over the floor.
type slacks []float32

func (s slacks) size(row int) float64 { return math.Abs(float64(s[row])) }

// measureSlack returns the slacks for a floor that may jump at the cuts, and sets c.spread.
func (c *chain) measureSlack(cuts []int) slacks {
	slack, from := make(slacks, len(c.Rows)), 0
	for _, to := range append(cuts, len(c.Rows)) {
		floor := lowerEdge(c.trips.sample(from, to, sampleSize))
		for i := from; i < to; i++ {
			slack[i] = float32((c.Rows[i].RoundTrip() - floor) / 2)
		}
		from = to
	}
	sizes := c.sampleSlack(slack)
	c.spread = numeric.Quantile(sizes, min(0.5, 0.08+4/float64(len(sizes)))) + math.Sqrt(c.Rounding)
	return slack
}

func (c *chain) sampleSlack(slack slacks) []float64 {
	return numeric.Sample(len(c.Rows), sampleSize, func(i int) (float64, bool) { return slack.size(i), !c.Rows[i].Bad })
}

func routeRows(routes []rerouting) (rows []int) {
	for _, r := range routes {
		rows = append(rows, r.row)
	}
	return rows
}

// everyFewRows adds cuts so close that a walking floor hardly moves between them.
func everyFewRows(cuts []int, few, rows int) []int {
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
func (c *chain) seedChanges(steps []Change, routes []rerouting) {
	changes := steps
	for _, row := range c.Leaps {
		changes = append(changes, Change{Row: row, kind: kind{clock: step}, leap: true})
	}
	for _, r := range routes {
		changes = append(changes, Change{Row: r.row, kind: kind{path: eachItsOwn}, jump: state{path: vec{x: r.rise / 2}}})
	}
	c.add(changes)
}

// weighRawOffsets sets sites that put both delays of a row half its excess above their floors.
func (c *chain) weighRawOffsets(slack slacks, scatter float64) {
	noise := c.spread * c.spread / 2
	if n := float64(len(c.Rows)); n < leastForLaws {
		// So few round trips tell neither the scatter nor whether the least of them is near the floor.
		least := math.Abs(lowerEdge(c.trips.sample(0, len(c.Rows), sampleSize))) / 2
		typical := numeric.Median(c.sampleSlack(slack))
		noise = typical*typical*(0.5+4/n) + least*least*math.Pow(4, -n) + c.Rounding*n
		c.spread = math.Sqrt(noise)
	}
	noise = max(noise, scatter*scatter)
	c.precision = 0
	for i := range c.sites {
		excess := float64(slack[i])
		precision := 1 / (2 * (noise + excess*excess))
		if c.Rows[i].Congested != [2]bool{} {
			precision /= 100 // such rows are all out the same way
		}
		s := site{float32(precision), float32(precision * excess)}
		c.sites[i] = [2]site{s, s}
		c.precision += 2 * precision / float64(len(c.sites))
	}
}

// rawState returns a function that gives a first state for each row in turn.
func (c *chain) rawState(slack slacks) func(row int) state {
	var last state
	return func(row int) state {
		if r := &c.Rows[row]; !r.Bad {
			last = state{vec{r.RawOffset(), 0}, vec{r.RoundTrip()/2 - float64(slack[row]), 0}}
		}
		return last
	}
}
