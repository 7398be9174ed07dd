package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// residual is the excess of a delay as all other delays predict it. Unlike the plain
// excess, that has not been drawn towards the floor by the delay itself.
type residual struct {
	row            int
	mean, variance float64
}

// residuals returns the samples that the laws are learnt from, and the variance that blurs them.
func (c *chain) residuals() (samples [2]delay.Sample, blur float64) {
	const most = 1 << 15
	stride := len(c.Rows)/most + 1
	var found cavities
	room := min(most, len(c.Rows))
	all := [2][]residual{make([]residual, 0, room), make([]residual, 0, room)}
	seen := 0
	c.walk(func(k int, past *message) {
		if k%stride != 0 && seen >= leastForLaws {
			return
		}
		found.measure(c, k, past)
		seen += len(found.rows)
		for d, delays := range found.delays {
			for i, row := range found.rows {
				if !c.Rows[row].Congested[d] {
					all[d] = append(all[d], residual{row, delays[i].X, delays[i].Blur})
				}
			}
		}
	})
	for d := range samples {
		samples[d] = c.sampleOf(all[d])
		blur += samples[d].Blur() / 2
	}
	return samples, blur
}

func (c *chain) sampleOf(all []residual) delay.Sample {
	const mostBlur = 16 // times the usual
	usual := numeric.Median(numeric.Sample(len(all), sampleSize, func(i int) (float64, bool) { return all[i].variance, true }))
	least := c.leastResidual(all)
	delays := make([]float64, 0, len(all))
	for _, r := range all {
		if r.variance <= mostBlur*usual && r.mean >= least {
			delays = append(delays, r.mean)
		}
	}
	if len(delays) < 2 {
		panic(abort{errDiverged})
	}
	return delay.NewSample(delays, usual)
}

// leastResidual returns a level well below the delays of the longest stretch without a change. Delays
// under it lie in a stretch whose floor is still misplaced, and a law that made room for them would keep it so.
func (c *chain) leastResidual(all []residual) float64 {
	const leastRows = 100
	first, end := c.longestStretch()
	var delays []float64
	for i := 0; i < len(all) && len(c.changes) > 0; i++ {
		if first <= all[i].row && all[i].row < end {
			delays = append(delays, all[i].mean)
		}
	}
	if len(delays) < leastRows {
		return math.Inf(-1)
	}
	low := numeric.Quantile(delays, 0.005)
	return low - (numeric.Quantile(delays, 0.25)-low)/2
}
