package record

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Delimited reads the rows of a text table. It passes over titles, comments and repeats of the header.
type Delimited struct {
	Dialect dialect.Dialect
	Lines   *text.Lines

	rows         dialect.Reader
	row          Row
	headersTried int
	titles       map[string]bool // lines known to be titles or headers
	err          error
}

// NewDelimited returns a reader of r, which starts at the top of the file. It fails
// at a header that differs from the first.
func NewDelimited(r io.Reader, d dialect.Dialect) *Delimited {
	lines := text.NewLines(r)
	for lines.Number()+1 < d.FirstLine && lines.Scan() {
	}
	titles := map[string]bool{}
	for _, title := range d.Preamble {
		titles[title] = true
	}
	return &Delimited{Dialect: d, Lines: lines, rows: dialect.Reader{Lines: lines, Syntax: d.Syntax}, titles: titles}
}

// Names returns the names in the header.
func (d *Delimited) Names() []string { return d.Dialect.Names }

// Err returns the error that ended the rows.
func (d *Delimited) Err() error {
	if d.err != nil {
		return d.err
	}
	return d.Lines.Err()
}

// Next returns the next row, or nil.
func (d *Delimited) Next() *Row {
	for d.err == nil && d.rows.Scan() {
		line := d.rows.Bytes()
		if d.passesOver(line) {
			continue
		}
		d.row = Row{Line: d.rows.Line, Cells: d.row.Cells[:0], Unfinished: len(d.rows.Ending()) == 0}
		for _, span := range d.rows.Spans[:min(len(d.rows.Spans), MaxColumns)] {
			d.row.Cells = append(d.row.Cells, line[span.Start:span.End])
		}
		// Between blanks, an empty cell would shift the others unseen.
		d.row.Broken = d.Dialect.Delimiter == dialect.Blanks && len(d.rows.Spans) != d.Dialect.Width
		return &d.row
	}
	return nil
}

// passesOver reports whether a line is a remark, a title or a header.
func (d *Delimited) passesOver(line []byte) bool {
	for _, span := range d.rows.Spans {
		if span.Start < span.End && line[span.Start]-'0' <= 9 {
			return d.Dialect.IsRemark(line)
		}
	}
	if len(bytes.TrimSpace(line)) == 0 || d.titles[string(line)] {
		return true
	}
	if len(d.Dialect.Names) > 0 && d.headersTried < maxHeadersTried {
		names := d.Dialect.SplitHeader(line)
		if d.repeatsHeader(names) {
			d.titles[string(line)] = true
			d.headersTried++
			return true
		}
		if d.headersTried++; !d.Dialect.IsRemark(line) && column.Match(names, nil).HasExchanges() {
			d.err = text.ErrorAt(d.rows.Line, "a second header names other columns than the one on line %d: split the file here", d.Dialect.HeaderLine)
			return true
		}
	}
	return d.Dialect.IsRemark(line)
}

// maxHeadersTried keeps a file of prose from being slow.
const maxHeadersTried = 10_000

func (d *Delimited) repeatsHeader(names []string) bool {
	header := d.Dialect.Names
	if d.Dialect.Frame.Tagged() && len(names) > 0 {
		names, header = names[1:], header[1:]
	}
	return slices.EqualFunc(names, header, func(name, first string) bool {
		return strings.EqualFold(name, first) || strings.HasPrefix(first, name+" [") // with its line of units
	})
}
