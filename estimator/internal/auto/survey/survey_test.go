package survey

import (
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
)

const us = 1e-6

// newSeries returns a row each second, with floors of 200 µs and the given waits.
func newSeries(rows int, wait func(random *rand.Rand, row, direction int) float64) *series.Series {
	random := rand.New(rand.NewPCG(1, 0))
	s := &series.Series{Rows: make([]series.Row, rows), Tick: 1e-9, Rounding: 1e-18 / 6}
	for i := range s.Rows {
		r := &s.Rows[i]
		r.Time, r.Delay = float64(i), [2]float64{200*us + wait(random, i, 0), 200*us + wait(random, i, 1)}
		r.Span = float32(r.RoundTrip())
	}
	return s
}

func calmWait(random *rand.Rand, _, _ int) float64 { return 50 * us * random.ExpFloat64() }

func newJob(t *testing.T) *job.Job { return job.New(t.Context(), 1, nil) }

func TestBlocksGrowOnlyWhereAFewPacketsHitTheFloor(t *testing.T) {
	const rows = 16_000
	if got := Run(newSeries(rows, calmWait), nil, newJob(t)).BlockRows(); got != blockRows(rows) {
		t.Errorf("exponential waits get blocks of %d rows, want %d", got, blockRows(rows))
	}
	// A fifth of the first blocks miss this floor.
	sharp := newSeries(rows, func(random *rand.Rand, _, _ int) float64 {
		if random.Float64() < 0.05 {
			return 0.01 * us * random.Float64()
		}
		return calmWait(random, 0, 0)
	})
	if got := Run(sharp, nil, newJob(t)).BlockRows(); got <= blockRows(rows) {
		t.Errorf("a sharp floor gets blocks of %d rows, want more", got)
	}
}
