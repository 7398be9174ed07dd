package smoother

// Jump holds the variances of the state's sudden moves between two nodes.
type Jump struct {
	Offset, Skew float64
	Floors       [2]float64
	Common       float64 // of both floors together
}

// link is the factor between two nodes: x' = A·x + mismatch + noise, for their deviations x and x'.
type link struct {
	dt       float64
	mismatch State
	// The integral of a walk is exactly a walk that moves only halfway, plus some noise in the offset.
	skewNoise, offsetNoise float64
	kept, swingNoise       [2]float64
	jump                   Jump
	n                      int
}

func (l *link) set(from, to *Node, jump *Jump, model *Model) {
	l.dt, l.jump, l.n = to.Time-from.Time, *jump, model.dimension()
	l.skewNoise = model.FrequencyWalk * l.dt
	l.offsetNoise = l.skewNoise*l.dt*l.dt/12 + model.PhaseWalk*l.dt + jump.Offset
	l.jump.Common += model.CommonWalk * l.dt
	a, b := &from.Mean, &to.Mean
	l.mismatch = State{a[Offset] - b[Offset] + l.dt*a[Skew], a[Skew] - b[Skew], a[Floor] - b[Floor], a[Floor+1] - b[Floor+1]}
	for d := range l.kept {
		if l.kept[d] = 0; model.Moves(d) {
			l.kept[d], l.swingNoise[d] = model.Swings[d].step(l.dt)
			l.mismatch[Swing+d] = l.kept[d]*a[Swing+d] - b[Swing+d]
		}
	}
}

// forward passes m to the later node, and returns a factor like that of [message.blur].
func (l *link) forward(m *message) (factor float64) {
	factor = l.moveClock(m, l.dt)
	for d, kept := range l.kept {
		if kept > 0 {
			m.stretch(Swing+d, 1/kept, l.n)
			factor *= kept * kept * m.blur(Swing+d, l.swingNoise[d], l.n)
		}
	}
	factor *= l.blurJump(m)
	m.translate(1, &l.mismatch, l.n)
	return factor
}

// backward passes m to the earlier node.
func (l *link) backward(m *message) {
	m.translate(-1, &l.mismatch, l.n)
	l.blurJump(m)
	for d, kept := range l.kept {
		if kept > 0 {
			m.blur(Swing+d, l.swingNoise[d], l.n)
			m.stretch(Swing+d, kept, l.n)
		}
	}
	l.moveClock(m, -l.dt)
}

func (l *link) moveClock(m *message, dt float64) (factor float64) {
	m.shear(Offset, Skew, dt/2, l.n)
	factor = m.blur(Offset, l.offsetNoise, l.n) * m.blur(Skew, l.skewNoise, l.n)
	m.shear(Offset, Skew, dt/2, l.n)
	return factor
}

func (l *link) blurJump(m *message) (factor float64) {
	factor = 1
	if l.jump.Skew > 0 {
		factor *= m.blur(Skew, l.jump.Skew, l.n)
	}
	for d, variance := range l.jump.Floors {
		if variance > 0 {
			factor *= m.blur(Floor+d, variance, l.n)
		}
	}
	if l.jump.Common > 0 {
		m.shear(Floor+1, Floor, -1, l.n)
		factor *= m.blur(Floor, l.jump.Common, l.n)
		m.shear(Floor+1, Floor, 1, l.n)
	}
	return factor
}
