package live

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/exact"
)

// Exchange is four stamps, with the caller's number for them.
type Exchange struct {
	T1, T2, T3, T4 exact.Time
	ID             int
}

func (e *Exchange) roundTrip() exact.Time { return e.T2.Sub(e.T1).Add(e.T4.Sub(e.T3)) }

func (e *Exchange) rawOffset() exact.Time { return e.T2.Sub(e.T1).Mid(e.T3.Sub(e.T4)) }

// repeatedBy leaves T4 aside, in which a reply that arrives twice differs.
func (e *Exchange) repeatedBy(other *Exchange) bool {
	return e.T1 == other.T1 && e.T2 == other.T2 && e.T3 == other.T3
}

// Verdict tells what became of an exchange.
type Verdict string

// The verdicts, as package estimator describes them.
const (
	Accepted   Verdict = "accepted"
	Late       Verdict = "late"
	Duplicate  Verdict = "duplicate"
	Stale      Verdict = "stale"
	Impossible Verdict = "impossible"
)

// Report is an event, with what only exact stamps can tell.
type Report struct {
	Event
	ExactSize exact.Time
	Clock     string // that stepped, if the spacing shows it
}

// Tracker stands between exact stamps and a [Filter]. It refuses the exchanges that would mislead
// the filter, and takes out leaps that floats could not follow. The zero value has seen no exchanges.
type Tracker struct {
	Asymmetry exact.Time // the known forward minus backward delay floor

	filter  Filter
	origin  origin
	gate    gate
	leap    leap
	former  *era     // before the last leap
	reports []Report // of the current call
}

// origin is what the filter's floats are counted from.
type origin struct {
	at            float64    // a time on the filter's axis
	local, offset exact.Time // the local clock's reading at that time, and a raw offset near it
}

func (o *origin) time(local exact.Time) float64 { return o.at + local.Sub(o.local).Seconds() }

// row returns an exchange in floats.
func (o *origin) row(e *Exchange) series.Row {
	return series.Row{
		Time:  o.time(e.T1),
		Delay: [2]float64{e.T2.Sub(e.T1).Sub(o.offset).Seconds(), e.T4.Sub(e.T3).Add(o.offset).Seconds()},
		Span:  float32(e.T4.Sub(e.T1).Seconds()),
	}
}

// Add offers the next exchange, and returns the events that it has made sure.
func (t *Tracker) Add(e *Exchange) (Verdict, []Report) {
	t.reports = nil
	verdict := t.admit(e)
	return verdict, t.reports
}

// feed hands an exchange to the filter, and collects its events.
func (t *Tracker) feed(e *Exchange, leap bool) {
	t.gate.remember(e)
	in := Input{Row: t.origin.row(e), ID: e.ID, Tick: t.gate.ticks.Coarser(), Leap: leap}
	for _, event := range t.filter.Add(&in) {
		t.reports = append(t.reports, Report{Event: event, ExactSize: exact.Seconds(event.Size)})
	}
	if !t.filter.Sound() {
		// The stamps span more orders of magnitude than floats can sum.
		t.restart()
		t.origin = origin{local: e.T1, offset: e.rawOffset()}
		t.feed(e, false)
	}
}

// Ready tells whether an exchange has been used.
func (t *Tracker) Ready() bool { return t.filter.Rows() > 0 }

// Last returns the latest exchange that was used.
func (t *Tracker) Last() *Exchange { return t.gate.last() }

// Laws returns the laws of the delays above the floors.
func (t *Tracker) Laws() [2]delay.Law { return t.filter.Laws() }

// Point is the estimate at one moment.
type Point struct {
	Offset                             exact.Time
	OffsetVariance, Skew, SkewVariance float64
	Floors                             [2]float64
	Unsure                             bool // a step is suspected
}

// Floor returns the mean of both directions' floors.
func (p Point) Floor() float64 { return (p.Floors[series.Forward] + p.Floors[series.Backward]) / 2 }

// At returns the estimate for a reading of the local clock. The tracker must be ready.
func (t *Tracker) At(local exact.Time) Point {
	o, leapVariance := &t.origin, 0.0
	if t.leap.pending() {
		o, leapVariance = &t.leap.origin, t.leap.variance
	}
	e, unsure := t.filter.At(o.time(local))
	bias, half := t.gate.ticks.Bias(), t.Asymmetry.Seconds()/2
	return Point{
		Offset:         o.offset.Add(exact.Seconds(e.Offset + bias)).Sub(t.Asymmetry.Mid(exact.Time{})),
		OffsetVariance: e.OffsetVariance + leapVariance + t.gate.tickVariance(),
		Skew:           e.Skew, SkewVariance: e.SkewVariance,
		// A coarse clock's cut stamps make the delays look half a tick short, on average.
		Floors: [2]float64{e.Floors[series.Forward] + math.Abs(bias) + half, e.Floors[series.Backward] + math.Abs(bias) - half},
		Unsure: unsure || t.leap.pending(),
	}
}
