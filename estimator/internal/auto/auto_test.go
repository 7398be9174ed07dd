package auto

import (
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

const us = 1e-6

// newSeries returns a row each second at an offset of zero, with floors of 200 µs and exponential waits of 20 µs.
func newSeries(rows int) *series.Series {
	random := rand.New(rand.NewPCG(1, 0))
	s := &series.Series{Rows: make([]series.Row, rows), Tick: 1e-9, Rounding: 1e-18 / 6}
	for i := range s.Rows {
		r := &s.Rows[i]
		r.Time, r.Delay = float64(i), [2]float64{(200 + 20*random.ExpFloat64()) * us, (200 + 20*random.ExpFloat64()) * us}
		r.Span = float32(r.RoundTrip())
	}
	return s
}

func fitted(t *testing.T, s *series.Series, mostRounds int) (r *Result) {
	t.Helper()
	j := job.New(t.Context(), len(s.Rows), nil)
	if err := j.Run(func() { r = fit(s, mostRounds, j) }); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAFitThatStopsAtItsCapHasNotConverged(t *testing.T) {
	const logs = 6
	converged := map[int]int{}
	for i := range logs {
		for _, rounds := range []int{1, tuning.MostRounds} {
			if fitted(t, newSeries(100*(i+1)), rounds).Converged {
				converged[rounds]++
			}
		}
	}
	if converged[1] > 0 || converged[tuning.MostRounds] <= logs/2 {
		t.Errorf("of %d fits, so many converged under each cap: %v", logs, converged)
	}
}
