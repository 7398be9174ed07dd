package prepare

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Resolution tells how coarsely the clocks were read.
type Resolution struct {
	Local, Remote float64 // ticks
	// Dithered is set when the stamps fall on either side of ticks often enough for rounding to average out.
	Dithered bool
	// PhaseLocked is set when a timer sends at the same phase of a local tick each time.
	PhaseLocked bool
	// RowTime is the tick of the rows' times, if those were cut off while the delays were kept whole. It is mostly 0.
	RowTime float64
	// Doubtful is set when the stamps may be round by chance: they are few, or every exchange is timed alike.
	Doubtful bool
}

// Habits is how most of the exchanges were timed, which tells what their ticks can be trusted for.
type Habits struct {
	Rows       int
	Alike      bool // every exchange took the same time
	DelaysVary bool // by over half a tick, from one exchange to the next
	EvenlySent bool // to within half a local tick
	Instant    bool // the round trip is under half a local tick
}

// Judged returns the resolution with Doubtful, PhaseLocked and Dithered set.
func (r Resolution) Judged(h Habits) Resolution {
	few := h.Rows < tuning.LeastRowsForTicks
	r.Doubtful, r.PhaseLocked = few || h.Alike, h.EvenlySent
	// If both hold, neither the sends nor the delays move the stamps across ticks at random.
	r.Dithered = !few && h.DelaysVary && !(h.EvenlySent && h.Instant)
	return r
}

// Coarser returns the longer tick.
func (r Resolution) Coarser() float64 { return max(r.Local, r.Remote) }

// Lopsided tells whether one clock is fine enough to show where the other's ticks fall.
func (r Resolution) Lopsided() bool {
	return !r.Doubtful && r.Coarser() >= tuning.LopsidedTickRatio*min(r.Local, r.Remote)
}

// rounding returns the variance of the rounding in a delay that no delay law can resolve.
func (r Resolution) rounding() float64 {
	if r.Lopsided() {
		return math.Pow(min(r.Local, r.Remote), 2) / 6
	}
	return (r.Local*r.Local + r.Remote*r.Remote) / 12
}

// Bias returns how much the offset reads too low because clocks count whole ticks.
func (r Resolution) Bias() float64 {
	if r.Lopsided() {
		return (r.Remote - r.Local) / 2
	}
	return 0
}

// OffsetVariance returns the variance that ticks of about one size leave in the offset, however many
// exchanges are averaged. What a lopsided tick leaves depends on where the exchanges fall within it.
func (r Resolution) OffsetVariance() float64 {
	const nanosecond = 1e-9
	switch tick := r.Coarser(); {
	case !r.Dithered && !r.Lopsided():
		return tick * tick / 4
	case tick == nanosecond:
		// Most formats end at this digit, so it is no clock's tick, and may have been rounded either way.
		return tick * tick / 12
	case r.PhaseLocked && r.Local > r.Remote && r.Lopsided():
		// The bias takes t₁ to lose a whole tick at worst, but it always loses the same unknown part of one.
		return r.Local * r.Local / 12
	case r.PhaseLocked:
		// t₁ then always loses the same unknown part of a tick, where the other stamps lose half on average.
		return r.Local * r.Local / 48
	}
	return 0
}

// newSeries returns empty rows, with what the ticks do to them.
func (r Resolution) newSeries(rows int, drift float64, s *samples) series.Series {
	drifted := math.Abs(drift) * r.RowTime
	scatter := s.exchanges.quantile(0.75, rawRoundTrip) - s.exchanges.quantile(0.25, rawRoundTrip)
	return series.Series{
		Rows: make([]series.Row, rows), Tick: max(r.Coarser(), drifted), Rounding: r.rounding() + drifted*drifted/12,
		Sawtooth:  r.Lopsided() || drifted > 0,
		Intervals: r.Lopsided() && r.Coarser() > tuning.LopsidedTickRatio*scatter,
	}
}

func measureResolution(log Log, s *samples) (r Resolution) {
	local, remote, sent := log.Divisors(len(s.exchanges.items))
	// Readings that always advance alike share the factors of the poll, which are not the clock's.
	tick := func(d Divisor, gap func(*Pair) float64, within func(*Timing) float64) float64 {
		if s.neighbours.constant(gap) && s.exchanges.constant(within) {
			return d.Decimal
		}
		return d.Greatest
	}
	turnaround := func(e *Timing) float64 { return e.Turnaround }
	span := func(e *Timing) float64 { return e.Span }
	r.Local = tick(local, localGap, span)
	r.Remote = tick(remote, func(p *Pair) float64 { return p.Change.Remote }, turnaround)
	// A row of a time, an offset and a round trip becomes an exchange that is answered at once.
	if s.exchanges.quantile(1, turnaround) == 0 && !s.neighbours.constant(localGap) && sent.Decimal >= tuning.LopsidedTickRatio*r.Coarser() {
		r.RowTime = sent.Decimal
	}
	if tick := latticeTick(s, r.Coarser()); tick > 0 {
		r.Local, r.Remote = tick, tick
	}
	drift := s.neighbours.median(func(p *Pair) float64 { return p.Change.Offset })
	delayChange := s.neighbours.quantile(1-tuning.DitherShare, func(p *Pair) float64 {
		return math.Abs(p.ForwardChange-drift) + math.Abs(p.BackwardChange+drift)
	})
	usualGap := s.neighbours.median(localGap)
	gapChange := s.neighbours.quantile(tuning.PhaseLockShare, func(p *Pair) float64 { return math.Abs(p.Change.Local - usualGap) })
	return r.Judged(Habits{
		Rows: log.Len(), Alike: s.exchanges.constant(span) && s.exchanges.constant(turnaround),
		DelaysVary: delayChange > r.Coarser()/2, EvenlySent: gapChange < r.Local/2, Instant: s.exchanges.median(rawRoundTrip) < r.Local/2,
	})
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
