// Package combine makes one estimate of the local clock's offset from the tracks of several sources.
//
// A source that keeps right time confines the offset to its estimate plus or minus its worst-case bound,
// so the offset lies where those ranges intersect. [Combine] lists the stages, and docs/sources.md gives
// the reasoning. [Survey] compares sources without fitting them.
package combine

import (
	"context"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/track"
)

// Source is a log and its fit. All sources must share the local clock, and be all offset logs or none.
type Source struct {
	Log   *estimator.Log
	Track *estimator.Track
}

// Verdict is what the other sources make of one.
type Verdict struct {
	Outvoted bool // it has no part in the estimate
	// Contradicted is the share of its rows at which a majority rules its range out,
	// and Distance is how far it then typically lies from their range's middle.
	Contradicted, Distance float64
	LoneSteps              int // steps that the other sources would have seen, had they been the local clock's
}

// Combination is the estimate from all sources. It is a [track.Track].
type Combination struct {
	track.Lookup
	Log      *estimator.Log // the rows of the sources that are not outvoted, in order of time
	Verdicts []Verdict      // by source
	Events   []Event        // in the order of Log
	// Rivals are two sources that often contradict each other while the rest cannot settle it, or nil.
	// The bound then allows for any one source being wrong.
	Rivals []int
	// Undecided is the share of the log at which no majority agrees.
	Undecided float64

	members []*member
	axis    axis
	rows    []mergedRow
	knots   []knot
}

// A source is outvoted, and two are rivals, once they are contradicted at this share of the moments tried.
// That is how often a 95% margin may fail by chance.
const toleratedShare = 0.05

// Combine needs at least one source. It calls progress with the share of the work done.
func Combine(ctx context.Context, sources []Source, progress func(done float64)) (*Combination, error) {
	c := &Combination{Verdicts: make([]Verdict, len(sources))}
	for i, s := range sources {
		c.members = append(c.members, newMember(i, s))
	}
	stages := []func(){c.attributeSteps, c.placeRows, c.judge, c.mergeRows, c.findRivals, c.setKnots, c.gatherEvents}
	for i, stage := range stages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		stage()
		progress(float64(i+1) / float64(len(stages)))
	}
	c.Lookup = track.NewLookup(c.Log, c.segments)
	return c, ctx.Err()
}

// judge outvotes sources for the whole log. One that is wrong at times cannot be trusted to
// narrow the bound at others: while it drifts out of the majority's range, it cuts the truth off.
func (c *Combination) judge() {
	const rowsTried = 64
	for i, m := range c.members {
		var distances []float64
		tried := numeric.Spread(len(m.times), rowsTried)
		for _, k := range tried {
			ballot := c.ballotAt(m.times[k])
			own := slices.IndexFunc(ballot.readings, func(r reading) bool { return r.member == m })
			if agreed := mostAgreed(ballot.ranges); own >= 0 && agreed.isMajorityOf(len(ballot.ranges)) && !agreed.meets(ballot.ranges[own]) {
				distances = append(distances, ballot.ranges[own].middle()-agreed.middle())
			}
		}
		v := &c.Verdicts[i]
		v.Contradicted, v.Distance = float64(len(distances))/float64(len(tried)), median(distances)
		v.Outvoted = v.Outvoted || v.Contradicted > toleratedShare
	}
	if !slices.ContainsFunc(c.Verdicts, func(v Verdict) bool { return !v.Outvoted }) {
		for i := range c.Verdicts { // nobody is left to outvote them
			c.Verdicts[i].Outvoted = false
		}
	}
	for i, m := range c.members {
		m.trusted = !c.Verdicts[i].Outvoted
	}
}

// findRivals looks for trusted sources whose ranges often fail to meet. At the moments when
// they do just meet, their intersection would be a sliver that looks sure and is not.
func (c *Combination) findRivals() {
	const momentsTried = 512
	tried := numeric.Spread(len(c.rows), momentsTried)
	clashes, total := map[[2]int]int{}, 0
	var worst [2]int
	for _, row := range tried {
		all := c.ballotAt(c.rows[row].at)
		if !mostAgreed(all.ranges).isMajorityOf(len(all.ranges)) {
			continue
		}
		b := all.trusted()
		lowest, highest := 0, 0
		for i, r := range b.ranges {
			if r.high < b.ranges[lowest].high {
				lowest = i
			}
			if r.low > b.ranges[highest].low {
				highest = i
			}
		}
		if len(b.ranges) > 0 && !b.ranges[lowest].meets(b.ranges[highest]) {
			pair := [2]int{b.readings[lowest].member.index, b.readings[highest].member.index}
			total++
			if clashes[pair]++; clashes[pair] > clashes[worst] {
				worst = pair
			}
		}
	}
	if float64(total) > toleratedShare*float64(len(tried)) {
		c.Rivals = worst[:]
	}
}
