package ep

import (
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// cavities holds what all other delays say about the excess of each delay at one node.
type cavities struct {
	rows   []int            // the good ones
	delays [2][]delay.Query // by direction: the mean is X, and the variance is Blur
}

var delayGradients = [2]smoother.State{smoother.DelayGradient(0), smoother.DelayGradient(1)}

// measureCavities replaces g.cavities by those at node k.
func (g *graph) measureCavities(k int, b *smoother.Belief) {
	node, into := &g.chain.Nodes[k], &g.cavities
	mean := node.Mean
	mean.Add(1, &b.Move)
	out, back, least := b.Trend(&delayGradients[0]), b.Trend(&delayGradients[1]), 1e-9*g.Rounding

	rows, sites := g.Rows[node.First:g.end(k)], g.sites[node.First:g.end(k)]
	good, count := numeric.Resized(into.rows, len(rows)), 0
	forward, backward := numeric.Resized(into.delays[0], len(rows)), numeric.Resized(into.delays[1], len(rows))
	for i := range rows {
		r := &rows[i]
		if r.Bad {
			continue
		}
		dt := r.Time - node.Time
		there, home := mean.Excess(r, node.Time)
		sites[i][0].takeOut(there, numeric.AtLeast(least, out.After(dt)), &forward[count])
		sites[i][1].takeOut(home, numeric.AtLeast(least, back.After(dt+float64(r.Span))), &backward[count])
		good[count] = node.First + i
		count++
	}
	into.rows, into.delays = good[:count], [2][]delay.Query{forward[:count], backward[:count]}
	g.chain.Job.Work(len(rows))
}

// takeOut sets cavity to a belief without the site's own part.
func (s site) takeOut(mean, variance float64, cavity *delay.Query) {
	const leastRest = 1e-4 // a site that alone holds up the belief leaves only rounding error
	if rest := 1 - float64(s.precision)*variance; rest < leastRest {
		cavity.X, cavity.Blur = mean, variance/leastRest
	} else {
		cavity.X, cavity.Blur = (mean-float64(s.pull)*variance)/rest, variance/rest
	}
}

// residuals returns the excesses of a sample of the delays, as all other delays predict them.
// Unlike the plain excess, that has not been drawn towards the floor by the delay itself.
func (g *graph) residuals() (samples [2]delay.Sample) {
	var means, variances [2][]float64
	stride := len(g.Rows)/tuning.LawRows + 1
	g.chain.Sweep(func(k int, b *smoother.Belief) {
		if k%stride != 0 && min(len(means[0]), len(means[1])) >= tuning.LeastRowsForLaws {
			return
		}
		g.measureCavities(k, b)
		for d, delays := range g.cavities.delays {
			for i, row := range g.cavities.rows {
				if !g.Rows[row].Congested[d] {
					means[d], variances[d] = append(means[d], delays[i].X), append(variances[d], delays[i].Blur)
				}
			}
		}
	})
	for d := range samples {
		usual := numeric.Median(numeric.Sample(len(means[d]), tuning.SampleRows, func(i int) (float64, bool) { return variances[d][i], true }))
		sharp := means[d][:0]
		for i, mean := range means[d] {
			if variances[d][i] <= tuning.MostBlur*usual {
				sharp = append(sharp, mean)
			}
		}
		if len(sharp) < 2 {
			g.chain.Job.Fail(smoother.ErrDiverged)
		}
		// An error in the floor's own level moves all residuals alike, and so blurs nothing.
		own := 1 / (g.precision[d] * float64(len(g.Rows)))
		samples[d] = delay.NewSample(sharp, max(usual-own, usual*tuning.LeastSoftness/2))
	}
	return samples
}
