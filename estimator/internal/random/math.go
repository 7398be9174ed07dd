package random

import "math"

// The standard library's Exp, Log and Sin round differently from one processor to the next.
// These use only operations that IEEE 754 defines to the last bit.

// Mul returns a × b, rounded. Go may otherwise fuse a product with the addition that follows.
func Mul(a, b float64) float64 { return float64(a * b) }

// ln 2 in two parts, so that a small integer times the first is exact.
const (
	ln2High = 0.693145751953125
	ln2Low  = math.Ln2 - ln2High
)

// Exp returns e to the power of x, for x within ±700.
func Exp(x float64) float64 {
	twos := math.Round(x / math.Ln2)
	rest := x - Mul(twos, ln2High) - Mul(twos, ln2Low)
	sum := 1.0
	for n := 13.0; n > 0; n-- {
		sum = 1 + Mul(sum, rest/n)
	}
	return math.Ldexp(sum, int(twos))
}

// Log returns the natural logarithm of a positive x.
func Log(x float64) float64 {
	fraction, twos := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, twos = fraction+fraction, twos-1
	}
	// ln f = 2 (s + s³/3 + s⁵/5 + ...), where s = (f - 1)/(f + 1).
	s := (fraction - 1) / (fraction + 1)
	sum := 0.0
	for n := 21.0; n > 0; n -= 2 {
		sum = 1/n + Mul(sum, s*s)
	}
	return Mul(float64(twos), math.Ln2) + Mul(2*s, sum)
}

// SinTurns returns the sine of an angle given in whole turns.
func SinTurns(turns float64) float64 {
	x := 2 * math.Pi * (turns - math.Round(turns))
	sum := 1.0
	for n := 28.0; n > 0; n -= 2 {
		sum = 1 - Mul(sum, x*x/(n*(n+1)))
	}
	return Mul(x, sum)
}
