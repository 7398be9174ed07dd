package estimator

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// sampleSize bounds the exchanges behind a statistic of the whole log.
const sampleSize = 1 << 12

// sampled returns f of evenly spread pairs of exchanges that are lag apart.
func sampled(log *Log, lag int, f func(a, b *Exchange) float64) []float64 {
	var a, b Exchange
	return numeric.Sample(log.Len()-lag, sampleSize, func(i int) (float64, bool) {
		a, b = log.At(i), log.At(i+lag)
		return f(&a, &b), true
	})
}

// resolution tells how coarsely the clocks were read.
type resolution struct {
	local, remote float64 // ticks
	// dithered is set when the stamps fall on either side of ticks often enough for rounding to average out.
	dithered bool
	// locked is set when a timer sends at the same place within a local tick each time.
	locked bool
}

func (r resolution) coarser() float64 { return max(r.local, r.remote) }

// lopsided tells whether one clock is fine enough to show where the other's ticks fall.
func (r resolution) lopsided() bool { return r.dithered && r.coarser() >= 4*min(r.local, r.remote) }

// rounding returns the variance of the rounding in a delay that no delay law can resolve.
func (r resolution) rounding() float64 {
	if r.lopsided() {
		return math.Pow(min(r.local, r.remote), 2) / 6
	}
	return (r.local*r.local + r.remote*r.remote) / 12
}

// bias returns how much the offset reads too low because clocks count whole ticks.
func (r resolution) bias() float64 {
	if r.lopsided() {
		return (r.remote - r.local) / 2
	}
	return 0
}

// doubt returns the variance of the offset that averaging cannot remove.
func (r resolution) doubt() float64 {
	switch tick := r.coarser(); {
	case !r.dithered:
		return tick * tick / 4
	case tick == Nanoseconds(1).Seconds():
		// Most formats end at this digit, so it is no clock's tick, and may have been rounded either way.
		return tick * tick / 12
	case r.locked:
		// T1 then always loses the same unknown part of a tick, where the other stamps lose half on average.
		return r.local * r.local / 48
	}
	return 0
}

func measureResolution(log *Log) resolution {
	const leastRows, leastChanges = 12, 0.15
	var local, remote commonTick
	for k, count := 0, min(log.Len(), sampleSize); k < count; k++ {
		e := log.At(k * log.Len() / count)
		local.add(e.T1, e.T4)
		remote.add(e.T2, e.T3)
	}
	r := resolution{local: local.seconds(), remote: remote.seconds()}
	if tick := latticeTick(log, r.coarser()); tick > 0 {
		r.local, r.remote = tick, tick
	}
	drift := numeric.Median(sampled(log, 1, offsetMove))
	changes := sampled(log, 1, func(a, b *Exchange) float64 {
		return math.Abs(b.Forward().Sub(a.Forward()).Seconds()-drift) + math.Abs(b.Backward().Sub(a.Backward()).Seconds()+drift)
	})
	r.dithered = log.Len() >= leastRows && numeric.Quantile(changes, 1-leastChanges) > r.coarser()/2
	gaps := sampled(log, 1, localGap)
	usualGap := numeric.Median(gaps)
	for i, gap := range gaps {
		gaps[i] = math.Abs(gap - usualGap)
	}
	r.locked = numeric.Quantile(gaps, 0.75) < r.local/2
	return r
}

// commonTick finds the greatest common divisor of times.
type commonTick struct{ ns, fs int64 }

func (c *commonTick) add(times ...Time) {
	for _, t := range times {
		c.ns, c.fs = gcd(c.ns, t.ns), gcd(c.fs, int64(t.fs))
	}
}

func (c commonTick) seconds() float64 {
	if c.fs != 0 {
		return NewTime(0, gcd(c.fs, fsPerNs)).Seconds()
	}
	return Nanoseconds(max(1, c.ns)).Seconds()
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// latticeTick finds a tick that is no multiple of the printed digit, such as 1/32768 s,
// from round trips that keep to a few levels. It returns 0 if they do not.
func latticeTick(log *Log, digit float64) float64 {
	const leastRows = 24
	rounding := 4 * digit
	hops := sampled(log, 1, func(a, b *Exchange) float64 { return math.Abs(b.RoundTrip().Sub(a.RoundTrip()).Seconds()) })
	if len(hops) < leastRows || numeric.Quantile(hops, 0.9) <= rounding {
		return 0
	}
	trips := sampled(log, 0, func(e, _ *Exchange) float64 { return e.RoundTrip().Seconds() })
	slices.Sort(trips)
	trips = trips[len(trips)/50 : len(trips)*9/10]
	tick, levels := math.Inf(1), 0
	for i := 1; i < len(trips); i++ {
		if gap := trips[i] - trips[i-1]; gap > rounding {
			tick, levels = min(tick, gap), levels+1
		}
	}
	if levels == 0 || levels > len(trips)/2 || tick < 4*rounding {
		return 0
	}
	return tick
}
