// Package track gives every method's estimate one form. [Auto], [Live] and [Paper] each make an [Estimate].
package track

import (
	"context"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Track is a method's estimate throughout a log. Its methods are those of [estimator.Track].
type Track interface {
	Row(i int) estimator.Point
	Excess(i int) (forward, backward float64)
	Elapsed(i int) float64
	AtLocal(local estimator.Time) estimator.Point
	AtRemote(remote estimator.Time) estimator.Point
	Segments() (local, remote []estimator.Segment)
}

// Law is a distribution of the delay above the floor.
type Law interface{ CDF(x float64) float64 }

// Estimate is all that a method found in a log.
type Estimate struct {
	Track
	Log          *estimator.Log
	HasIntervals bool   // the paper's methods give none, and no skew
	Laws         [2]Law // forward and backward; nil where the method takes them to be exponential, of an unknown rate

	LeastRoundTrip, AsymmetryBound float64

	Events Events
	Steps  Events // those at which the estimate jumps
	Flags  Events // the events at the rows that are flagged with them. Under live, that is the row that made one sure
	Notes  note.List[estimator.Note]
}

// Events are in the order of their rows.
type Events []estimator.Event

// In returns the events of the rows from one up to another.
func (e Events) In(from, to int) Events {
	index := func(row int) int {
		return sort.Search(len(e), func(i int) bool { return e[i].Row >= row })
	}
	return e[index(from):index(to)]
}

// ClockSteps returns the events of that kind.
func (e Events) ClockSteps() (steps Events) {
	for _, event := range e {
		if event.Kind == estimator.ClockStep {
			steps = append(steps, event)
		}
	}
	return steps
}

// Options are those that all methods take.
type Options struct {
	Asymmetry float64
	Progress  func(done float64) // not nil
}

// Auto runs [estimator.Auto].
func Auto(ctx context.Context, log *estimator.Log, o Options) (*Estimate, error) {
	t, err := estimator.Auto(ctx, log, estimator.AutoOptions{Asymmetry: estimator.Seconds(o.Asymmetry), Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	return &Estimate{
		Track: t, Log: log, HasIntervals: true, Laws: [2]Law{t.Forward, t.Backward},
		LeastRoundTrip: numeric.Finite(t.LeastRoundTrip), AsymmetryBound: numeric.Finite(t.AsymmetryBound),
		Events: t.Events, Steps: Events(t.Events).ClockSteps(), Flags: t.Events, Notes: t.Notes,
	}, nil
}

// Interval returns the ends of the interval around an offset. A margin is cut off where they could leave the range of a Time.
func Interval(offset estimator.Time, margin float64) (low, high estimator.Time) {
	const most = 4e9
	half := estimator.Seconds(numeric.AtMost(most, margin))
	return offset.Sub(half), offset.Add(half)
}
