package delay

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Model holds the laws of the forward and backward directions. Both have the same parts,
// of the same sizes, above floors of their own.
type Model struct {
	Laws [2]Law

	fitter                *fitter
	known                 bool // the laws were given, and not learnt
	ownWeights, ownJitter bool // whether the directions differ in these
	logLikelihood         float64
}

func (m Model) clone() Model {
	for d := range m.Laws {
		m.Laws[d].Parts = slices.Clone(m.Laws[d].Parts)
	}
	return m
}

// fitter maximises the likelihood of two histograms. It treats the counts as Poisson,
// which makes each law's weights sum to 1 without a constraint.
type fitter struct {
	samples     [2]Sample
	leastJitter float64
}

// leastShare keeps the log of a bin's probability finite.
const leastShare = 1e-30

// A law's parameters are its floor, the log of its noise variance, and three for each part.
const (
	floorAt, jitterAt, partsAt          = 0, 1, 2
	weightAt, scaleAt, shiftAt, perPart = 0, 1, 2, 3
	fixed                               = -1
)

func isLogarithm(parameter int) bool {
	return parameter == jitterAt || parameter >= partsAt && (parameter-partsAt)%perPart != shiftAt
}

// layout gives each law's parameters their slots in the model's vector of free parameters, and counts those.
// A parameter that the directions share has one slot.
func (m *Model) layout() (slots [2][]int, count int) {
	size := partsAt + perPart*len(m.Laws[0].Parts)
	slots = [2][]int{make([]int, 0, size), make([]int, 0, size)}
	add := func(used, own bool) {
		forward, backward := fixed, fixed
		if used {
			forward = count
			if own {
				count++
			}
			backward = count
			count++
		}
		slots[0], slots[1] = append(slots[0], forward), append(slots[1], backward)
	}
	add(true, true)
	add(true, m.ownJitter)
	for _, p := range m.Laws[0].Parts {
		add(true, m.ownWeights)
		add(p.Kind != Atom && p.Kind != Early, false)
		add(p.Kind.shifted(), false)
	}
	return slots, count
}

// noiseVariance is what the jitter's parameter is the log of. Including the blur lets it leave zero again.
func (f *fitter) noiseVariance(l *Law) float64 {
	return l.Jitter + min(f.samples[0].blur, f.samples[1].blur)
}

// leastLateScale keeps the tail far wider than the noise, which it allows for only near the floor.
func (f *fitter) leastLateScale() float64 { return min(f.samples[0].width(), f.samples[1].width()) }

// linearisation is the gradient of the log likelihood and the Fisher information at one model.
type linearisation struct {
	gradient    []float64
	information numeric.Symmetric
}

// evaluate sets m's log likelihood and returns its linearisation.
func (f *fitter) evaluate(m *Model) linearisation {
	slots, count := m.layout()
	lin := linearisation{make([]float64, count), numeric.NewSymmetric(count)}
	m.logLikelihood = 0
	for d := range m.Laws {
		m.logLikelihood += f.addDirection(&lin, &m.Laws[d], &f.samples[d], slots[d])
	}
	return lin
}

func (f *fitter) addDirection(lin *linearisation, l *Law, s *Sample, slots []int) (logLikelihood float64) {
	below, above := make([]float64, len(slots)), make([]float64, len(slots))
	change, changed := make([]float64, 0, len(slots)), make([]int, 0, len(slots))
	// Most parts hardly touch most bins. Only the floor and the shifts are not logarithms, and so have a unit.
	negligible := make([]float64, len(slots))
	for i := range negligible {
		if isLogarithm(i) {
			negligible[i] = tuning.NegligibleSensitivity
		}
	}
	lower := 0.0
	for bin, count := range s.counts {
		upper := f.cumulative(l, s, bin, above)
		share := numeric.AtLeast(leastShare, upper-lower)
		expected := s.size() * share
		logLikelihood += count*numeric.Log(share) - expected
		change, changed = change[:0], changed[:0]
		for i, at := range slots {
			if relative := (above[i] - below[i]) / share; at != fixed && math.Abs(relative) > negligible[i] && share > leastShare {
				change, changed = append(change, relative), append(changed, at)
			}
		}
		// The observed count stands in where the law expects too few, to keep the step short.
		weight := numeric.AtLeast(count, expected)
		for i, at := range changed {
			lin.gradient[at] += (count - expected) * change[i]
			row, weighted := lin.information.Row(at), weight*change[i]
			for j, other := range changed[:i+1] {
				row[other] += weighted * change[j]
			}
		}
		lower, below, above = upper, above, below
	}
	for i, p := range l.Parts {
		if at := slots[partsAt+perPart*i+weightAt]; p.Kind >= Late {
			logLikelihood += tuning.TailPseudocount * math.Log(p.Weight)
			lin.gradient[at] += tuning.TailPseudocount
			lin.information.Row(at)[at] += tuning.TailPseudocount
		}
	}
	return logLikelihood + s.size()
}

