package graph

import (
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
	strict   bool // admit only what is worth twice its price, as the laws are still rough
	admitNew bool // unset when too few rounds are left to test a new change
}

// A few changes may be admitted on trial with up to trialDiscount less than their price.
// In a long log, one change cannot inflate the wander enough to hide.
const mostTrials, trialDiscount = 4, 7.0

// revise tests every link for a change, retests the known ones, and reports whether any came, went or changed kind.
func (c *chain) revise(may revision) bool {
	s := scan{chain: c, may: may}
	if c.trials < mostTrials && !c.long() {
		s.least = -trialDiscount
	}
	if may.strict {
		s.least = c.price()
	}
	c.walk(s.visit)
	s.endRun(len(c.Rows))

	before := c.changes
	c.changes = choose(c.shortlist(s.found), c.spread)
	return !slices.EqualFunc(before, c.changes, func(a, b Change) bool { return a.Row == b.Row && a.kind == b.kind })
}

// scan is one pass of revise. A change makes a whole run of links suspect, of which it keeps the best.
type scan struct {
	*chain
	may   revision
	least float64 // merit of a new change

	found    []candidate
	best     Change // of the present run
	runStart int
	passed   int     // known changes
	previous message // all that the rows up to the last knot say about it
}

func (s *scan) visit(k int, past *message) {
	n := &s.knots[k]
	after := n.future
	after.absorb(&n.data)
	switch {
	case n.change != 0:
		s.endRun(n.first)
		s.found = append(s.found, candidate{Change: s.retest(k, &after), old: true})
		s.passed++
	case k > 0 && s.may.admitNew:
		s.test(k, past, &after)
	}
	s.previous = *past
	s.previous.absorb(&n.data)
}

func (s *scan) endRun(row int) {
	if s.best.kind != (kind{}) {
		s.found = append(s.found, candidate{Change: s.best, reach: 2*(row-s.runStart) + leastStretch})
	}
	s.best, s.runStart = Change{}, row
}

// test looks for a new change before knot k.
func (s *scan) test(k int, past, after *message) {
	row, seam := s.knots[k].first, newSeam(past, after, state{})
	if seam.simpleGain() < (s.price()+s.least)/2 {
		s.endRun(row)
		return
	}
	from, to := s.stretch(s.passed)
	if min(row-from, to-row) < leastStretch || s.wasRefuted(row, s.end(k)) {
		return
	}
	least := s.least
	if s.best.kind != (kind{}) {
		least = s.best.merit
	}
	w := witness{c: s.chain, change: Change{Row: row, Earliest: row, Latest: row}, knot: k, from: from, to: to}
	if ch := s.judge(&seam, &w, s.may.paths, least); ch.kind != (kind{}) {
		s.best = ch
	}
}

// retest judges the change before knot k as if it had not been allowed for.
func (s *scan) retest(k int, after *message) Change {
	known := *s.changeBefore(k)
	if known.path != samePath && !s.may.retype {
		known.merit = math.Inf(1)
		return known
	}
	l, before := s.plainLink(k, s.wander), s.previous
	jump := l.mismatch.scaled(-1)
	l.mismatch = state{}
	l.forward(&before)
	seam := newSeam(&before, after, jump)

	from, _ := s.stretch(s.passed)
	_, to := s.stretch(s.passed + 1)
	ch := s.judge(&seam, &witness{c: s.chain, change: known, knot: k, from: from, to: to}, s.may.paths, 0)
	if ch.merit > 0 {
		return ch
	}
	// Two close changes can each make the other look needless, so only one goes at a time.
	if s.wasRefuted(from, from+1) && known.Row-from < 4*leastStretch {
		known.merit = math.SmallestNonzeroFloat64
		return known
	}
	s.refute(known.Row)
	return ch
}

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
