// Package ep sharpens a first estimate by expectation propagation (Minka, 2001).
//
// Each delay's law is replaced by a Gaussian site, fitted so that it moves the estimate as the
// law would. The laws, the sites and the model's rates are learnt in turn until they agree.
//
// A floor's swing counts as waiting here, so that its law ends at the lowest level. Such
// waits stay alike for long, and each is weighted by how little it adds to its neighbours.
package ep

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/dynamics"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Start is the estimate that a fit begins from.
type Start struct {
	Curve     *smoother.Curve
	Changes   change.List
	Precision [2]float64 // of one delay, by direction
	BlockRows int        // the detail in which the curve shows the swings
}

// Fit is the estimate, with the laws that it rests on.
type Fit struct {
	Changes   change.List
	Chain     smoother.Chain
	Curve     smoother.Curve
	Laws      *delay.Model // of the delays above the chain's floors
	Samples   [2]delay.Sample
	Converged bool
	// Widening is the factor by which the curve's variances must grow to hold as often as they claim.
	Widening float64

	graph
}

// Run fits a series of at least [tuning.LeastRowsForLaws] good rows, in at most so many rounds.
func Run(s *series.Series, start Start, mostRounds int, j *job.Job) *Fit {
	f := &Fit{Changes: start.Changes, Chain: smoother.Chain{Model: start.Curve.Model, Job: j}}
	swings := f.Chain.Model.Moves(series.Forward) || f.Chain.Model.Moves(series.Backward)
	f.Chain.Model.Swings = [2]smoother.GaussMarkov{}
	if f.graph = newGraph(s, &f.Chain, start); swings {
		f.mostNodeRows = min(f.mostNodeRows, start.BlockRows)
	}
	f.lay(f.Changes, start.Curve)

	effort, hasWalked := delay.Sketch, false
	for round := 0; round < mostRounds && !f.Converged; round++ {
		f.learnLaws(effort)
		if round == 0 && swings {
			f.sweep(0) // only to measure the weights, or the swing would drag the offset along before they are known
		}
		for range tuning.Sweeps {
			f.sweep(tuning.Damping)
		}
		moved := f.Chain.Smooth(&f.Curve)
		revised := f.placeChanges() || round > 0 && f.retestChanges()

		// A walk of the offset would also follow lasting queues, or a tick's sawtooth. One that was dropped stays so.
		hasWalked = hasWalked || f.Chain.Model.PhaseWalk > 0
		mayWalk := round > 0 && !hasWalked && !swings && !s.Sawtooth && min(f.calibration.share[0], f.calibration.share[1]) > tuning.IndependentShare
		before := f.Chain.Model
		f.Chain.Model = dynamics.NewScorer(&f.Chain).Adjust(before, mayWalk).Model
		f.lay(f.Changes, &f.Curve)
		moved += f.Chain.Smooth(&f.Curve)

		j.Tracef("round %d: the offset moved by %.2g variances, delays are worth %.2g, %v", round+1, moved, f.calibration.share, f.Chain.Model)
		f.Converged = round > 0 && !revised && moved < tuning.SettledMove && dynamics.Alike(before, f.Chain.Model)
		effort = nextEffort(round, moved)
	}
	f.sweep(tuning.Damping)
	f.Chain.Smooth(&f.Curve)
	f.Widening = f.calibration.widening(len(s.Rows))
	f.scanner().Measure(f.Changes, f.Widening)
	return f
}

func (f *Fit) scanner() *change.Scanner { return &change.Scanner{Series: f.Series, Chain: &f.Chain} }

func (f *Fit) learnLaws(effort delay.Effort) {
	f.Samples = f.residuals()
	leastJitter := f.Rounding + tuning.LeastSoftness*min(f.Samples[0].Blur(), f.Samples[1].Blur())
	if f.Intervals {
		f.Laws = delay.Truncation(f.Samples, f.Tick, leastJitter+math.Pow(f.Slack().Spread, 2))
	} else {
		f.Laws = delay.Learn(f.Samples, leastJitter, f.Laws, effort)
	}
	f.laws, f.tables = f.Laws.Laws, f.Laws.Tables()
}

// nextEffort spends most on the laws after the estimate has moved most.
func nextEffort(round int, moved float64) delay.Effort {
	switch {
	case round == 0 || round == 2 && moved > 1:
		return delay.Rethink
	case moved > 1:
		return delay.Improve
	default:
		return delay.Refit
	}
}

// placeChanges moves the changes to the rows that the laws make likeliest, and reports whether any moved.
func (f *Fit) placeChanges() bool {
	before := slices.Clone(f.Changes)
	placer := change.Placer{Series: f.Series, Curve: &f.Curve, Laws: f.Laws.Laws, Job: f.Chain.Job}
	moved := placer.Place(f.Changes)
	for i, c := range f.Changes {
		// These sites were fitted to the other side.
		clear(f.sites[min(c.Row, before[i].Row):max(c.Row, before[i].Row)])
	}
	return moved
}

// retestChanges lets the laws, which see more than the first estimate did, drop the inferred changes
// that they do not bear out, and correct a kind that is plainly wrong. It reports whether they did.
func (f *Fit) retestChanges() (revised bool) {
	judged := slices.Clone(f.Changes)
	scanner := f.scanner()
	scanner.Loyalty = tuning.Decisive
	scanner.Retest(judged)
	for i := range judged {
		// On a sharp floor the sites overstate a short stretch's gain, which grows with its size and not its square.
		judged[i].Gain = min(judged[i].Gain, judged[i].Support-change.Penalty(len(f.Rows)))
	}
	var kept change.List
	for i, c := range judged {
		switch was := f.Changes[i]; {
		case c.Origin == change.Inferred && judged.Weakest(i):
			f.Chain.Job.Tracef("dropping the %v, as the laws do not bear it out", c)
			revised = true
		case c.Origin == change.Inferred && c.Kind != was.Kind:
			f.Chain.Job.Tracef("the laws show a %v", c)
			kept, revised = append(kept, c), true
		default:
			kept = append(kept, was)
		}
	}
	f.Changes = kept
	return revised
}
