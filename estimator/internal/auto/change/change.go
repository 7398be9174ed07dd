// Package change proposes, scores and places the jumps of a log: clock steps, frequency steps and route changes.
package change

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Change is a jump of the state between two rows.
type Change struct {
	Row              int // the first row after it
	Earliest, Latest int // the rows that may be that first one
	Kind
	Origin Origin
	Size   smoother.State
	Gain   float64 // the log likelihood ratio, less the penalty for its kind and place

	OffsetVariance    float64 // of the offset's jump
	RoundTripVariance float64 // of the sum of the floors' jumps
	// Support is the log likelihood that is lost if the rows on one side join the other, by the laws themselves.
	Support float64
	// RivalVariance covers what the offset would be if a step were a route change, or the reverse, where the rows allow that.
	RivalVariance float64
}

// Origin tells how sure it is that a change is the clock's.
type Origin uint8

const (
	Inferred Origin = iota // the likelihood ratio found it
	Evident                // the raw offset jumps by more than the delays allow
	Slew                   // rows that fit neither side showed that the offset takes time to move
	Leap                   // it is one of the series' leaps, so it neither moves nor goes away
)

// kind returns what the rows themselves showed, and where. That pays no penalty for its place.
func (o Origin) kind() Kind {
	return [...]Kind{Evident: {Clock: PhaseStep}, Slew: {Clock: FrequencyStep}, Leap: {Clock: PhaseStep}}[o]
}

// Kind tells which parts of the state jump. The zero value is no change.
type Kind struct {
	Clock Clock
	Path  Path
}

// Clock is what happens to the clocks.
type Clock uint8

const (
	SameClock     Clock = iota
	PhaseStep           // the offset jumps
	FrequencyStep       // the skew jumps, and the offset may
)

// Path is what happens to the floors.
type Path uint8

const (
	SamePath Path = iota
	BothAlike
	ForwardOnly
	BackwardOnly
	EachItsOwn
)

const forward, backward = smoother.Floor, smoother.Floor + 1

var (
	clockAxes = [...][]smoother.State{
		PhaseStep:     {{smoother.Offset: 1}},
		FrequencyStep: {{smoother.Offset: 1}, {smoother.Skew: 1}},
	}
	// The first axis of each lengthens the round trip by 1.
	pathAxes = [...][]smoother.State{
		BothAlike:    {{forward: 0.5, backward: 0.5}},
		ForwardOnly:  {{forward: 1}},
		BackwardOnly: {{backward: 1}},
		EachItsOwn:   {{forward: 0.5, backward: 0.5}, {forward: 0.5, backward: -0.5}},
	}
)

// At returns a change that is surely at a row.
func At(row int, kind Kind, origin Origin, size smoother.State) Change {
	return Change{Row: row, Earliest: row, Latest: row, Kind: kind, Origin: origin, Size: size, Gain: math.Inf(1)}
}

// Jump returns a prior for the change that is wide enough not to bias it. scale is the size of a typical error.
func (c *Change) Jump(scale float64) (j smoother.Jump) {
	wide := func(size float64) float64 { return math.Pow(tuning.JumpWidth*(math.Abs(size)+scale), 2) }
	s := &c.Size
	if c.Clock != SameClock {
		j.Offset = wide(s[smoother.Offset])
	}
	if c.Clock == FrequencyStep {
		j.Skew = math.Pow(tuning.JumpWidth*s[smoother.Skew], 2)
	}
	switch c.Path {
	case BothAlike:
		j.Common = wide(s[forward])
	case ForwardOnly:
		j.Floors[0] = wide(s[forward])
	case BackwardOnly:
		j.Floors[1] = wide(s[backward])
	case EachItsOwn:
		// Where the rows cannot tell, the floors differ by about as much as they moved.
		own := 2 * (s[forward]*s[forward] + s[backward]*s[backward])
		j.Common, j.Floors = wide(s[forward]+s[backward]), [2]float64{own, own}
	}
	return j
}

// Moves tells whether a direction's floor jumps.
func (k Kind) Moves(direction int) bool {
	return k.Path == BothAlike || k.Path == EachItsOwn || k.Path == ForwardOnly+Path(direction)
}

func (c Change) String() string {
	clock := [...]string{"", "phase step ", "frequency step "}[c.Clock]
	path := [...]string{"", "route change ", "forward route change ", "backward route change ", "uneven route change "}[c.Path]
	return fmt.Sprintf("%s%sat row %d: offset %+.3g s, skew %+.2g, floors %+.3g s and %+.3g s, gain %.1f",
		clock, path, c.Row, c.Size[smoother.Offset], c.Size[smoother.Skew], c.Size[forward], c.Size[backward], c.Gain)
}

// List holds changes in order of their rows, at most one to a row.
type List []Change

// Stretch returns the rows between change i-1 and change i, of so many rows in all.
func (l List) Stretch(i, rows int) (from, to int) {
	if i > 0 {
		from = l[i-1].Row
	}
	if i < len(l) {
		return from, l[i].Row
	}
	return from, rows
}

// around returns the rows of the two stretches that change i parts.
func (l List) around(i, rows int) (from, to int) {
	from, _ = l.Stretch(i, rows)
	_, to = l.Stretch(i+1, rows)
	return from, to
}

// With returns a list that also has those of the others whose rows are free.
func (l List) With(others ...Change) List {
	all := slices.Concat(l, others)
	slices.SortStableFunc(all, func(a, b Change) int { return a.Row - b.Row })
	return slices.CompactFunc(all, func(a, b Change) bool { return a.Row == b.Row })
}

// Search returns the index of the first change at or after a row.
func (l List) Search(row int) int {
	i, _ := slices.BinarySearchFunc(l, row, func(c Change, row int) int { return c.Row - row })
	return i
}

// Weakest tells whether change i fails to pay its penalty, and by more than its neighbours.
// Two close changes can each make the other look needless, so only one should go at a time.
func (l List) Weakest(i int) bool {
	weaker := func(other int) bool {
		return other >= 0 && other < len(l) && l[other].Origin != Leap && l[other].Gain < l[i].Gain
	}
	return l[i].Gain < 0 && !weaker(i-1) && !weaker(i+1)
}

// CoverRivals widens a curve for the changes whose kind is in doubt. Either side of one may be the side that is out.
func (l List) CoverRivals(curve *smoother.Curve) {
	variance := 0.0
	for i := range l {
		variance += l[i].RivalVariance
	}
	for k := range curve.Points {
		curve.Points[k].Clock.Value += variance
	}
}

// besideSlew tells whether change i is so near an end of a slew that a step there would only be one of its rows.
func (l List) besideSlew(i int) bool {
	near := func(other int) bool {
		return other >= 0 && other < len(l) && l[other].Origin == Slew && max(l[other].Row-l[i].Row, l[i].Row-l[other].Row) < tuning.LeastSlew
	}
	return near(i-1) || near(i+1)
}
