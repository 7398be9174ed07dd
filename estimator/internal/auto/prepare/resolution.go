package prepare

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Resolution tells how coarsely the clocks were read.
type Resolution struct {
	Local, Remote float64 // ticks
	// Dithered is set when the stamps fall on either side of ticks often enough for rounding to average out.
	Dithered bool
	// PhaseLocked is set when a timer sends at the same phase of a local tick each time.
	PhaseLocked bool
}

// Coarser returns the longer tick.
func (r Resolution) Coarser() float64 { return max(r.Local, r.Remote) }

// lopsided tells whether one clock is fine enough to show where the other's ticks fall.
func (r Resolution) lopsided() bool {
	return r.Dithered && r.Coarser() >= tuning.LopsidedTickRatio*min(r.Local, r.Remote)
}

// rounding returns the variance of the rounding in a delay that no delay law can resolve.
func (r Resolution) rounding() float64 {
	if r.lopsided() {
		return math.Pow(min(r.Local, r.Remote), 2) / 6
	}
	return (r.Local*r.Local + r.Remote*r.Remote) / 12
}

// Bias returns how much the offset reads too low because clocks count whole ticks.
func (r Resolution) Bias() float64 {
	if r.lopsided() {
		return (r.Remote - r.Local) / 2
	}
	return 0
}

// OffsetVariance returns the variance that the ticks leave in the offset, however many exchanges are averaged.
func (r Resolution) OffsetVariance() float64 {
	const nanosecond = 1e-9
	switch tick := r.Coarser(); {
	case !r.Dithered:
		return tick * tick / 4
	case tick == nanosecond:
		// Most formats end at this digit, so it is no clock's tick, and may have been rounded either way.
		return tick * tick / 12
	case r.PhaseLocked:
		// t₁ then always loses the same unknown part of a tick, where the other stamps lose half on average.
		return r.Local * r.Local / 48
	}
	return 0
}

func measureResolution(log Log, s *samples) (r Resolution) {
	r.Local, r.Remote = log.Divisors(len(s.exchanges.items))
	if tick := latticeTick(s, r.Coarser()); tick > 0 {
		r.Local, r.Remote = tick, tick
	}
	drift := s.neighbours.median(func(p *Pair) float64 { return p.Change.Offset })
	delayChange := s.neighbours.quantile(1-tuning.DitherShare, func(p *Pair) float64 {
		return math.Abs(p.ForwardChange-drift) + math.Abs(p.BackwardChange+drift)
	})
	r.Dithered = log.Len() >= tuning.LeastRowsForDither && delayChange > r.Coarser()/2
	usualGap := s.neighbours.median(localGap)
	gapChange := s.neighbours.quantile(tuning.PhaseLockShare, func(p *Pair) float64 { return math.Abs(p.Change.Local - usualGap) })
	r.PhaseLocked = gapChange < r.Local/2
	return r
}

// latticeTick finds a tick that is no multiple of the printed digit, such as 1/32768 s,
// from round trips that keep to a few levels. It returns 0 if they do not.
func latticeTick(s *samples, digit float64) float64 {
	rounding := 4 * digit // a round trip has four stamps
	if len(s.neighbours.items) < tuning.LeastLatticePairs ||
		s.neighbours.quantile(1-tuning.LatticeChangeShare, func(p *Pair) float64 { return math.Abs(p.RoundTripChange) }) <= rounding {
		return 0
	}
	trips := s.exchanges.values(rawRoundTrip)
	slices.Sort(trips)
	trips = trips[len(trips)*tuning.LatticeFromPercentile/100 : len(trips)*tuning.LatticeToPercentile/100]
	tick, levels := math.Inf(1), 0
	for i := 1; i < len(trips); i++ {
		if gap := trips[i] - trips[i-1]; gap > rounding {
			tick, levels = min(tick, gap), levels+1
		}
	}
	if levels == 0 || levels > len(trips)/tuning.LeastTripsPerLevel || tick < tuning.LeastLatticeRoundings*rounding {
		return 0
	}
	return tick
}
