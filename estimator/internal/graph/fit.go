package graph

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
)

// leastForLaws is the fewest rows from which delay laws can be learnt.
const leastForLaws = 12

// errDiverged means that the rows span more orders of magnitude than floats can sum.
var errDiverged = errors.New("the fit diverged")

// Fit estimates the state throughout s, and marks the rows that it finds wrongly stamped.
// It calls progress, if not nil, with the share done. It fails only when ctx ends.
func Fit(ctx context.Context, s *Series, progress func(done float64)) (*Result, error) {
	const usualVisits = 28 // of each row
	c := &chain{
		Series: s,
		trips:  &signal{Series: s, delay: func(row int) float64 { return s.Rows[row].RoundTrip() }},
		sites:  make([][2]site, len(s.Rows)),
		trust:  fullTrust,
		pace:   &pace{ctx: ctx, report: progress, expected: usualVisits * float64(len(s.Rows))},
	}
	result, err := c.fit()
	if err == errDiverged {
		return c.rawResult(), nil
	}
	return result, err
}

func (c *chain) fit() (result *Result, err error) {
	defer recoverAbort(&err)
	c.pace.check()
	c.start()
	if len(c.trips.sample(0, len(c.Rows), sampleSize)) < leastForLaws {
		return c.result(c.guessedLaws(), Started), nil
	}
	return c.finish(c.refine()), nil
}

// refine learns the laws, the sites, the changes and the wander in turn, until they agree.
func (c *chain) refine() *delay.Model {
	// An edge cannot be shown to be much sharper than the estimate that it was measured against.
	const leastSoftness = 0.1
	mostRounds, settled := 14, 0.2 // the latter is a mean square move of θ, in variances
	if c.long() {
		mostRounds, settled = 6, 0.5 // among so many rows, something is always still moving
	}
	var model *delay.Model
	effort, sweeps := delay.Sketch, plainSweeps
	if len(c.Rows) > mostRowsForPlainStart {
		sweeps = gentleSweeps
	}
	c.relay()
	for round := 0; ; round++ {
		samples, blur := c.residuals()
		model = delay.Learn(samples, c.Rounding+leastSoftness*blur, model, effort)
		c.sweepWith(model, blur, sweeps)
		moved := c.smooth()

		wander := c.wander
		changed := c.reconsiderChanges(round, round < mostRounds-2)
		c.relay()
		c.tuneWander(c.allowedWalks(round > 0, !changed))
		moved += c.smooth()
		changed = changed || !c.wander.near(wander)
		effort = nextEffort(round, moved)
		if round < 4 && c.levelStretches() {
			c.relay()
			changed, moved, effort = true, moved+c.smooth(), delay.Rethink
		}

		if round > 0 && !changed && moved < settled || round+1 == mostRounds {
			c.sweep()
			c.smooth()
			return model
		}
		if sweeps = plainSweeps; c.long() && moved < settled {
			sweeps = plainSweeps[:1] // only the changes are still moving
		}
	}
}

// A round's sweeps are listed by how much each softens the laws, in blurs. Many rows pin the estimate
// down so fast that, under sharp laws from the first, it would stick wherever the start had left it.
var plainSweeps, gentleSweeps = []float64{0, 0, 0}, []float64{3, 1, 0.3, 0}

const mostRowsForPlainStart = 1 << 13

func (c *chain) sweepWith(model *delay.Model, blur float64, softenings []float64) {
	c.laws = model.Laws
	for i, softening := range softenings {
		if i == 0 || softening != softenings[i-1] {
			c.tables = model.Tables(softening * blur)
		}
		c.sweep()
	}
}

// long tells whether passes over the rows cost much more than learning the laws.
func (c *chain) long() bool { return len(c.Rows) > 1<<15 }

// nextEffort spends most on the laws after the estimate has moved most.
func nextEffort(round int, moved float64) delay.Effort {
	switch {
	case round == 0 || round == 2 && moved > 1:
		return delay.Rethink
	case round < 6 && moved > 1:
		return delay.Improve
	default:
		return delay.Refit
	}
}

// reconsiderChanges moves, drops and adds changes, and reports whether it did. Each new set is settled
// at once: a law learnt from rows that sit on the wrong floor would make room for them there.
func (c *chain) reconsiderChanges(round int, admitNew bool) (changed bool) {
	before := slices.Clone(c.changes)
	adopt := func(differ bool) {
		if differ {
			changed = true
			c.settleAround(differingRows(before, c.changes))
			before = slices.Clone(c.changes)
		}
	}
	adopt(c.locate())
	adopt(round == 1 && c.addOneWayRoutes())
	adopt(c.revise(revision{paths: true, strict: round == 0 && c.long(), retype: round > 0, admitNew: admitNew && !c.criesWolf()}))
	if !changed {
		allowed := sync.OnceValue(func() walks { return c.allowedWalks(round > 0, true) })
		adopt(c.dropRivalled(func() float64 { return c.tuneWander(allowed()) }))
	}
	return changed
}

// settleAround fits the sites to changes that came or went at some rows.
// In a long log, only those nearby can have moved much.
func (c *chain) settleAround(rows []int) {
	const reach = 1 << 12
	near := func(k int) bool {
		i, _ := slices.BinarySearch(rows, c.knots[k].first-reach)
		return !c.long() || i < len(rows) && rows[i] < c.end(k)+reach
	}
	c.stiffen(near)
	c.chooseSymmetric()
	c.relay()
	for range 5 {
		if c.long() {
			c.refitSites(near)
		} else {
			c.sweep()
		}
	}
	c.smooth()
}
