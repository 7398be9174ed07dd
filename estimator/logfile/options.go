package logfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Options overrides what [Read] would detect. The zero value detects everything.
// All from Unit to KeepEpochs concern only tables and JSON records.
type Options struct {
	// Format is one of [Formats].
	Format Format `json:"format,omitempty"`
	// Encoding is "utf-8", "utf-16le", "utf-16be" or "windows-1252".
	Encoding string `json:"encoding,omitempty"`

	// Unit is that of stamps written as bare numbers: "s", "ms", "us", "ns", "ps", "fs",
	// or the rate of a counter, such as "32768Hz", "16MHz" or "63.8976GHz".
	Unit string `json:"unit,omitempty"`
	// WrapBits is the width of the counters, from 8 to 64, or -1 if they never wrap.
	WrapBits int `json:"wrapBits,omitempty"`
	// Columns overrides single columns. The others are still detected.
	Columns []ColumnOption `json:"columns,omitempty"`
	// Delimiter is a punctuation mark such as ";", "\t" or "tab", or " " for runs of blanks.
	Delimiter string `json:"delimiter,omitempty"`
	// Decimal is the decimal mark, "." or ",".
	Decimal string `json:"decimal,omitempty"`
	// DateOrder is "dmy", "mdy" or "ymd", for dates such as 01/02/03.
	DateOrder string `json:"dateOrder,omitempty"`
	// HeaderLine is the 1-based line that names the columns, or -1 if none does.
	HeaderLine int `json:"headerLine,omitempty"`
	// KeepEpochs leaves in the offset the 70 years between a clock that counts from 1900 and
	// one that counts from 1970, and the whole days between a time of day and the other clock.
	KeepEpochs bool `json:"keepEpochs,omitempty"`

	// Size is the length of the input in bytes, if known. Progress needs it.
	Size int64 `json:"-"`
	// Progress, if not nil, is called often with the share of the input read, from 0 to 1.
	// The share stays 0 until the end if Size is unknown.
	Progress func(done float64) `json:"-"`
}

// ColumnOption overrides the role or the unit of one column, or both.
type ColumnOption struct {
	Column string `json:"column"` // its name in any case, or its number counted from 1
	Role   Role   `json:"role,omitempty"`
	Unit   string `json:"unit,omitempty"` // as in [Options.Unit]
}

var roles = []Role{RoleT1, RoleT2, RoleT3, RoleT4, RoleForward, RoleBackward, RoleOffset, RoleRoundTrip, RoleTime, RoleRemoteTime, RoleTruth, RoleSource, RoleIgnore}

// Check returns an error that names the first impossible option. [Read] calls it too, but a program
// may want to reject its options before it opens a file.
func (o Options) Check() error {
	problems := []error{
		oneOf("{format option}", o.Format, Formats()),
		oneOf("{encoding option}", text.Canonical(o.Encoding), text.Encodings),
		oneOf("{decimal option}", o.Decimal, []string{".", ","}),
		oneOf("{date order option}", o.DateOrder, []string{"dmy", "mdy", "ymd"}),
		checkUnit(o.Unit),
		checkWrapBits(o.WrapBits),
		o.checkDialect(),
	}
	for _, c := range o.Columns {
		problems = append(problems, oneOf("role in the {columns option}", c.Role, roles), checkUnit(c.Unit))
	}
	for _, err := range problems {
		if err != nil {
			return err
		}
	}
	return nil
}

func oneOf[T ~string](option note.Text, value T, allowed []T) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	quoted := make([]string, len(allowed))
	for i, a := range allowed {
		quoted[i] = fmt.Sprintf("%q", a)
	}
	return note.Errorf("the %s must be one of %s, not %q", option, strings.Join(quoted, ", "), value)
}

func checkUnit(name string) error {
	if _, ok := stamp.ParseUnit(name); !ok && name != "" {
		return note.Errorf("the {unit option} must be s, ms, us, ns, ps, fs or a rate from 0.001Hz to 1e15Hz such as 32768Hz, not %q", name)
	}
	return nil
}

func checkWrapBits(bits int) error {
	if bits != 0 && bits != -1 && (bits < 8 || bits > 64) {
		return note.Errorf("the {wrap bits option} must be from 8 to 64, or {wrap bits=-1} for counters that never wrap, not %d", bits)
	}
	return nil
}

func (o Options) checkDialect() error {
	if _, ok := dialect.ParseDelimiter(o.Delimiter); !ok {
		return note.Errorf(`the {delimiter option} must be "tab", a space or one of %s, not %q`, dialect.Marks, o.Delimiter)
	}
	if o.HeaderLine < -1 {
		return note.Errorf("the {header line option} must be a line number, or {header line=-1} for no header, not %d", o.HeaderLine)
	}
	return nil
}
