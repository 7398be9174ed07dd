package level

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/ep"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// routes tells, for each direction, where its jumps have taken its floor lowest.
type routes struct {
	lowest [2][]bool // by stretch between changes: it cannot be told from the lowest
	node   [2]int    // in the longest such stretch
}

func findRoutes(f *ep.Fit) (r routes) {
	levels, tolerance := make([][2]float64, len(f.Changes)+1), 0.0
	for i, c := range f.Changes {
		k := f.Curve.Find(c.Row)
		for d := range 2 {
			if levels[i+1][d] = levels[i][d]; c.Moves(d) {
				levels[i+1][d] += f.Curve.Points[k].State[smoother.Floor+d] - f.Curve.Points[k-1].State[smoother.Floor+d]
				tolerance = max(tolerance, tuning.Outlier*math.Sqrt(c.RoundTripVariance))
			}
		}
	}
	for d := range r.node {
		heights := make([]float64, len(levels))
		for i, level := range levels {
			if heights[i] = level[d]; f.Curve.Model.CommonWalk > 0 {
				heights[i] = level[0] + level[1] // floors that walk together can be compared only at one time
			}
		}
		least, longest := slices.Min(heights), 0
		for i, height := range heights {
			r.lowest[d] = append(r.lowest[d], height <= least+tolerance)
			if from, to := f.Changes.Stretch(i, len(f.Rows)); r.lowest[d][i] && to-from > longest {
				r.node[d], longest = f.Curve.Find((from+to)/2), to-from
			}
		}
	}
	return r
}

// laws returns the laws of the lowest routes. They are those of the whole log,
// unless the other routes have laws of another shape, which end elsewhere.
func (r *routes) laws(f *ep.Fit) *delay.Model {
	samples, differ := f.Samples, false
	for d, lowest := range r.lowest {
		excesses := func(low bool) []float64 {
			return f.Sample(func(row int, at *series.Row) (float64, bool) {
				p := f.Curve.At(row, at.Time)
				return oneWay(&p, at, d) - p.State[smoother.Floor+d], at.Usable(d) && lowest[f.Changes.Search(row+1)] == low
			})
		}
		if !slices.Contains(lowest, false) || f.Intervals {
			continue
		}
		if low, high := excesses(true), excesses(false); min(len(low), len(high)) >= tuning.LeastRowsForLaws {
			pair := [2]delay.Sample{delay.NewSample(low, samples[d].Blur()), delay.NewSample(high, samples[d].Blur())}
			if delay.ChanceOfDifference(pair, f.Rounding) > 1-tuning.DifferenceDoubt*tuning.DifferenceDoubt {
				samples[d], differ = pair[0], true
			}
		}
	}
	if !differ {
		return f.Laws
	}
	f.Chain.Job.Tracef("level: the lowest routes have laws of their own")
	return delay.Learn(samples, f.Rounding, nil, delay.Sketch)
}

// oneWay returns a delay without the offset.
func oneWay(p *smoother.Point, r *series.Row, direction int) float64 {
	return r.Delay[direction&1] - smoother.Sign(direction)*(p.State[smoother.Offset]+p.State[smoother.Skew]*(r.Time+r.Lag(direction)-p.Time))
}
