package smoother

// message is the Gaussian function exp(level + pullᵀx - xᵀ·precision·x/2) of a state's deviation x
// from its node's mean. In this form it can know nothing about some directions, and
// deviations keep the sums small enough for picoseconds in a log of days.
//
// Its methods take the number n of leading parts of the state that are in use. Their inner loops
// are written out, since they take much of a fit's time and Go does not unroll.
type message struct {
	precision [size]State
	pull      State
	level     float64
}

// absorb multiplies m by other.
func (m *message) absorb(other *message, n int) {
	for i := range m.precision[:n] {
		a, b := &m.precision[i], &other.precision[i]
		a[0], a[1], a[2], a[3], a[4], a[5] = a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3], a[4]+b[4], a[5]+b[5]
		m.pull[i] += other.pull[i]
	}
	m.level += other.level
}

// translate turns m(x) into m(x - k·by).
func (m *message) translate(k float64, by *State, n int) {
	for i := range m.precision[:n] {
		push := k * m.precision[i].Dot(by)
		m.level -= k * by[i] * (m.pull[i] + push/2)
		m.pull[i] += push
	}
}

// shear changes to coordinates in which part i has gained k times part j.
func (m *message) shear(i, j int, k float64, n int) {
	a, b := &m.precision[j], &m.precision[i]
	a[0], a[1], a[2], a[3], a[4], a[5] = a[0]-k*b[0], a[1]-k*b[1], a[2]-k*b[2], a[3]-k*b[3], a[4]-k*b[4], a[5]-k*b[5]
	a[j] -= k * a[i]
	for r := range m.precision[:n] {
		m.precision[r][j] = a[r]
	}
	m.pull[j] -= k * m.pull[i]
}

// stretch changes to coordinates in which part i is divided by k.
func (m *message) stretch(i int, k float64, n int) {
	a := &m.precision[i]
	for r := range m.precision[:n] {
		a[r] *= k
		m.precision[r][i] *= k
	}
	m.pull[i] *= k
}

// blur convolves m with Gaussian noise in part i. It leaves m too high by the
// square root of the factor returned, which saves most callers a logarithm.
func (m *message) blur(i int, variance float64, n int) (factor float64) {
	b, pull := m.precision[i], m.pull[i]
	factor = 1 + variance*b[i]
	kept := 1 / factor
	gain := variance * kept
	for r := range m.precision[:n] {
		a, k := &m.precision[r], gain*b[r]
		a[0], a[1], a[2], a[3], a[4], a[5] = a[0]-k*b[0], a[1]-k*b[1], a[2]-k*b[2], a[3]-k*b[3], a[4]-k*b[4], a[5]-k*b[5]
		a[i] = kept * b[r] // the same, without cancelling when the variance is huge
		m.pull[r] -= k * pull
	}
	m.precision[i] = State{kept * b[0], kept * b[1], kept * b[2], kept * b[3], kept * b[4], kept * b[5]}
	m.pull[i] = kept * pull
	m.level += gain * pull * pull / 2
	return factor
}

// observe multiplies m by a node's observations.
func (m *message) observe(node *Node, model *Model) {
	p := &m.precision
	for d, o := range &node.Data {
		if o.precision == 0 && o.pull == 0 {
			continue
		}
		sign, floor, swing := Sign(d), Floor+d, Swing+d
		if !model.Moves(d) {
			m.level += o.shift(-node.Mean[swing])
		}
		p[Offset][Offset] += o.precision
		p[Offset][Skew] += o.precisionTime
		p[Skew][Offset] += o.precisionTime
		p[Skew][Skew] += o.precisionTime2
		m.pull[Offset] += sign * o.pull
		m.pull[Skew] += sign * o.pullTime
		for i := floor; i == floor || i == swing && model.Moves(d); i += Swing - Floor {
			p[i][i] += o.precision
			p[i][Offset] += sign * o.precision
			p[i][Skew] += sign * o.precisionTime
			p[Offset][i], p[Skew][i] = p[i][Offset], p[i][Skew]
			m.pull[i] += o.pull
		}
		if model.Moves(d) {
			p[floor][swing] += o.precision
			p[swing][floor] = p[floor][swing]
		}
	}
}
