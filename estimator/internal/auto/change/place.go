package change

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Placer finds the row of a change, by handing rows one at a time to the estimate from its other side.
type Placer struct {
	*series.Series
	Curve *smoother.Curve // fitted with the changes where they are now
	Laws  [2]delay.Law
	Job   *job.Job
}

// Place moves each change to its likeliest row, and reports whether any moved.
func (p *Placer) Place(changes List) (moved bool) {
	for i := range changes {
		if c := &changes[i]; c.Origin != Leap {
			from, to := changes.around(i, len(p.Rows))
			was := c.Row
			p.slide(c, from, to)
			moved = moved || c.Row != was
		}
	}
	return moved
}

// slide moves c within (from, to).
func (p *Placer) slide(c *Change, from, to int) {
	type position struct {
		row  int
		gain float64
	}
	best := position{c.Row, 0}
	tried := []position{best}
	search := func(first, direction, rows int) (joined float64) {
		other, gain := p.at(first-direction), 0.0
		for n := 0; n < min(rows, tuning.FarthestSlide) && gain > best.gain-tuning.Hopeless; n++ {
			row := first + n*direction
			if r := &p.Rows[row]; !r.Bad {
				beyond := other
				p.Curve.Extrapolate(&beyond, r.Time)
				gain += p.logLikelihood(r, &beyond) - p.logLikelihood(r, new(p.at(row)))
			}
			if n == rows-1 {
				return gain
			}
			if tried = append(tried, position{row + max(direction, 0), gain}); gain > best.gain {
				best = tried[len(tried)-1]
			}
		}
		return math.Inf(-1)
	}
	joined := max(search(c.Row, +1, to-c.Row), search(c.Row-1, -1, c.Row-from))
	c.Support = best.gain - joined
	if best.gain > tuning.WorthMoving {
		c.Row = best.row
	}
	c.Earliest, c.Latest = c.Row, c.Row
	for _, t := range tried {
		if t.gain > best.gain-tuning.PossiblePlace {
			c.Earliest, c.Latest = min(c.Earliest, t.row), max(c.Latest, t.row)
		}
	}
	p.Job.Work(10 * len(tried))
}

// SplitSlews replaces each jump of the offset around which several rows fit neither side by the two ends of a slew.
// It reports whether there was one.
func (p *Placer) SplitSlews(changes List) (split List, found bool) {
	for i, c := range changes {
		from, to := changes.around(i, len(p.Rows))
		if c.Clock != SameClock && c.Origin != Leap {
			// Before a rise the offset is too low, which makes the backward delay impossible.
			early := numeric.OneIf(c.Size[smoother.Offset] > 0)
			before, after := p.misfits(c.Row-1, -1, c.Row-from-1, early), p.misfits(c.Row, +1, to-c.Row-1, 1-early)
			if before+after >= tuning.LeastSlew {
				split, found = append(split, slew(p.Series, c.Row-before, c.Row+after, c.Size[smoother.Offset])...), true
				continue
			}
		}
		split = append(split, c)
	}
	return List{}.With(split...), found
}

// misfits returns the length of the run of at most so many rows, from first on, in
// which most delays of a direction lie impossibly far below their floor.
func (p *Placer) misfits(first, stride, rows, direction int) (length int) {
	law, votes, most := &p.Laws[direction], 0, 0
	for n := 0; n < rows && votes > most-tuning.LeastStretch; n++ {
		row := first + n*stride
		noise := math.Sqrt(law.Jitter + p.at(row).DelayVariance[direction])
		impossible := p.Curve.Excess(row, &p.Rows[row])[direction] < law.Edge()-tuning.Outlier*noise
		if votes += 2*numeric.OneIf(impossible) - 1; votes > most {
			length, most = n+1, votes
		}
	}
	return length
}

func (p *Placer) at(row int) smoother.Point { return p.Curve.At(row, p.Rows[row].Time) }

func (p *Placer) logLikelihood(r *series.Row, at *smoother.Point) (sum float64) {
	var excess [2]float64
	excess[0], excess[1] = at.State.Excess(r, at.Time)
	for d := range p.Laws {
		law, blur := &p.Laws[d], at.DelayVariance[d]
		density := law.LogDensity(excess[d], blur)
		if edge := law.Edge() + 2*math.Sqrt(law.Jitter+blur); r.Congested[d] && excess[d] > edge {
			density = max(density, law.LogDensity(edge, blur)-tuning.QueueOdds)
		}
		sum += density
	}
	return sum
}
