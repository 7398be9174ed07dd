package estimator

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/exact"
	"github.com/clockfit/clockfit/estimator/internal/live"
)

// TrackerOptions adjusts a [Tracker]. The zero value suits any pair of clocks.
type TrackerOptions struct {
	// Asymmetry is the known forward minus backward delay floor. It lowers the offset by half of it.
	Asymmetry Time
}

// Tracker estimates the offset while the exchanges still arrive. It needs no tuning, its memory is
// bounded, and no call takes more than a few milliseconds. It is not for concurrent use.
type Tracker struct {
	live    live.Tracker
	offered int // exchanges, used or not
}

// NewTracker returns a tracker that has seen no exchanges.
func NewTracker(options TrackerOptions) *Tracker {
	return &Tracker{live: live.Tracker{Asymmetry: exact.Time(options.Asymmetry)}}
}

// Verdict tells what a [Tracker] did with an exchange.
type Verdict string

// The verdicts. An exchange that is refused changes no estimate.
const (
	Accepted   Verdict = "accepted"
	Late       Verdict = "late"       // it was sent before one that came earlier, and is used all the same
	Duplicate  Verdict = "duplicate"  // refused: it repeats a recent exchange
	Stale      Verdict = "stale"      // refused: it is far older than the recent exchanges
	Impossible Verdict = "impossible" // refused: its round trip is negative
	Invalid    Verdict = "invalid"    // refused: a stamp is no number, or out of range
)

// Used tells whether the exchange went into the estimate.
func (v Verdict) Used() bool { return v == Accepted || v == Late }

// Reason explains the verdict in a sentence. The wording may change.
func (v Verdict) Reason() string {
	switch v {
	case Late:
		return "The exchange was sent before one that was added earlier. It was used all the same."
	case Duplicate:
		return "The exchange repeats one that was added before, so it was left out."
	case Stale:
		return "The exchange is far older than the recent ones, so it was left out."
	case Impossible:
		return "The exchange's round trip is negative, so a stamp is wrong and it was left out."
	case Invalid:
		return "A stamp is not a finite time within ±285 years, so the exchange was left out."
	}
	return "The exchange was used."
}

// Add offers the next exchange, and returns the events that it has made sure. They mostly lie
// a few exchanges back. An event's Row counts the calls of Add from 0, refused exchanges included.
func (t *Tracker) Add(e Exchange) (Verdict, []Event) {
	verdict, reports := t.live.Add(&live.Exchange{T1: exact.Time(e.T1), T2: exact.Time(e.T2), T3: exact.Time(e.T3), T4: exact.Time(e.T4), ID: t.offered})
	t.offered++
	var events []Event
	for _, r := range reports {
		kind := [...]EventKind{live.Step: ClockStep, live.Route: RouteChange, live.BadStamp: BadStamp}[r.Kind]
		events = append(events, Event{
			Kind: kind, Row: r.ID, Size: Time(r.ExactSize), Margin: margin(r.Variance),
			Forward: r.Parts[series.Forward], Backward: r.Parts[series.Backward], Clock: r.Clock,
		})
	}
	return Verdict(verdict), events
}

// AddSeconds is Add for stamps in seconds, which it reads with [StampFromSeconds].
func (t *Tracker) AddSeconds(t1, t2, t3, t4 float64) (Verdict, []Event) {
	var stamps [4]Time
	for i, seconds := range [...]float64{t1, t2, t3, t4} {
		var ok bool
		if stamps[i], ok = StampFromSeconds(seconds); !ok {
			t.offered++
			return Invalid, nil
		}
	}
	return t.Add(Exchange{T1: stamps[0], T2: stamps[1], T3: stamps[2], T4: stamps[3]})
}

// StampFromSeconds returns the clock reading that a float stands for, or false if it is not finite or beyond ±285 years.
// That is whole microseconds if the float cannot tell them from its own value, and else whole
// nanoseconds. A coarse clock's ticks would otherwise be lost in the float's rounding.
func StampFromSeconds(seconds float64) (stamp Time, ok bool) {
	const most, precision = 9e9, 0x1p-52
	if !(math.Abs(seconds) <= most) {
		return Time{}, false
	}
	whole := math.Trunc(seconds)
	ns := math.Round((seconds - whole) * 1e9)
	if round := math.Round(ns/1e3) * 1e3; math.Abs(ns-round) <= precision*math.Abs(seconds)*1e9 {
		ns = round
	}
	return Nanoseconds(int64(whole)*1e9 + int64(ns)), true
}

// Ready tells whether an exchange has been used. Until then the offset is given as 0, with an infinite margin.
func (t *Tracker) Ready() bool { return t.live.Ready() }

// AtLocal returns the estimate for when the local clock reads local. The remote clock then reads local + Offset.
//
// The margin grows with the distance from the last exchange. The tracker keeps no past, so an earlier
// time gets the present estimate run backwards. Ambiguous is set while a step is suspected but not yet sure.
func (t *Tracker) AtLocal(local Time) Point {
	if !t.Ready() {
		return Point{Margin: math.Inf(1), SkewMargin: math.Inf(1), Outside: true}
	}
	p, last := t.live.At(exact.Time(local)), t.live.Last()
	return Point{
		Offset: Time(p.Offset), Margin: margin(p.OffsetVariance), Skew: p.Skew, SkewMargin: margin(p.SkewVariance),
		Floor: p.Floor(), ForwardFloor: p.Floors[series.Forward], BackwardFloor: p.Floors[series.Backward],
		Outside: local.Compare(Time(last.T1)) > 0 && local.Compare(Time(last.T4)) > 0, Ambiguous: p.Unsure,
	}
}

// AtRemote returns the estimate for when the remote clock reads remote. The local clock then reads remote - Offset.
func (t *Tracker) AtRemote(remote Time) Point {
	// The offset is a straight line, so one step of Newton's method solves local + offset(local) = remote.
	local := Time(t.live.Last().T1)
	p := t.AtLocal(local)
	return t.AtLocal(local.Add(Seconds(remote.Sub(local).Sub(p.Offset).Seconds() / max(0.5, 1+p.Skew))))
}

// ToRemote converts a reading of the local clock.
func (t *Tracker) ToRemote(local Time) Time { return local.Add(t.AtLocal(local).Offset) }

// ToLocal converts a reading of the remote clock.
func (t *Tracker) ToLocal(remote Time) Time { return remote.Sub(t.AtRemote(remote).Offset) }

// Laws returns the distributions of the delays above their floors, as learnt so far.
func (t *Tracker) Laws() (forward, backward DelayLaw) {
	laws := t.live.Laws()
	return DelayLaw{laws[series.Forward]}, DelayLaw{laws[series.Backward]}
}
