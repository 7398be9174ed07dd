package graph

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// A route change that is smaller than the queues is not evident near its row. But it shifts the whole law
// of the round trips, which shows between long windows. Left to the rounds, it would pass for a step.

const (
	shiftBlock                        = 64     // rows
	leastShiftBlocks, mostShiftBlocks = 8, 128 // in a window
)

// withShifts adds such route changes to those known in [from, to), comparing windows of at least so many blocks.
func (s *signal) withShifts(known []rerouting, from, to, window int, p *pace) (all []rerouting) {
	for _, next := range known {
		all, from = append(append(all, s.shifts(from, next.row, window, p)...), next), next.row
	}
	return append(all, s.shifts(from, to, window, p)...)
}

func (s *signal) shifts(from, to, window int, p *pace) []rerouting {
	blocks := (to - from) / shiftBlock
	longestWindow := min(mostShiftBlocks, blocks/4)
	if window > longestWindow {
		return nil
	}
	// Long delays say little about the floor, so all count the same.
	level := numeric.Median(s.sample(from, to, sampleSize))
	sums := make(blockSums, blocks+1)
	for b := range blocks {
		sums[b+1] = sums[b] + s.sumBelow(level, from+b*shiftBlock, from+(b+1)*shiftBlock)
		p.work(shiftBlock / 4)
	}
	for ; window <= longestWindow; window *= 2 {
		var found []rerouting
		for _, b := range sums.peaks(window) {
			if r, ok := s.shiftAround(from+b*shiftBlock, window*shiftBlock, level); ok {
				found = append(found, r)
			}
			p.work(window * shiftBlock)
		}
		if found != nil {
			return s.withShifts(found, from, to, 2*window, p)
		}
	}
	return nil
}

// blockSums holds the sum of all blocks before each.
type blockSums []float64

func (s blockSums) rise(b, window int) float64 { return s[b+window] - 2*s[b] + s[b-window] }

func (s blockSums) size(b, window int) float64 { return math.Abs(s.rise(b, window)) }

// isAbrupt tells a shift from a slope, on which the halves of each window differ too.
func (s blockSums) isAbrupt(b, window int) bool {
	half := window / 2
	return (s.rise(b-half, half)+s.rise(b+half, half))/s.rise(b, window) < 0.25
}

// scatter estimates the standard deviation of a rise between single blocks from those between windows.
func (s blockSums) scatter(window int) float64 {
	rises := numeric.Sample(len(s)-2*window, sampleSize/8, func(i int) (float64, bool) { return s.size(i+window, window), true })
	return numeric.Median(rises) / 0.675 / math.Sqrt(float64(window))
}

// peaks returns the blocks at which the windows before and after differ beyond chance.
func (s blockSums) peaks(window int) (peaks []int) {
	const leastSignificance = 5.5
	// Queues that last and floors that wander make long windows differ more than short ones predict.
	// But so does the shift itself, unless there is room for many windows.
	scatter := max(s.scatter(1), s.scatter(min(window, len(s)/16)))
	least := leastSignificance * scatter * math.Sqrt(float64(window))
	for b := window; b+window < len(s); b++ {
		if s.size(b, window) > least {
			peak := b
			for ; b+window < len(s) && b < peak+window; b++ {
				if s.size(b, window) > s.size(peak, window) {
					peak = b
				}
			}
			if s.isAbrupt(peak, window) {
				peaks = append(peaks, peak)
			}
		}
	}
	return peaks
}

// sumBelow adds up how far the good delays in [from, to) lie below a level, as a negative number.
func (s *signal) sumBelow(level float64, from, to int) (sum float64) {
	for row := from; row < to; row++ {
		x := s.delay(row) - level
		sum += (x - math.Abs(x)) / 2 * float64(numeric.OneIf(!s.Rows[row].Bad))
	}
	return sum
}

// shiftAround tells whether the law keeps its shape across the shift near a row, and where exactly that is.
func (s *signal) shiftAround(row, window int, level float64) (r rerouting, ok bool) {
	from, to := row-window, row+window
	mean := s.sumBelow(level, from, to) / float64(to-from)
	var sum, farthest float64
	for i := from; i < to; i++ {
		if sum += s.sumBelow(level, i, i+1) - mean; math.Abs(sum) > farthest {
			r.row, farthest = i+1, math.Abs(sum)
		}
	}
	if max(r.row-row, row-r.row) > window/2 {
		return r, false
	}
	before, after := s.sample(from, r.row, sampleSize), s.sample(r.row, to, sampleSize)
	var rises []float64
	for _, share := range []float64{0.03, 0.15, 0.35, 0.6} {
		rises = append(rises, numeric.Quantile(after, share)-numeric.Quantile(before, share))
	}
	r.rise = (rises[0] + rises[1]) / 2
	return r, math.Abs(r.rise) > 2*s.Tick && slices.Max(rises)-slices.Min(rises) < 0.8*math.Abs(r.rise)
}
