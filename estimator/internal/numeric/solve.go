package numeric

import "slices"

// Symmetric is a positive semi-definite matrix, of which only the lower triangle is used.
type Symmetric struct {
	size  int
	cells []float64
}

// NewSymmetric returns a zero matrix.
func NewSymmetric(size int) Symmetric { return Symmetric{size, make([]float64, size*size)} }

// Row returns the cells of row i up to the diagonal, for reading and writing.
func (m Symmetric) Row(i int) []float64 { return m.cells[i*m.size:][:i+1] }

// Solve returns x with m·x = b, after scaling m's diagonal by 1 + damping.
// An unknown that m does not determine comes out as 0.
func (m Symmetric) Solve(b []float64, damping float64) []float64 {
	const rankTolerance = 1e-12
	// m = L·D·Lᵀ, with D's inverse kept apart.
	l, inverse := Symmetric{m.size, slices.Clone(m.cells)}, make([]float64, m.size)
	x := slices.Clone(b)
	for i := range m.size {
		row := l.Row(i)
		for j := range i {
			sum := row[j]
			for k, v := range l.Row(j)[:j] {
				sum -= row[k] * v
			}
			row[j] = sum
		}
		pivot := row[i] * (1 + damping)
		for j, v := range row[:i] {
			row[j] = v * inverse[j]
			pivot -= v * row[j]
			x[i] -= row[j] * x[j]
		}
		if pivot > rankTolerance*row[i] && pivot > 0 {
			inverse[i] = 1 / pivot
		}
	}
	for i := range x {
		x[i] *= inverse[i]
	}
	for i := m.size - 1; i > 0; i-- {
		for j, v := range l.Row(i)[:i] {
			x[j] -= v * x[i]
		}
	}
	return x
}
