package graph

import "sort"

const (
	mostKnots       = 3 << 17
	mostRowsPerKnot = 64
	// knotCoarseness is the most wander within a knot, as a share of the variance that its rows leave.
	knotCoarseness = 0.004
)

// relay places new knots for the present changes and wander.
func (c *chain) relay() { c.relayWith(min(mostRowsPerKnot, 1+len(c.Rows)/64)) }

func (c *chain) relayWith(rowsPerKnot int) {
	old := c.curve()
	c.lay(rowsPerKnot, func(row int) state { return old.atRow(row).state })
}

// lay places new knots of at most most rows, starts them at estimate, and gathers their sites.
func (c *chain) lay(most int, estimate func(row int) state) {
	firsts := c.partition(most)
	c.knots, c.laid = resized(c.knots, len(firsts)-1), c.changes
	passed := 0
	for k := range c.knots {
		n, first, middle := &c.knots[k], int(firsts[k]), int(firsts[k]+firsts[k+1]-1)/2
		n.Knot, n.change = Knot{first: first, time: c.Rows[middle].Time, state: estimate(middle)}, 0
		if passed < len(c.laid) && c.laid[passed].Row == first {
			passed++
			n.change = passed
		}
		c.pace.work(knotCost)
	}
	for k := range c.knots {
		c.gather(k)
		c.pace.work(c.end(k) - c.knots[k].first)
	}
}

// partition returns the first row of each knot, and then the number of rows.
func (c *chain) partition(most int) []int32 {
	least := (len(c.Rows) + mostKnots - 1) / mostKnots
	firsts := make([]int32, 0, len(c.knots)+1)
	for i := 0; i <= len(c.changes); i++ {
		from, to := c.stretch(i)
		for first := from; first < to; {
			firsts = append(firsts, int32(first))
			// A stretch's end rows are knots of their own, so that no estimate reaches across a change.
			if first == from || first+1 >= to-1 {
				first++
			} else {
				first = c.sharingEnd(first, min(first+least, to-1), min(first+max(least, most), to-1))
			}
			c.pace.work(1)
		}
	}
	return append(firsts, int32(len(c.Rows)))
}

// sharingEnd returns the end of the longest run of rows from first that can share a knot, within the given ends.
func (c *chain) sharingEnd(first, earliest, latest int) int {
	tooFar := func(last int) bool {
		half := (c.Rows[last].Time - c.Rows[first].Time) / 2
		noise := c.wander.clockNoise(half).xx + c.wander.Floor*half
		return !(noise*c.precision*float64(last-first+1) < knotCoarseness)
	}
	if !tooFar(latest - 1) {
		return latest
	}
	return earliest + sort.Search(latest-earliest, func(more int) bool { return tooFar(earliest + more) })
}
