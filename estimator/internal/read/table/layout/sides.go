package layout

import (
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
)

// finishStamps settles which side is local, and whether the remote one has two stamps.
func finishStamps(l *Layout) {
	putInitiatorFirst(l)
	dropEmptyRemote(l)
	first := l.Fields[T1][0]
	if first.IsChosen() {
		return
	}
	if slices.ContainsFunc(l.Columns, func(c *Column) bool { return strings.EqualFold(c.Name, "t0") && !c.IsChosen() && c != first }) {
		l.Notes.Warn(note.RivalColumns, "The file has both a t0 and a t4. The exchange was taken to run from t1 to t4; the {columns option} can make it t0 to t3.")
	}
	if column.Mentions(first.Name, "master") {
		l.Notes.Add(note.MasterIsLocal, "The master stamps t1 and t4, so it is the local clock here, and the offset is the slave's minus the master's.")
	}
}

// putInitiatorFirst makes the side that sends before it receives the local one, where the names leave that open.
func putInitiatorFirst(l *Layout) {
	f := &l.Fields
	for _, stamps := range f[T1 : T4+1] {
		if len(stamps) != 1 || stamps[0].IsChosen() || !column.LeavesSideOpen(stamps[0].Name) {
			return
		}
	}
	precedes := func(a, b int) bool { return f[a].Values(l.Main).Minus(f[b].Values(l.Main)).Median() < 0 }
	if precedes(T3, T2) && !precedes(T1, T4) {
		f[T1], f[T2], f[T3], f[T4] = f[T3], f[T4], f[T1], f[T2]
	}
}

func dropEmptyRemote(l *Layout) {
	f := &l.Fields
	for _, pair := range [][2]int{{T3, T2}, {T2, T3}} {
		empty, other := pair[0], pair[1]
		if len(f[empty]) == 1 && f[empty][0].IsAllZero(l.Sample.Rows) && f[other].Present() && !f[other][0].IsAllZero(l.Sample.Rows) {
			f[empty] = nil
		}
	}
	if !f[T2].Present() || !f[T3].Present() {
		l.Notes.Add(note.ThreeStamps, "The remote clock has one stamp a row, in %s, so it is taken to reply at once: t3 = t2.", List(slices.Concat(f[T2], f[T3])))
	}
}

// noteSign settles the sign of a column of offsets, and says how sure it is.
func noteSign(l *Layout) {
	offset := l.Fields[Forward][0]
	offset.localMinusRemote = offset.localMinusRemote || column.IsFromMaster(offset.plainName)
	const doubt = "If the offset was logged the other way round, the result has the wrong sign."
	switch {
	case offset.localMinusRemote:
		l.Notes.Add(note.SignReversed, "The offset in %s is local minus remote, so its sign was reversed.", offset)
	case l.Shape == Offsets:
		l.Notes.Warn(note.OffsetSign, "The offset in %s was taken as remote minus local, as in NTP. %s", offset, doubt)
	default:
		l.Notes.Warn(note.OffsetSign, "The exchanges were rebuilt from %s, taken as remote minus local as in NTP, and %s, taken as the whole round trip. %s",
			offset, l.Fields[Backward][0], doubt)
	}
}
