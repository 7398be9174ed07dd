// Package numeric holds the order statistics, the small linear solver and the arithmetic that the estimator needs.
// gonum's versions sort or allocate on every call, and these run in inner loops.
package numeric

import "math"

// Quantile returns the value with a share p of xs below it, in linear time. It reorders xs,
// and returns 0 if there are none.
func Quantile(xs []float64, p float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	return Select(xs, rank(p, len(xs)))
}

func rank(p float64, count int) int { return min(int(p*float64(count)), count-1) }

// Select returns what xs[k] would be if xs were sorted, in linear time (quickselect). It reorders xs.
func Select(xs []float64, k int) float64 {
	var scramble uint64
	for lo, hi := 0, len(xs); hi-lo > 1; {
		// Fixed places would give poor pivots, round after round, in values that follow a smooth curve.
		scramble = scramble*6364136223846793005 + 1442695040888963407
		pick := func(shift int) float64 { return xs[lo+int(scramble>>shift&0xffff*uint64(hi-lo)>>16)] }
		a, b, c := pick(16), pick(32), pick(48)
		pivot := AtLeast(AtMost(a, b), AtMost(AtLeast(a, b), c))
		switch below := lo + gatherBelow(xs[lo:hi], pivot); {
		case k < below:
			hi = below
		case below > lo:
			lo = below
		default:
			// The pivot is the least, and may be there many times.
			equal := gatherBelow(xs[lo:hi], math.Nextafter(pivot, math.Inf(1)))
			if lo += equal; k < lo || equal == 0 {
				return xs[k]
			}
		}
	}
	return xs[k]
}

// gatherBelow moves the values below limit to the front, and counts them.
// It swaps at every step, because a branch that random data decide costs more.
func gatherBelow(xs []float64, limit float64) (count int) {
	for i, x := range xs {
		xs[i], xs[count] = xs[count], x
		count += OneIf(x < limit)
	}
	return count
}

// Median returns the middle of xs, as the mean of two for an even count. It reorders xs.
func Median(xs []float64) float64 {
	upper := Quantile(xs, 0.5)
	if len(xs)%2 == 1 || len(xs) == 0 {
		return upper
	}
	lower := xs[0]
	for _, x := range xs[:len(xs)/2] {
		lower = AtLeast(lower, x)
	}
	return (lower + upper) / 2
}

// Sample returns value(i) for at most limit evenly spread i in [0, n), leaving out those that are not ok.
func Sample(n, limit int, value func(i int) (x float64, ok bool)) []float64 {
	count := max(0, min(n, limit))
	xs := make([]float64, 0, count)
	for k := range count {
		if x, ok := value(k * n / count); ok {
			xs = append(xs, x)
		}
	}
	return xs
}
