package graph

import (
	"cmp"
	"math"
	"slices"
)

// leastStretch is the fewest rows that can show a change by statistics, rather than by its sheer size.
const leastStretch = 6

// candidate is a change that may be added, kept or dropped.
type candidate struct {
	Change
	reach int // for a new one, how many rows away its echoes may appear
	old   bool
}

// revision tells what revise may do.
type revision struct {
	paths    bool // judge changes of the path, about which the starting sites say nothing
	retype   bool // judge the known changes of the path too, which takes sites that have settled
	admitNew bool // unset when too few rounds are left to test a new change
}

// revise tests every link for a change, retests the known ones, and reports whether any came, went or changed kind.
func (c *chain) revise(may revision) bool {
	var found []candidate
	var run candidate // the best of the present run of suspect links
	runStart, passed := 0, 0
	bar := 0.0
	if c.trials < mostTrials && len(c.Rows) <= mostRowsForTrials {
		bar = -trialDiscount
	}
	endRun := func(row int) {
		if run.kind != (kind{}) {
			run.reach = 2*(row-runStart) + leastStretch
			found = append(found, run)
		}
		run, runStart = candidate{}, row
	}
	var previous message // all that the rows up to the last knot say about it
	c.walk(func(k int, past *message) {
		n := &c.knots[k]
		after := n.future
		after.absorb(&n.data)
		if n.change != nil {
			endRun(n.first)
			found = append(found, c.retest(k, previous, &after, passed, may))
			passed++
		} else if s := newSeam(past, &after, state{}); k == 0 || !may.admitNew || s.simpleGain() < (c.price()+bar)/2 {
			endRun(n.first)
		} else if from, to := c.stretch(passed); n.first-from >= leastStretch && to-n.first >= leastStretch && !c.wasRefuted(n.first, c.end(k)) {
			least := bar
			if run.kind != (kind{}) {
				least = run.merit
			}
			if next := c.judge(&s, k, Change{Row: n.first}, from, to, may.paths, least); next.kind != (kind{}) {
				run = next
			}
		}
		previous = *past
		previous.absorb(&n.data)
	})
	endRun(len(c.Rows))

	before := c.changes
	c.changes = choose(c.shortlist(found), c.spread)
	return !slices.EqualFunc(before, c.changes, func(a, b Change) bool { return a.Row == b.Row && a.kind == b.kind })
}

// A few changes may be admitted on trial with up to trialDiscount less than their price.
// In a long log, one change cannot inflate the wander enough to hide.
const mostTrials, trialDiscount, mostRowsForTrials = 4, 7.0, 1 << 15

// shortlist leaves at most one new change without merit, on trial.
// An unnoticed change inflates the wander, which then hides it, so it shows its worth only once allowed for.
func (c *chain) shortlist(found []candidate) []candidate {
	best := -1
	for i, next := range found {
		if !next.old && (best < 0 || next.merit > found[best].merit) {
			best = i
		}
	}
	var kept []candidate
	for i, next := range found {
		if next.old || next.merit > 0 || i == best {
			kept = append(kept, next)
		}
	}
	if best >= 0 && !(found[best].merit > 0) {
		c.trials++
	}
	return kept
}

// retest judges the change before knot k, which is number i, as if it had not been allowed for.
func (c *chain) retest(k int, before message, after *message, i int, may revision) candidate {
	n := &c.knots[k]
	change := n.change
	n.change = nil
	l := c.link(k, c.wander)
	n.change = change
	present := l.mismatch.scaled(-1)
	l.mismatch = state{}
	l.forward(&before)
	s := newSeam(&before, after, present)

	from, _ := c.stretch(i)
	_, to := c.stretch(i + 1)
	result := candidate{Change: *change}
	result.merit = math.Inf(1)
	if may.retype || change.path == samePath {
		result = c.judge(&s, k, *change, from, to, may.paths, 0)
	}
	result.old = true
	if !(result.merit > 0) {
		// Two close changes can each make the other look needless, so only one goes at a time.
		if c.wasRefuted(from, from+1) && change.Row-from < 4*leastStretch {
			result.Change = *change
			result.merit = math.SmallestNonzeroFloat64
		} else {
			c.refute(change.Row)
		}
	}
	return result
}

// choose keeps the old changes that still have merit, and the new ones that are no echo of a stronger one.
func choose(found []candidate, spread float64) []Change {
	var kept []candidate
	for _, next := range found {
		if next.old && !(next.merit > 0) {
			continue
		}
		if last := len(kept) - 1; last >= 0 && !next.old && !kept[last].old &&
			next.Row-kept[last].Row < max(next.reach, kept[last].reach) {
			if next.merit > kept[last].merit {
				kept[last] = next
			}
			continue
		}
		kept = append(kept, next)
	}
	changes := make([]Change, len(kept))
	for i := range kept {
		changes[i] = kept[i].Change
	}
	return merge(changes, spread)
}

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
		if ch := c.knots[k].change; ch != nil && !ch.leap && !ch.vetted && ch.merit < beyondDoubt*c.price() {
			doubtful = append(doubtful, k)
		}
	}
	if len(doubtful) == 0 {
		return false
	}
	slices.SortStableFunc(doubtful, func(a, b int) int { return cmp.Compare(c.knots[a].change.merit, c.knots[b].change.merit) })
	doubtful = doubtful[:min(len(doubtful), mostDoubtful)]
	with := tune()
	wander := c.wander
	for _, k := range doubtful {
		ch := c.knots[k].change
		c.knots[k].change = nil
		// The evidence already charges for the change's size, but not for its place.
		if tune() > with-placePrice {
			c.refute(ch.Row)
			c.changes = slices.DeleteFunc(slices.Clone(c.changes), func(other Change) bool { return other.Row == ch.Row })
			return true
		}
		c.knots[k].change, c.wander, ch.vetted = ch, wander, true
	}
	return false
}
