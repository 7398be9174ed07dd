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

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/logfile"
)

const stabilityHelp = `clockfit stability tells how steady a clock is over different lengths of time, τ: overlapping ADEV,
MDEV, TDEV, overlapping HDEV, MTIE and TIE rms, with the deviations' noise type and 68.3% bounds.

Usage:
  clockfit stability [options] FILE...    any log, or a bare column of numbers; - reads standard input

The exit code is 3 if the clock fails the mask. A mask is a guide, and not a conformance test.

Examples:
  clockfit stability ptp4l.log -mask g8273.2-b
  clockfit stability capture.pcap -series selected -csv > stability.csv
  clockfit stability phase.txt -input phase -unit ns -interval 1s
  clockfit stability counter.txt -input frequency -nominal 10MHz -interval 1s
`

// stabilityFlags holds the options of the stability command.
type stabilityFlags struct {
	options analysis.StabilityOptions
	bare    logfile.BareOptions
	log     *logFlags
}

func runStability(ctx context.Context, c *console, args []string) error {
	f := newFlagSet(stabilityHelp)
	f.heading("Output (default: a summary and a table)")
	output := newOutputFlags(f, "one row for each statistic and τ, with its bounds", "the whole result")
	f.heading("Masks")
	maskName := f.String("mask", "", "`NAME|FILE` is one of "+choices(maskNames())+`, or a file of lines such as "mtie 10s 50ns"`)
	strict := f.Bool("strict", false, "exit with code 4 if the record cannot tell whether the clock passes")
	flags := newStabilityFlags(f)
	paths, err := output.parse(c, f, args)
	switch {
	case err != nil:
		return err
	case *strict && *maskName == "":
		return usagef("-strict needs a -mask")
	}
	if err := cmp.Or(flags.chooseMask(*maskName), flags.options.Check()); err != nil {
		return usageError{err}
	}
	s, err := flags.measure(ctx, c, paths)
	if err != nil {
		return err
	}
	c.printNotes(slices.Concat(s.LogNotes, s.Notes))
	switch {
	case output.csv:
		err = s.WriteCSV(c.stdout)
	case output.json:
		err = s.WriteJSON(c.stdout)
	default:
		_, err = io.WriteString(c.stdout, stabilitySummary(s))
	}
	switch {
	case err != nil || s.Mask == nil:
		return err
	case s.Mask.Verdict == "fail":
		return verdictError{exitMaskFailed, s.Mask.Text}
	case s.Mask.Verdict != "pass" && *strict:
		return verdictError{exitMaskUnsettled, s.Mask.Text}
	case output.csv: // it has no place for the verdict
		c.say("mask: %s", s.Mask.Text)
	}
	return nil
}

func newStabilityFlags(f *flagSet) *stabilityFlags {
	s := new(stabilityFlags)
	f.heading("What to measure")
	parsed(f, &s.options.Taus, "taus", "`LIST` of averaging times, such as 1,10,100 or 500ms,1h (default: octaves, as far as they can be trusted)", listOf(parseSeconds))
	parsed(f, &s.options.From, "from", "start at this `TIME` after the first row", optional(parseSeconds))
	parsed(f, &s.options.To, "to", "end at this `TIME` after the first row", optional(parseSeconds))
	f.StringVar(&s.options.Series, "series", "", "`NAME` is raw, for each row's own offset, or selected, for one from the fastest packets of each window")
	parsed(f, &s.options.Window, "window", "the `TIME` that packets are selected from (default: that of 16 exchanges)", parseSeconds)
	f.BoolVar(&s.options.KeepSteps, "keep-steps", false, "let the statistics span clock steps and route changes")

	f.heading("For a bare column, with -unit (s, ns and so on for phase; ppm, ppb or none for frequency)")
	f.StringVar(&s.bare.Input, "input", "", "`KIND` of the readings: phase or frequency")
	parsed(f, &s.options.Interval, "interval", "the `TIME` between readings; for a log, the spacing that its rows are snapped to", parseSeconds)
	parsed(f, &s.bare.Nominal, "nominal", "the nominal frequency of readings in `HZ`, such as 1e7 or 10MHz", parseHertz)
	s.log = newLogFlags(f)
	return s
}

func maskNames() (names []string) {
	for _, m := range analysis.Masks() {
		names = append(names, m.Name)
	}
	return names
}

// chooseMask takes the name of a mask that is built in, or else of a file.
func (s *stabilityFlags) chooseMask(name string) error {
	if name == "" || slices.Contains(maskNames(), strings.ToLower(name)) {
		s.options.Mask = name
		return nil
	}
	file, err := os.Open(name)
	if errors.Is(err, os.ErrNotExist) {
		return note.Errorf("the {mask option} must be a file or one of %s, not %q", choices(maskNames()), name)
	} else if err != nil {
		return err
	}
	defer file.Close()
	const farTooLong = 1 << 20
	content, err := io.ReadAll(io.LimitReader(file, farTooLong))
	s.options.MaskText = string(content) + "\n" // an empty file must not pass for no mask
	return err
}

// measure reads a bare column or a log from paths, where "-" is standard input.
func (s *stabilityFlags) measure(ctx context.Context, c *console, paths []string) (*analysis.Stability, error) {
	if len(paths) > 1 {
		return s.measureSeveral(ctx, c, paths)
	}
	input, name, err := c.open(paths[0])
	if err != nil {
		return nil, err
	}
	defer input.Close()
	measure := s.measureLog
	isBare, whole := logfile.PeekBareColumn(ctx, input)
	if isBare || s.bare.Input != "" || s.bare.Nominal != 0 {
		measure = s.measureBareColumn
	}
	stability, err := measure(ctx, whole)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return stability, nil
}

func (s *stabilityFlags) measureSeveral(ctx context.Context, c *console, paths []string) (*analysis.Stability, error) {
	if s.bare.Input != "" || s.bare.Nominal != 0 {
		return nil, usagef("a bare column has no times to put several files in order by: join them yourself, oldest first, as with cat")
	}
	_, result, err := s.log.analyzeQuietly(ctx, c, paths)
	if err != nil {
		return nil, err
	}
	return result.Stability(ctx, s.options)
}

func (s *stabilityFlags) measureBareColumn(ctx context.Context, r io.Reader) (*analysis.Stability, error) {
	s.bare.Interval, s.bare.Unit, s.bare.Decimal, s.bare.Encoding = s.options.Interval, s.log.read.Unit, s.log.read.Decimal, s.log.read.Encoding
	if err := s.bare.Check(); err != nil {
		return nil, usageError{err}
	}
	column, err := logfile.ReadBareColumn(ctx, r, s.bare)
	if err != nil {
		return nil, err
	}
	return analysis.BareStability(ctx, column, s.options)
}

func (s *stabilityFlags) measureLog(ctx context.Context, r io.Reader) (*analysis.Stability, error) {
	if err := cmp.Or(s.log.read.Check(), s.log.fit.Check()); err != nil {
		return nil, usageError{err}
	}
	_, result, err := s.log.analyzeInputs(ctx, []logfile.Input{{Reader: r}})
	if err != nil {
		return nil, err
	}
	return result.Stability(ctx, s.options)
}
