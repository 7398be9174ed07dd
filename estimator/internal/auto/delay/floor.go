package delay

import (
	"math"
	"slices"
)

// Floors returns the least delay of each direction, and how much less sure their
// difference is than if the laws had been known beforehand.
//
// Equal laws need no care, because any error in their floors cancels. Laws that differ must
// each be followed down to where they end, which is below the least delay seen. The mixtures
// fit the bulk and say little about that, so the edges get a model of their own.
// No floor is placed more than deepest below the least delay.
// In a dirty log, one with many wrong stamps, whatever lies thinly below a sharp edge is taken for more of them.
func (m *Model) Floors(deepest float64, dirty bool) (forward, backward, variance float64) {
	f, b := m.Laws[0].Genuine(), m.Laws[1].Genuine()
	if f.isNoise() && b.isNoise() {
		forward, backward = f.Quantile(0.5), b.Quantile(0.5)
		variance = math.Pow((f.width()-b.width())/32, 2)
	} else {
		forward, backward, variance = m.edgeFloors(&f, &b, deepest, dirty)
	}
	if !m.ownWeights && !m.ownJitter {
		shift := (forward - f.Floor + backward - b.Floor) / 2
		return f.Floor + shift, b.Floor + shift, 0
	}
	return forward, backward, variance
}

// edgeFloors returns the floors that the edges show. Where the mixtures agree with them, it
// leans to the mixtures, which draw on all delays.
func (m *Model) edgeFloors(f, b *Law, deepest float64, dirty bool) (forward, backward, variance float64) {
	const mostTrust = 0.75
	sharp := f.width() > 8*math.Sqrt(f.Jitter) || b.width() > 8*math.Sqrt(b.Jitter)
	var edges [2]edge
	for d, l := range [2]*Law{f, b} {
		edges[d] = newEdge(l, &m.fitter.samples[d], sharp, dirty, deepest)
	}
	forward, backward, variance = weighEdges(edges, m.fitter.leastJitter)
	apart := math.Pow(f.Edge()-b.Edge()-(forward-backward), 2)
	trust := mostTrust * math.Exp(-apart*apart/(8*variance*variance))
	forward, backward = forward+trust*(f.Edge()-forward), backward+trust*(b.Edge()-backward)
	return forward, backward, (1-trust/2)*variance + trust*(1-trust)*apart
}

// width measures the lower half of the law.
func (l *Law) width() float64 { return l.Quantile(0.5) - l.Quantile(0.02) }

// isNoise tells whether the law is about Gaussian, so that it scatters to both sides of its floor.
func (l *Law) isNoise() bool {
	lower, upper, quartiles := l.width(), l.Quantile(0.98)-l.Quantile(0.5), l.Quantile(0.75)-l.Quantile(0.25)
	return math.Abs(upper-lower) < 0.15*lower && lower > 1.3*quartiles && lower < 2*quartiles
}

// weighEdges averages the floors over the variances that the timestamp noise may have.
// The same clocks stamp both directions, so their noise is most likely the same.
func weighEdges(edges [2]edge, leastJitter float64) (forward, backward, variance float64) {
	const rungs, unequalNoise = 20, 0.02
	widest := max(edges[0].width(), edges[1].width())
	narrowest := max(math.Sqrt(leastJitter), 1e-5*widest)
	var beliefs [2][rungs]belief
	for i := range rungs {
		sd := narrowest * math.Pow(max(2, widest/narrowest), float64(i)/(rungs-1))
		for d := range edges {
			beliefs[d][i] = edges[d].floorGiven(sd * sd)
		}
	}
	var joint [3][]belief // of the two floors, and of their difference
	for i, f := range beliefs[0] {
		for j, b := range beliefs[1] {
			logWeight := f.logWeight + b.logWeight
			if i != j {
				logWeight += math.Log(unequalNoise / rungs)
			}
			joint[0] = append(joint[0], belief{logWeight, f.mean, 0})
			joint[1] = append(joint[1], belief{logWeight, b.mean, 0})
			joint[2] = append(joint[2], belief{logWeight, f.mean - b.mean, f.variance + b.variance})
		}
	}
	return pool(joint[0]).mean, pool(joint[1]).mean, pool(joint[2]).variance
}

// belief is a weighted guess at a number.
type belief struct{ logWeight, mean, variance float64 }

// pool returns the total weight, the mean and the variance of a mixture of beliefs.
func pool(beliefs []belief) belief {
	best := slices.MaxFunc(beliefs, func(a, b belief) int { return int(math.Copysign(1, a.logWeight-b.logWeight)) })
	var total, first, second float64
	for _, b := range beliefs {
		if b.logWeight > best.logWeight-30 {
			weight, apart := math.Exp(b.logWeight-best.logWeight), b.mean-best.mean
			total, first, second = total+weight, first+weight*apart, second+weight*(apart*apart+b.variance)
		}
	}
	first /= total
	return belief{best.logWeight + math.Log(total), best.mean + first, max(0, second/total-first*first)}
}
