package graph

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// leastForLaws is the fewest rows from which delay laws can be learnt.
const leastForLaws = 12

// Fit estimates the state throughout s, and marks the rows that it finds wrongly stamped.
// It calls progress, if not nil, with the share done.
func Fit(ctx context.Context, s *Series, progress func(done float64)) (result *Result, err error) {
	const expectedVisits = 45
	defer recoverCancel(&err)
	c := &chain{Series: s, trust: fullTrust, sites: make([][2]site, len(s.Rows))}
	c.pace = &pace{ctx: ctx, report: progress, expected: expectedVisits * float64(len(s.Rows))}
	c.pace.check()
	c.start()
	if len(s.roundTrips(0, len(s.Rows), sampleSize)) < leastForLaws {
		law := delay.Law{Jitter: s.Rounding, Parts: []delay.Part{{Kind: delay.Exponential, Weight: 1, Scale: 2 * c.spread}}}
		return c.result([2]delay.Law{law, law}), nil
	}
	return c.finish(c.refine()), nil
}

var (
	soft   = Tune("soft", 0.1)
	sweeps = int(Tune("sweeps", 3))
	settle = Tune("settle", 0.1)
)

// refine learns the laws, the sites, the wander and the changes in turn, until they agree.
// Laws learnt from a rough estimate are blurred, so the fit sharpens gradually and is not caught on a false edge.
func (c *chain) refine() *delay.Model {
	const leastRounds, mostRounds = 3, 14
	var model *delay.Model
	effort := delay.Sketch
	c.relay()
	for round := 0; ; round++ {
		samples, blur := c.residuals()
		model = delay.Learn(samples, c.Rounding+soft*blur, model, effort)
		tables := [2]*delay.Table{delay.NewTable(&model.Laws[Forward], blur), delay.NewTable(&model.Laws[Backward], blur)}
		for range sweeps {
			c.sweep(tables)
		}
		moved := c.smooth()
		before := c.wander
		c.closing = round >= mostRounds-3
		changed := c.locate(&model.Laws)
		if changed {
			c.chooseSymmetric()
			c.relay()
			c.sweep(tables)
			c.sweep(tables)
			c.smooth()
		}
		changed = c.revise(true) || changed
		c.settled = round >= 1 && !changed
		c.chooseSymmetric()
		c.relay()
		moved += c.smooth()
		if !changed && c.dropRivalled(c.tuneWander) {
			changed = true
			c.chooseSymmetric()
			c.relay()
		}
		c.tuneWander()
		moved += c.smooth()
		changed = changed || !c.wander.near(before)
		switch {
		case round == 0 || round == 2 && moved > 1:
			effort = delay.Rethink
		case moved > 1 && round < 6:
			effort = delay.Improve
		default:
			effort = delay.Refit
		}
		if Debug {
			fmt.Printf("round %d knots %d moved %.2f wander %.2g blur %.3g trust %.2f evals %d\n", round, len(c.knots), moved, c.wander, math.Sqrt(blur), c.trust, delay.Evals)
			for _, l := range model.Laws {
				fmt.Printf("   floor %.3g sd %.3g %v\n", l.Floor, math.Sqrt(l.Jitter), parts(l))
			}
			for _, ch := range c.changes[:min(len(c.changes), 10)] {
				fmt.Printf("   change %d %v %.3g merit %.1f vet %v\n", ch.Row, ch.kind, ch.jump, ch.merit, ch.vetted)
			}
		}
		if round+1 >= leastRounds && !changed && moved < settle || round+1 == mostRounds {
			for range sweeps {
				c.sweep(tables)
			}
			c.smooth()
			return model
		}
	}
}

func (w Wander) near(v Wander) bool {
	near := func(a, b float64) bool { return a <= 2*b && b <= 2*a }
	return near(w.Skew, v.Skew) && near(w.Offset, v.Offset) && near(w.Floor, v.Floor)
}

// median returns the middle of xs, and leaves them in order.
func median(xs []float64) float64 { return numeric.Median(slices.Clone(xs)) }

func parts(l delay.Law) (s string) {
	for _, p := range l.Parts {
		s += fmt.Sprintf(" %c[%.2g %.2g %.2g]", "AXGUHSLE"[p.Kind], p.Weight, p.Scale, p.Shift)
	}
	return s
}
