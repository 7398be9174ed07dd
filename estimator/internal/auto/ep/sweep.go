package ep

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// sweep moves every site a share step of the way to its best fit,
// in order of time, so that each profits from those before it.
func (g *graph) sweep(step float64) {
	var a audit
	edges := [2]float64{g.laws[0].Edge(), g.laws[1].Edge()}
	g.chain.Sweep(func(k int, b *smoother.Belief) {
		g.measureCavities(k, b)
		g.refit(0, edges[0], step, &a)
		g.refit(1, edges[1], step, &a)
		a.addScores(g.cavities.delays[0], g.cavities.delays[1])
		g.gather(&g.chain.Nodes[k], g.end(k))
	})
	for d, kept := range a.kept {
		g.precision[d] = g.calibration.share[d] * g.calibration.precision[d] * kept / float64(len(g.Rows))
	}
	if g.chain.Model.CommonWalk > 0 {
		a.scores.rungs = [len(a.scores.rungs)]rung{} // the walk is to follow what lasts, and must not be weighted away first
	}
	g.calibration = a.calibration()
}

// refit moves one direction's sites towards those that give each cavity the same mean and variance as the law does.
func (g *graph) refit(direction int, edge, step float64, a *audit) {
	direction &= 1 // spares the bounds checks
	delays, share := g.cavities.delays[direction], g.calibration.share[direction]
	noiseTop := edge + 2*math.Sqrt(g.laws[direction].Jitter)
	g.tables[direction].Score(delays)
	for i, row := range g.cavities.rows {
		q := &delays[i]
		mean, variance := q.X, q.Blur
		if g.Rows[row].Congested[direction] && (q.Slope < 0 || mean > noiseTop+tuning.Outlier*math.Sqrt(variance)) {
			q.Slope, q.Curvature = 0, 0
		}
		slope := q.Slope
		precision := q.Curvature / numeric.AtLeast(tuning.LeastRest, 1-q.Curvature*variance)
		kept := numeric.AtLeast(tuning.LeastCurvature*slope*slope/(1+slope*slope*variance), precision)
		if below := edge - mean; below > 0 && precision < 0 {
			// The tail below the floor curves the wrong way. This weight steps to the floor and no further.
			kept = numeric.AtLeast(kept, slope/(below+math.Sqrt(variance)))
		}
		leverage := kept * variance / (1 + kept*variance)
		a.precision[direction] += precision
		a.kept[direction] += kept
		a.leverage += leverage
		a.leverageSquares += leverage * leverage

		kept *= g.calibration.precision[direction]
		s, pull := &g.sites[row][direction], kept*(mean+slope*variance)+slope
		s.precision += float32(step * (share*kept - float64(s.precision)))
		s.pull += float32(step * (share*pull - float64(s.pull)))
	}
}
