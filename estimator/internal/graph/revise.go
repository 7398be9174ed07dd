package graph

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// leastStretch is the fewest rows that can show a change by statistics, rather than by its sheer size.
const leastStretch = 6

// candidate is a change that may be added, kept or dropped.
type candidate struct {
	Change
	reach int // for a new one, how many rows away its echoes may appear
	old   bool
}

// revise tests every link for a change, retests the known ones, and reports whether any came, went or changed kind.
// Paths are judged only if withPaths is set, since the starting sites say nothing about them.
func (c *chain) revise(withPaths bool) bool {
	var found []candidate
	var run candidate // the best of the present run of suspect links
	runStart, passed := 0, 0
	bar := 0.0
	if c.trials < mostTrials {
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
			found = append(found, c.retest(k, previous, &after, passed, withPaths))
			passed++
		} else if s := newSeam(past, &after, state{}); k == 0 || c.closing || s.simpleGain() < (c.price()+bar)/2 {
			endRun(n.first)
		} else if from, to := c.stretch(passed); n.first-from >= leastStretch && to-n.first >= leastStretch && !c.wasRefuted(n.first, c.end(k)) {
			least := bar
			if run.kind != (kind{}) {
				least = run.merit
			}
			if next := c.judge(&s, k, Change{Row: n.first}, from, to, withPaths, least); next.kind != (kind{}) {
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

const mostTrials, trialDiscount = 4, 7.0

// shortlist notes the changes that failed, and leaves at most one new change without merit, on trial.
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
func (c *chain) retest(k int, before message, after *message, i int, withPaths bool) candidate {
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
	if withPaths || change.path == samePath {
		result = c.judge(&s, k, *change, from, to, withPaths, 0)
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

// price is what a change must gain: it could have been at any row.
func (c *chain) price() float64 { return math.Log(float64(len(c.Rows))) + Price }

var Price = Tune("price", 6)

// kinds lists what a change can be, and what each must gain beyond the price.
var kinds = []struct {
	kind
	surcharge float64
}{
	{kind{step, samePath}, 0},
	{kind{turn, samePath}, 8},
	{kind{steady, bothAlike}, 0},
	{kind{steady, forwardOnly}, 0.5},
	{kind{steady, backwardOnly}, 0.5},
	{kind{steady, eachItsOwn}, 4},
	{kind{step, bothAlike}, 10},
	{kind{turn, bothAlike}, 18},
}

// judge gives ch, before knot k, the kind that best explains the seam, in the stretch of rows [from, to).
// It gives no kind that has less merit than least.
func (c *chain) judge(s *seam, k int, ch Change, from, to int, withPaths bool, least float64) candidate {
	trips := sync.OnceValue(func() contrast { return c.compareRoutes(from, ch.Row, to, routeWindow) })
	rerouted := sync.OnceValue(func() bool {
		if min(ch.Row-from, to-ch.Row) < 32 {
			return trips().evident(len(c.Rows)) // so few rows may be one queue
		}
		return trips().plausible() || trips().rise != 0 && trips().surprise() > 1 &&
			(c.compareOneWay(Forward, k, from, to, routeWindow/2).plausible() || c.compareOneWay(Backward, k, from, to, routeWindow/2).plausible())
	})
	oneWay := func(direction int) contrast { return c.compareOneWay(direction, k, from, to, 32) }
	// The sites hold only near the present estimate, so the rows themselves must agree.
	allowed := func(v verdict) bool {
		size, now := math.Abs(v.jump.clock.x), c.Rows[ch.Row].Time
		switch {
		case v.path == eachItsOwn && math.Abs(v.jump.path.y) > 1.5*math.Abs(v.jump.path.x):
			return false // floors that move in opposite directions are a step
		case v.clock == step && !ch.leap && size < 1.5*c.Tick:
			return false // a coarse clock's own tick
		case v.clock == turn && math.Abs(v.jump.clock.y)*min(now-c.Rows[from].Time, c.Rows[to-1].Time-now) < 4*c.Tick:
			return false
		case v.path != samePath:
			return rerouted()
		case !ch.leap && (oneWay(Forward).stayed(size) || oneWay(Backward).stayed(size)):
			return false // congestion in one direction biases the raw offsets
		default:
			return !trips().evident(len(c.Rows))
		}
	}
	best, merit := verdict{}, math.Inf(-1)
	worthwhile := func(gain float64) bool { return gain > merit && c.trust.discount(gain)-c.price() > least }
	for _, k := range kinds {
		if ch.leap && k.clock == steady || k.path != samePath && !withPaths {
			continue
		}
		if v := s.test(k.kind); worthwhile(v.gain-k.surcharge) && allowed(v) {
			best, merit = v, v.gain-k.surcharge
		}
	}
	if ch.leap && best.clock == steady {
		best = s.test(kind{step, samePath})
	}
	if best.clock == steady && best.path != samePath {
		// Where the offset is too unsure to tell which direction changed, as after a gap, do not pretend to.
		if open := s.test(kind{steady, eachItsOwn}); open.jump.path.x*open.jump.path.x < 16*open.variance[1] {
			best = open
		}
	}
	ch.kind, ch.Earliest, ch.Latest = best.kind, cmp.Or(ch.Earliest, ch.Row), cmp.Or(ch.Latest, ch.Row)
	ch.expect(best.jump, c.spread)
	if best.clock != steady {
		ch.offsetVariance = best.variance[0]
	}
	if best.path != samePath {
		ch.floorVariance = best.variance[len(clockDirections[best.clock])]
	}
	if ch.merit = c.trust.discount(max(0, merit)) - c.price(); ch.leap {
		ch.merit = math.Inf(1)
	}
	return candidate{Change: ch}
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
			routes = append(routes, route{from, to, numeric.Quantile(c.roundTrips(from, to, routeWindow), 0.05)})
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
