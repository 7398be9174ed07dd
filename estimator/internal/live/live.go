// Package live estimates the offset while the exchanges still arrive. It is the forward half of
// package auto, on the same filter and the same delay laws. docs/live.md describes the method.
//
// A [Tracker] admits exact stamps, and hands them to a [Filter] as floats. In that,
// a bank of filters finds how the clock and the floors move, trials beside it find what jumps, and
// a teacher learns the laws from the residuals. Memory is bounded, and so is the work for any one row.
package live

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Input is a row, with what only its exact stamps can tell.
type Input struct {
	series.Row
	ID   int     // the caller's number for it, which events refer to
	Tick float64 // the resolution of the coarser clock, as far as it is known; positive
	Leap bool    // the caller has taken a step out of the offset, to within the round trip
}

// Filter follows one pair of clocks. The zero value has seen no rows.
type Filter struct {
	rows    int
	last    Input
	spacing float64 // the usual time between rows
	early   []Input // the first rows, for filtering again

	path       pathLaws
	teacher    teacher
	nextLesson int

	level    level
	bank     bank
	trials   trials
	reporter reporter
	limit    limit
}

// Rows returns the number of rows added.
func (f *Filter) Rows() int { return f.rows }

// Spacing returns the usual time between rows, or 0 before the second.
func (f *Filter) Spacing() float64 { return f.spacing }

// Laws returns the laws of the delays above the floors.
func (f *Filter) Laws() (laws [2]delay.Law) {
	for d := range laws {
		laws[d] = f.path.laws[d].Law
		laws[d].Floor -= f.path.ends[d]
	}
	return laws
}

// Scatter returns about how far a round trip strays from the usual one.
func (f *Filter) Scatter() float64 { return f.path.laws[0].width + f.path.laws[1].width }

// Add takes in a row, and returns the events that it has made sure. They are valid until the next call.
func (f *Filter) Add(in *Input) []Event {
	if gap := in.Time - f.last.Time; f.rows > 0 && gap > 0 {
		if f.spacing == 0 {
			f.spacing = gap
		}
		f.spacing += (min(gap, tuning.UsualGapSpacings*f.spacing) - f.spacing) / tuning.LeastStretch
	}
	f.rows++
	f.last = *in
	if f.rows <= replayRows {
		f.early = append(f.early, *in)
	} else {
		f.early = nil
	}
	f.reporter.begin(f.rows, in.ID)

	learnt := f.learn()
	if learnt && f.early != nil {
		f.replay()
	} else {
		f.filter(in, f.rows)
	}
	f.limit = limit{}
	return f.reporter.events
}

// learn does this row's share of learning the laws, and reports whether they changed.
func (f *Filter) learn() bool {
	rounding := f.last.Tick * f.last.Tick / 6
	switch {
	case f.teacher.busy():
		path, done := f.teacher.step(max(0, min(f.level.leastTrip, f.last.RoundTrip())/4) + f.last.Tick)
		if done && f.early != nil {
			// The round trips need no clock, so they show when the residuals came from a filter that was lost.
			rough, _ := roughLaws(f.earlyRows(), rounding)
			if min(path.laws[0].width, path.laws[1].width) > lostWidths*rough.laws[0].width {
				path, f.teacher.model = rough, nil
			}
		}
		if done {
			if f.early == nil {
				path.steady(&f.path)
			}
			f.path = path
			f.bank.chooseRivals(&f.path.laws, f.level.moves)
		}
		return done
	case f.rows < f.nextLesson:
		return false
	}
	f.nextLesson = f.rows + min(longestLesson, max(1, int(lessonGrowth*float64(f.rows))))
	if f.rows >= firstLaws {
		f.teacher.begin(rounding, f.level.learnt)
		return false
	}
	f.path, _ = roughLaws(f.earlyRows(), rounding)
	return true
}

func (f *Filter) earlyRows() []series.Row {
	rows := make([]series.Row, len(f.early))
	for i := range rows {
		rows[i] = f.early[i].Row
	}
	return rows
}

// replay filters the first rows again, since what the laws of that time made of them would never be forgotten.
func (f *Filter) replay() {
	rough, usualTrip := roughLaws(f.earlyRows(), f.last.Tick*f.last.Tick/6)
	f.trials = trials{}
	f.teacher.forget()
	taken := 0
	for i := range f.early {
		in := &f.early[i]
		// The first two rows set the offset and the skew unchallenged, so they must be ordinary ones.
		if trip := in.RoundTrip(); taken < 2 && (trip > usualTrip || trip < usualTrip-strayWidths*tuning.Outlier*rough.laws[0].spread) {
			continue
		}
		if taken++; taken == 1 {
			f.bank = bank{leader: newHypothesis(&in.Row, f.path.laws[0].spread+f.path.laws[1].spread), rivals: f.bank.rivals[:0]}
			f.level = newLevel(&f.bank.leader)
			f.bank.chooseRivals(&f.path.laws, f.level.moves)
		}
		f.filter(in, i+1)
	}
}

// filter takes in a row under the present laws.
func (f *Filter) filter(in *Input, row int) {
	laws, leader := &f.path.laws, &f.bank.leader
	if in.Leap {
		f.trials = trials{}
		leader.advance(in.Time, smoother.Jump{Offset: math.Pow(math.Abs(in.RoundTrip())+tuning.Decisive*f.Scatter(), 2)})
		f.bank.restart(leader)
	}
	before := *leader
	residuals, gain := f.bank.add(&in.Row, laws)
	f.teacher.remember(&residuals, laws, &f.level)
	f.reporter.suspect(row, &residuals, laws)
	if s := f.trials.notice(&residuals, laws); s.sizes != [2]float64{} {
		f.bank.wake()
		s.raised = s.sizes[0] < 0 && f.level.raised(0, -s.sizes[0]) || s.sizes[1] < 0 && f.level.raised(1, -s.sizes[1])
		f.trials.start(&before, &in.Row, row, s, numeric.AtLeast(in.Tick, f.spacing), laws)
	}
	f.trials.add(&in.Row, laws, gain)

	// A wild account also gains from a jump, and must not win while the jump's own trial does better.
	best, kind := f.trials.best()
	if lead := f.bank.elect(best.lead()); lead > 0 {
		f.trials.charge(lead)
		f.bank.chooseRivals(laws, f.level.moves)
	}
	f.level.add(leader, &residuals, laws)
	if best != nil && best.sure(kind) {
		f.adopt(best, kind, row, in.Time)
		best = nil
	}
	f.reporter.convict(row, best, laws)
}

// adopt makes a trial the leader, and reports its change.
func (f *Filter) adopt(t *trial, kind jumpKind, row int, time float64) {
	leader := &f.bank.leader
	f.reporter.change(t, kind, leader, time, &f.path.laws)
	f.teacher.retract(row - t.row + 1)
	variance := leader.view(time).clockVariance
	f.bank.restart(&t.hypothesis)
	f.level.jump(leader, kind, variance)
	f.trials = trials{}
}
