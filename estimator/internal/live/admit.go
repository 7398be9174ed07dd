package live

import (
	"cmp"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// admit judges an exchange, and uses it unless it is refused.
func (t *Tracker) admit(e *Exchange) Verdict {
	g := &t.gate
	if g.repeats(e) || t.leap.holds(e) {
		return Duplicate
	}
	verdict := t.judge(e)
	if verdict != Accepted && verdict != Late {
		// If all exchanges contradict the first few, it was those that were wrong.
		if g.refused++; g.refused <= mostRefusals || g.proven >= tuning.LeastRowsForLaws {
			return verdict
		}
		t.restart()
		verdict = Accepted
	}
	if t.startedWrong(e) {
		t.restart()
	}
	if !t.Ready() {
		t.origin = origin{local: e.T1, offset: e.rawOffset()}
	} else if !t.fits(&t.origin, e) {
		t.holdLeap(e)
		return Accepted
	}
	t.dropLeap()
	if spacing := t.filter.Spacing(); spacing > 0 && e.T1.Sub(g.last().T1).Seconds() > outageSpacings*spacing {
		g.proven = 0
	}
	t.feed(e, false)
	return verdict
}

// judge gives the verdict on an exchange that is no repeat.
func (t *Tracker) judge(e *Exchange) Verdict {
	switch g := &t.gate; {
	case t.isImpossible(e):
		return Impossible
	case !t.Ready():
		return Accepted
	case t.precedesLeap(e):
		return Stale
	case e.T1.Compare(g.last().T1) >= 0 || !t.fits(&t.origin, e):
		return Accepted
	case g.precedesAll(e) && g.count >= tuning.LeastRowsForLaws:
		return Stale
	case g.last().T1.Sub(e.T1).Seconds() > outageSpacings*cmp.Or(t.filter.Spacing(), 1):
		return Stale
	}
	return Late
}

// isImpossible tells whether a round trip is further below zero than ticks, noise and skew can take it.
func (t *Tracker) isImpossible(e *Exchange) bool {
	trip := e.roundTrip().Seconds()
	if trip >= 0 {
		return false
	}
	local, remote := t.gate.divisors(e)
	tick := max(local.With(e.T1).Divisor().Decimal, remote.With(e.T2).Divisor().Decimal, t.gate.ticks.Coarser())
	allowance := tuning.RoundingTicks*tick + tuning.MostSkew*math.Abs(e.T3.Sub(e.T2).Seconds())
	if t.Ready() {
		floor := t.At(t.gate.last().T1).Floor()
		allowance += tuning.NegativeTripNoises*t.filter.Scatter() + max(0, -2*floor)
	}
	return trip < -allowance
}

// startedWrong tells whether an exchange shows that the only one before it had a stamp that was far out.
func (t *Tracker) startedWrong(e *Exchange) bool {
	const shortTrip = 1e-3
	return t.filter.Rows() == 1 && t.gate.last().roundTrip().Seconds() > tuning.AbsurdTrips*(math.Abs(e.roundTrip().Seconds())+shortTrip)
}

// restart forgets all exchanges.
func (t *Tracker) restart() {
	*t = Tracker{Asymmetry: t.Asymmetry, reports: t.reports}
}
