package layout

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// placer guesses roles from the order of the columns, in a table whose names, if any, say too little.
// Stamps are told from other numbers because they keep advancing.
type placer struct {
	roleFinder
	clocks []*Column // those that advance, and whose names do not say that they are something else
	others []*Column
	// bare tells that there is no header, and no text beside the numbers but the source's name.
	bare bool
}

func newPlacer(f roleFinder) *placer {
	p := &placer{roleFinder: f, bare: f.Sample.Names == nil}
	named := 0
	for _, role := range column.Stamps {
		named += min(1, len(f.roles[role]))
	}
	// A table that names most of a shape has lost a column, which no other should stand in for.
	if named >= 2 || f.roles.Has(column.Forward) || f.roles.Has(column.Backward) {
		return p
	}
	for _, c := range f.Columns {
		switch {
		case !c.mayBeDetected() || c.Empty || slices.Contains(f.Sources, c) || slices.Contains(f.roles[column.Truth], c.Index):
		case c.Kind == "":
			p.bare = p.bare && c.holdsAddresses(f.Main)
		case c.advances(f.Main) && !column.IsNoStamp(c.plainName):
			p.clocks = append(p.clocks, c)
		default:
			p.others = append(p.others, c)
		}
	}
	if len(f.Sample.Rows) < 3 && f.Sample.Names == nil && len(p.clocks)+len(p.others) == 4 {
		p.clocks = slices.Concat(p.clocks, p.others)
		slices.SortStableFunc(p.clocks, func(a, b *Column) int { return a.Index - b.Index })
	}
	if p.dropOddOne(); len(f.Sample.Rows) >= 3 {
		p.dropBookkeeping()
	}
	return p
}

// give hands out the roles, unless a name or an option says otherwise. It warns that they are a guess.
func (p *placer) give(columns []*Column, meaning string, roles ...column.Role) bool {
	if !p.giveQuietly(columns, roles...) {
		return false
	}
	if p.Guessed {
		p.Notes.Warn(note.ColumnsAssumed, "No header says which column is which, so %s were taken for %s. If they are not, set the {columns option}.", List(columns), meaning)
	}
	return true
}

func (p *placer) giveQuietly(columns []*Column, roles ...column.Role) bool {
	for i, c := range columns {
		contradicted := p.roles.Has(roles[i]) && !slices.Contains(p.roles[roles[i]], c.Index) && roles[i] != column.Time
		if contradicted || c.IsChosen() && c.chosenRole != roles[i] {
			return false
		}
	}
	for i, c := range columns {
		p.roles[roles[i]], p.Guessed = []int{c.Index}, p.Guessed || !c.IsChosen()
	}
	return true
}

func (p *placer) fourStamps() bool {
	return len(p.clocks) == 4 && p.give(p.clocks, "t1, t2, t3 and t4", column.Stamps...)
}

func (p *placer) threeStamps() bool {
	return len(p.clocks) == 3 && len(p.Sample.Rows) >= 2 && p.keepPace(p.clocks[0], p.clocks[2]) &&
		p.give(p.clocks, "local send, remote time and local receive", column.T1, column.T2, column.T4)
}

// hasTwoResults reports a bare table of two measured columns, and perhaps their time.
func (p *placer) hasTwoResults() bool {
	return p.bare && len(p.others) == 2 && len(p.clocks) <= 1 && p.isMeasured(p.others[0]) && p.isMeasured(p.others[1])
}

// giveResults gives two columns their roles, and the clock, if there is one, that of the time.
func (p *placer) giveResults(results []*Column, meaning string, roles ...column.Role) bool {
	if len(p.clocks) == 1 {
		return p.give(slices.Concat(p.clocks, results), "the time, "+meaning, append([]column.Role{column.Time}, roles...)...)
	}
	return p.give(results, meaning, roles...)
}

func (p *placer) differences() bool {
	if !p.hasTwoResults() {
		return false
	}
	trips := p.others[0].Values(p.Main).Plus(p.others[1].Values(p.Main))
	return len(trips.Known()) > 0 && trips.Share(sample.IsNegative) < 0.1 && p.giveResults(p.others, "u and v", column.Forward, column.Backward)
}

