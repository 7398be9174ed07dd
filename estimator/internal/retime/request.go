package retime

import (
	"io"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Request is the options as a user gives them. It mirrors analysis.RetimeOptions, which describes them.
type Request struct {
	Column                                  string
	Columns                                 []string
	To, Unit, Epoch, Zone                   string
	Decimals, WrapBits                      int
	Encoding, Delimiter, Decimal, DateOrder string
	HeaderLine                              int
	Size                                    int64
	Progress                                func(done float64)
}

var epochNames = map[string]collect.Epoch{"": "", "unix": collect.Unix, "ntp": collect.NTP, "log": collect.Arbitrary}

// Check returns an error that names the first impossible option.
func (o Request) Check() error {
	_, knownEpoch := epochNames[o.Epoch]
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

// Open reads the start of a table, and returns it with the options for planning.
func (o Request) Open(src io.Reader) (*Table, Options, error) {
	if err := o.Check(); err != nil {
		return nil, Options{}, err
	}
	settings := Options{
		Columns: o.Columns, EitherWay: o.To == "auto", Epoch: epochNames[o.Epoch], Decimals: o.Decimals, WrapBits: o.WrapBits,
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
	table, err := Open(src, settings)
	return table, settings, err
}
