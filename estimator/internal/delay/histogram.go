package delay

import "slices"

// Sample is a histogram of one direction's delays. Its bins narrow to single
// delays at both ends, where the edges of a law hold most of the information.
type Sample struct {
	sorted []float64
	edges  []float64
	counts []float64 // counts[i] lie below edges[i]; the last lies above them all
	blur   float64
}

// NewSample bins delays, each measured with an error of variance blur. It sorts and keeps them.
// There must be at least two.
func NewSample(delays []float64, blur float64) Sample {
	const middleBins = 28
	slices.Sort(delays)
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
		rank += max(1, min(rank/2, (n-rank)/2, n/middleBins))
	}
	cut(n, delays[n-1]+(delays[n-1]-delays[n-2])/2)
	s.counts = append(s.counts, 0)
	return s
}

func (s *Sample) size() float64 { return float64(len(s.sorted)) }

func (s *Sample) quantile(p float64) float64 {
	return s.sorted[min(int(p*s.size()), len(s.sorted)-1)]
}
