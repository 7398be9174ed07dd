package estimator

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
)

// EventKind tells what happened.
type EventKind string

// The kinds of event.
const (
	ClockStep   EventKind = "clock-step"
	RouteChange EventKind = "route-change"
	BadStamp    EventKind = "bad-stamp" // in an offset log, an outlier
)

// Event is a change or a fault found in a log.
type Event struct {
	Kind EventKind
	Row  int // index of the first exchange after the change, or of the wrongly stamped one
	// Size is the change of the offset for a step, the change of the round trip for a
	// route change, and how far the stamp is out for a bad stamp.
	Size   Time
	Margin float64 // half the width of Size's 95% interval
	// Forward and Backward are the parts of Size in each direction, for a route change or a bad stamp.
	Forward, Backward float64
	// Clock is "local" or "remote" when the spacing of the exchanges shows which clock stepped, and else empty.
	Clock string
}

func (t *Track) findEvents() []Event {
	var events []Event
	for i := range t.fit.Changes {
		c := &t.fit.Changes[i]
		if t.fit.Steps(c) {
			// An offset log's times can start again while its offset stays.
			if step := t.stepAt(c); !t.log.OffsetsOnly() || c.Origin != change.Leap || math.Abs(step.Size.Seconds()) > 2*step.Margin {
				events = append(events, step)
			}
		}
		if c.Path != change.SamePath {
			forward, backward := c.Size[smoother.Floor+series.Forward], c.Size[smoother.Floor+series.Backward]
			events = append(events, Event{
				Kind: RouteChange, Row: t.line.Index(c.Row), Size: Seconds(forward + backward),
				Margin: margin(c.RoundTripVariance), Forward: forward, Backward: backward,
			})
		}
	}
	badRowAt := t.outlierAt
	if !t.log.OffsetsOnly() {
		scatter := t.Forward.Quantile(0.95) + t.Backward.Quantile(0.95)
		badRowAt = func(position int) Event { return t.badStampAt(position, scatter/2) }
	}
	for position := range t.line.Series.Rows {
		if t.line.Series.Rows[position].Bad {
			events = append(events, badRowAt(position))
		}
	}
	slices.SortStableFunc(events, func(a, b Event) int { return a.Row - b.Row })
	return events
}

func (t *Track) stepAt(c *change.Change) Event {
	l, position := t.line, c.Row
	at := l.Series.Rows[position].Time
	size := l.offset(l.originOf(position), at, c.Size[smoother.Offset]).Sub(l.offset(l.originOf(position-1), at, 0))
	step := Event{Kind: ClockStep, Row: l.Index(position), Size: size, Margin: margin(c.OffsetVariance + t.tickVariance)}
	if !t.log.OffsetsOnly() { // whose times may come from a third clock
		step.Clock = l.SteppedClock(position)
	}
	return step
}

// badStampAt sizes a wrong stamp by the delay that it made impossible.
// That hides in the delay's own scatter, which becomes the margin.
func (t *Track) badStampAt(position int, scatter float64) Event {
	forward, backward := t.Excess(t.line.Index(position))
	size := max(forward, backward)
	if least := min(forward, backward); -least > size/2 {
		size = least
	}
	part := func(excess float64) float64 {
		if math.Abs(excess) < math.Abs(size)/4 {
			return 0
		}
		return excess
	}
	return Event{
		Kind: BadStamp, Row: t.line.Index(position), Size: Seconds(size),
		Margin: math.Abs(scatter), Forward: part(forward), Backward: part(backward),
	}
}
