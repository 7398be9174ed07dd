package delay

import "math"

// In WebAssembly, math.Exp and math.Erfc would take most of a fit's time. These stand-ins are good to 1e-9.

const (
	reach        = 7 // standard deviations beyond which a Gaussian counts as zero
	invSqrtTwoPi = 1 / (math.Sqrt2 * math.SqrtPi)
)

// gaussian evaluates N(0, sd²) at x.
func gaussian(x, sd float64) curve {
	if x > reach*sd {
		return curve{cdf: 1}
	}
	if x < -reach*sd {
		return curve{}
	}
	rate := 1 / sd
	z := x * rate
	height := invSqrtTwoPi * decay(z*z/2)
	cdf := height * mills(math.Abs(z))
	if z > 0 {
		cdf = 1 - cdf
	}
	density := height * rate
	return curve{cdf, density, -z * rate * density, (z*z - 1) * rate * rate * density}
}

// decay returns exp(-x) for x ≥ 0.
func decay(x float64) float64 {
	if x > 700 {
		return 0
	}
	halvings := int64(x*math.Log2E + 0.5)
	r := float64(halvings)*math.Ln2 - x
	series := 1 + r*(1+r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720+r*(1.0/5040+r*(1.0/40320))))))))
	return series * math.Float64frombits(uint64(1023-halvings)<<52)
}

const millsSteps, millsReach = 16, 18

var millsTable = func() (table [millsSteps*millsReach + 1]float64) {
	for i := range table {
		z := float64(i) / millsSteps
		table[i] = math.Erfc(z/math.Sqrt2) / 2 / (invSqrtTwoPi * math.Exp(-z*z/2))
	}
	return table
}()

// mills returns the Gaussian's upper tail over its density, R(z), for z in [0, millsReach].
// The Taylor terms follow from R' = zR - 1.
func mills(z float64) float64 {
	i := int(z*millsSteps + 0.5)
	if uint(i) >= uint(len(millsTable)) {
		return 1 / z
	}
	at := float64(i) / millsSteps
	r0 := millsTable[i]
	r1 := at*r0 - 1
	r2 := (at*r1 + r0) * (1.0 / 2)
	r3 := (at*r2 + r1) * (1.0 / 3)
	r4 := (at*r3 + r2) * (1.0 / 4)
	r5 := (at*r4 + r3) * (1.0 / 5)
	h := z - at
	return r0 + h*(r1+h*(r2+h*(r3+h*(r4+h*r5))))
}
