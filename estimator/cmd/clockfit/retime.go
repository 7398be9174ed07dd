package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/clockfit/clockfit/estimator/analysis"
)

const retimeHelp = `clockfit retime moves the times in a table from one clock to the other.

Usage:
  clockfit retime [options] LOG... TABLE    one of them may be - for standard input

LOG gives the offset, and may be in several files. The times keep their notation, and the rest of
TABLE stays as it is. A summary and any warnings go to standard error.

Examples:
  clockfit retime exchanges.csv events.csv > events-remote.csv
  clockfit retime -to local -column stamp -o sensor-local.csv capture.pcap sensor.csv
  clockfit retime -to auto -column onset,offset sync.csv trials.csv
`

func runRetime(ctx context.Context, c *console, args []string) error {
	f := newFlagSet(retimeHelp)
	options, output := newRetimeFlags(f)
	log := newLogFlags(f)
	paths, err := parseFlags(c, f, args)
	switch {
	case err != nil:
		return err
	case len(paths) < 2:
		return usagef("name two files: the log, and the table to retime")
	case slices.ContainsFunc(paths, func(path string) bool { return sameFile(*output, path) }):
		return usagef("-o would overwrite the input %s", *output)
	}
	if err := cmp.Or(options.Check(), checkStandardInput(paths)); err != nil {
		return usageError{err}
	}
	table, name, err := c.open(paths[len(paths)-1])
	if err != nil {
		return err
	}
	defer table.Close()
	_, result, err := log.analyze(ctx, c, paths[:len(paths)-1])
	if err != nil {
		return err
	}
	var report *analysis.RetimeReport
	err = c.writeWhole(*output, func(w io.Writer) (err error) {
		if report, err = result.Retime(ctx, w, table, *options); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	if err == nil {
		c.printNotes(report.Notes)
		c.say("%s", report.Summary)
	}
	return err
}

func newRetimeFlags(f *flagSet) (o *analysis.RetimeOptions, output *string) {
	o = new(analysis.RetimeOptions)
	f.heading("Retiming")
	output = f.String("o", "", "write to `FILE` instead of standard output")
	f.StringVar(&o.To, "to", "", "the `CLOCK` to move the times to: remote (the default), local, or auto for local if the times fit only the remote clock")
	f.Func("column", "the time `COLUMN`, by name or by number from 1, or several with commas between (default: the likeliest)", func(list string) error {
		if list != "" {
			o.Columns = append(o.Columns, list)
		}
		return nil
	})
	f.StringVar(&o.Zone, "zone", "", "`OFFSET` from UTC, such as +02:00, of dates and times of day that state none")
	parsed(f, &o.Decimals, "decimals", "write at least `N` decimals", parseCount)

	f.heading("Reading the table (detected unless given)")
	f.StringVar(&o.Epoch, "epoch", "", "`NAME` of what bare numbers count from: unix, ntp, or log for the same as in the log")
	f.StringVar(&o.Unit, "table-unit", "", "`UNIT` of bare numbers: s, ms, us, ns, ps, fs, or a counter's rate such as 32768Hz")
	parsed(f, &o.WrapBits, "table-wrap-bits", "the counter wraps at `N` bits, or never if -1", parseCount)
	f.StringVar(&o.Encoding, "table-encoding", "", "`NAME`, as for -encoding")
	f.StringVar(&o.Delimiter, "table-delimiter", "", "`CHAR`, as for -delimiter")
	f.StringVar(&o.Decimal, "table-decimal", "", "`MARK`, as for -decimal")
	f.StringVar(&o.DateOrder, "table-date-order", "", "`ORDER`, as for -date-order")
	parsed(f, &o.HeaderLine, "table-header-line", "`N`, as for -header-line", parseCount)
	return o, output
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// writeWhole gives write standard output, or a file that takes the place of path only once it is complete.
func (c *console) writeWhole(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(c.stdout)
	}
	// A device, a pipe or a link must be written to, not replaced.
	partial, mode := fmt.Sprintf("%s.%d.partial", path, os.Getpid()), os.O_EXCL
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		partial, mode = path, os.O_TRUNC
	}
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if err = errors.Join(write(file), file.Close()); partial == path {
		return err
	} else if err != nil {
		return errors.Join(err, os.Remove(partial))
	}
	return os.Rename(partial, path)
}
