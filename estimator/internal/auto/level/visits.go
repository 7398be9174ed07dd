package level

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/ep"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// visits holds the least delay of each separate visit that a restless floor pays to its lower levels, in order of size.
// However many rows a visit has, it is one draw of how low the floor goes.
type visits []float64

// lowVisits returns nil for a floor that stays, takes only a few routes, or returns to its lowest one.
func lowVisits(f *ep.Fit, r *routes, direction int) (v visits) {
	var jumps []int // rows
	returns := 0
	for i, c := range f.Changes {
		if c.Moves(direction) && c.Path != change.BothAlike {
			jumps, returns = append(jumps, c.Row), returns+numeric.OneIf(r.lowest[direction][i+1])
		}
	}
	points, restless := f.Curve.Points, len(jumps) >= tuning.LeastRestlessJumps && returns+numeric.OneIf(r.lowest[direction][0]) < 2
	if !restless && !f.Curve.Model.Moves(direction) {
		return nil
	}
	middle := numeric.Median(numeric.Sample(len(points), tuning.SampleRows, func(k int) (float64, bool) { return points[k].State[smoother.Swing+direction], true }))
	least := math.Inf(1) // of the present visit
	leave := func() {
		if least < math.Inf(1) {
			v, least = append(v, least), math.Inf(1)
		}
	}
	for p, rows := range f.Curve.Runs(f.Rows) {
		if len(jumps) > 0 && jumps[0] == p.First {
			leave()
			jumps = jumps[1:]
		}
		if p.State[smoother.Swing+direction] > middle || !restless && !r.lowest[direction][f.Changes.Search(p.First+1)] {
			leave()
			continue
		}
		for i := range rows {
			if !rows[i].Bad {
				least = numeric.AtMost(least, oneWay(p, &rows[i], direction))
			}
		}
		f.Chain.Job.Work(len(rows))
	}
	leave()
	slices.Sort(v)
	return v
}

// span returns how far apart the lowest few visits end.
func (v visits) span() float64 { return v[min(len(v)-1, tuning.SpacedVisits)] - v[0] }

// unseen tells how much lower than the level seen a floor may go, and the standard deviation of that.
// If its visits keep ending at one level, that is the lowest. If they end far apart, the next
// may be about as much lower again (Robson and Whitlock, 1964).
func (v visits) unseen(seen float64) (depth, unsure float64) {
	if len(v) < 2 {
		return 0, 0
	}
	// Delays below the level are noise.
	above := func(i int) float64 { return max(seen, v[i]) - max(seen, v[0]) }
	last := min(len(v)-1, tuning.SpacedVisits)
	spacing := above(last) / float64(last)
	return spacing / 2, tuning.UnseenSpacings * spacing
}
