package simulate

import "math"

// classicalBound is the Chapman-Robbins bound on the squared error of a constant ξ:
// the supremum over h of h² / (exp(λNh) - 1).
func classicalBound(rows int, lambda float64) float64 {
	const peak = 0.6476102378919149 // of x² / (exp(x) - 1)
	rate := lambda * float64(rows)
	return peak / (rate * rate)
}

// bayesianBound is the Chapman-Robbins bound on the squared error of the last ξ of a random walk:
// the supremum over shifts h_1..h_N ≥ 0 of
//
//	h_N² / (exp(λ Σ h_k + Σ (h_k - h_(k-1))² / σ²) - 1).
//
// The least exponent for a given h_N has a closed form, so only h_N is searched for.
func bayesianBound(rows int, lambda, sigma float64) float64 {
	if lambda*sigma < 1e-12 {
		return classicalBound(rows, lambda)
	}
	bound := func(logShift float64) float64 {
		shift := math.Exp(logShift)
		return shift * shift / math.Expm1(leastExponent(rows, lambda*sigma, shift))
	}
	// The best λ h_N lies between those for a constant offset (1.59/N) and for one exchange (1.59).
	low, high := math.Log(1/float64(rows)), math.Log(2)
	for range 60 {
		a, b := low+(high-low)*0.38, low+(high-low)*0.62
		if bound(a) < bound(b) {
			low = a
		} else {
			high = b
		}
	}
	return bound(low) / (lambda * lambda)
}

// leastExponent minimises the bound's exponent over all shifts but the last, in units where λ is 1.
// Where the best shifts are positive their second difference is σ²/2, so going back in time they
// follow a parabola that either comes down to zero or levels out at the first exchange.
func leastExponent(rows int, sigma, last float64) float64 {
	bend := sigma * sigma / 2
	// With m falls of s, s + bend, s + 2 bend, ..., the smallest of them lies in (0, bend].
	m := max(1, math.Ceil((math.Sqrt(1+8*last/bend)-1)/2))
	smallest := last/m - bend*(m-1)/2
	if m > float64(rows-1) {
		m, smallest = float64(rows-1), bend
	}
	exponent, shift := last, last
	for fall := m - 1; fall >= 0; fall-- {
		drop := smallest + fall*bend
		shift -= drop
		exponent += shift + drop*drop/(sigma*sigma)
	}
	return exponent
}
