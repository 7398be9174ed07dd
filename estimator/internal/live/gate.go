package live

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/prepare"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/exact"
)

// gate remembers what a tracker needs to judge an exchange by its exact stamps.
type gate struct {
	recent  [recentExchanges]Exchange // a ring of those that were used
	count   int
	refused int // in a row, other than duplicates
	proven  int // exchanges since the start, or since a gap so long that it may be a wrong stamp

	local, remote prepare.CommonDivisor // of each clock's advances
	ticks         prepare.Resolution    // as far as the exchanges so far show them
	gap           exact.Time            // before the last exchange
	evenGaps      int                   // exchanges sent as long after the last as that was after its own
	tripChanges   int                   // exchanges whose round trip differed from the one before
	instant       int                   // exchanges whose round trip was not above zero
}

func (g *gate) last() *Exchange { return &g.recent[(g.count+len(g.recent)-1)%len(g.recent)] }

// remember notes an exchange that is used.
func (g *gate) remember(e *Exchange) {
	g.local, g.remote = g.divisors(e)
	if e.roundTrip().Compare(exact.Time{}) <= 0 {
		g.instant++
	}
	if g.count > 0 && e.roundTrip() != g.last().roundTrip() {
		g.tripChanges++
	}
	gap := e.T1.Sub(g.last().T1)
	if gap == g.gap {
		g.evenGaps++
	}
	g.gap, g.proven = gap, g.proven+1
	g.recent[g.count%len(g.recent)] = *e
	g.count, g.refused = g.count+1, 0
	g.ticks = g.resolution()
}

// divisors returns what g.local and g.remote become with an exchange.
func (g *gate) divisors(e *Exchange) (local, remote prepare.CommonDivisor) {
	local, remote = g.local.With(e.T4.Sub(e.T1)), g.remote.With(e.T3.Sub(e.T2))
	if last := g.last(); g.count > 0 {
		local, remote = local.With(e.T1.Sub(last.T1)), remote.With(e.T2.Sub(last.T2))
	}
	return local, remote
}

func (g *gate) resolution() prepare.Resolution {
	rows := float64(g.count)
	r := prepare.Resolution{Local: g.local.Divisor().Greatest, Remote: g.remote.Divisor().Greatest}.Judged(prepare.Habits{
		Rows: g.count, Alike: g.tripChanges == 0, DelaysVary: float64(g.tripChanges) > tuning.DitherShare*rows,
		EvenlySent: float64(g.evenGaps) > tuning.PhaseLockShare*rows, Instant: 2*g.instant > g.count,
	})
	if r.Doubtful {
		// Stamps that always advance alike share the factors of the poll, and a tick must divide the stamp itself.
		r.Local, r.Remote = g.local.With(g.last().T1).Divisor().Decimal, g.remote.With(g.last().T2).Divisor().Decimal
	}
	const finest = 1e-12 // the filter's floats resolve no less
	r.Local, r.Remote = max(r.Local, finest), max(r.Remote, finest)
	return r
}

// tickVariance returns the variance that the ticks leave in the offset.
func (g *gate) tickVariance() float64 {
	r := g.ticks
	tick := int64(math.Round(r.Coarser() * 1e9))
	if !r.Lopsided() || tick <= 1 {
		return r.OffsetVariance()
	}
	// One clock is far coarser. Its ticks can be placed only as finely as the exchanges probe them, and a steady poll hardly does.
	var room [recentExchanges]float64
	phases := room[:min(g.count, len(room))]
	for i := range phases {
		fine := g.recent[i].T1
		if r.Local > r.Remote {
			fine = g.recent[i].T2
		}
		phases[i] = float64((fine.Ns()%tick+tick)%tick) / float64(tick)
	}
	slices.Sort(phases)
	widest := phases[0] + 1 - phases[len(phases)-1]
	for i := range len(phases) - 1 {
		widest = max(widest, phases[i+1]-phases[i])
	}
	unseen := max(0, widest-chanceGap) / (1 - chanceGap) * r.Coarser()
	return r.OffsetVariance() + unseen*unseen/12
}

// repeats tells whether a recent exchange had the same request and reply.
func (g *gate) repeats(e *Exchange) bool {
	for i := range min(g.count, len(g.recent)) {
		if g.recent[i].repeatedBy(e) {
			return true
		}
	}
	return false
}

// precedesAll tells whether an exchange was sent before all that are remembered, so that it may be a repeat.
func (g *gate) precedesAll(e *Exchange) bool {
	for i := range min(g.count, len(g.recent)) {
		if g.recent[i].T1.Compare(e.T1) <= 0 {
			return false
		}
	}
	return true
}
