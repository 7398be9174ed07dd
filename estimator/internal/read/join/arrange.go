package join

import (
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
)

// Clock tells how a clock's readings may start again. Each file was unwrapped alone, so whole cycles can lie between them.
type Clock struct {
	Cycles []estimator.Time // the lengths that it may have, the likeliest first
	Known  bool             // it does have the first
}

// Clocks describes the times of all the files.
type Clocks struct {
	Local, Remote Clock
	OnlyLocal     bool // the remote times are the local ones plus an offset
	Untimed       bool // row i of each log was put at i seconds
}

// Arrange sorts the files by time. Where the times leave that open it keeps their order, and reports that it guessed.
func Arrange(files []*File, clocks Clocks) (guessed bool) {
	if clocks.Untimed {
		return len(files) > 1
	}
	extents := make([]extent, len(files))
	for i, f := range files {
		extents[i] = f.extent()
	}
	if clocks.Local.Known || !areContinuous(extents) {
		for _, cycle := range clocks.Local.Cycles {
			shifts, gaps, ambiguous := chain(files, extents, cycle)
			if !gaps || clocks.Local.Known {
				for i, f := range files {
					f.localShift = shifts[i]
				}
				guessed = gaps || ambiguous
				break
			}
		}
	}
	starts := map[*File]estimator.Time{}
	for i, f := range files {
		starts[f] = extents[i].first.Add(f.localShift)
	}
	slices.SortStableFunc(files, func(a, b *File) int { return starts[a].Compare(starts[b]) })
	for i, f := range files {
		if f.remoteShift = f.localShift; !clocks.OnlyLocal && i > 0 {
			f.alignRemote(files[:i], clocks.Remote)
		}
	}
	return guessed
}

// areContinuous tells whether the files follow each other closely as they are.
func areContinuous(extents []extent) bool {
	sorted := slices.Clone(extents)
	slices.SortStableFunc(sorted, func(a, b extent) int { return a.first.Compare(b.first) })
	for i, x := range sorted[1:] {
		if gap := x.first.Sub(sorted[i].last).Seconds(); gap < 0 || gap > seamSpacings*max(x.spacing, sorted[i].spacing) {
			return false
		}
	}
	return true
}

// link tells how one file may follow another.
type link struct {
	shift    estimator.Time // of the later against the earlier
	gap      float64        // 0 if the later continues the earlier
	overlaps bool           // the earlier has the later's first row
}

func linkOf(earlier, later *File, a, b extent, cycle estimator.Time) link {
	turnsTo := func(t estimator.Time) int64 { return int64(math.Ceil(t.Sub(b.first).Seconds() / cycle.Seconds())) }
	next := turnsTo(a.last)
	if log := earlier.Logs[later.Main]; log != nil {
		wanted := later.Logs[later.Main].At(0)
		for turns := max(turnsTo(a.first)-1, next-int64(log.Len())); turns <= next; turns++ {
			if shift := times(turns, cycle); holds(log, wanted, shift) {
				return link{shift: shift, overlaps: true}
			}
		}
	}
	l := link{shift: times(next, cycle)}
	if gap := b.first.Add(l.shift).Sub(a.last).Seconds(); gap > seamSpacings*max(a.spacing, b.spacing) {
		l.gap = gap
	}
	return l
}

// holds tells whether a log has a row, once its local times are shifted. The remote ones may be shifted by anything.
func holds(log *estimator.Log, wanted estimator.Exchange, shift estimator.Time) bool {
	sent := wanted.T1.Add(shift)
	i := sort.Search(log.Len(), func(i int) bool { return log.At(i).T1.Compare(sent) >= 0 })
	if i == log.Len() {
		return false
	}
	e := log.At(i)
	return e.T1 == sent && e.RoundTrip() == wanted.RoundTrip() && (!log.OffsetsOnly() || e.Forward() == wanted.Forward())
}

// chain returns the whole cycles to add to each file so that they follow each other most closely.
func chain(files []*File, extents []extent, cycle estimator.Time) (shifts []estimator.Time, gaps, ambiguous bool) {
	links := make([][]link, len(files))
	for a := range files {
		links[a] = make([]link, len(files))
		for b := range files {
			links[a][b] = linkOf(files[a], files[b], extents[a], extents[b], cycle)
		}
	}
	// The log starts after the longest gap.
	start, longest := 0, -1.0
	for b := range files {
		gap := math.Inf(1)
		for a := range files {
			if !links[b][a].overlaps {
				gap = min(gap, links[a][b].gap)
			}
		}
		if gap > longest {
			start, longest = b, gap
		}
	}
	shifts, ambiguous = make([]estimator.Time, len(files)), longest == 0
	placed, latest := []int{start}, start
	isPlaced := map[int]bool{start: true}
	for len(placed) < len(files) {
		from, next := latest, -1
		for b := range files {
			if isPlaced[b] {
				continue
			}
			if i := slices.IndexFunc(placed, func(a int) bool { return links[a][b].overlaps }); i >= 0 {
				from, next = placed[i], b
				break
			}
			if next < 0 || links[latest][b].gap < links[latest][next].gap || links[latest][b].gap == 0 && links[b][next].overlaps {
				next = b
			}
		}
		shifts[next], gaps = shifts[from].Add(links[from][next].shift), gaps || links[from][next].gap > 0
		placed, isPlaced[next] = append(placed, next), true
		if extents[next].last.Add(shifts[next]).Compare(extents[latest].last.Add(shifts[latest])) > 0 {
			latest = next
		}
	}
	return shifts, gaps, ambiguous
}

// alignRemote adds the whole cycles to the remote clock that let the offset run on from the earlier files.
func (f *File) alignRemote(earlier []*File, remote Clock) {
	f.remoteShift = estimator.Time{}
	for _, before := range slices.Backward(earlier) {
		log := before.Logs[f.Main]
		if log == nil {
			continue
		}
		jump := before.row(log, log.Len()-1).Forward().Sub(f.row(f.Logs[f.Main], 0).Forward()).Seconds()
		for _, cycle := range remote.Cycles {
			length := cycle.Seconds()
			if turns := math.Round(jump / length); remote.Known || turns != 0 && math.Abs(jump-turns*length) < length/1024 {
				f.remoteShift = times(int64(turns), cycle)
				return
			}
		}
		return
	}
}
