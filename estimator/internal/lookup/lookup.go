// Package lookup finds which segment of a log a clock's reading belongs to. It defines, for every method, when a reading is ambiguous and when it lies outside.
package lookup

import (
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/exact"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Range is the readings of one clock in a segment, which is a part of a log in which neither clock stepped.
type Range struct{ First, Last exact.Time }

// Place tells where a reading lies.
type Place struct {
	Segment   int  // that holds it, or else the nearest
	Ambiguous bool // several segments hold it, or it falls between two
	Outside   bool // it is not ambiguous, and lies before or after its segment
}

// Index holds the ranges of one clock. They overlap where it stepped back.
type Index struct {
	ranges []Range
	slack  float64
	sorted []int // the segments, by their first reading
	// The two segments that reach furthest among sorted[:i+1], the furthest first, or -1.
	furthest [][2]int
}

// Slack returns the time that an exchange takes, given t₄ - t₁ of a log's first and last. Either may have a wrong stamp.
func Slack(first, last float64) float64 { return min(math.Abs(first), math.Abs(last)) }

// New takes at least one range. A reading up to slack seconds beyond a range is not yet outside it.
func New(ranges []Range, slack float64) *Index {
	x := &Index{ranges: ranges, slack: slack, sorted: numeric.Spread(len(ranges), len(ranges))}
	slices.SortStableFunc(x.sorted, func(a, b int) int { return ranges[a].First.Compare(ranges[b].First) })
	best := [2]int{-1, -1}
	for _, s := range x.sorted {
		if best[0] < 0 || ranges[s].Last.Compare(ranges[best[0]].Last) >= 0 {
			best = [2]int{s, best[0]}
		} else if best[1] < 0 || ranges[s].Last.Compare(ranges[best[1]].Last) > 0 {
			best[1] = s
		}
		x.furthest = append(x.furthest, best)
	}
	return x
}

// Find places a reading among all segments.
func (x *Index) Find(reading exact.Time) Place {
	next := sort.Search(len(x.sorted), func(i int) bool { return x.ranges[x.sorted[i]].First.Compare(reading) > 0 })
	if next == 0 {
		return x.Within(x.sorted[0], reading)
	}
	best, second := x.furthest[next-1][0], x.furthest[next-1][1]
	switch end := x.ranges[best].Last; {
	case reading.Compare(end) <= 0:
		return Place{Segment: best, Ambiguous: second >= 0 && reading.Compare(x.ranges[second].Last) <= 0}
	case next == len(x.sorted):
		return x.Within(best, reading)
	case x.ranges[x.sorted[next]].First.Sub(reading).Compare(reading.Sub(end)) < 0:
		best = x.sorted[next]
	}
	return Place{Segment: best, Ambiguous: true}
}

// Within places a reading that is known to belong to a segment.
func (x *Index) Within(segment int, reading exact.Time) Place {
	r := x.ranges[segment]
	return Place{Segment: segment, Outside: max(r.First.Sub(reading).Seconds(), reading.Sub(r.Last).Seconds()) > x.slack}
}
