package logfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/bare"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// BareColumn is a file with one number on each line: readings of a clock's phase or frequency at an even interval.
type BareColumn struct {
	Input    string // "phase" or "frequency"
	Interval float64
	// Values are phase in seconds, less Base, or fractional frequency. They are NaN where a reading is missing.
	Values []float64
	Base   estimator.Time
	Notes  []estimator.Note
}

// BareOptions tells what a bare column holds, since the file cannot.
type BareOptions struct {
	Input    string  `json:"input"`    // "phase" or "frequency"
	Interval float64 `json:"interval"` // seconds between readings
	// Unit is as in [Options] for phase. For frequency it is "ppm", "ppb", or empty for a plain ratio.
	Unit     string  `json:"unit"`
	Nominal  float64 `json:"nominal"` // the frequency that readings in Hz are compared with
	Decimal  string  `json:"decimal"` // "." or ","; the first by default
	Encoding string  `json:"encoding"`

	// Size and Progress are as in [Options].
	Size     int64              `json:"-"`
	Progress func(done float64) `json:"-"`
}

var frequencyUnits = map[string]float64{"": 1, "ppm": 1e-6, "ppb": 1e-9}

// Check returns an error that names the first option that is missing or impossible. ReadBareColumn calls it too.
func (o BareOptions) Check() error {
	unit := strings.ToLower(o.Unit)
	switch {
	case o.Input == "":
		return note.Errorf("a bare column does not say what it holds: set the {input option} to phase or frequency, " +
			"the {interval option} to the time between readings, and for phase the {unit option}")
	case o.Input != "phase" && o.Input != "frequency":
		return note.Errorf("the {input option} must be phase or frequency, not %q", o.Input)
	case o.Interval == 0:
		return note.Errorf("a bare column has no times: set the {interval option} to the time between readings")
	case !(o.Interval >= 1e-12 && o.Interval <= 1e9):
		return note.Errorf("the {interval option} must be from 1e-12 to 1e9 seconds, not %g", o.Interval)
	case o.Input == "phase" && o.Nominal != 0:
		return note.Errorf("the {nominal option} is for readings of frequency, not of phase")
	case o.Input == "phase":
		return Options{Unit: o.Unit, Decimal: o.Decimal, Encoding: o.Encoding}.Check()
	case o.Nominal != 0 && !(o.Nominal >= 1e-6 && o.Nominal <= 1e16):
		return note.Errorf("the {nominal option} must be from 1e-6 to 1e16 Hz, not %g", o.Nominal)
	case o.Nominal == 0 && unit == "hz":
		return note.Errorf("readings in Hz need the {nominal option}, such as 1e7 for a 10 MHz oscillator")
	case o.Nominal != 0 && unit != "" && unit != "hz":
		return note.Errorf("with the {nominal option} the readings are in Hz, not %q", o.Unit)
	case o.Nominal == 0 && frequencyUnits[unit] == 0:
		return note.Errorf("for frequency, the {unit option} must be ppm or ppb, or be left out for a plain ratio, not %q", o.Unit)
	}
	return Options{Decimal: o.Decimal, Encoding: o.Encoding}.Check()
}

// PeekBareColumn tells whether a file is a bare column, gzipped or not. It also returns a reader of the whole file.
func PeekBareColumn(ctx context.Context, r io.Reader) (isBare bool, whole io.Reader) {
	var seen bytes.Buffer
	head, _, err := openText(&input{ctx: ctx, r: io.TeeReader(r, &seen)}, collect.New(), "")
	return err == nil && bare.Recognise(head), io.MultiReader(&seen, r)
}

// ReadBareColumn reads a bare column, gzipped or not. It passes over comments and blank lines, and takes NaN for a gap.
// It reports errors as [Read] does.
func ReadBareColumn(ctx context.Context, r io.Reader, options BareOptions) (*BareColumn, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	column, err := readBareColumn(&input{ctx: ctx, r: r, size: options.Size, progress: options.Progress}, options)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, refusal(err, nil)
	}
	return column, nil
}

func readBareColumn(in *input, o BareOptions) (*BareColumn, error) {
	found := collect.New()
	_, r, err := openText(in, found, o.Encoding)
	if err != nil {
		return nil, err
	}
	unit, _ := stamp.ParseUnit(o.Unit)
	phase := bare.NewPhase(unit)
	convert := phase.Convert
	if o.Nominal != 0 {
		convert = bare.Hertz(o.Nominal)
	} else if o.Input == "frequency" {
		convert = bare.Fractional(frequencyUnits[strings.ToLower(o.Unit)])
	}
	read, err := bare.Read(r, cmp.Or(o.Decimal, ".")[0], collect.MaxExchanges, convert)
	switch {
	case err != nil:
		return nil, err
	case len(read.Values) == 0:
		return nil, errors.New("no line of the file holds just one number")
	case read.HeaderLines > 0:
		found.Notes.Add(note.ColumnHeader, "Passed over %s of text before the first number.", words.Count(read.HeaderLines, "line"))
	}
	if o.Input == "frequency" && slices.ContainsFunc(read.Values, func(y float64) bool { return y > 1 }) {
		found.Notes.Warn(note.FrequencyAboveOne, "The readings were taken as fractional frequency, but some exceed 1. If they are in Hz, set the {nominal option}.")
	}
	return &BareColumn{o.Input, o.Interval, read.Values, phase.Base, found.AllNotes()}, nil
}

// openText is like [text.Peek], and also undoes gzip and the encoding.
func openText(in *input, into *collect.Collector, encoding string) (head []byte, whole io.Reader, err error) {
	if head, whole, err = new(File).unpack(in, into); err != nil {
		return nil, nil, err
	}
	if head, whole, err = text.Peek(text.Decode(whole, cmp.Or(text.Canonical(encoding), text.DetectEncoding(head)))); err == nil && text.IsBinary(head) {
		err = errors.New("the file is binary, and not a column of numbers")
	}
	return head, whole, err
}
