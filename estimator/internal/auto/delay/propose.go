package delay

import (
	"cmp"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// proposal is a change to a model, with a quick estimate of the log likelihood that it gains.
type proposal struct {
	part    Part
	weights [2]float64
	gain    float64
}

// extensions returns the most promising models with one more part, each of another kind.
func (f *fitter) extensions(m *Model) []Model {
	shares := f.shares(m)
	var best [Late]proposal
	for _, part := range f.candidateParts(m) {
		if p := f.propose(m, part, shares); p.gain > best[part.Kind].gain {
			best[part.Kind] = p
		}
	}
	slices.SortStableFunc(best[:], func(a, b proposal) int { return cmp.Compare(b.gain, a.gain) })
	var models []Model
	for _, p := range best[:tuning.MostExtensions] {
		if p.gain < tuning.LeastProposalGain {
			break
		}
		next := m.clone()
		if !m.ownWeights {
			tie(&p.weights[0], &p.weights[1])
		}
		for d := range next.Laws {
			l := &next.Laws[d]
			p.part.Weight = max(p.weights[d], tuning.LeastNewWeight)
			for i := range l.Parts {
				l.Parts[i].Weight *= 1 - p.part.Weight
			}
			l.Parts = append(l.Parts, p.part)
		}
		models = append(models, next)
	}
	return models
}

// candidateParts lists parts that might be missing: waits on a ladder of scales, and humps along the samples.
func (f *fitter) candidateParts(m *Model) []Part {
	parts := []Part{{Kind: Atom}}
	shortest, longest := math.Inf(1), 0.0
	for d, l := range m.Laws {
		s := &f.samples[d]
		sd := math.Sqrt(l.Jitter + s.blur)
		shortest, longest = min(shortest, sd), max(longest, s.sorted.Quantile(tuning.LongestWaitQuantile)-l.Floor)
		for _, p := range tuning.UniformEndQuantiles {
			parts = append(parts, Part{Kind: Uniform, Scale: max(sd, s.sorted.Quantile(p)-l.Floor)})
		}
		for _, bins := range []int{tuning.NarrowHumpBins, tuning.WideHumpBins} {
			for i := 0; i+bins < len(s.edges); i += bins {
				low, high := s.edges[i]-l.Floor, s.edges[i+bins]-l.Floor
				parts = append(parts, Part{Kind: Hump, Scale: (high - low) / 2, Shift: (low + high) / 2})
				if bins == tuning.WideHumpBins {
					parts = append(parts, Part{Kind: Shelf, Scale: (high - low) / 2, Shift: low})
				}
			}
		}
	}
	ratio := max(tuning.LeastWaitRatio, math.Pow(longest/shortest, 1.0/tuning.MostWaitScales))
	for scale := shortest; scale < longest; scale *= ratio {
		parts = append(parts, Part{Kind: Exponential, Scale: scale}, Part{Kind: Erlang, Scale: scale})
	}
	return parts
}

// binning is a law's share of each bin of a sample, and its noise at each edge.
type binning struct {
	shares []float64
	noise  []curve
}

func (f *fitter) shares(m *Model) (b [2]binning) {
	for d := range b {
		l, s := &m.Laws[d], &f.samples[d]
		lower := 0.0
		for _, edge := range s.edges {
			upper := l.at(edge, s.blur).cdf
			b[d].shares = append(b[d].shares, max(upper-lower, leastShare))
			b[d].noise = append(b[d].noise, gaussian(edge-l.Floor, math.Sqrt(l.Jitter+s.blur)))
			lower = upper
		}
	}
	return b
}

// propose takes one Newton step in the weight of a new part, with all else held. Its gain is that of a score test.
func (f *fitter) propose(m *Model, part Part, bins [2]binning) proposal {
	p := proposal{part: part}
	for d := range m.Laws {
		l, s := &m.Laws[d], &f.samples[d]
		sd := math.Sqrt(l.Jitter + s.blur)
		var lower, slope, curvature float64
		for bin, edge := range s.edges {
			upper := part.at(edge-l.Floor, sd, bins[d].noise[bin]).cdf
			excess := numeric.AtMost(tuning.MostDensityRatio, (upper-lower)/bins[d].shares[bin]) - 1
			slope += s.counts[bin] * excess
			curvature += s.counts[bin] * excess * excess
			lower = upper
		}
		if slope > 0 {
			p.weights[d] = min(tuning.MostNewWeight, slope/curvature)
			p.gain += slope * slope / (2 * curvature)
		}
	}
	return p
}

// reductions returns the most promising models with fewer parameters.
func (f *fitter) reductions(m *Model) []Model {
	const leastParts = 3 // the two tails and one more
	lin := f.evaluate(m)
	f.regularise(m, lin)
	slots, count := m.layout()
	var models []Model
	for i, p := range m.Laws[0].Parts {
		if p.Kind >= Late {
			continue
		}
		if p.Kind == Shelf && math.Abs(p.Shift) < tuning.ShelfNearFloor*p.Scale {
			models = append(models, m.withShelfOnFloor(i))
		}
		// The Wald test's estimate of the loss, when the other parameters make up for the part.
		loss := 0.0
		for d := range slots {
			at, unit := slots[d][partsAt+perPart*i+weightAt], make([]float64, count)
			unit[at] = 1
			loss = max(loss, 0.5/lin.information.Solve(unit, 0)[at])
		}
		if loss < tuning.DropTrialPenalties*f.penalty() && len(m.Laws[0].Parts) > leastParts {
			models = append(models, m.without(i))
		}
	}
	return models
}

func (m Model) without(part int) Model {
	m = m.clone()
	for d := range m.Laws {
		l := &m.Laws[d]
		l.Parts = slices.Delete(l.Parts, part, part+1)
		total := l.weight(func(Kind) bool { return true })
		for i := range l.Parts {
			l.Parts[i].Weight /= total
		}
	}
	return m
}

// withShelfOnFloor turns a shelf into an exponential. Where it was the main edge, the floor moves to it.
func (m Model) withShelfOnFloor(part int) Model {
	m = m.clone()
	for d := range m.Laws {
		l := &m.Laws[d]
		p := &l.Parts[part]
		if p.Weight > l.weight(Kind.startsAtFloor) {
			l.Floor += p.Shift
		}
		p.Kind, p.Shift = Exponential, 0
	}
	return m
}

// mimicsAtom tells whether p is a narrow hump close to the floor.
func (f *fitter) mimicsAtom(p Part) bool {
	return p.Kind == Hump && p.Weight > tuning.LeastAtomWeight &&
		tuning.AtomShiftsPerWidth*math.Abs(p.Shift)+tuning.AtomScalesPerWidth*p.Scale < min(f.samples[0].width(), f.samples[1].width())
}

// withHumpAsAtom moves the floor to a hump, and gives the hump's width to the noise.
func (m Model) withHumpAsAtom(part int) Model {
	m = m.clone()
	for d := range m.Laws {
		l, hump := &m.Laws[d], m.Laws[d].Parts[part]
		l.Floor, l.Jitter = l.Floor+hump.Shift, l.Jitter+hump.Scale*hump.Scale
		l.Parts[part] = Part{Kind: Atom, Weight: hump.Weight}
		for i := range l.Parts {
			if l.Parts[i].Kind.shifted() {
				l.Parts[i].Shift -= hump.Shift
			}
		}
	}
	return m
}
