// Package numeric holds the order statistics and the small linear solver that the estimator needs.
// gonum's versions sort or allocate on every call, and these run in inner loops.
package numeric

// Quantile returns the value with a share p of xs below it, in linear time. It reorders xs,
// and returns 0 if there are none.
func Quantile(xs []float64, p float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	k := min(int(p*float64(len(xs))), len(xs)-1)
	for lo, hi := 0, len(xs)-1; lo < hi; {
		a, b, c := xs[lo], xs[k], xs[hi]
		pivot := max(min(a, b), min(max(a, b), c))
		i, j := lo, hi
		for i <= j {
			for xs[i] < pivot {
				i++
			}
			for xs[j] > pivot {
				j--
			}
			if i <= j {
				xs[i], xs[j] = xs[j], xs[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			lo = i
		}
		if k < i {
			hi = j
		}
	}
	return xs[k]
}

// Median returns the middle of xs, as the mean of two for an even count. It reorders xs.
func Median(xs []float64) float64 {
	upper := Quantile(xs, 0.5)
	if len(xs)%2 == 1 || len(xs) == 0 {
		return upper
	}
	lower := xs[0]
	for _, x := range xs[:len(xs)/2] {
		lower = max(lower, x)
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

// AtLeast is max without its care for NaN and signed zeros, which makes max a call in WebAssembly.
func AtLeast(least, x float64) float64 {
	if x > least {
		return x
	}
	return least
}
