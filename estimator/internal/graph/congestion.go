package graph

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// A law takes delays to be independent, so to it a long run of high ones means that the floor has risen.
// Long runs of congestion are therefore marked, and their delays only bound the floor from above.

const congestionBlock = 32 // rows

// markCongestion marks the runs of blocks in which the round trips are long and a direction's delays scatter widely.
// A wild clock makes the delays scatter too, but leaves the round trips alone.
func (c *chain) markCongestion(slack slacks) {
	const leastSlack, leastScatter, leastBlocks = 1.5, 2, 3
	if len(c.Rows) < 2*leastBlocks*congestionBlock {
		return
	}
	blocks := len(c.Rows) / congestionBlock
	slackOf := make([]float64, blocks)
	for b := range slackOf {
		slackOf[b] = blockMedian(b, slack.size)
		c.pace.work(congestionBlock / 2)
	}
	calmSlack := calmLevel(slices.Clone(slackOf)) + c.Tick
	for d := range 2 {
		scatterOf := func(b int) float64 {
			c.pace.work(congestionBlock / 2)
			return blockMedian(b, func(i int) float64 { return math.Abs(c.Rows[i].Delay[d] - c.Rows[max(0, i-1)].Delay[d]) })
		}
		calmScatter := calmLevel(numeric.Sample(blocks, sampleSize/8, func(b int) (float64, bool) { return scatterOf(b), true })) + c.Tick
		run := 0
		for b := 0; b <= blocks; b++ {
			if b < blocks && slackOf[b] > leastSlack*calmSlack && scatterOf(b) > leastScatter*calmScatter {
				run++
				continue
			}
			end := b * congestionBlock
			if b == blocks {
				end = len(c.Rows)
			}
			for i := (b - run) * congestionBlock; i < end && run >= leastBlocks; i++ {
				c.Rows[i].Congested[d] = true
				c.congestedDelays++
			}
			run = 0
		}
	}
}

// calmLevel reorders blocks, and returns the value of a calm one.
// The very lowest are low by chance, and count only if far lower.
func calmLevel(blocks []float64) float64 {
	return min(numeric.Quantile(blocks, 0.15), 2*numeric.Quantile(blocks, 0.03))
}

func blockMedian(b int, of func(row int) float64) float64 {
	var block [congestionBlock]float64
	for i := range block {
		block[i] = of(b*congestionBlock + i)
	}
	return numeric.Quantile(block[:], 0.5)
}

// withCongestion returns a direction's law with its congested delays added, as a row of humps.
func (r *Result) withCongestion(direction int) delay.Law {
	const humps = 12
	law, seen := r.Laws[direction], 0.0
	delays := numeric.Sample(len(r.rows), sampleSize, func(i int) (float64, bool) {
		if seen++; !r.rows[i].Congested[direction] || r.rows[i].Bad {
			return 0, false
		}
		at := r.atRow(i)
		return at.excessIn(direction, &r.rows[i]) - law.Floor, true
	})
	if len(delays) == 0 {
		return law
	}
	share := float64(len(delays)) / seen
	var parts []delay.Part
	for _, p := range law.Parts {
		p.Weight *= 1 - share
		parts = append(parts, p)
	}
	for i := range humps {
		low, high := numeric.Quantile(delays, float64(i)/humps), numeric.Quantile(delays, (float64(i)+0.9)/humps)
		parts = append(parts, delay.Part{Kind: delay.Hump, Weight: share / humps, Shift: (low + high) / 2, Scale: (high - low) / 3})
	}
	law.Parts = parts
	return law
}
