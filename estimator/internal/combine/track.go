package combine

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// knot is a moment at which the sources were polled for their vote. In a long log that is too
// slow for every row, so between knots the estimate moves as the most precise source does.
type knot struct {
	Decision
	at float64
	// The estimate less the lead's, here and at the next knot.
	shift, nextShift float64
	bridged          bool // nextShift is set
}

const mostKnots = 4096

func (c *Combination) setKnots() {
	rows := numeric.Spread(len(c.rows), mostKnots)
	undecided := 0
	for _, row := range rows {
		at := c.rows[row].at
		d, ok := c.decide(at)
		if !ok {
			continue
		}
		if !d.Majority {
			undecided++
		}
		if n := len(c.knots); n > 0 {
			before := &c.knots[n-1]
			lead := before.lead.member
			// Where the vote changes, it is taken afresh for each row.
			if r := lead.read(&c.axis, at); r.present && before.Majority == d.Majority && c.axis.era(before.at) == c.axis.era(at) {
				before.nextShift, before.bridged = d.Offset.Sub(r.Offset).Seconds(), true
			}
		}
		c.knots = append(c.knots, knot{Decision: d, at: at, shift: d.Offset.Sub(d.lead.Offset).Seconds()})
	}
	c.Undecided = float64(undecided) / float64(len(rows))
}

// at returns the estimate at a time on the axis.
func (c *Combination) at(at float64) Decision {
	next := sort.Search(len(c.knots), func(i int) bool { return c.knots[i].at > at })
	if next > 0 {
		k := &c.knots[next-1]
		if k.at == at {
			return k.Decision
		}
		if r := k.lead.member.read(&c.axis, at); k.bridged && r.present {
			d, after := k.Decision, &c.knots[next]
			share := (at - k.at) / (after.at - k.at)
			d.Offset = r.Offset.Add(estimator.Seconds(k.shift + share*(k.nextShift-k.shift)))
			d.Skew += share * (after.Skew - k.Skew)
			extra := max(0, r.Margin-max(k.lead.Margin, after.lead.Margin))
			d.Margin, d.Bound = max(k.Margin, after.Margin)+extra, max(k.Bound, after.Bound)+extra
			return d
		}
	}
	if d, ok := c.decide(at); ok {
		return d
	}
	return c.extrapolate(at, next)
}

// extrapolate carries the nearer knot on to a moment at which no source is present.
func (c *Combination) extrapolate(at float64, next int) Decision {
	if len(c.knots) == 0 {
		r := c.members[c.rows[0].source].read(&c.axis, at)
		r.Margin += r.member.Track.AsymmetryBound
		return Decision{Point: r.Point, Bound: r.Margin, Present: 1, Agreeing: 1, Majority: true, lead: r}
	}
	era := c.axis.era(at)
	k, after := &c.knots[max(0, next-1)], &c.knots[min(next, len(c.knots)-1)]
	if c.axis.era(k.at) != era || c.axis.era(after.at) == era && after.at-at < at-k.at {
		k = after
	}
	d, r := k.Decision, k.lead.member.read(&c.axis, at)
	d.Offset, d.Skew, d.SkewMargin = r.Offset.Add(estimator.Seconds(k.shift)), r.Skew, r.SkewMargin
	d.Margin, d.Bound = d.Margin+r.Margin, d.Bound+r.Margin
	return d
}

// Decision returns the estimate at row i of the log, without the floors.
func (c *Combination) Decision(i int) Decision { return c.at(c.rows[i].at) }

// Row returns the estimate at row i of the log. The floors are those of the row's source.
func (c *Combination) Row(i int) estimator.Point {
	row := c.rows[i]
	p, own := c.at(row.at).Point, c.members[row.source].Track.Row(int(row.row))
	if !c.Log.OffsetsOnly() {
		shift := own.Offset.Sub(p.Offset).Seconds()
		p.Floor, p.ForwardFloor, p.BackwardFloor = own.Floor, own.ForwardFloor+shift, own.BackwardFloor-shift
	}
	return p
}

// Excess returns how far the delays of row i lay above the floors of its source.
func (c *Combination) Excess(i int) (forward, backward float64) {
	return c.members[c.rows[i].source].Track.Excess(int(c.rows[i].row))
}

// Elapsed returns the time from the first row to row i, with the local clock's steps taken out.
func (c *Combination) Elapsed(i int) float64 { return c.rows[i].at - c.rows[0].at }

// SourceOf returns the index of the source that row i comes from.
func (c *Combination) SourceOf(i int) int { return int(c.rows[i].source) }

// mergedRow tells where a row of the combined log comes from.
type mergedRow struct {
	at          float64
	source, row int32
}

// mergeRows makes the combined log.
func (c *Combination) mergeRows() {
	count := 0
	for _, m := range c.members {
		if m.trusted {
			count += m.Log.Len()
		}
	}
	c.rows = make([]mergedRow, 0, count)
	for _, m := range c.members {
		if !m.trusted {
			continue
		}
		start := len(c.rows)
		for row := range int32(m.Log.Len()) {
			c.rows = append(c.rows, mergedRow{math.NaN(), int32(m.index), row})
		}
		for k, row := range m.rows {
			c.rows[start+int(row)].at = m.times[k]
		}
		// A row with a bad stamp goes with the one before it, since its own time may be anything.
		for i, at := start, m.times[0]; i < len(c.rows); i++ {
			if math.IsNaN(c.rows[i].at) {
				c.rows[i].at = at
			}
			at = c.rows[i].at
		}
	}
	slices.SortFunc(c.rows, func(a, b mergedRow) int {
		if a.at != b.at {
			return cmp.Compare(a.at, b.at)
		}
		return int(cmp.Or(a.source-b.source, a.row-b.row))
	})
	c.Log = new(estimator.Log)
	for i, row := range c.rows {
		from := c.members[row.source].Log
		if e := from.At(int(row.row)); from.OffsetsOnly() {
			c.Log.AppendSamples(estimator.Sample{Local: e.T1, Offset: e.Forward(), Line: e.Line})
		} else {
			c.Log.Append(e)
		}
		if truth, known := from.Truth(int(row.row)); known {
			c.Log.SetTruth(i, truth)
		}
	}
}
