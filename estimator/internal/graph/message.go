package graph

import "math"

// message is the Gaussian function exp(level + pullᵀx - xᵀ·precision·x/2) of a state's deviation x
// from its knot's present estimate. In this form it can know nothing about some directions, and
// deviations keep the sums small enough for picoseconds in a log of days.
type message struct {
	precision blocks
	pull      state
	level     float64
}

// absorb multiplies m by n.
func (m *message) absorb(n *message) {
	p, q := &m.precision, &n.precision
	p.clock, p.cross, p.path = p.clock.plus(q.clock), p.cross.plus(q.cross), p.path.plus(q.path)
	m.pull = m.pull.plus(n.pull)
	m.level += n.level
}

// moments returns the mean and the covariance of m, which must know every direction.
func (m *message) moments() (state, blocks) {
	covariance := m.precision.inverse()
	return covariance.apply(m.pull), covariance
}

// logIntegral returns the log of m's integral, up to a constant.
func (m *message) logIntegral() float64 {
	mean, covariance := m.moments()
	return m.level + (mean.dot(m.pull)+math.Log(covariance.clock.det()/m.precision.path.det()))/2
}

// translate turns m(x) into m(x - by).
func (m *message) translate(by state) {
	push := m.precision.apply(by)
	m.level -= by.dot(m.pull) + by.dot(push)/2
	m.pull = m.pull.plus(push)
}

// advance turns m into a function of the state dt later, with θ having moved by s·dt.
func (m *message) advance(dt float64) {
	c, x := &m.precision.clock, &m.precision.cross
	xy := c.xy - dt*c.xx
	*c = symmetric(c.xx, xy, c.yy-dt*(c.xy+xy))
	x.yx, x.yy = x.yx-dt*x.xx, x.yy-dt*x.xy
	m.pull.clock.y -= dt * m.pull.clock.x
}

// blur convolves m with Gaussian noise on the clock and on the path. It leaves m too high
// by the square root of the factor returned, which saves most callers a logarithm.
func (m *message) blur(clock, path mat) float64 {
	factor := m.blurClock(clock)
	if path != (mat{}) {
		m.swap()
		factor *= m.blurClock(path)
		m.swap()
	}
	return factor
}

// blurClock turns the precision Λ into (I + ΛQ)⁻¹Λ. Written with adjugates,
// that has no cancellation for a Q that is zero or huge.
func (m *message) blurClock(q mat) float64 {
	p := &m.precision
	cq, detC, detQ := p.clock.times(q), p.clock.det(), q.det()
	factor := 1 + math.Abs(cq.xx+cq.yy) + detC*detQ
	inverse := 1 / factor
	keep := cq.adjugate().plus(mat{xx: 1, yy: 1}).scaled(inverse)   // (I + ΛQ)⁻¹
	gain := q.plus(p.clock.adjugate().scaled(detQ)).scaled(inverse) // Q(I + ΛQ)⁻¹
	leak := p.cross.transposed().times(gain)

	m.level += m.pull.clock.dot(gain.apply(m.pull.clock)) / 2
	m.pull = state{keep.apply(m.pull.clock), m.pull.path.minus(leak.apply(m.pull.clock))}
	path := p.path.minus(leak.times(p.cross))
	p.path = symmetric(path.xx, path.xy, path.yy)
	p.cross = keep.times(p.cross)
	p.clock = p.clock.plus(q.adjugate().scaled(detC)).scaled(inverse)
	return factor
}

// swap exchanges the roles of the clock and the path.
func (m *message) swap() {
	p := &m.precision
	p.clock, p.cross, p.path = p.path, p.cross.transposed(), p.clock
	m.pull = state{m.pull.path, m.pull.clock}
}

// link is the factor between two knots: x' = x.after(dt) + mismatch + noise.
type link struct {
	dt          float64
	mismatch    state
	clock, path mat // the noise's covariance
}

// forward passes m across the link, and returns what blur does.
func (l *link) forward(m *message) float64 {
	m.advance(l.dt)
	factor := m.blur(l.clock, l.path)
	m.translate(l.mismatch)
	return factor
}

func (l *link) backward(m *message) {
	m.blur(l.clock, l.path)
	m.translate(l.mismatch.scaled(-1))
	m.advance(-l.dt)
}
