package smoother

// Belief is a Gaussian distribution of a node's state. It keeps the precision as L·D·Lᵀ.
type Belief struct {
	Move     State // from the node's mean to the belief's
	lower    [size]State
	variance State // the inverse of D
	n        int
}

// set normalises m.
func (b *Belief) set(m *message, n int) {
	const rounding = 1e-14 // what is left of a pivot that has cancelled completely
	b.n, b.variance = n, State{}
	for i := range b.lower[:n] {
		row, pivot := &b.lower[i], m.precision[i][i]
		var scaled State
		*row = State{}
		for j := range i {
			scaled[j] = m.precision[i][j] - scaled.Dot(&b.lower[j])
			row[j] = scaled[j] * b.variance[j]
		}
		if rest := pivot - scaled.Dot(row); rest > rounding*pivot {
			b.variance[i] = 1 / rest
		} else if pivot > 0 {
			b.variance[i] = 1 / (rounding * pivot)
		}
	}
	b.Move = b.whiten(&m.pull)
	for i := range b.Move {
		b.Move[i] *= b.variance[i]
	}
	for i := n - 1; i > 0; i-- {
		for j, l := range b.lower[i][:i] {
			b.Move[j] -= l * b.Move[i]
		}
	}
}

// whiten returns L⁻¹·v.
func (b *Belief) whiten(v *State) (z State) {
	for i := range b.lower[:b.n] {
		z[i] = v[i] - z.Dot(&b.lower[i])
	}
	return z
}

// product returns the covariance of two linear functions of the state, given their whitened gradients.
func (b *Belief) product(y, z *State) float64 {
	v := &b.variance
	return y[0]*z[0]*v[0] + y[1]*z[1]*v[1] + y[2]*z[2]*v[2] + y[3]*z[3]*v[3] + y[4]*z[4]*v[4] + y[5]*z[5]*v[5]
}

// Trend is the covariance of a quantity and of its rate of change.
type Trend struct{ Value, Cross, Rate float64 }

// After returns the variance of the quantity dt later, if nothing wanders.
func (t *Trend) After(dt float64) float64 { return t.Value + dt*(2*t.Cross+dt*t.Rate) }

// Trend returns the covariance of the function with the given gradient, whose rate follows from the skew.
func (b *Belief) Trend(gradient *State) Trend {
	value, rate := b.whiten(gradient), b.whiten(&State{Skew: gradient[Offset]})
	return Trend{b.product(&value, &value), b.product(&value, &rate), b.product(&rate, &rate)}
}

// determinant returns that of the covariance, over the parts in use.
func (b *Belief) determinant() float64 {
	product := 1.0
	for _, variance := range b.variance[:b.n] {
		if variance > 0 {
			product *= variance
		}
	}
	return product
}
