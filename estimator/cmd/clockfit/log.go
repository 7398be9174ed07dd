package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// logFlags holds the options of every command that reads and analyses a log.
type logFlags struct {
	read logfile.Options
	fit  analysis.Options
}

func newLogFlags(f *flagSet) *logFlags {
	l := new(logFlags)
	f.heading("Estimating")
	f.StringVar(&l.fit.Method, "method", "", "`NAME` is one of "+choices(analysis.Methods())+"; auto is the default, live only looks back, and the rest are the paper's; all but auto need exchanges")
	f.StringVar(&l.fit.Source, "source", "", "`NAME` of the server or peer to use (default: a sound one with a short round trip)")
	f.BoolVar(&l.fit.Combine, "combine", false, "one answer from all sources, where the majority outvotes a wrong one")
	parsed(f, &l.fit.Asymmetry, "asymmetry", "known forward minus backward delay, a `TIME` such as 250us; lowers the offset by half of it", parseSeconds)

	f.heading("For map and fge (fitted to the log unless given)")
	parsed(f, &l.fit.Lambda, "lambda", "`RATE` of the exponential delays, per second", optional(parseNumber))
	parsed(f, &l.fit.LambdaForward, "lambda-forward", "that `RATE` for the forward direction alone", optional(parseNumber))
	parsed(f, &l.fit.LambdaBackward, "lambda-backward", "that `RATE` for the backward direction alone", optional(parseNumber))
	parsed(f, &l.fit.Sigma, "sigma", "standard deviation of the floors' step per exchange, a `TIME` (seconds if bare)", optional(parseSeconds))

	f.heading("Reading the log (detected unless given)")
	parsed(f, &l.read.Format, "format", "`NAME` is one of "+choices(logfile.Formats()), parseName)
	f.StringVar(&l.read.Encoding, "encoding", "", "`NAME` is one of utf-8, utf-16le, utf-16be, windows-1252")
	f.StringVar(&l.read.Unit, "unit", "", "`UNIT` of bare numbers: s, ms, us, ns, ps, fs, or a counter's rate such as 32768Hz")
	parsed(f, &l.read.WrapBits, "wrap-bits", "the counters wrap at `N` bits, or never if -1", parseCount)
	f.Func("columns", "`LIST` of COLUMN=ROLE[:UNIT], such as sent=t1:ms,3=t2,4=:us; a column is a name or a number from 1, and "+
		"a role is t1, t2, t3, t4, forward, backward, offset, round-trip, time, remote-time, truth, source or ignore", func(text string) error {
		columns, err := listOf(parseColumn)(text)
		l.read.Columns = append(l.read.Columns, columns...)
		return err
	})
	f.StringVar(&l.read.Delimiter, "delimiter", "", "the `CHAR` between cells, or tab, or ' ' for runs of blanks")
	f.StringVar(&l.read.Decimal, "decimal", "", "the decimal `MARK`: . or ,")
	f.StringVar(&l.read.DateOrder, "date-order", "", "`ORDER` of a date such as 01/02/03: dmy, mdy or ymd")
	parsed(f, &l.read.HeaderLine, "header-line", "line `N` names the columns, or none does if -1", parseCount)
	f.BoolVar(&l.read.KeepEpochs, "keep-epochs", false, "leave the 70 years between NTP and Unix time in the offset")
	return l
}

func parseColumn(text string) (logfile.ColumnOption, error) {
	equals := strings.LastIndexByte(text, '=')
	if equals <= 0 {
		return logfile.ColumnOption{}, errors.New("want COLUMN=ROLE, COLUMN=ROLE:UNIT or COLUMN=:UNIT")
	}
	role, unit, _ := strings.Cut(text[equals+1:], ":")
	return logfile.ColumnOption{Column: text[:equals], Role: logfile.Role(role), Unit: unit}, nil
}

// analyze reads and analyses the files of a log, where "-" is standard input, and prints the notes.
func (l *logFlags) analyze(ctx context.Context, c *console, paths []string) (*logfile.File, *analysis.Result, error) {
	file, result, err := l.analyzeQuietly(ctx, c, paths)
	if err == nil {
		c.printNotes(result.Notes)
	}
	return file, result, err
}

func (l *logFlags) analyzeQuietly(ctx context.Context, c *console, paths []string) (*logfile.File, *analysis.Result, error) {
	if err := cmp.Or(l.read.Check(), l.fit.Check(), checkStandardInput(paths)); err != nil {
		return nil, nil, usageError{err}
	}
	var inputs []logfile.Input
	for _, path := range paths {
		input, name, err := c.open(path)
		if err != nil {
			return nil, nil, err
		}
		defer input.Close()
		inputs = append(inputs, logfile.Input{Name: name, Reader: input})
	}
	file, result, err := l.analyzeInputs(ctx, inputs)
	if err != nil && len(inputs) == 1 { // of several, the error names those at fault
		err = fmt.Errorf("%s: %w", inputs[0].Name, err)
	}
	return file, result, err
}

func (l *logFlags) analyzeInputs(ctx context.Context, inputs []logfile.Input) (*logfile.File, *analysis.Result, error) {
	file, err := logfile.ReadFiles(ctx, inputs, l.read)
	if err != nil {
		return nil, nil, err
	}
	result, err := analysis.Analyze(ctx, file, l.fit)
	return file, result, err
}

func checkStandardInput(paths []string) error {
	if i := slices.Index(paths, "-"); i >= 0 && slices.Contains(paths[i+1:], "-") {
		return errors.New("only one of the files can be standard input")
	}
	return nil
}

// open opens a file, or standard input for "-", and gives its name for messages.
func (c *console) open(path string) (input io.ReadCloser, name string, err error) {
	if path == "-" {
		return io.NopCloser(c.stdin), "standard input", nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, path, fmt.Errorf("%s is a directory, not a file", path)
	}
	input, err = os.Open(path)
	return input, path, err
}

func (c *console) printNotes(notes []estimator.Note) {
	for _, n := range notes {
		label := "note"
		if n.Warning {
			label = "warning"
		}
		c.say("%s: %s", label, note.TextOf(n))
	}
}
