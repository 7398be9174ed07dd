package numeric

import "math"

// Finite returns a number that JSON can hold.
func Finite(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return max(-math.MaxFloat64, min(x, math.MaxFloat64))
}
