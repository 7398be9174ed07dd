package graph

// vec and mat are the 2-vectors and 2×2 blocks that messages are made of.
// As small values they stay in registers, which a general matrix type cannot.
type vec struct{ x, y float64 }

type mat struct{ xx, xy, yx, yy float64 }

func symmetric(xx, xy, yy float64) mat { return mat{xx, xy, xy, yy} }

func (v vec) plus(w vec) vec       { return vec{v.x + w.x, v.y + w.y} }
func (v vec) minus(w vec) vec      { return vec{v.x - w.x, v.y - w.y} }
func (v vec) scaled(k float64) vec { return vec{k * v.x, k * v.y} }
func (v vec) dot(w vec) float64    { return v.x*w.x + v.y*w.y }

func (m mat) plus(n mat) mat       { return mat{m.xx + n.xx, m.xy + n.xy, m.yx + n.yx, m.yy + n.yy} }
func (m mat) minus(n mat) mat      { return mat{m.xx - n.xx, m.xy - n.xy, m.yx - n.yx, m.yy - n.yy} }
func (m mat) scaled(k float64) mat { return mat{k * m.xx, k * m.xy, k * m.yx, k * m.yy} }
func (m mat) transposed() mat      { return mat{m.xx, m.yx, m.xy, m.yy} }
func (m mat) adjugate() mat        { return mat{m.yy, -m.xy, -m.yx, m.xx} }
func (m mat) apply(v vec) vec      { return vec{m.xx*v.x + m.xy*v.y, m.yx*v.x + m.yy*v.y} }

func (m mat) times(n mat) mat {
	return mat{m.xx*n.xx + m.xy*n.yx, m.xx*n.xy + m.xy*n.yy, m.yx*n.xx + m.yy*n.yx, m.yx*n.xy + m.yy*n.yy}
}

// det is the determinant of a positive semi-definite m, which rounding must not make negative.
func (m mat) det() float64 {
	if d := m.xx*m.yy - m.xy*m.yx; d > 0 {
		return d
	}
	return 0
}

// inverse inverts a positive definite m. What rounding has made singular becomes very large instead.
func (m mat) inverse() mat {
	return m.adjugate().scaled(1 / (m.det() + 1e-15*m.xx*m.yy))
}

// state is a point or a direction in the space of (θ, s) and (d, a).
type state struct{ clock, path vec }

func (s state) plus(t state) state     { return state{s.clock.plus(t.clock), s.path.plus(t.path)} }
func (s state) minus(t state) state    { return state{s.clock.minus(t.clock), s.path.minus(t.path)} }
func (s state) scaled(k float64) state { return state{s.clock.scaled(k), s.path.scaled(k)} }
func (s state) dot(t state) float64    { return s.clock.dot(t.clock) + s.path.dot(t.path) }

// after returns the state dt later, if nothing wanders.
func (s state) after(dt float64) state {
	s.clock.x += dt * s.clock.y
	return s
}

// excess returns how far r's delays lie above the floors, given that s holds at time t.
func (s state) excess(r *Row, t float64) (forward, backward float64) {
	sent := s.clock.x + s.path.y + s.clock.y*(r.Time-t)
	return r.Delay[Forward] - sent - s.path.x, r.Delay[Backward] + sent + s.clock.y*float64(r.Span) - s.path.x
}

// blocks is a symmetric 4×4 matrix over states.
type blocks struct{ clock, cross, path mat }

func (b *blocks) apply(s state) state {
	return state{
		b.clock.apply(s.clock).plus(b.cross.apply(s.path)),
		b.cross.transposed().apply(s.clock).plus(b.path.apply(s.path)),
	}
}

// inverse inverts b through the Schur complement of its path block.
func (b *blocks) inverse() blocks {
	path := b.path.inverse()
	gain := b.cross.times(path)
	clock := b.clock.minus(gain.times(b.cross.transposed())).inverse()
	cross := clock.times(gain).scaled(-1)
	return blocks{clock, cross, path.minus(gain.transposed().times(cross))}
}
