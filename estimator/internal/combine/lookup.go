package combine

import (
	"math"

	"github.com/clockfit/clockfit/estimator"
)

// segments returns the parts of the log between steps of the local clock, as each clock read them.
func (c *Combination) segments() (local, remote []estimator.Segment) {
	for era := range c.axis.origins {
		span := c.eraSpan(era)
		l := estimator.Segment{First: c.axis.local(era, span.low), Last: c.axis.local(era, span.high)}
		if era > 0 {
			l.Gap = max(0, span.low-c.eraSpan(era-1).high)
		}
		r := estimator.Segment{First: l.First.Add(c.at(span.low).Offset), Last: l.Last.Add(c.at(span.high).Offset), Gap: l.Gap}
		l.At = func(reading estimator.Time) estimator.Point { return c.within(era, c.axis.time(era, reading)) }
		r.At = func(reading estimator.Time) estimator.Point { return c.within(era, c.timeOfRemote(era, reading)) }
		local, remote = append(local, l), append(remote, r)
	}
	return local, remote
}

// timeOfRemote solves local + offset(local) = remote by Newton's method.
func (c *Combination) timeOfRemote(era int, remote estimator.Time) float64 {
	const rounds, closeEnough = 4, 1e-3 // seconds, in which the offset moves by next to nothing
	span := c.eraSpan(era)
	at := span.middle()
	for range rounds {
		inside := span.clamp(at)
		p := c.at(inside)
		if at = inside + (c.axis.time(era, remote.Sub(p.Offset))-inside)/max(0.5, 1+p.Skew); math.Abs(span.clamp(at)-inside) < closeEnough {
			break
		}
	}
	return at
}

// eraSpan returns the times that surely belong to an era.
func (c *Combination) eraSpan(era int) interval {
	span := interval{c.rows[0].at, c.rows[len(c.rows)-1].at}
	if era > 0 {
		span.low = c.axis.steps[era-1].during.high
	}
	if era < len(c.axis.steps) {
		span.high = c.axis.steps[era].during.low
	}
	return span
}

// within returns the estimate at a time, from one era alone.
func (c *Combination) within(era int, at float64) estimator.Point {
	inside := c.eraSpan(era).clamp(at)
	p, beyond := c.at(inside).Point, math.Abs(at-inside)
	p.Offset, p.Margin = p.Offset.Add(estimator.Seconds(p.Skew*(at-inside))), p.Margin+p.SkewMargin*beyond
	if beyond > 0 {
		lead := c.at(inside).lead.member
		p.Margin = max(p.Margin, lead.read(&c.axis, at).Margin) // which allows for the skew's wander
	}
	return p
}
