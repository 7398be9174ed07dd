package delay

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Effort tells [Learn] how far to look.
type Effort int

const (
	Sketch  Effort = iota // find a few parts from scratch
	Refit                 // keep the previous model's parts
	Improve               // also add and drop parts
	Rethink               // also search from scratch
)

// Learn returns the simplest model that explains both samples. No law's jitter goes below leastJitter.
// previous may be nil for a Sketch.
func Learn(samples [2]Sample, leastJitter float64, previous *Model, effort Effort) *Model {
	f := &fitter{samples, leastJitter}
	var best Model
	if effort == Sketch {
		parts := tuning.SketchParts
		if f.samples[0].size() > tuning.LargeSample {
			parts = tuning.MostParts
		}
		best = f.fromScratch(parts, false)
	} else {
		best = previous.clone()
		for d := range best.Laws {
			best.Laws[d].Jitter = max(best.Laws[d].Jitter, leastJitter)
		}
		best = f.fit(best, math.Inf(-1))
	}
	if effort >= Improve {
		best = f.search(best, tuning.MostParts)
	}
	if effort == Rethink {
		if fresh := f.fromScratch(tuning.MostParts, f.samples[0].size() < tuning.SmallSample); f.penalised(&fresh) > f.penalised(&best) {
			best = fresh
		}
	}
	best.fitter = f
	return &best
}

// penalised returns the log likelihood less a penalty for each parameter, as in the Bayesian
// information criterion (BIC), and less further penalties for shapes that would mislead the estimate.
func (f *fitter) penalised(m *Model) float64 {
	_, count := m.layout()
	value := m.logLikelihood - f.penalty()*float64(count)
	if m.ownJitter {
		value -= tuning.OwnJitterPenalties * f.penalty()
	}
	for d := range m.Laws {
		l := &m.Laws[d]
		if l.weight(Kind.startsAtFloor) < tuning.LeastEdgeWeight {
			value -= tuning.BareFloorPenalties * f.penalty()
		}
		for _, p := range l.Parts {
			if p.Kind == Uniform {
				value -= tuning.UniformPenalties*f.penalty() + tuning.UniformSurcharge
			}
			if p.Weight > tuning.LeastEdgeWeight && !f.samples[d].showsEdge(l, p) {
				value -= tuning.FalseEdgePenalties*f.penalty() + p.Weight*f.samples[d].size()/tuning.FalseEdgeDelaysPerNat
			}
		}
	}
	return value
}

// showsEdge tells whether the delays thin out sharply where part p has a hard edge other than the floor.
func (s *Sample) showsEdge(l *Law, p Part) bool {
	between := func(from, to float64) int { return s.countBelow(l.Floor+to) - s.countBelow(l.Floor+from) }
	reach := p.Scale/tuning.EdgeWindowsPerScale + tuning.EdgeWindowNoises*math.Sqrt(l.Jitter+s.blur)
	switch p.Kind {
	case Uniform:
		return tuning.EdgeContrast*between(p.Scale, p.Scale+reach) <= between(p.Scale-reach, p.Scale)
	case Shelf:
		return tuning.EdgeContrast*between(p.Shift-reach, p.Shift) <= between(p.Shift, p.Shift+reach)
	}
	return true
}

// penalty is what a parameter must add to the log likelihood. No mixture fits a large
// sample exactly, so it grows with the sample to stop at parts that matter.
func (f *fitter) penalty() float64 {
	n := f.samples[0].size() + f.samples[1].size()
	return math.Log(n)/tuning.PenaltyLogDivisor + n/tuning.PenaltyDelaysPerNat
}

// search adds and then drops parts while the penalised likelihood rises: stepwise selection.
func (f *fitter) search(m Model, mostParts int) Model {
	try := func(candidate Model) bool {
		candidate = f.fit(candidate, f.penalised(&m))
		better := f.penalised(&candidate) > f.penalised(&m)
		if better {
			m = candidate
		}
		return better
	}
	for range mostParts {
		grew := len(m.Laws[0].Parts) < mostParts && slices.ContainsFunc(f.extensions(&m), try)
		if !grew {
			break
		}
	}
	for slices.ContainsFunc(f.reductions(&m), try) {
	}
	// The edge and the tail below it go by the floor and the noise, so a hump must not stand in for those.
	if i := slices.IndexFunc(m.Laws[0].Parts, f.mimicsAtom); i >= 0 {
		if plain := f.fit(m.withHumpAsAtom(i), math.Inf(-1)); f.penalised(&plain) > f.penalised(&m)-tuning.AtomPreference*f.penalty() {
			m = plain
		}
	}
	try(m.withOwnWeights(!m.ownWeights))
	try(m.withOwnJitter(!m.ownJitter))
	return m
}

