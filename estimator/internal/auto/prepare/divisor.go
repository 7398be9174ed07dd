package prepare

import "github.com/clockfit/clockfit/estimator/internal/exact"

// Divisor holds two positive common divisors of some stamps.
type Divisor struct {
	Greatest float64
	Decimal  float64 // the greatest power of ten, up to a second
}

// CommonDivisor finds what divides all of some times. The zero value has seen none.
type CommonDivisor struct{ ns, fs int64 }

// With returns what also divides t.
func (c CommonDivisor) With(t exact.Time) CommonDivisor {
	return CommonDivisor{gcd(c.ns, t.Ns()), gcd(c.fs, int64(t.Fs()))}
}

// Divisor returns the divisors. Times that are all 0 count as whole nanoseconds.
func (c CommonDivisor) Divisor() Divisor {
	if c.fs != 0 {
		tick := float64(gcd(c.fs, exact.FsPerNs)) / 1e15
		return Divisor{Greatest: tick, Decimal: tick}
	}
	ns, digit := max(1, c.ns), int64(1)
	for digit < 1e9 && ns%(10*digit) == 0 {
		digit *= 10
	}
	return Divisor{Greatest: exact.Join(ns, 0).Seconds(), Decimal: float64(digit) / 1e9}
}

func gcd(a, b int64) int64 {
	for b != 0 && a != 1 {
		a, b = b, a%b
	}
	return max(a, -a)
}
