package estimator

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// habits describes a log's ordinary exchanges, so that impossible ones can be told without a model.
type habits struct {
	tick                 float64
	spacing, longSpacing float64 // usual and long, between exchanges
	span                 float64 // usual t4 - t1
	trip, longTrip       float64 // usual and long round trips
	leastTrip            float64 // below which a round trip is wrong
	tripNoise            float64 // usual change of the round trip between exchanges
	move                 float64 // usual change of the raw offset between exchanges, less the drift
	drift                float64 // rough skew, or 0 if the noise hides it
	repliesLater         bool    // t3 normally follows t2
	newestFirst          bool
	mostlyOrdered        bool
}

func localGap(a, b *Exchange) float64   { return b.T1.Sub(a.T1).Seconds() }
func remoteGap(a, b *Exchange) float64  { return b.T2.Sub(a.T2).Seconds() }
func offsetMove(a, b *Exchange) float64 { return b.RawOffset().Sub(a.RawOffset()).Seconds() }

func measureHabits(log *Log, tick float64) habits {
	h := habits{tick: tick}
	gaps := sampled(log, 1, localGap)
	h.newestFirst = numeric.Quantile(gaps, 0.9) <= 0 && numeric.Quantile(gaps, 0.1) < 0 &&
		numeric.Quantile(sampled(log, 1, remoteGap), 0.5) <= 0
	h.mostlyOrdered = h.newestFirst || numeric.Quantile(gaps, 0.02) >= 0
	for i, gap := range gaps {
		gaps[i] = math.Abs(gap)
	}
	h.spacing, h.longSpacing = numeric.Quantile(gaps, 0.45), numeric.Quantile(gaps, 0.9)
	h.span = numeric.Median(sampled(log, 0, func(e, _ *Exchange) float64 { return e.T4.Sub(e.T1).Seconds() }))
	h.repliesLater = numeric.Quantile(sampled(log, 0, func(e, _ *Exchange) float64 { return e.T3.Sub(e.T2).Seconds() }), 0.2) >= 0

	trips := sampled(log, 0, func(e, _ *Exchange) float64 { return e.RoundTrip().Seconds() })
	h.drift = roughDrift(log, math.Abs(numeric.Median(trips))+tick)
	trips = sampled(log, 0, func(e, _ *Exchange) float64 { return h.roundTrip(e) })
	h.trip, h.longTrip = numeric.Median(trips), numeric.Quantile(trips, 0.8)
	low := numeric.Quantile(trips, 0.2)
	h.leastTrip = min(0, low-6*(h.trip-low)) - 2*tick
	h.tripNoise = tick + numeric.Median(sampled(log, 1, func(a, b *Exchange) float64 { return math.Abs(h.roundTrip(b) - h.roundTrip(a)) }))
	h.move = numeric.Quantile(sampled(log, 1, func(a, b *Exchange) float64 { return math.Abs(h.unexplained(a, b)) }), 0.3)
	if log.Len() < 4 {
		h.move = 0
	}
	return h
}

// roughDrift returns the median slope of the raw offset, at the lag where the slopes agree best.
func roughDrift(log *Log, noise float64) (drift float64) {
	bestScatter := math.Inf(1)
	for lag := 1; lag+3 <= log.Len() && lag <= log.Len()/2; lag *= 8 {
		if math.Abs(numeric.Median(sampled(log, lag, offsetMove))) <= noise {
			continue
		}
		slopes := sampled(log, lag, func(a, b *Exchange) float64 {
			if gap := b.Middle().Sub(a.Middle()).Seconds(); gap != 0 {
				return offsetMove(a, b) / gap
			}
			return 0
		})
		slope := numeric.Median(slopes)
		for i := range slopes {
			slopes[i] = math.Abs(slopes[i] - slope)
		}
		if scatter := numeric.Quantile(slopes, 0.7); scatter < min(bestScatter, math.Abs(slope)/2) {
			drift, bestScatter = slope, scatter
		}
	}
	return drift
}

// roundTrip returns e's round trip as one clock would have measured it.
func (h *habits) roundTrip(e *Exchange) float64 {
	return e.T2.Sub(e.T1).Add(e.T4.Sub(e.T3)).Seconds() + h.drift*e.T4.Sub(e.T1).Seconds()
}

// impossible tells whether one of e's stamps must be wrong, given its round trip.
func (h *habits) impossible(e *Exchange, trip float64) bool {
	const absurd = 1e4
	if trip < h.leastTrip || trip > absurd*(math.Abs(h.longTrip)+h.tick) && trip > 100*h.longSpacing {
		return true
	}
	if !h.repliesLater || e.T3.ns > e.T2.ns {
		return false
	}
	early := e.T2.Sub(e.T3).Seconds()
	return early > 2*h.tick && trip-h.trip > early/2 && trip > h.longTrip
}

// unexplained returns the move of the raw offset from a to b, less the drift.
func (h *habits) unexplained(a, b *Exchange) float64 {
	return offsetMove(a, b) - h.drift*localGap(a, b)
}

// doubt returns how far out the raw offset of an exchange can be, by its delays or by one wrong stamp.
func (h *habits) doubt(trip float64) float64 {
	if trip < 0 {
		return (math.Abs(h.longTrip) - trip) / 2
	}
	return trip / 2
}

// leaps tells whether the raw offset's move from a to b is more than skew and the doubt about both could explain.
func (h *habits) leaps(a, b *Exchange, move, doubt float64) bool {
	const mostSkew = 0.03
	gap := localGap(a, b)
	beyond := math.Abs(move-h.drift*gap) - doubt - 2*h.tick - 30*h.move
	return beyond > 0 && beyond > mostSkew*min(math.Abs(gap), math.Abs(remoteGap(a, b)))
}

// elapsed returns the likely true time from a to b, when one of the clocks stepped in between.
func (h *habits) elapsed(a, b *Exchange) float64 {
	local, remote := localGap(a, b), remoteGap(a, b)
	switch clock := h.stepper(a, b); {
	case clock == "local":
		return max(0, remote)
	case clock == "remote":
		return local
	case max(local, remote) < 0:
		return h.spacing
	case local < 0 || remote >= 0 && math.Abs(remote-h.spacing) < math.Abs(local-h.spacing)/2:
		return remote
	default:
		return local
	}
}

// stepper names the clock that stepped between a and b if only its gap is unusual.
func (h *habits) stepper(a, b *Exchange) string {
	usual := func(gap float64) bool { return gap >= 0 && gap <= 3*h.longSpacing }
	slack := math.Abs(h.longTrip) + h.tick
	local, remote := localGap(a, b), remoteGap(a, b)
	switch {
	case local < 0 && remote >= 0, usual(remote) && local > 10*h.longSpacing:
		return "local"
	case remote < -slack-h.longSpacing && local >= 0, usual(local) && remote > 10*h.longSpacing+slack:
		return "remote"
	}
	return ""
}
