// Package random draws numbers that depend on the seed alone, bit for bit on every platform.
package random

import "math"

// Source is a stream of random numbers: Steele, Lea and Flood's SplitMix64,
// which needs no 128-bit product and so is quick in WebAssembly.
type Source struct{ state uint64 }

// New returns one of a seed's independent streams.
func New(seed, stream uint64) *Source {
	return &Source{mix(mix(seed) + stream)}
}

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func (s *Source) bits() uint64 {
	s.state += 0x9e3779b97f4a7c15
	return mix(s.state)
}

// Uniform returns a number strictly between 0 and 1.
func (s *Source) Uniform() float64 { return Mul(float64(int64(s.bits()>>11|1)), 0x1p-53) }

// Chance returns true with probability p.
func (s *Source) Chance(p float64) bool { return s.Uniform() < p }

// Exponential returns an exponential number of mean 1.
func (s *Source) Exponential() float64 {
	for {
		bits := s.bits()
		layer, x := exponential.point(bits)
		switch {
		case x < exponential.width[layer+1]:
			return x
		case layer == 0:
			return exponential.width[1] + s.Exponential() // the tail is the whole law, shifted
		case exponential.under(layer, x, s.Uniform()):
			return x
		}
	}
}

// Normal returns a Gaussian number of mean 0 and variance 1.
func (s *Source) Normal() float64 {
	for {
		bits := s.bits()
		layer, x := halfNormal.point(bits)
		sign := float64(int64(bits>>7&2) - 1)
		switch {
		case x < halfNormal.width[layer+1]:
			return Mul(sign, x)
		case layer == 0:
			return Mul(sign, s.normalBeyond(halfNormal.width[1]))
		case halfNormal.under(layer, x, s.Uniform()):
			return Mul(sign, x)
		}
	}
}

func (s *Source) normalBeyond(edge float64) float64 {
	for {
		if x := s.Exponential() / edge; x*x < 2*s.Exponential() {
			return edge + x
		}
	}
}

// Gamma returns a gamma number of the given shape and scale 1, by Marsaglia and Tsang's method.
func (s *Source) Gamma(shape float64) float64 {
	if shape < 1 {
		return Mul(s.Gamma(shape+1), Exp(max(-700, -s.Exponential()/shape)))
	}
	d := shape - 1.0/3
	for {
		z := s.Normal()
		root := 1 + z/math.Sqrt(9*d)
		if v := Mul(root*root, root); v > 0 && -s.Exponential() < Mul(z*z, 0.5)+Mul(d, 1-v+Log(v)) {
			return Mul(d, v)
		}
	}
}
