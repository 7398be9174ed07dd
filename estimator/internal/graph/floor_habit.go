package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// floorHabit tells a floor that moves from queues that last. Both would pass for a walk,
// but round trips keep returning to the same floor when only queues come and go.
type floorHabit struct {
	walk       float64 // the rate of the floor's walk, if that is plain
	steadyRows int     // how many rows that walk hardly shows in
	drifts     bool    // the floor may walk
	queuesLast bool    // neighbouring delays are alike
}

// floorHabit compares the floors of pieces of each long route.
func (c *chain) floorHabit() floorHabit {
	const pieces, leastRows = 8, 10
	var moves, ranges, gaps, tails, lengths, memories []float64
	from := 0
	for i := 0; i <= len(c.changes); i++ {
		if i < len(c.changes) && (c.changes[i].path == samePath || c.changes[i].merit < 4*c.price()) {
			continue
		}
		_, to := c.stretch(i)
		var floors []float64
		for piece := 0; piece < pieces && to-from >= max(pieces*leastRows, len(c.Rows)/(4*pieces)); piece++ {
			start, end := from+piece*(to-from)/pieces, from+(piece+1)*(to-from)/pieces
			trips, run := c.trips.sample(start, end, routeWindow), c.trips.sample(start, min(to, start+routeWindow), routeWindow)
			if len(run) < leastRows {
				continue
			}
			floor := numeric.Quantile(trips, 0.02)
			if floors != nil {
				moves, lengths = append(moves, math.Abs(floor-floors[len(floors)-1])), append(lengths, c.Rows[end-1].Time-c.Rows[start].Time)
			}
			floors, gaps = append(floors, floor), append(gaps, numeric.Quantile(trips, 0.25)-floor)
			tails, memories = append(tails, numeric.Quantile(trips, 0.9)-floor), append(memories, sortAndRemember(run))
		}
		if floors != nil {
			ranges = append(ranges, numeric.Quantile(floors, 0.6)-numeric.Quantile(floors, 0.15))
		}
		from = to
	}
	memory := numeric.Median(memories)
	h := floorHabit{queuesLast: memory > 1.5}
	gap, move := numeric.Median(gaps), numeric.Median(moves)
	bursts := numeric.Quantile(gaps, 0.8) > 5*numeric.Quantile(gaps, 0.2) || numeric.Quantile(tails, 0.7) > 15*gap
	if bursts || c.congestedDelays > len(c.Rows)/5 {
		return h
	}
	// A walk makes neighbours alike. But the more alike they are, the less sure is a piece's floor.
	alike, chance := memory > 1.2, 0.5
	switch {
	case memory > 4:
		chance = 0.8
	case alike:
		chance = 0.3
	}
	h.drifts = numeric.Median(ranges) > chance*gap+c.Tick
	// A slow drift leaves neighbours unalike, but is plain where each piece has a full sample.
	if h.drifts && (alike && move > 0.3*gap+c.Tick || len(c.Rows) >= pieces*routeWindow && move > c.Tick) {
		// The round trip moves twice as far as d, and its median move is 0.67 standard deviations.
		h.walk = math.Pow(move/(2*0.67), 2) / max(c.Tick, numeric.Median(lengths))
		h.steadyRows = int(float64(len(c.Rows)/pieces) * math.Pow(min(1, gap/(8*move)), 2))
	}
	return h
}

// walks tells which walks may start.
type walks int

const (
	noWalk walks = iota
	offsetWalk
	bothWalks
)

// allowedWalks lets walks start only where the round trips show that they would not be following queues.
// Nothing vouches for a walk of θ alone, so that also waits until the changes are calm.
func (c *chain) allowedWalks(lawsFormed, calm bool) walks {
	if !lawsFormed {
		return noWalk
	}
	switch habit := c.floorHabit(); {
	case habit.drifts:
		return bothWalks
	case calm && !habit.queuesLast && c.spread > c.Tick:
		return offsetWalk
	}
	return noWalk
}
