package delay

import (
	"math"
	"slices"
)

const mostParts = 10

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
	const (
		sketchParts = 5
		smallSample = 400   // is fitted about equally well by every plain model
		largeSample = 20000 // comes from a log on which a poor sketch would waste more time than it saves
	)
	f := &fitter{samples, leastJitter}
	var best Model
	if effort == Sketch {
		parts := sketchParts
		if f.samples[0].size() > largeSample {
			parts = mostParts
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
		best = f.search(best, mostParts)
	}
	if effort == Rethink {
		if fresh := f.fromScratch(mostParts, f.samples[0].size() < smallSample); f.merit(&fresh) > f.merit(&best) {
			best = fresh
		}
	}
	best.fitter = f
	return &best
}

// merit is the log likelihood less a price for each parameter, as in the Bayesian information criterion.
func (f *fitter) merit(m *Model) float64 {
	const leastAtFloor = 0.02
	_, count := m.places()
	merit := m.logLikelihood - f.price()*float64(count)
	if m.ownJitter {
		merit -= f.price() // the same clocks stamp both directions
	}
	for d := range m.Laws {
		l := &m.Laws[d]
		// A floor that almost nothing rests on could be anywhere.
		if l.weight(Kind.startsAtFloor) < leastAtFloor {
			merit -= 5 * f.price()
		}
		for _, p := range l.Parts {
			if p.Kind == Uniform {
				merit -= f.price()/2 + 1
			}
			// A hard edge that is not in the data would pull the estimate about more than any other misfit.
			if p.Weight > leastAtFloor && !f.samples[d].showsEdge(l, p) {
				merit -= 4*f.price() + p.Weight*f.samples[d].size()/10
			}
		}
	}
	return merit
}

// showsEdge tells whether the delays thin out sharply where part p has a hard edge other than the floor.
func (s *Sample) showsEdge(l *Law, p Part) bool {
	between := func(from, to float64) int { return s.countBelow(l.Floor+to) - s.countBelow(l.Floor+from) }
	reach := p.Scale/5 + 2*math.Sqrt(l.Jitter+s.blur)
	switch p.Kind {
	case Uniform:
		return 2*between(p.Scale, p.Scale+reach) <= between(p.Scale-reach, p.Scale)
	case Shelf:
		return 2*between(p.Shift-reach, p.Shift) <= between(p.Shift, p.Shift+reach)
	}
	return true
}

// price is what a parameter must add to the log likelihood. No mixture fits a large
// sample exactly, so it grows with the sample to stop at parts that matter.
func (f *fitter) price() float64 {
	n := f.samples[0].size() + f.samples[1].size()
	return math.Log(n)/3 + n/20000
}

// search changes the model's structure for as long as that adds merit.
func (f *fitter) search(m Model, mostParts int) Model {
	try := func(candidate Model) bool {
		candidate = f.fit(candidate, f.merit(&m))
		better := f.merit(&candidate) > f.merit(&m)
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
		if plain := f.fit(m.withHumpAsAtom(i), math.Inf(-1)); f.merit(&plain) > f.merit(&m)-2*f.price() {
			m = plain
		}
	}
	try(m.withOwnWeights(!m.ownWeights))
	try(m.withOwnJitter(!m.ownJitter))
	return m
}

// fromScratch searches from the best of a few plain models, or from each.
func (f *fitter) fromScratch(mostParts int, fromEach bool) Model {
	var best Model
	bestMerit := math.Inf(-1)
	for _, m := range f.plainModels() {
		if fromEach {
			m = f.search(f.fit(m, math.Inf(-1)), mostParts)
		} else {
			m = f.fit(m, bestMerit)
		}
		if merit := f.merit(&m); !(merit <= bestMerit) {
			best, bestMerit = m, merit
		}
	}
	if fromEach {
		return best
	}
	return f.search(best, mostParts)
}

func (f *fitter) plainModels() (models []Model) {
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
	tails := []Part{{Kind: Early, Weight: mostEarly}, {Kind: Late, Weight: 0.05, Scale: 3 * wide}}
	for _, start := range starts {
		m := Model{ownWeights: wide > (1.3+8/math.Sqrt(f.samples[0].size()))*narrow}
		for d := range m.Laws {
			jitter := max(f.leastJitter, math.Pow(start.noise*narrow, 2))
			m.Laws[d] = Law{f.samples[d].quantile(start.floorAt), jitter, slices.Concat(tails, start.parts)}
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
