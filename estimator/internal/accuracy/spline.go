package main

import "gonum.org/v1/gonum/floats"

// spline returns the cubic smoothing spline f at the given times. It minimises
//
//	Σ w (y - f)² + mean(w) bandwidth⁴ ∫ f″²,
//
// with time counted in mean intervals, so that it averages over about bandwidth rows each way.
// That f is the mean of an integrated random walk given y, which an information filter from each end finds in linear time.
func spline(time, y, w []float64, bandwidth float64) []float64 {
	n := len(y)
	interval := (time[n-1] - time[0]) / float64(n-1)
	noise := float64(n) / (floats.Sum(w) * bandwidth * bandwidth * bandwidth * bandwidth)
	// An exchange that was held up can end after the next one.
	gapBefore := func(i int) float64 { return max(0, time[i]-time[i-1]) / interval }

	earlier := make([]information, n)
	for i := 1; i < n; i++ {
		earlier[i] = earlier[i-1].observed(y[i-1], w[i-1]).after(gapBefore(i), noise)
	}
	f := make([]float64, n)
	var later information // in reversed time, so its slope has the other sign
	for i := n - 1; i >= 0; i-- {
		later = later.observed(y[i], w[i])
		e := earlier[i]
		ll, ls, ss := e.ll+later.ll, e.ls-later.ls, e.ss+later.ss
		f[i] = (ss*(e.l+later.l) - ls*(e.s-later.s)) / (ll*ss - ls*ls)
		if i > 0 {
			later = later.after(gapBefore(i), noise)
		}
	}
	return f
}

// information is a Gaussian over a level and a slope: its precision matrix, and that times its mean.
type information struct{ ll, ls, ss, l, s float64 }

func (m information) observed(y, weight float64) information {
	m.ll, m.l = m.ll+weight, m.l+weight*y
	return m
}

// after moves on by dt, while the slope walks with the given variance per unit of time.
func (m information) after(dt, noise float64) information {
	m.ls, m.ss, m.s = m.ls-dt*m.ll, m.ss-2*dt*m.ls+dt*dt*m.ll, m.s-dt*m.l
	// With the precision P and the walk's covariance Q, both parts are multiplied by the inverse of I + PQ.
	qll, qls, qss := noise*dt*dt*dt/3, noise*dt*dt/2, noise*dt
	a, b := 1+m.ll*qll+m.ls*qls, m.ll*qls+m.ls*qss
	c, d := m.ls*qll+m.ss*qls, 1+m.ls*qls+m.ss*qss
	k := 1 / (a*d - b*c)
	return information{
		ll: k * (d*m.ll - b*m.ls), ls: k * (d*m.ls - b*m.ss), ss: k * (a*m.ss - c*m.ls),
		l: k * (d*m.l - b*m.s), s: k * (a*m.s - c*m.l),
	}
}
