package series

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Slack bounds how far a raw offset is out, whatever the delays' law: by half its round trip's excess over the floor.
type Slack struct {
	Floor  float64 // of the round trip
	Spread float64 // the slack of the best rows
}

// Of returns a row's slack.
func (s Slack) Of(r *Row) float64 { return math.Abs(r.RoundTrip()-s.Floor) / 2 }

// Slack measures the slack of s.
func (s *Series) Slack() Slack {
	trips := s.Sample(func(_ int, r *Row) (float64, bool) { return r.RoundTrip(), true })
	// Round trips far below the rest are wrongly stamped.
	low := numeric.Quantile(trips, tuning.BestRows/2)
	fence := low - tuning.Outlier*(numeric.Quantile(trips, 2*tuning.BestRows)-low)
	slack := Slack{Floor: numeric.Quantile(slices.DeleteFunc(trips, func(x float64) bool { return x < fence }), tuning.BestRows/20)}
	slacks := s.Sample(func(_ int, r *Row) (float64, bool) { return slack.Of(r), true })
	slack.Spread = numeric.Quantile(slacks, min(0.5, tuning.BestRows+4/float64(len(slacks)))) + math.Sqrt(s.Rounding)
	return slack
}

// Sample returns a value of evenly spread good rows, leaving out those that are not ok.
func (s *Series) Sample(value func(row int, r *Row) (x float64, ok bool)) []float64 {
	return numeric.Sample(len(s.Rows), tuning.SampleRows, func(i int) (float64, bool) {
		if s.Rows[i].Bad {
			return 0, false
		}
		return value(i, &s.Rows[i])
	})
}

// GoodRows returns the number of rows that are not marked bad.
func (s *Series) GoodRows() (count int) {
	for i := range s.Rows {
		count += numeric.OneIf(!s.Rows[i].Bad)
	}
	return count
}
