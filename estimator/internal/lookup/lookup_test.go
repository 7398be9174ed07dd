package lookup

import (
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/exact"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

func TestFindEqualsASearchOfAllRanges(t *testing.T) {
	const slack = 2
	random := rand.New(rand.NewPCG(1, 2))
	ns := func(n int) exact.Time { return exact.New(int64(n), 0) }
	for range 500 {
		var ranges []Range
		var ends [][2]int
		least, most := 100, 0
		for range 1 + random.IntN(5) {
			first := random.IntN(40)
			last := first + random.IntN(15)
			ranges, ends, least, most = append(ranges, Range{ns(first), ns(last)}), append(ends, [2]int{first, last}), min(least, first), max(most, last)
		}
		index := New(ranges, (slack+0.5)*1e-9)
		for reading := -5; reading < 60; reading++ {
			distance := func(s int) int { return max(0, ends[s][0]-reading, reading-ends[s][1]) }
			holders, nearest := 0, 100
			for s := range ends {
				holders, nearest = holders+numeric.OneIf(distance(s) == 0), min(nearest, distance(s))
			}
			beyond := reading < least || reading > most
			got := index.Find(ns(reading))
			if distance(got.Segment) != nearest || got.Ambiguous != (holders != 1 && !beyond) || got.Outside != (beyond && nearest > slack) {
				t.Fatalf("%d among %v: got %+v", reading, ends, got)
			}
			if got := index.Within(0, ns(reading)); got != (Place{Outside: distance(0) > slack}) {
				t.Fatalf("%d within %v: got %+v", reading, ends[0], got)
			}
		}
	}
}
