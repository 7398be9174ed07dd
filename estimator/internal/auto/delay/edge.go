package delay

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// edge is the lowest part of a sample. There, the number of delays within x of the floor is
// taken to grow as a power of x, besides a share that do not wait at all, and all carry noise.
type edge struct {
	tops, counts []float64 // of its bins
	blur         float64
	floors       []float64 // the places to try, in order
}

const highestPower = 6 // in tuning.EdgeShapes

// newEdge takes the lowest delays of s. If the noise is sharp beside the waits, it takes all that it covers.
func newEdge(l *Law, s *Sample, sharp, dirty bool, deepest float64) edge {
	sd := math.Sqrt(l.Jitter + s.blur)
	count := int(min(tuning.EdgeDelays*math.Cbrt(s.size()), s.size()/2))
	// A mixture may cut off the foot of an edge, so a stray must also lie further below than the edge is wide.
	end := l.Quantile(tuning.MostEarlyWeight / s.size())
	width := s.sorted[min(len(s.sorted)-1, s.countBelow(end)+count)] - end
	strays := s.countBelow(end - max(tuning.EdgeNoises*sd, width))
	if below := s.countBelow(l.Edge() - tuning.EdgeNoises*sd); dirty && float64(below) < tuning.MostStrayShare*s.size() {
		strays = max(strays, below)
	}
	wanted := strays + count
	if sharp && s.countBelow(l.Edge()-tuning.EdgeNoises*sd) < (strays+wanted)/2 {
		wanted = max(wanted, s.countBelow(l.Edge()+1.5*sd))
	}
	e := edge{blur: s.blur}
	seen, total := 0, 0.0
	for bin, top := range s.edges {
		inBin := s.counts[bin]
		if seen += int(inBin); seen <= strays && (strays > 0 || bin > 0) && bin < len(s.edges)-1 {
			continue
		}
		e.tops, e.counts, total = append(e.tops, top), append(e.counts, inBin), total+inBin
		if seen >= wanted {
			break
		}
	}
	for i := range e.counts {
		e.counts[i] *= min(1, tuning.MostEdgeDelays/total)
	}
	e.placeFloors(l.Edge(), sd, deepest+2*math.Sqrt(s.blur))
	return e
}

func (e *edge) width() float64 { return e.tops[len(e.tops)-1] - e.tops[0] + math.Sqrt(e.blur) }

// placeFloors tries floors among the delays, ever further below them, and closely around the mixture's own.
func (e *edge) placeFloors(fitted, sd, deepest float64) {
	for i := 1; i < len(e.tops); i++ {
		e.floors = append(e.floors, e.tops[i], (e.tops[i-1]+e.tops[i])/2)
	}
	for depth := min(deepest, tuning.Outlier*e.width()); depth > max(math.Sqrt(e.blur)/4, tuning.FinestEdge*e.width()); depth /= tuning.DepthRatio {
		e.floors = append(e.floors, e.tops[0]-depth)
	}
	e.floors = append(e.floors, e.tops[0])
	for z := -1.0; z <= 1 && fitted > e.tops[0]-e.width() && fitted < e.tops[len(e.tops)-1]; z += 0.125 {
		e.floors = append(e.floors, fitted+z*sd)
	}
	slices.Sort(e.floors)
	e.floors = slices.Compact(e.floors)
}

// floorGiven returns the evidence for a variance of the noise, and the floor that follows from it.
func (e *edge) floorGiven(jitter float64) belief {
	sd := math.Sqrt(jitter + e.blur)
	below := make([][highestPower + 1]float64, len(e.tops))
	var beliefs []belief
	for i, floor := range e.floors {
		cell := (e.floors[min(i+1, len(e.floors)-1)] - e.floors[max(i-1, 0)]) / 2
		if (floor-e.tops[min(2, len(e.tops)-1)])/sd > reach {
			break
		}
		for bin, top := range e.tops {
			below[bin] = blurredPowers((top - floor) / sd)
		}
		for _, shape := range &tuning.EdgeShapes {
			logWeight := numeric.Log(shape.Prior*cell) + e.logLikelihood(below, shape.Power, shape.Unqueued)
			beliefs = append(beliefs, belief{logWeight, floor, cell * cell / 12})
		}
	}
	return pool(beliefs)
}

func (e *edge) logLikelihood(below [][highestPower + 1]float64, power int, unqueued float64) (sum float64) {
	const stray = 1e-5
	all := &below[len(below)-1]
	perUnqueued, perQueued := unqueued/(all[0]+leastShare), (1-unqueued)/(all[power]+leastShare)
	lower := 0.0
	for bin, count := range e.counts {
		upper := perUnqueued*below[bin][0] + perQueued*below[bin][power]
		if count > 0 {
			sum += count * numeric.Log(math.Abs(upper-lower)+stray)
		}
		lower = upper
	}
	return sum
}

// blurredPowers returns the mean of max(0, z + noise)ᵏ/k! for unit Gaussian noise and each k.
func blurredPowers(z float64) (mean [highestPower + 1]float64) {
	if z < -5 {
		return mean // the recurrence would cancel to rounding error
	}
	noise := gaussian(z, 1)
	mean[0], mean[1] = noise.cdf, z*noise.cdf+noise.density
	for k := 2; k <= highestPower; k++ {
		mean[k] = (z*mean[k-1] + mean[k-2]) / float64(k)
	}
	return mean
}
