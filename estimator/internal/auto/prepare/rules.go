package prepare

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// impossible tells whether one of e's stamps must be wrong, given its round trip.
func (u *typical) impossible(e *Timing, trip float64) bool {
	if trip < u.leastTrip || trip > tuning.AbsurdTrips*(math.Abs(u.longTrip)+u.tick) && trip > tuning.AbsurdTripSpacings*u.longSpacing {
		return true
	}
	// A reply before its request is a wrong stamp only if the round trip grew to match.
	early := -e.Turnaround
	return u.repliesLater && early > tuning.RoundingTicks*u.tick && trip-u.trip > tuning.EarlyReplyTripShare*early && trip > u.longTrip
}

// offsetBound returns how far out the raw offset of an exchange can be, by its delays or by one wrong stamp.
func (u *typical) offsetBound(trip float64) float64 {
	if trip < 0 {
		return (math.Abs(u.longTrip) - trip) / 2
	}
	return trip / 2
}

// isStep tells whether the raw offset changed by more than skew could explain, if it may be out by bound.
func (u *typical) isStep(c *Change, bound float64) bool {
	beyond := u.offsetJump(c) - bound - tuning.RoundingTicks*u.tick - tuning.GrossStepNoises*u.offsetNoise
	skew := tuning.MostUnseenSkew
	if u.slewed && c.Local > 0 {
		skew = tuning.MostSlew
	}
	return beyond > 0 && beyond > skew*min(math.Abs(c.Local), math.Abs(c.Remote))
}
