package live

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/prepare"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/exact"
)

// leap is a step too large for any delay to explain. It is taken out in integers, so that floats lose nothing even
// when a clock jumps by decades. The estimate follows it at once, but its exchanges are held back until it has lasted.
type leap struct {
	held     []Exchange
	origin   origin
	variance float64 // of its size
	clock    string  // that stepped, if the spacing shows it
	size     exact.Time
}

func (l *leap) pending() bool { return len(l.held) > 0 }

// holds tells whether an exchange is among those held back.
func (l *leap) holds(e *Exchange) bool {
	return slices.ContainsFunc(l.held, func(x Exchange) bool { return x.repeatedBy(e) })
}

// era is the time before a leap.
type era struct {
	origin origin
	last   Exchange
}

// precedesLeap tells whether an exchange is from before the last leap, which it would otherwise seem to undo.
func (t *Tracker) precedesLeap(e *Exchange) bool {
	f := t.former
	return f != nil && e.T1.Compare(f.last.T1) <= 0 && e.T2.Compare(f.last.T2) <= 0 && t.fits(&f.origin, e) && !t.fits(&t.origin, e)
}

// holdLeap takes an exchange whose offset has leapt.
func (t *Tracker) holdLeap(e *Exchange) {
	l := &t.leap
	if !l.pending() || !t.fits(&l.origin, e) {
		t.dropLeap()
		t.startLeap(e)
	}
	// The quickest exchange shows the size best.
	if variance := math.Pow(t.filter.Slack(l.origin.row(e)), 2); !l.pending() || variance < l.variance {
		row := l.origin.row(e)
		expected, _ := t.filter.At(row.Middle())
		miss := exact.Seconds(row.RawOffset() - expected.Offset - t.filter.Unevenness())
		l.origin.offset, l.size, l.variance = l.origin.offset.Add(miss), l.size.Add(miss), variance
	}
	if l.held = append(l.held, *e); len(l.held) > tuning.LongestSpike {
		t.adoptLeap()
	}
}

// fits tells whether an exchange's offset is near the estimate, when counted from an origin.
func (t *Tracker) fits(o *origin, e *Exchange) bool {
	return t.filter.Expects(o.row(e), t.gate.ticks.Coarser())
}

// startLeap finds the origin that an exchange fits.
func (t *Tracker) startLeap(e *Exchange) {
	last, spacing := t.gate.last(), t.filter.Spacing()
	pace := prepare.Pace{Spacing: spacing, LongSpacing: spacing, Slack: math.Abs(last.roundTrip().Seconds()) + t.gate.ticks.Coarser()}
	change := &prepare.Change{Local: e.T1.Sub(last.T1).Seconds(), Remote: e.T2.Sub(last.T2).Seconds()}
	o := origin{at: t.origin.time(last.T1) + pace.Elapsed(change), local: e.T1, offset: e.rawOffset()}
	t.leap = leap{origin: o, clock: pace.SteppedClock(change), size: o.offset.Sub(t.origin.offset)}
}

// adoptLeap reports the step, and filters the exchanges that were held back.
func (t *Tracker) adoptLeap() {
	l := t.leap
	t.origin, t.leap, t.former = l.origin, leap{}, &era{t.origin, *t.gate.last()}
	t.reports = append(t.reports, Report{Event{Kind: Step, ID: l.held[0].ID, Size: l.size.Seconds(), Variance: l.variance}, l.size, l.clock})
	// The clocks' readings before the step say nothing about what is late or repeated after it.
	for i := range t.gate.recent {
		t.gate.recent[i] = l.held[0]
	}
	for i := range l.held {
		t.feed(&l.held[i], i == 0)
	}
}

// dropLeap reports the exchanges of a leap that did not last as wrongly stamped.
func (t *Tracker) dropLeap() {
	l := &t.leap
	for _, x := range l.held {
		size := l.size.Seconds()
		t.reports = append(t.reports, Report{Event{Kind: BadStamp, ID: x.ID, Size: size, Variance: l.variance, Parts: [2]float64{size, -size}}, l.size, ""})
	}
	l.held = nil
}