// cumulative returns l's weight below the top of a bin, and fills in its derivatives by l's parameters.
func (f *fitter) cumulative(l *Law, s *Sample, bin int, by []float64) (sum float64) {
	clear(by)
	if bin == len(s.edges) {
		for i, p := range l.Parts {
			by[partsAt+perPart*i+weightAt] = p.Weight
			sum += p.Weight
		}
		return sum
	}
	x, sd := s.edges[bin]-l.Floor, math.Sqrt(l.Jitter+s.blur)
	noise := gaussian(x, sd)
	for i := range l.Parts {
		p, part := &l.Parts[i], by[partsAt+perPart*i:]
		c := p.at(x, sd, noise)
		byVariance, byLogScale := p.sensitivity(x, sd, noise, c)
		sum += p.Weight * c.cdf
		by[floorAt] -= p.Weight * c.density
		by[jitterAt] += p.Weight * byVariance
		part[weightAt], part[scaleAt], part[shiftAt] = p.Weight*c.cdf, p.Weight*byLogScale, -p.Weight*c.density
	}
	by[jitterAt] *= f.noiseVariance(l)
	return sum
}

// stepped returns m after a step of its parameters, kept within their limits.
func (f *fitter) stepped(m *Model, step []float64) Model {
	slots, _ := m.layout()
	next := m.clone()
	for d := range next.Laws {
		l := &next.Laws[d]
		by := func(i int) float64 {
			if slots[d][i] == fixed {
				return 0
			}
			return step[slots[d][i]]
		}
		factor := func(i int) float64 { return math.Exp(max(-tuning.LongestLogStep, min(tuning.LongestLogStep, by(i)))) }
		l.Floor += by(floorAt)
		l.Jitter = max(f.leastJitter, l.Jitter+f.noiseVariance(l)*(factor(jitterAt)-1))
		for i := range l.Parts {
			p, at := &l.Parts[i], partsAt+perPart*i
			p.Weight = max(tuning.LeastPartWeight, p.Weight*factor(at+weightAt))
			if p.Kind == Early {
				p.Weight = min(p.Weight, tuning.MostEarlyWeight)
			}
			p.Scale *= factor(at + scaleAt)
			if p.Kind == Late {
				p.Scale = max(p.Scale, f.leastLateScale())
			}
			p.Shift += by(at + shiftAt)
		}
	}
	return next
}

// regularise adds a ridge for the parameters that the data hardly determine, and holds those that press
// on their limits, as an active-set method does.
func (f *fitter) regularise(m *Model, lin linearisation) {
	const held = 1e12 // as good as infinite
	slots, _ := m.layout()
	for d, l := range m.Laws {
		for i, at := range slots[d] {
			if at != fixed && isLogarithm(i) {
				lin.information.Row(at)[at] += tuning.LogParameterRidge
			}
		}
		if at := slots[d][jitterAt]; l.Jitter <= f.leastJitter && lin.gradient[at] < 0 {
			lin.information.Row(at)[at] += held
		}
		if at := slots[d][partsAt+perPart+scaleAt]; l.Parts[1].Scale <= f.leastLateScale() && lin.gradient[at] < 0 {
			lin.information.Row(at)[at] += held
		}
		if at := slots[d][partsAt+weightAt]; l.Parts[0].Weight >= tuning.MostEarlyWeight && lin.gradient[at] > 0 {
			lin.information.Row(at)[at] += held
		}
	}
}

// fit maximises the likelihood from m, by Fisher scoring with Levenberg-Marquardt damping.
// It gives up early when it gains too slowly ever to reach the penalised likelihood toBeat.
func (f *fitter) fit(m Model, toBeat float64) Model {
	tolerance := f.penalty() / tuning.ConvergedGainsPerPenalty
	lin := f.evaluate(&m)
	f.regularise(&m, lin)
	damping := tuning.FirstDamping
	for range tuning.MostScoringSteps {
		next := f.stepped(&m, lin.information.Solve(lin.gradient, damping))
		nextLin := f.evaluate(&next)
		gain := next.logLikelihood - m.logLikelihood
		if gain > 0 {
			m, lin, damping = next, nextLin, damping/tuning.DampingFall
			f.regularise(&m, lin)
		} else {
			damping = max(tuning.DampingRise*damping, tuning.LeastRetryDamping)
		}
		if math.Abs(gain) < tolerance || gain > 0 && f.penalised(&m)+tuning.ScoringLookahead*gain < toBeat {
			break
		}
	}
	return m
}
