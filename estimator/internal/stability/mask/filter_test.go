package mask

import (
	"math"
	"testing"
)

func TestLowPassRunsThroughAShortGapAndStartsAgainAfterALongOne(t *testing.T) {
	nan := math.NaN()
	weight := 1 - math.Exp(-0.2*math.Pi*2)
	for name, c := range map[string]struct {
		levels []level
		at     int
		want   float64
	}{
		"it starts from a mean": {[]level{{1, 10}, {1, -10}}, 0, 10 * weight},
		"a short gap":           {[]level{{5, 0}, {1, nan}, {5, 10}}, 6, 10 * weight},
		"a long gap":            {[]level{{5, 0}, {5, nan}, {1, 10}, {1, nan}}, 10, 10},
	} {
		s := clockOf(0, c.levels...).Series
		low, high := LowPass.Apply(s).Runs[0].Phase[c.at], HighPass.Apply(s).Runs[0].Phase[c.at]
		if !near(low, c.want*ns, 1e-9) || !near(low+high, s.Runs[0].Phase[c.at], 1e-9) {
			t.Errorf("%s: %g s, want %g ns, and the high-pass leaves %g s", name, low, c.want, high)
		}
	}
}
