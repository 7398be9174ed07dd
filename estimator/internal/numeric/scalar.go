package numeric

import "math"

// These stand in for what is a slow call in WebAssembly.

// AtLeast is max without its care for NaN and signed zeros.
func AtLeast(least, x float64) float64 {
	if x > least {
		return x
	}
	return least
}

// AtMost is min without its care for NaN and signed zeros.
func AtMost(most, x float64) float64 {
	if x < most {
		return x
	}
	return most
}

// OneIf returns 1 or 0. It compiles to no branch.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Log is math.Log to within 1e-13.
func Log(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	// x is 2 to the power of twos, times a fraction between √½ and √2.
	const sqrtHalf, mantissaBits = 0x3fe6a09e667f3bcd, 52
	bits := int64(math.Float64bits(x))
	twos := (bits - sqrtHalf) >> mantissaBits
	fraction := math.Float64frombits(uint64(bits - twos<<mantissaBits))
	s := (fraction - 1) / (fraction + 1)
	z := s * s
	return float64(twos)*math.Ln2 + s*(2+z*(2.0/3+z*(2.0/5+z*(2.0/7+z*(2.0/9+z*(2.0/11+z*(2.0/13+z*(2.0/15))))))))
}
