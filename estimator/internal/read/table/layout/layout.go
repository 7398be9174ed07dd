// Package layout infers from a sample of a table which column holds what, in which notation and unit.
//
// Start at [Infer], which lists the steps. It takes the best evidence that there is, and says in the
// notes what it had to assume. Whether the outcome makes sense is for package sense to judge.
package layout

import (
	"errors"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/record"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// Options overrides detection. Zero values detect.
type Options struct {
	Unit       stamp.Unit
	WrapBits   int // -1 for counters that never wrap
	Columns    []Override
	Decimal    byte
	DateOrder  stamp.Order
	KeepEpochs bool
}

// Override sets the role or the unit of the column with that name or 1-based number.
type Override struct {
	Column string
	Role   column.Role
	Unit   stamp.Unit
}

// With returns the options with more overrides, which win over the earlier ones.
func (o Options) With(overrides ...Override) Options {
	o.Columns = slices.Concat(o.Columns, overrides)
	return o
}

// Layout is how a table is to be read.
type Layout struct {
	Sample  *sample.Sample
	Options Options

	Columns []*Column
	Shape   Shape
	Fields  [Slots]Field
	Sources []*Column     // whose cells together name a row's source
	Main    []*record.Row // the sample's rows from its commonest source
	Usual   Rhythm
	// Guessed tells that neither names nor options gave the roles.
	Guessed bool
	// WrapBits is set during conversion, to the width of a counter that wrapped.
	WrapBits int
	Notes    note.List[estimator.Note]
}

// Infer works out how to read the rows. On an error, the layout still tells how far it got.
func Infer(s *sample.Sample, options Options) (*Layout, error) {
	l := &Layout{Sample: s, Options: options, Columns: describeColumns(s)}
	if len(s.Rows) == 0 || len(l.Columns) == 0 {
		if len(s.Preview) == 0 && column.Suffice(s.Names) {
			return l, errors.New("the file has a header but no rows")
		}
		return l, &NotUnderstood{errors.New("the file has no rows of timestamps")}
	}
	for _, step := range []func(*Layout) error{assignRoles, checkContents, settleNotations, settleUnits, measureRhythm, checkRounding} {
		if err := step(l); err != nil {
			return l, err
		}
	}
	if hidden := hiddenSource(l); hidden != nil {
		l, err := Infer(s, options.With(Override{Column: hidden.Number(), Role: column.Source}))
		l.Notes.Add(note.SourceColumn, "The values in %s seem to name servers, so each was taken for a source of its own. The {columns option} can ignore it.", hidden)
		return l, err
	}
	return l, nil
}

// NotUnderstood is the refusal of a table in which no shape was found.
type NotUnderstood struct{ Cause error }

func (e *NotUnderstood) Error() string {
	return e.Cause.Error() + ". A table needs the stamps t1, t2, t3 and t4, the differences u and v, an offset with its time " +
		"or its round trip, or the same moments on two clocks"
}

func (e *NotUnderstood) Unwrap() error { return e.Cause }

// Used returns the columns that hold times.
func (l *Layout) Used() []*Column { return slices.Concat(l.Fields[:]...) }
