package graph

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// hop is the move of the raw offset from one usable row to the next.
type hop struct {
	to              int
	dt, move, slack float64
}

// evidentSteps returns the jumps of the raw offset that neither queues nor the nearby drift
// explain. They must be out of the way before the wander is measured, or they would pass for it.
// Rows that jump out and straight back are marked bad instead.
// It also returns how far raw offsets usually scatter beyond their slack.
func (c *chain) evidentSteps(slack slacks) (steps []Change, scatter float64) {
	f := stepFinder{chain: c, slack: slack}
	if f.run(); f.foundSpikes {
		f = stepFinder{chain: c, slack: slack}
		f.run()
	}
	return f.steps, max(0, numeric.Median(f.scatters))
}

// neighbourHops is how many hops are judged together. The last group may have up to twice as many.
const neighbourHops = 32

type stepFinder struct {
	*chain
	slack       slacks
	steps       []Change
	scatters    []float64 // from a sample of the searches
	foundSpikes bool
	searches    int
	scratch     [2 * neighbourHops]float64
}

func (f *stepFinder) run() {
	c, slack, hops := f.chain, f.slack, make([]hop, 0, 2*neighbourHops)
	previous, leaps := -1, c.Leaps
	for i := range c.Rows {
		if len(leaps) > 0 && leaps[0] == i {
			previous, leaps = -1, leaps[1:]
		}
		r := &c.Rows[i]
		if r.Bad {
			continue
		}
		if previous >= 0 {
			p := &c.Rows[previous]
			dt := numeric.AtLeast(c.Tick, r.Middle()-p.Middle())
			hops = append(hops, hop{i, dt, r.RawOffset() - p.RawOffset(), slack.size(i) + slack.size(previous)})
		}
		if previous = i; len(hops) >= neighbourHops && len(c.Rows)-i > neighbourHops {
			f.search(hops)
			hops = hops[:0]
		}
	}
	f.search(hops)
}

// search judges neighbouring hops against each other.
func (f *stepFinder) search(hops []hop) {
	f.pace.work(len(hops))
	drift := f.middle(hops, func(h *hop) float64 { return h.move / h.dt })
	if f.searches++; f.searches%(1+len(f.Rows)/(4*sampleSize)) == 0 {
		f.scatters = append(f.scatters, f.middle(hops, func(h *hop) float64 { return math.Abs(h.move-drift*h.dt) - h.slack }))
	}
	leastAllowed := 2*f.spread + 2*f.Tick
	standsOut := func(h hop) bool { return math.Abs(h.move-drift*h.dt) > h.slack+leastAllowed }
	if len(hops) < leastStretch || !slices.ContainsFunc(hops, standsOut) {
		return
	}
	driftScatter := f.middle(hops, func(h *hop) float64 { return math.Abs(h.move/h.dt - drift) })
	scatter := f.middle(hops, func(h *hop) float64 { return math.Abs(h.move - drift*h.dt) })
	for _, h := range hops {
		h.move -= drift * h.dt
		allowed := leastAllowed + 10*numeric.AtLeast(scatter, driftScatter*h.dt)
		switch {
		case math.Abs(h.move) <= h.slack+allowed:
		case f.isSpike(h.to, drift, allowed):
			f.Rows[h.to].Bad, f.foundSpikes = true, true
		default:
			f.steps = append(f.steps, Change{Row: h.to, kind: kind{clock: step}, jump: state{clock: vec{x: h.move}}})
		}
	}
}

// isSpike tells whether a row's raw offset lies far to one side of most of its neighbours', before and after.
func (f *stepFinder) isSpike(row int, drift, allowed float64) bool {
	const neighbours = 5
	r := &f.Rows[row]
	side := func(direction int) int {
		votes, seen := 0, 0
		for i := row + direction; seen < neighbours && i >= 0 && i < len(f.Rows); i += direction {
			if other := &f.Rows[i]; !other.Bad {
				seen++
				apart := r.RawOffset() - other.RawOffset() - drift*(r.Middle()-other.Middle())
				if math.Abs(apart) > allowed+f.slack.size(row)+f.slack.size(i) {
					votes += int(math.Copysign(1, apart))
				}
			}
		}
		return 2 * votes / (seen + 1) // ±1 for a majority
	}
	return side(-1)*side(+1) > 0
}

func (f *stepFinder) middle(hops []hop, of func(*hop) float64) float64 {
	values := f.scratch[:len(hops)]
	for i := range hops {
		values[i] = of(&hops[i])
	}
	return numeric.Quantile(values, 0.5)
}
