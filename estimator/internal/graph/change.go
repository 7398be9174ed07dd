package graph

import (
	"math"
	"slices"
)

// Change is a jump of the state between two rows.
type Change struct {
	Row              int // the first row after it
	Earliest, Latest int // the rows that may be that first one
	kind
	leap  bool  // it is one of the series' leaps, so it neither moves nor goes away
	jump  state // in the directions that its kind allows
	width state // standard deviations of the jump before any row is seen

	merit   float64 // its gain in log likelihood, less its price
	sighted bool    // the delays alone showed a new route
	vetted  bool    // no wander explains it
	stepped bool    // θ jumps by more than a turn explains

	offsetVariance, floorVariance float64 // of the jump
}

// kind tells which parts of the state jump.
type kind struct {
	clock clockChange
	path  pathChange
}

type clockChange uint8

const (
	steady clockChange = iota
	step               // θ jumps
	turn               // s jumps, and θ may
)

type pathChange uint8

const (
	samePath pathChange = iota
	bothAlike
	forwardOnly
	backwardOnly
	eachItsOwn
)

var (
	clockDirections = [...][]state{step: {{clock: vec{1, 0}}}, turn: {{clock: vec{1, 0}}, {clock: vec{0, 1}}}}
	pathDirections  = [...][]state{
		bothAlike:    {{path: vec{1, 0}}},
		forwardOnly:  {{path: vec{1, 1}}},
		backwardOnly: {{path: vec{1, -1}}},
		eachItsOwn:   {{path: vec{1, 0}}, {path: vec{0, 1}}},
	}
)

// directions spans the jumps that k allows.
func (k kind) directions() []state {
	return append(append(make([]state, 0, 3), clockDirections[k.clock]...), pathDirections[k.path]...)
}

// expect sets the jump, and a prior wide enough not to bias it.
func (ch *Change) expect(jump state, spread float64) {
	ch.jump = jump
	ch.width = state{
		vec{100*spread + 10*math.Abs(jump.clock.x), min(mostSkew, 10*math.Abs(jump.clock.y))},
		vec{100*spread + 10*math.Abs(jump.path.x), 0.7*math.Abs(jump.path.x) + 2*math.Abs(jump.path.y)},
	}
}

// add takes in changes that were found without the messages.
func (c *chain) add(changes []Change) {
	for i := range changes {
		ch := &changes[i]
		ch.Earliest, ch.Latest, ch.merit = ch.Row, ch.Row, math.Inf(1)
		ch.sighted = ch.path != samePath
		ch.expect(ch.jump, c.spread)
	}
	if changes != nil {
		changes = append(changes, c.changes...)
		slices.SortStableFunc(changes, func(a, b Change) int { return a.Row - b.Row })
		c.changes = merge(changes, c.spread)
	}
}

// differingRows returns, in order, the rows of the changes that are in only one of two lists.
func differingRows(a, b []Change) (rows []int) {
	type identity struct {
		row  int
		kind kind
	}
	count := map[identity]int{}
	for _, ch := range slices.Concat(a, b) {
		count[identity{ch.Row, ch.kind}]++
	}
	for id, n := range count {
		if n == 1 {
			rows = append(rows, id.row)
		}
	}
	slices.Sort(rows)
	return rows
}

// merge makes one change of neighbours that are one event.
func merge(changes []Change, spread float64) []Change {
	var merged []Change
	for _, ch := range changes {
		if last := len(merged) - 1; last >= 0 {
			if encloseSpike(merged[last], ch) {
				merged = merged[:last]
				continue
			}
			if both, ok := combine(merged[last], ch); ok {
				merged, ch = merged[:last], both
				ch.expect(ch.jump, spread)
			}
		}
		merged = append(merged, ch)
	}
	return merged
}

// encloseSpike tells whether two steps only enclose a few wrong stamps.
func encloseSpike(a, b Change) bool {
	return a.path == samePath && b.path == samePath && !a.leap && !b.leap && b.Row-a.Row < leastStretch &&
		math.Abs(a.jump.clock.x+b.jump.clock.x) < math.Abs(a.jump.clock.x)/4
}

// combine joins two changes at the same row, or a route change and a nearby step that is
// only its echo: where one direction is congested, the other's new floor looks like a step.
func combine(a, b Change) (both Change, ok bool) {
	if a.path != samePath {
		a, b = b, a
	}
	echo := a.kind == kind{step, samePath} && !a.leap && b.clock == steady && math.Abs(a.jump.clock.x) < 2.5*math.Abs(b.jump.path.x)
	switch {
	case echo && max(a.Row-b.Row, b.Row-a.Row) < nearby:
		b.path = eachItsOwn
		return b, true
	case a.Row != b.Row:
		return both, false
	case a.path != samePath:
		a.path = eachItsOwn
	case b.path != samePath:
		a.path = bothAlike
	}
	a.leap, a.sighted, a.jump = a.leap || b.leap, a.sighted || b.sighted, a.jump.plus(b.jump)
	return a, true
}

// loosen lets the state jump across l.
func (ch *Change) loosen(l *link) {
	w := ch.width
	// A clock's jump can dwarf the noise, so its prior is centred on the present estimate.
	if ch.clock >= step {
		l.mismatch.clock.x = 0
		l.clock.xx += w.clock.x*w.clock.x + 100*l.clock.xx
	}
	if ch.clock == turn {
		l.mismatch.clock.y = 0
		l.clock.yy += w.clock.y * w.clock.y
	}
	for _, direction := range pathDirections[ch.path] {
		v, width := direction.path, w.path.x
		if v.x == 0 {
			width = w.path.y
		}
		l.path = l.path.plus(symmetric(v.x*v.x, v.x*v.y, v.y*v.y).scaled(width * width))
	}
}
