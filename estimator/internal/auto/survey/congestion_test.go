package survey

import (
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
)

func TestOnlyALastingQueueIsCongestion(t *testing.T) {
	const rows, from, to = 2048, 640, 960
	for _, c := range []struct {
		name               string
		extra              func(random *rand.Rand) float64 // forward, from row from on
		end                int
		congested, changes bool
	}{
		{"a lasting queue", func(random *rand.Rand) float64 { return 1000 * us * random.ExpFloat64() }, to, true, true},
		{"a short queue", func(random *rand.Rand) float64 { return 1000 * us * random.ExpFloat64() }, from + congestionBlock, false, false},
		{"a longer route", func(*rand.Rand) float64 { return 1000 * us }, to, false, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := newSeries(rows, func(random *rand.Rand, row, direction int) float64 {
				wait := calmWait(random, row, direction)
				if direction == series.Forward && from <= row && row < c.end {
					wait += c.extra(random)
				}
				return wait
			})
			if got, want := scatterChanges(s), [2]bool{c.changes, false}; got != want {
				t.Errorf("the scatter changes: %v, want %v", got, want)
			}
			MarkCongestion(s, s.Slack(), newJob(t))
			for i, r := range s.Rows {
				// A calm block may join the run by chance.
				beside := c.congested && (i/congestionBlock == from/congestionBlock-1 || i/congestionBlock == to/congestionBlock)
				if want := [2]bool{c.congested && from <= i && i < to, false}; r.Congested != want && !beside {
					t.Fatalf("row %d is congested: %v, want %v", i, r.Congested, want)
				}
			}
		})
	}
}
