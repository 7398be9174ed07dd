package graph

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// residual is the excess of a row's delays as all other delays predict it. Unlike the plain
// excess, that has not been drawn towards the floor by the row itself.
type residual struct {
	row    int
	cavity [2]gaussian
}

// residuals returns the samples that the laws are learnt from, and the variance that blurs them.
func (c *chain) residuals() (samples [2]delay.Sample, blur float64) {
	const most = 1 << 15
	stride := len(c.Rows)/most + 1
	all := make([]residual, 0, min(most, len(c.Rows)))
	keep := func(row int, cavity [2]gaussian) { all = append(all, residual{row, cavity}) }
	c.walk(func(k int, past *message) {
		if k%stride == 0 || len(all) < leastForLaws {
			c.cavities(k, past, keep)
		}
	})
	for d := range samples {
		samples[d] = c.sampleOf(all, d)
		blur += samples[d].Blur() / 2
	}
	return samples, blur
}

func (c *chain) sampleOf(all []residual, direction int) delay.Sample {
	const mostBlur = 16 // times the usual
	all = slices.DeleteFunc(slices.Clone(all), func(r residual) bool { return c.Rows[r.row].congested[direction] })
	usual := numeric.Median(numeric.Sample(len(all), sampleSize, func(i int) (float64, bool) { return all[i].cavity[direction].variance, true }))
	least := c.leastResidual(all, direction)
	delays := make([]float64, 0, len(all))
	for _, r := range all {
		if g := r.cavity[direction]; g.variance <= mostBlur*usual && g.mean >= least {
			delays = append(delays, g.mean)
		}
	}
	if len(delays) < 2 {
		panic(abort{errDiverged})
	}
	return delay.NewSample(delays, usual)
}

// leastResidual returns a level well below the delays of the longest stretch without a change. Delays
// under it lie in a stretch whose floor is still misplaced, and a law that made room for them would keep it so.
func (c *chain) leastResidual(all []residual, direction int) float64 {
	const leastRows = 100
	var first, end int
	for i := range len(c.changes) + 1 {
		if from, to := c.stretch(i); to-from > end-first {
			first, end = from, to
		}
	}
	var delays []float64
	for i := 0; i < len(all) && len(c.changes) > 0; i++ {
		if first <= all[i].row && all[i].row < end {
			delays = append(delays, all[i].cavity[direction].mean)
		}
	}
	if len(delays) < leastRows {
		return math.Inf(-1)
	}
	low := numeric.Quantile(delays, 0.005)
	return low - (numeric.Quantile(delays, 0.25)-low)/2
}
