package auto

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// UnseenTickVariance returns the variance that is left in the offset when one clock is far coarser than the other.
// Its stamps are intervals, which pin the offset down only as finely as the exchanges cover the phases
// of its tick. A steady poll may keep to a few of them.
func (r *Result) UnseenTickVariance() (variance float64) {
	const parts = 3
	rows, tick := r.series.Rows, r.series.Tick
	for part := range parts {
		from, to := part*len(rows)/parts, (part+1)*len(rows)/parts
		phases := numeric.Sample(to-from, tuning.SampleRows, func(i int) (float64, bool) {
			row := &rows[from+i]
			forward, _ := delays(new(r.Curve.At(from+i, row.Time)), row)
			return forward/tick - math.Floor(forward/tick), !row.Bad
		})
		if len(phases) == 0 {
			continue
		}
		slices.Sort(phases)
		gap := 1 + phases[0] - phases[len(phases)-1]
		for i := 1; i < len(phases); i++ {
			gap = max(gap, phases[i]-phases[i-1])
		}
		// The offset lies anywhere in the gap, which a slightly wrong skew makes look narrower than it is.
		variance = max(variance, math.Pow(min(1, tuning.GapAllowance*gap)*tick, 2)/12)
	}
	return variance
}
