package retime

import (
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// ClocksOf describes a fit to a job that moves times to the given clock.
func ClocksOf(f *fit.Fit, to string) Clocks {
	local := Clock{Name: "local", Epoch: collect.Epoch(f.Source.Epoch), Unit: unitOf(f.Layout, logfile.RoleT1, logfile.RoleTime)}
	remote := Clock{Name: "remote", Epoch: collect.Epoch(f.Source.RemoteEpoch), Column: remoteColumn(f.Layout)}
	remote.Unit = unitOf(f.Layout, logfile.RoleT2, logfile.RoleT3, logfile.RoleRemoteTime, logfile.RoleTime)
	local.At, remote.At = f.AtLocal, f.AtRemote
	local.Segments, remote.Segments = f.Segments()
	local.First, local.Last, remote.First, remote.Last = extremes(f)
	if local.Epoch == collect.Untimed {
		last := f.Row(f.Log.Len() - 1)
		local.At = func(estimator.Time) estimator.Point { return last }
		remote.Epoch, remote.At = collect.Untimed, local.At
		local.Segments, remote.Segments = nil, nil
	}
	remote.At = negated(remote.At)
	for i := range remote.Segments {
		remote.Segments[i].At = negated(remote.Segments[i].At)
	}

	clocks := Clocks{From: local, To: remote}
	if f.Layout != nil {
		clocks.WrapBits = f.Layout.WrapBits
	}
	if to == "local" {
		return clocks.reversed()
	}
	return clocks
}

// negated turns the offsets of a lookup round, so that they lead from the remote clock to the local one.
func negated(at func(estimator.Time) estimator.Point) func(estimator.Time) estimator.Point {
	return func(reading estimator.Time) estimator.Point {
		p := at(reading)
		p.Offset = estimator.Time{}.Sub(p.Offset)
		return p
	}
}

// unitOf returns the unit of the log's first column that has one of the roles.
func unitOf(layout *logfile.Layout, roles ...logfile.Role) (unit stamp.Unit) {
	for i := 0; layout != nil && i < len(layout.Columns) && !unit.Known(); i++ {
		if slices.Contains(roles, layout.Columns[i].Role) {
			unit, _ = stamp.ParseUnit(layout.Columns[i].Unit)
		}
	}
	return unit
}

// extremes returns each clock's least and greatest stamp, of those at the ends and at the steps.
// A search of all rows would also find those that are wrongly stamped.
func extremes(f *fit.Fit) (localFirst, localLast, remoteFirst, remoteLast estimator.Time) {
	rows := []int{0, f.Log.Len() - 1}
	for _, step := range f.Events.ClockSteps() {
		rows = append(rows, max(0, step.Row-1), step.Row)
	}
	var local, remote []estimator.Time
	for _, row := range rows {
		e := f.Log.At(row)
		local, remote = append(local, e.T1, e.T4), append(remote, e.T2, e.T3)
	}
	if !f.HasIntervals { // the paper's methods report no steps, but their segments end at stamps
		l, r := f.Segments()
		for i := range l {
			local, remote = append(local, l[i].First, l[i].Last), append(remote, r[i].First, r[i].Last)
		}
	}
	compare := estimator.Time.Compare
	return slices.MinFunc(local, compare), slices.MaxFunc(local, compare), slices.MinFunc(remote, compare), slices.MaxFunc(remote, compare)
}

// remoteColumn returns what a log of pairs of times calls the remote clock's, if that tells them from the local one's.
func remoteColumn(layout *logfile.Layout) string {
	names := map[logfile.Role]string{}
	for i := 0; layout != nil && i < len(layout.Columns); i++ {
		names[layout.Columns[i].Role] = layout.Columns[i].Name
	}
	if local := names[logfile.RoleTime]; local == "" || local == names[logfile.RoleRemoteTime] {
		return ""
	}
	return names[logfile.RoleRemoteTime]
}
