package graph

import (
	"cmp"
	"slices"
)

// beyondDoubt is the merit, in prices, at which no wander could explain a change.
const beyondDoubt = 25

// dropRivalled drops the weakest change that more wander would explain as well, and reports whether there was one.
// The test of a single change cannot see that, as it takes the wander as known.
func (c *chain) dropRivalled(tune func() float64) bool {
	const mostDoubtful, placePrice = 4, 4
	if len(c.knots) > pieces*pieceKnots {
		return false // the evidence reads only pieces
	}
	var doubtful []int
	for k := range c.knots {
		if ch := c.changeBefore(k); ch != nil && !ch.leap && !ch.vetted && ch.merit < beyondDoubt*c.price() {
			doubtful = append(doubtful, k)
		}
	}
	if len(doubtful) == 0 {
		return false
	}
	slices.SortStableFunc(doubtful, func(a, b int) int { return cmp.Compare(c.changeBefore(a).merit, c.changeBefore(b).merit) })
	doubtful = doubtful[:min(len(doubtful), mostDoubtful)]
	with := tune()
	wander := c.wander
	for _, k := range doubtful {
		ch, index := c.changeBefore(k), c.knots[k].change
		c.knots[k].change = 0
		// The evidence already charges for the change's size, but not for its place.
		if tune() > with-placePrice {
			c.refute(ch.Row)
			c.changes = slices.DeleteFunc(slices.Clone(c.changes), func(other Change) bool { return other.Row == ch.Row })
			return true
		}
		c.knots[k].change, c.wander, ch.vetted = index, wander, true
	}
	return false
}
