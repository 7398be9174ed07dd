package logfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/record"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// previewCellLength is how many characters of a cell or a name a Layout shows.
const previewCellLength = 80

// readRecords reads a table or JSON records. The text r starts with head.
func (f *File) readRecords(in *input, head []byte, r io.Reader, into *collect.Collector, options Options) error {
	rows := f.openRecords(head, r, into, options)
	if f.Format == FormatTable && options.HeaderLine > 0 && f.Layout.HeaderLine == 0 {
		return note.Errorf("the {header line option} is %d, but that line is blank or too far down", options.HeaderLine)
	}
	understood, err := table.Read(rows, into, options.forTable(), in.pause)
	f.Layout.describe(understood)
	if document, ok := rows.(*record.JSON); ok && document.CutShort {
		into.Notes.Warn(note.JSONCutShort, "The JSON is cut short. The whole records before the cut were read.")
	}
	if _, unknown := errors.AsType[*layout.NotUnderstood](err); unknown {
		return fmt.Errorf("%w. Besides tables and JSON, these formats are read: %s", err, words.List(toolNames()))
	}
	return err
}

func toolNames() (names []string) {
	for _, name := range Formats() {
		if name != FormatTable && name != FormatJSON {
			names = append(names, string(name))
		}
	}
	return names
}

func (f *File) openRecords(head []byte, r io.Reader, into *collect.Collector, options Options) record.Reader {
	delimiter, _ := dialect.ParseDelimiter(options.Delimiter)
	undecided := options.Format == "" && delimiter == 0
	if options.Format == FormatJSON || undecided && record.LooksLikeJSON(head) {
		f.Format = FormatJSON
		return record.NewJSON(r, head)
	}
	f.Format = FormatTable
	if delimiter == 0 && options.HeaderLine == 0 {
		if labelled := record.NewLabelled(r, head); labelled != nil {
			return labelled
		}
	}
	d := f.dialect
	if d.Delimiter == 0 {
		d = options.detectDialect(head)
	}
	f.Layout.Delimiter, f.Layout.HeaderLine = string(rune(d.Delimiter)), d.HeaderLine
	for _, title := range d.Preamble {
		if !d.IsRemark([]byte(title)) {
			into.Notes.Add(note.TitleSkipped, "The text above the table was passed over, starting with %s.", text.Quote(title))
			break
		}
	}
	return record.NewDelimited(r, d)
}

func (o Options) detectDialect(head []byte) dialect.Dialect {
	delimiter, _ := dialect.ParseDelimiter(o.Delimiter)
	return dialect.Detect(head, dialect.Options{Delimiter: delimiter, HeaderLine: o.HeaderLine, Understands: column.Suffice})
}

// forTable converts options that have passed their check.
func (o Options) forTable() layout.Options {
	converted := layout.Options{WrapBits: o.WrapBits, DateOrder: stamp.Order(o.DateOrder), KeepEpochs: o.KeepEpochs}
	converted.Unit, _ = stamp.ParseUnit(o.Unit)
	if o.Decimal != "" {
		converted.Decimal = o.Decimal[0]
	}
	for _, c := range o.Columns {
		unit, _ := stamp.ParseUnit(c.Unit)
		converted.Columns = append(converted.Columns, layout.Override{Column: c.Column, Role: column.Role(c.Role), Unit: unit})
	}
	return converted
}

func (l *Layout) describe(t *layout.Layout) {
	l.Decimal, l.WrapBits = ".", t.WrapBits
	for _, c := range t.Columns {
		shown := Column{Name: text.Shorten(c.Name, previewCellLength), Role: Role(c.Role), SuggestedRole: Role(c.Suggested)}
		if shown.Role != RoleIgnore && shown.Role != RoleSource {
			shown.Notation = string(c.Kind)
			if c.JulianDays {
				shown.Notation = string(stamp.Dates)
			} else if c.Kind == stamp.Numbers {
				shown.Unit, shown.UnitFrom = c.Unit.String(), c.UnitFrom
			}
			if c.Mark == ',' {
				l.Decimal = ","
			}
			if c.Kind == stamp.Dates && c.Order != "" {
				l.DateOrder = string(c.Order)
			}
		}
		l.Columns = append(l.Columns, shown)
	}
	l.Preview = make([]Row, len(t.Sample.Preview))
	for i, row := range t.Sample.Preview {
		l.Preview[i] = Row{Line: row.Line, Cells: make([]string, len(l.Columns))}
		for k := range l.Columns {
			l.Preview[i].Cells[k] = text.Shorten(dialect.Text(row.Cell(k)), previewCellLength)
		}
	}
}