// fromScratch searches from the best of a few starting models, or from each.
func (f *fitter) fromScratch(mostParts int, fromEach bool) Model {
	var best Model
	bestPenalised := math.Inf(-1)
	for _, m := range f.startingModels() {
		if fromEach {
			m = f.search(f.fit(m, math.Inf(-1)), mostParts)
		} else {
			m = f.fit(m, bestPenalised)
		}
		if value := f.penalised(&m); !(value <= bestPenalised) {
			best, bestPenalised = m, value
		}
	}
	if fromEach {
		return best
	}
	return f.search(best, mostParts)
}

// startingModels returns one simple model for each common shape of delays, scaled to the samples.
func (f *fitter) startingModels() (models []Model) {
	least := math.Sqrt(f.leastJitter)
	narrow, wide := least+min(f.samples[0].width(), f.samples[1].width()), least+max(f.samples[0].width(), f.samples[1].width())
	starts := []struct {
		floorAt, noise float64 // a quantile, and a share of the width
		parts          []Part
	}{
		{0.004, 0.05, []Part{{Kind: Erlang, Weight: 0.95, Scale: 0.7 * narrow}}},
		{0.01, 0.05, []Part{{Kind: Exponential, Weight: 0.95, Scale: 1.4 * narrow}}},
		{0.5, 0.5, []Part{{Kind: Atom, Weight: 0.95}}},
		{0.01, 0.05, []Part{{Kind: Uniform, Weight: 0.95, Scale: 2 * narrow}}},
		{0.015, 0.01, []Part{{Kind: Atom, Weight: 0.1}, {Kind: Exponential, Weight: 0.85, Scale: 1.4 * narrow}}},
	}
	tails := []Part{{Kind: Early, Weight: tuning.MostEarlyWeight}, {Kind: Late, Weight: tuning.StartLateWeight, Scale: tuning.StartLateWidths * wide}}
	for _, start := range starts {
		m := Model{ownWeights: wide > (tuning.UnequalWidthRatio+tuning.UnequalWidthNoise/math.Sqrt(f.samples[0].size()))*narrow}
		for d := range m.Laws {
			jitter := max(f.leastJitter, math.Pow(start.noise*narrow, 2))
			m.Laws[d] = Law{f.samples[d].sorted.Quantile(start.floorAt), jitter, slices.Concat(tails, start.parts)}
		}
		models = append(models, m)
	}
	return models
}

func (m Model) withOwnWeights(own bool) Model {
	m = m.clone()
	m.ownWeights = own
	for i := range m.Laws[0].Parts {
		tie(&m.Laws[0].Parts[i].Weight, &m.Laws[1].Parts[i].Weight)
	}
	return m
}

func (m Model) withOwnJitter(own bool) Model {
	m.ownJitter = own
	tie(&m.Laws[0].Jitter, &m.Laws[1].Jitter)
	return m
}

func tie(a, b *float64) {
	*a = (*a + *b) / 2
	*b = *a
}

// Truncation returns the laws of delays that are lost in one clock's tick: uniform over it, and centred on the floor.
// They are not learnt, since under a steady poll the rounding is a slow sawtooth that would pass for the clock.
func Truncation(samples [2]Sample, tick, jitter float64) *Model {
	law := Law{Floor: -tick / 2, Jitter: jitter, Parts: []Part{
		{Kind: Early, Weight: tuning.MostEarlyWeight}, {Kind: Late, Weight: tuning.MostEarlyWeight, Scale: tick}, {Kind: Uniform, Weight: 1, Scale: tick},
	}}
	return &Model{Laws: [2]Law{law, law}, fitter: &fitter{samples, jitter}, known: true}
}
