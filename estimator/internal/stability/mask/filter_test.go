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
		run := LowPass.Apply(clockOf(0, c.levels...).Series).Runs[0]
		if got := run.Phase[c.at]; !near(got, c.want*ns, 1e-9) {
			t.Errorf("%s: %g s, want %g ns", name, got, c.want)
		}
	}
}