// offsetsAndTrips tells these from u and v by NTP's wedge: an offset strays by up to half of what its round trip has
// above the least, and no further, whereas u strays whatever v does.
func (p *placer) offsetsAndTrips() bool {
	const leastRows = 20
	return p.hasTwoResults() && len(p.Main) >= leastRows && slices.ContainsFunc(Arrangements(p.others, 2), func(pair []*Column) bool {
		offsets, trips := pair[0].Values(p.Main), pair[1].Values(p.Main)
		least, scatter, steps := trips.Quantile(0), trips.Scatter(), offsets.Steps(1)
		drift := steps.Median()
		room := trips[1:].Combine(trips, func(a, b float64) float64 { return (a+b)/2 - least + scatter/4 })
		beyond := steps.Combine(room, func(step, room float64) float64 { return room - math.Abs(step-drift) }).Share(sample.IsNegative)
		return least > 0 && beyond < 0.05 && offsets.Scatter() > scatter/3 &&
			p.giveResults(pair, "the offset and the round trip", column.Offset, column.RoundTrip)
	})
}

// isMeasured tells a delay or an offset from a setting or a part of a date, which stay the same from row to row.
func (p *placer) isMeasured(c *Column) bool {
	return c.Kind == stamp.Numbers && c.Values(p.Main).Steps(1).Share(sample.IsZero) < 0.8
}

// pairs takes two clocks for readings of the same moments, unless a name tells of a message between them.
func (p *placer) pairs() bool {
	if len(p.clocks) != 2 || column.NamesAMessage(p.clocks[0].plainName) || column.NamesAMessage(p.clocks[1].plainName) {
		return false
	}
	local, remote := p.clocks[0], p.clocks[1]
	if column.NamesRemote(local.plainName) || column.NamesLocal(remote.plainName) {
		local, remote = remote, local
	}
	_, sameRate := sample.Thousands(sample.Rates(local.Values(p.Main), remote.Values(p.Main)).Median(), 0.02)
	bothNamed := column.IsTime(local.plainName) && column.IsTime(remote.plainName)
	if !sameRate && !bothNamed || !p.giveQuietly([]*Column{local, remote}, column.Time, column.RemoteTime) {
		return false
	}
	p.Notes.WarnIf(!bothNamed, note.PairsAssumed, "Each row was taken for one moment, read on the local clock in %s and on the remote clock in %s. "+
		"If a message travelled between the two readings, its delay is part of the offset.", local, remote)
	return true
}

// offsets takes a bare table of two columns for a time and an offset. The offset may advance too, as it does on a free clock.
func (p *placer) offsets() bool {
	both := slices.Concat(p.clocks, p.others)
	return p.bare && len(both) == 2 && len(p.Columns) == 2+len(p.Sources) && len(p.clocks) > 0 && both[0].Index < both[1].Index &&
		p.isMeasured(both[1]) && p.give(both, "the time and the offset", column.Time, column.Offset)
}

// dropOddOne drops a column of plain numbers before or after three or more that tell the time.
func (p *placer) dropOddOne() {
	tellsTime := func(c *Column) bool { return c.tellsTime(p.Main) }
	first, last := slices.IndexFunc(p.clocks, tellsTime), len(p.clocks)
	for last > 0 && !tellsTime(p.clocks[last-1]) {
		last--
	}
	if first < 0 || first > 1 || len(p.clocks)-last > 1 || last-first < 3 {
		return
	}
	if run := p.clocks[first:last]; !slices.ContainsFunc(run, func(c *Column) bool { return !tellsTime(c) }) {
		p.clocks = run
	}
}

// dropBookkeeping drops row numbers, and the time that a logger puts in front of each line.
func (p *placer) dropBookkeeping() {
	// Of two columns alone, one that counts is the time.
	if len(p.clocks) == 0 || len(p.clocks)+len(p.others) == 2 {
		return
	}
	last := p.clocks[len(p.clocks)-1]
	if len(p.clocks) > 1 && last.isIndex(p.Main) && !p.keepPace(p.clocks[0], last) {
		last = p.clocks[len(p.clocks)-2]
	}
	surplus := len(p.clocks) - 4
	p.clocks = slices.DeleteFunc(p.clocks, func(c *Column) bool {
		// A t1 of 0, 1, 2 looks like a row number, but stays close to t4.
		isRowNumber := c.isIndex(p.Main) && !column.IsTime(c.plainName) &&
			(surplus > 0 || surplus == -3 || column.Mentions(c.Name, indexWords...) || !p.keepPace(c, last))
		drop := isRowNumber || surplus > 0 && c.Kind != last.Kind
		if drop {
			surplus--
		}
		return drop
	})
}

// keepPace reports whether two columns could be one clock's send and receive.
func (p *placer) keepPace(send, receive *Column) bool {
	sent, received := send.Values(p.Main), receive.Values(p.Main)
	spacing := sent.Steps(1).Median()
	return math.Abs(received.Minus(sent).Median()) <= 100*math.Abs(spacing) &&
		math.Abs(received.Steps(1).Median()-spacing) <= math.Abs(spacing)/2
}
