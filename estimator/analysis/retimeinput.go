package analysis

import (
	"io"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/retime"
	"github.com/clockfit/clockfit/estimator/logfile"
)

var retimeEpochs = map[string]collect.Epoch{"": "", "unix": collect.Unix, "ntp": collect.NTP, "log": collect.Arbitrary}

// Check returns an error that names the first impossible option. Retime calls it too.
func (o RetimeOptions) Check() error {
	_, knownEpoch := retimeEpochs[o.Epoch]
	_, validZone := parseZone(o.Zone)
	switch {
	case o.To != "" && o.To != "remote" && o.To != "local" && o.To != "auto":
		return note.Errorf(`the {to option} must be "remote", "local" or "auto", not %q`, o.To)
	case !knownEpoch:
		return note.Errorf(`the {epoch option} must be "unix", "ntp" or "log", not %q`, o.Epoch)
	case o.Zone != "" && !validZone:
		return note.Errorf("the {zone option} must be an offset from UTC such as +02:00, not %q", o.Zone)
	case o.Decimals < 0 || o.Decimals > 15:
		return note.Errorf("the {decimals option} must be from 0 to 15, not %d", o.Decimals)
	}
	reading := logfile.Options{
		Unit: o.Unit, WrapBits: o.WrapBits, Encoding: o.Encoding, Delimiter: o.Delimiter,
		Decimal: o.Decimal, DateOrder: o.DateOrder, HeaderLine: o.HeaderLine,
	}
	if err := reading.Check(); err != nil {
		return note.Errorf("%s", note.TextOfError(err).OfTable())
	}
	return nil
}

// parseZone returns the seconds east of UTC of a zone as it would follow a time.
func parseZone(zone string) (seconds int, ok bool) {
	date, ok := stamp.ParseDate([]byte("00:00:00 " + zone))
	return date.Zone, ok && date.HasZone
}

func openTable(src io.Reader, o RetimeOptions) (*retime.Table, retime.Options, error) {
	if err := o.Check(); err != nil {
		return nil, retime.Options{}, err
	}
	settings := retime.Options{
		Columns: o.Columns, EitherWay: o.To == "auto", Epoch: retimeEpochs[o.Epoch], Decimals: o.Decimals, WrapBits: o.WrapBits,
		Encoding: o.Encoding, DateOrder: stamp.Order(o.DateOrder), Dialect: dialect.Options{HeaderLine: o.HeaderLine},
	}
	if o.Column != "" {
		settings.Columns = append([]string{o.Column}, o.Columns...)
	}
	settings.Unit, _ = stamp.ParseUnit(o.Unit)
	settings.Dialect.Delimiter, _ = dialect.ParseDelimiter(o.Delimiter)
	if zone, ok := parseZone(o.Zone); ok {
		settings.Zone = &zone
	}
	if o.Decimal != "" {
		settings.Mark = o.Decimal[0]
	}
	table, err := retime.Open(src, settings)
	return table, settings, err
}

// clocks describes the log to a job that moves times to the given clock.
func (r *Result) clocks(to string) retime.Clocks {
	local := retime.Clock{Name: "local", Epoch: collect.Epoch(r.source.Epoch), Unit: r.unitOf(logfile.RoleT1, logfile.RoleTime)}
	remote := retime.Clock{Name: "remote", Epoch: collect.Epoch(r.source.RemoteEpoch), Unit: r.unitOf(logfile.RoleT2, logfile.RoleT3, logfile.RoleRemoteTime, logfile.RoleTime)}
	local.At, remote.At = r.AtLocal, r.AtRemote
	if local.Epoch == collect.Untimed {
		last := r.track.Row(r.Exchanges - 1)
		local.At = func(estimator.Time) estimator.Point { return last }
		remote.Epoch, remote.At = collect.Untimed, local.At
	} else {
		local.Segments, remote.Segments = r.segments()
	}
	remote.At = negated(remote.At)
	for i := range remote.Segments {
		remote.Segments[i].At = negated(remote.Segments[i].At)
	}

	var locals, remotes []estimator.Time
	for _, row := range r.endsOfStretches() {
		e := r.Log().At(row)
		locals, remotes = append(locals, e.T1, e.T4), append(remotes, e.T2, e.T3)
	}
	local.First, local.Last = slices.MinFunc(locals, estimator.Time.Compare), slices.MaxFunc(locals, estimator.Time.Compare)
	remote.First, remote.Last = slices.MinFunc(remotes, estimator.Time.Compare), slices.MaxFunc(remotes, estimator.Time.Compare)

	clocks := retime.Clocks{From: local, To: remote}
	if to == "local" {
		clocks.From, clocks.To = remote, local
	}
	if r.layout != nil {
		clocks.WrapBits = r.layout.WrapBits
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

// endsOfStretches returns the rows at which a clock may have its least or greatest reading.
// A search of all rows would also find those that are wrongly stamped.
func (r *Result) endsOfStretches() []int {
	rows := []int{0, r.Exchanges - 1}
	if paper, ok := r.track.(*paperTrack); ok {
		for _, row := range paper.restarts() {
			rows = append(rows, row-1, row)
		}
	}
	for _, event := range r.events {
		if event.Kind == estimator.ClockStep {
			rows = append(rows, max(0, event.Row-1), event.Row)
		}
	}
	return rows
}

// unitOf returns the unit of the log's first column that has one of the roles.
func (r *Result) unitOf(roles ...logfile.Role) (unit stamp.Unit) {
	for i := 0; r.layout != nil && i < len(r.layout.Columns) && !unit.Known(); i++ {
		if slices.Contains(roles, r.layout.Columns[i].Role) {
			unit, _ = stamp.ParseUnit(r.layout.Columns[i].Unit)
		}
	}
	return unit
}
