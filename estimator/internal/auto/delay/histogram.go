package delay

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Sample is a histogram of one direction's delays. Its bins narrow to single
// delays at both ends, where the edges of a law hold most of the information.
type Sample struct {
	sorted numeric.Sorted
	edges  []float64
	counts []float64 // counts[i] lie below edges[i]; the last lies above them all
	blur   float64
}

// NewSample bins delays, each measured with an error of variance blur. It sorts and keeps them.
// Stray values far below the rest are left out. There must be at least two.
func NewSample(delays []float64, blur float64) Sample {
	slices.Sort(delays)
	strays, _ := slices.BinarySearch(delays, fence(delays, blur))
	delays = delays[strays:]
	n := len(delays)
	s := Sample{sorted: delays, blur: blur}
	binned := 0
	cut := func(rank int, edge float64) {
		s.edges, s.counts = append(s.edges, edge), append(s.counts, float64(rank-binned))
		binned = rank
	}
	cut(0, delays[0]-(delays[1]-delays[0])/2)
	for rank := 1; rank < n; {
		if delays[rank] == delays[rank-1] {
			rank++
			continue
		}
		cut(rank, (delays[rank-1]+delays[rank])/2)
		rank += max(1, min(rank/tuning.TailBinDivisor, (n-rank)/tuning.TailBinDivisor, n/tuning.MiddleBins))
	}
	cut(n, delays[n-1]+(delays[n-1]-delays[n-2])/2)
	s.counts = append(s.counts, 0)
	return s
}

// fence returns the value below which sorted delays can only be wrongly stamped, in the manner of Tukey's fences.
// Wrong stamps scatter widely, whereas a rarely taken fast path makes a cluster.
func fence(sorted numeric.Sorted, blur float64) float64 {
	low := sorted.Quantile(tuning.FenceLowQuantile)
	reach := tuning.FenceSpreads + tuning.FenceSmallSample/float64(len(sorted))
	limit := low - reach*(sorted.Quantile(tuning.FenceHighQuantile)-low+math.Sqrt(blur))
	count, _ := slices.BinarySearch(sorted, limit)
	if below := sorted[:count]; count >= max(tuning.LeastFastPathDelays, len(sorted)/tuning.RarestFastPath) {
		first, third := below.Quantile(0.25), below.Quantile(0.75)
		if tuning.FastPathSeparation*(third-first) < low-third {
			return min(limit, first-tuning.FenceSpreads*(third-first+math.Sqrt(blur)))
		}
	}
	return limit
}

// Blur returns the variance of the error in each delay.
func (s *Sample) Blur() float64 { return s.blur }

func (s *Sample) size() float64 { return float64(len(s.sorted)) }

func (s *Sample) countBelow(x float64) int {
	count, _ := slices.BinarySearch(s.sorted, x)
	return count
}

// width measures the lower half of the sample.
func (s *Sample) width() float64 {
	return s.sorted.Quantile(0.5) - s.sorted.Quantile(tuning.WidthQuantile) + math.Sqrt(s.blur)
}
