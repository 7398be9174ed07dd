package survey

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

const congestionBlock = tuning.CongestionBlock

// MarkCongestion marks the long runs in which the round trips are long and a direction's delays scatter widely.
// Few packets reach the floor there, which would otherwise look like a floor that has risen.
// A wild clock makes the delays scatter too, but leaves the round trips alone.
func MarkCongestion(s *series.Series, slack series.Slack, j *job.Job) {
	blocks := len(s.Rows) / congestionBlock
	if blocks < 2*tuning.LeastCongestedBlocks {
		return
	}
	median := func(b int, of func(row int) float64) float64 {
		var block [congestionBlock]float64
		for i := range block {
			block[i] = of(b*congestionBlock + i)
		}
		j.Work(congestionBlock / 2)
		return numeric.Quantile(block[:], 0.5)
	}
	slacks := make([]float64, blocks)
	for b := range slacks {
		slacks[b] = median(b, func(i int) float64 { return slack.Of(&s.Rows[i]) })
	}
	calmSlack := calmLevel(slices.Clone(slacks)) + s.Tick
	for d := range 2 {
		scatter := func(b int) (float64, bool) {
			return median(b, func(i int) float64 { return math.Abs(s.Rows[i].Delay[d] - s.Rows[max(0, i-1)].Delay[d]) }), true
		}
		calmScatter := calmLevel(numeric.Sample(blocks, tuning.ScoredNodes, scatter)) + s.Tick
		congested := func(b int) bool {
			if b == blocks || slacks[b] <= tuning.CongestedSlack*calmSlack {
				return false
			}
			x, _ := scatter(b)
			return x > tuning.CongestedScatter*calmScatter
		}
		for from, to := 0, 0; from < blocks; from = to + 1 {
			for to = from; congested(to); to++ {
			}
			end := to * congestionBlock
			if to == blocks {
				end = len(s.Rows)
			}
			for i := from * congestionBlock; i < end && to-from >= tuning.LeastCongestedBlocks; i++ {
				s.Rows[i].Congested[d] = true
			}
		}
	}
}

// calmLevel reorders blocks, and returns the value of a calm one.
// The very lowest are low by chance, and count only if far lower.
func calmLevel(blocks []float64) float64 {
	return min(numeric.Quantile(blocks, tuning.CalmShare), tuning.CongestedScatter*numeric.Quantile(blocks, tuning.CalmShare*tuning.CalmShare))
}

// scatterChanges tells whether either direction's delays scatter more in some parts of the log than in others.
// A path that only changes its length moves the whole law, and leaves the scatter alone.
func scatterChanges(s *series.Series) (changes [2]bool) {
	const pieces = tuning.ScatterPieces
	rows := min(len(s.Rows), tuning.SampleRows) / pieces
	for d := range 2 {
		least, most := math.Inf(1), 0.0
		for piece := range pieces {
			from, to := piece*len(s.Rows)/pieces, (piece+1)*len(s.Rows)/pieces
			// Second differences leave out whatever moves smoothly.
			scatter := s.Tick + numeric.Median(numeric.Sample(to-from-2, rows, func(i int) (float64, bool) {
				r := s.Rows[from+i:]
				return math.Abs(r[0].Delay[d] - 2*r[1].Delay[d] + r[2].Delay[d]), true
			}))
			least, most = min(least, scatter), max(most, scatter)
		}
		changes[d] = math.Log(most/least) > tuning.ScatterChance/math.Sqrt(float64(rows))
	}
	return changes
}
