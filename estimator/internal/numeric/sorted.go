package numeric

import (
	"math"
	"slices"
)

// Sorted holds values in ascending order, for reading many quantiles. Those are 0 if it is empty.
type Sorted []float64

// SortedCopy leaves xs as it is.
func SortedCopy(xs []float64) Sorted { return slices.Sorted(slices.Values(xs)) }

// Quantile returns the same value as the function [Quantile].
func (s Sorted) Quantile(p float64) float64 {
	if len(s) == 0 {
		return 0
	}
	return s[rank(p, len(s))]
}

// Nearest returns the value nearest to a share p of the way from the first rank to the last.
// Unlike Quantile, it treats both ends alike.
func (s Sorted) Nearest(p float64) float64 {
	if len(s) == 0 {
		return 0
	}
	return s[int(math.Round(p*float64(len(s)-1)))]
}
