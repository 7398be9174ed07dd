package order

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

// logged returns a segment that starts so many seconds after the one before.
func logged(gap, first, last float64) estimator.Segment {
	return estimator.Segment{First: estimator.Seconds(first), Last: estimator.Seconds(last), Gap: gap}
}

func TestOrderMattersOnlyIfTheClockWentBack(t *testing.T) {
	// 10 s pass after the reading 100.
	for next, want := range map[float64]bool{2: true, 109.999: true, 110 - 1e-8: false, 500: false} {
		if got := Matters([]estimator.Segment{logged(0, 0, 100), logged(10, next, 600)}); got != want {
			t.Errorf("on to %g: %t", next, got)
		}
	}
}

func TestSegmentsReachAsFarAsTheStepsCanLie(t *testing.T) {
	// The log lasts 100 + 20 + 150 + 20 + 10 = 300 s. The clock restarts 5 s before the second segment, and is then set back.
	c := NewClock([]estimator.Segment{logged(0, 50, 150), logged(20, 5, 155), logged(20, 100, 110)})
	for reading, want := range map[float64][]int{
		-251: nil, -249: {0}, 1: {0, 1}, 79: {0, 1}, 81: {0, 1, 2}, 164: {0, 1, 2}, 166: {1, 2}, 174: {1, 2}, 176: {2}, 409: {2}, 411: nil,
	} {
		if got := c.possible(c.band(c.Seconds(estimator.Seconds(reading)))); !slices.Equal(got, want) {
			t.Errorf("%g can lie in %v, want %v", reading, got, want)
		}
	}
}

func TestOnlyTheFirstAndLastBootReachOutsideTheLog(t *testing.T) {
	c := boots([]float64{100, 100, 100}) // each is logged from 2 to 99
	for reading, want := range map[float64][]float64{0: {2, 0, 0}, 50: {0, 0, 0}, 104: {0, 0, 5}} {
		for k := range want {
			if got := c.Outside(k, estimator.Seconds(reading)); got != want[k] {
				t.Errorf("%g in boot %d is %g s outside, want %g", reading, k, got, want[k])
			}
		}
	}
}

func TestOpenTimeGoesWithTheRestOfItsRow(t *testing.T) {
	clock, own := boots([]float64{100, 200, 50}), Choice{Segment: 2, Repeated: true}
	for name, c := range map[string]struct {
		anchor      Choice
		at, reading float64
		want        Choice
	}{
		"just after it":            {Choice{Segment: 1, Sure: true}, 60, 65, Choice{Segment: 1, Repeated: true, Sure: true}},
		"the rest is in doubt":     {Choice{Segment: 1}, 60, 65, Choice{Segment: 1, Repeated: true}},
		"the next boot is as near": {Choice{Segment: 0, Sure: true}, 70, 30, Choice{Segment: 0, Repeated: true}},
		"that boot was too short":  {Choice{Segment: 0, Sure: true}, 90, 150, own},
		"only one boot is left":    {Choice{Segment: 2, Sure: true}, 40, 300, Choice{Segment: 2, Sure: true}},
	} {
		if got := clock.Beside(c.anchor, estimator.Seconds(c.at), own, estimator.Seconds(c.reading)); got != c.want {
			t.Errorf("%s: %+v, want %+v", name, got, c.want)
		}
	}
}
