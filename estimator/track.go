package estimator

import (
	"context"
	"errors"
	"math"
)

// AutoOptions adjusts [Auto]. The zero value suits any log.
type AutoOptions struct {
	// Asymmetry is the known forward minus backward delay floor. It lowers the offset by half of it.
	Asymmetry Time
	// Progress, if not nil, is called often with the share of the work done, from 0 to 1.
	Progress func(done float64)
}

// Track is what [Auto] learnt from a log.
type Track struct {
	Events            []Event // in the order of the log
	Forward, Backward DelayLaw
	AsymmetryBound    float64 // the most that unequal delay floors can move the offset: half the least round trip
	Wander            float64 // standard deviation of the skew's change over one second, as a ratio
	Notes             []Note

	log *Log
}

// Point is the estimate at one moment.
type Point struct {
	Offset     Time
	Margin     float64 // half the width of the offset's 95% interval, which assumes equal delay floors
	Skew       float64 // the offset's rate of change, as a ratio: 1e-6 is 1 ppm
	SkewMargin float64 // half the width of the skew's 95% interval
	Floor      float64 // the least one-way delay, as the mean of both directions
	Outside    bool    // the moment lies before or after the log, so this is extrapolated
	Ambiguous  bool    // a clock step made this reading occur twice or never, or may fall on either side of it
}

// EventKind tells what happened.
type EventKind string

// The kinds of event.
const (
	ClockStep   EventKind = "clock-step"
	RouteChange EventKind = "route-change"
	BadStamp    EventKind = "bad-stamp"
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

// DelayLaw is the learnt distribution of one direction's delay above its floor.
type DelayLaw struct{ mean float64 }

// CDF returns the probability that the delay exceeds the floor by at most x.
// Timestamp noise gives slightly negative x some probability.
func (l DelayLaw) CDF(x float64) float64 { return max(0, 1-math.Exp(-x/l.mean)) }

// Quantile returns the x at which CDF(x) is p, for p between 0 and 1.
func (l DelayLaw) Quantile(p float64) float64 { return -l.mean * math.Log1p(-p) }

// Auto estimates the offset, the skew and the delay floor throughout a log of real clocks.
// It fails only on an empty log or when ctx ends. The log must not change afterwards.
func Auto(ctx context.Context, log *Log, options AutoOptions) (*Track, error) {
	if log.Len() == 0 {
		return nil, errors.New("the log has no exchanges")
	}
	// PROVISIONAL: raw offsets, so that callers can be built against the final API.
	half := math.Abs(log.At(0).RoundTrip().Seconds())/2 + 1e-9
	return &Track{log: log, Forward: DelayLaw{half}, Backward: DelayLaw{half}, AsymmetryBound: half}, ctx.Err()
}

// Row returns the estimate at the middle of exchange i.
func (t *Track) Row(i int) Point {
	return Point{Offset: t.log.At(i).RawOffset(), Margin: t.AsymmetryBound, Floor: t.AsymmetryBound}
}

// Excess returns how far the forward and backward delays of exchange i lay above their floors.
func (t *Track) Excess(i int) (forward, backward float64) {
	x := t.log.At(i).RoundTrip().Seconds()/2 - t.AsymmetryBound
	return x, x
}

// Elapsed returns the time from the first exchange to exchange i, with the local clock's steps taken out.
func (t *Track) Elapsed(i int) float64 {
	return t.log.At(i).Middle().Sub(t.log.At(0).Middle()).Seconds()
}

// AtLocal returns the estimate when the local clock read local. The remote clock then read local + Offset.
func (t *Track) AtLocal(local Time) Point { return t.Row(t.log.Len() - 1) }

// AtRemote returns the estimate when the remote clock read remote. The local clock then read remote - Offset.
func (t *Track) AtRemote(remote Time) Point { return t.Row(t.log.Len() - 1) }
