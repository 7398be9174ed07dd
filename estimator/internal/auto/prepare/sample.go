package prepare

import (
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// samples stand for the whole log in its statistics, so that those cost the same at any length.
type samples struct {
	exchanges  sample[Timing]
	neighbours sample[Pair] // each relative to the exchange before it in the log
}

func newSamples(log Log) *samples {
	return &samples{
		newSample(log.Len(), func(i int) Timing { return log.Compare(i, i).Timing }),
		newSample(log.Len()-1, func(i int) Pair { return log.Compare(i, i+1) }),
	}
}

// sample holds evenly spread items. Its statistics are 0 if there are none.
type sample[T any] struct {
	items   []T
	scratch []float64
}

func newSample[T any](n int, item func(i int) T) sample[T] {
	count := min(n, tuning.PrepareSampleSize)
	s := sample[T]{make([]T, count), make([]float64, count)}
	for k := range s.items {
		s.items[k] = item(k * n / count)
	}
	return s
}

// values returns f of each item, in a slice that the next statistic overwrites.
func (s sample[T]) values(f func(*T) float64) []float64 {
	for k := range s.items {
		s.scratch[k] = f(&s.items[k])
	}
	return s.scratch
}

func (s sample[T]) median(f func(*T) float64) float64 { return numeric.Median(s.values(f)) }

func (s sample[T]) quantile(p float64, f func(*T) float64) float64 {
	return numeric.Quantile(s.values(f), p)
}

// constant tells whether f is the same for all items.
func (s sample[T]) constant(f func(*T) float64) bool { return s.quantile(0, f) == s.quantile(1, f) }

func rawRoundTrip(e *Timing) float64 { return e.RoundTrip }
func localGap(p *Pair) float64       { return p.Change.Local }
