package analysis

import (
	"context"
	"io"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/retime"
)

// RetimeOptions tells [Result.Retime] what to move and where. The zero value moves
// the likeliest time column from the local clock to the remote one.
type RetimeOptions struct {
	// Column is the time column's name in any case, or its number counted from 1. It may list several, with commas between.
	Column string `json:"column,omitempty"`
	// Columns names several time columns in the same way. They are moved as well as Column.
	Columns []string `json:"columns,omitempty"`
	// To is the clock that the times are moved to: "remote" or "local". They are on the other one now.
	// "auto" stands for "local" if the times fit the remote clock and not the local one, or if their column
	// is named as the log's column of remote times is. Else it stands for "remote".
	To string `json:"to,omitempty"`
	// Unit is that of times written as bare numbers, as in logfile.Options.
	Unit string `json:"unit,omitempty"`
	// Epoch is what such numbers count from: "unix", "ntp", or "log" for the same as in the log.
	Epoch string `json:"epoch,omitempty"`
	// Zone is the offset from UTC, such as "+02:00", of dates and times of day that state none.
	Zone string `json:"zone,omitempty"`
	// Decimals is the least number of decimals to write. A cell never gets fewer than it had.
	Decimals int `json:"decimals,omitempty"`

	// The rest override what is detected, as in logfile.Options.
	WrapBits   int    `json:"wrapBits,omitempty"`
	Encoding   string `json:"encoding,omitempty"`
	Delimiter  string `json:"delimiter,omitempty"`
	Decimal    string `json:"decimal,omitempty"`
	DateOrder  string `json:"dateOrder,omitempty"`
	HeaderLine int    `json:"headerLine,omitempty"`

	// Size is the length of the input in bytes, if known. Progress needs it.
	Size int64 `json:"-"`
	// Progress, if not nil, is called often with the share of the input read, from 0 to 1.
	Progress func(done float64) `json:"-"`
}

// Check returns an error that names the first impossible option. Retime calls it too.
func (o RetimeOptions) Check() error { return retime.Request(o).Check() }

// RetimeReport tells what [Result.Retime] did.
type RetimeReport struct {
	Column     int    `json:"column"`     // the first of Columns
	ColumnName string `json:"columnName"` // its name; empty without a header
	Columns    []int  `json:"columns"`    // all that were moved, counted from 1
	To         string `json:"to"`
	Moved      int    `json:"moved"` // how many times were moved

	Outside    LineCount `json:"outside"`    // moved by extrapolation, being before or after the log
	Ambiguous  LineCount `json:"ambiguous"`  // moved, but perhaps by the offset from the wrong side of a step
	Unreadable LineCount `json:"unreadable"` // left as they were

	Summary string           `json:"summary"` // one or two sentences
	Notes   []estimator.Note `json:"notes"`   // they include a warning for each count above that is not 0
}

// LineCount counts some of a file's cells.
type LineCount struct {
	Count int   `json:"count"`
	Lines []int `json:"lines"` // the first few
}

// RetimePreview shows the start of a file, and what [Result.Retime] would do with it.
type RetimePreview struct {
	Columns []RetimeColumn `json:"columns"`
	Column  int            `json:"column"` // the one given or guessed, counted from 1; 0 if none holds times
	Unit    string         `json:"unit"`   // of that column; empty for dates and times of day
	Rows    []RetimeRow    `json:"rows"`
	Problem string         `json:"problem"` // why Retime would fail with these options, or empty
	// ProblemMarkup is to Problem what a note's Markup is to its Text.
	ProblemMarkup string `json:"problemMarkup,omitempty"`

	Chosen []int            `json:"chosen"` // all columns that would be moved, of which Column is the first
	To     string           `json:"to"`     // the clock that they would be moved to
	Notes  []estimator.Note `json:"notes"`  // why, if the option To left that open and it is the local one
}

// RetimeColumn describes one column of a [RetimePreview].
type RetimeColumn struct {
	Name     string `json:"name"`     // empty without a header
	Notation string `json:"notation"` // "number", "date" or "time-of-day"; empty if it cannot hold times
}

// RetimeRow is one of the first rows of a file.
type RetimeRow struct {
	Line    int      `json:"line"`
	Cells   []string `json:"cells"`
	Retimed string   `json:"retimed"` // the time cell as it would be written; empty if it would stay
	// RetimedCells holds the same for each of the preview's chosen columns.
	RetimedCells []string `json:"retimedCells"`
}

// Retime copies the table src to dst with the times of some columns moved from one clock to the other.
// They keep their notation, and every other byte stays as it was. It streams, so dst may hold
// the start of the table after an error.
//
// Where the clock went back, as at a reboot, the order of the rows tells which of its readings is meant. That, and the
// direction "auto", can take a pass of their own over the table, which is then held in memory unless src can seek.
func (r *Result) Retime(ctx context.Context, dst io.Writer, src io.Reader, options RetimeOptions) (*RetimeReport, error) {
	if r.fit == nil {
		return nil, errNoFit
	}
	input := &retime.CountingReader{Reader: src}
	table, settings, err := retime.Request(options).Open(input)
	if err != nil {
		return nil, err
	}
	job, err := table.Plan(ctx, retime.ClocksOf(r.fit, options.To), settings)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	progress := fit.Stage(options.Progress, 0, 1)
	if err := job.Copy(ctx, dst, func() { progress(input.Share(options.Size)) }); err != nil {
		return nil, err
	}
	progress(1)
	first := job.Columns[0]
	return &RetimeReport{
		Column: first + 1, ColumnName: table.Name(first), Columns: fromOne(job.Columns), To: job.To(), Moved: job.Moved,
		Outside: lineCount(job.Outside), Ambiguous: lineCount(job.Ambiguous), Unreadable: lineCount(job.Unreadable),
		Summary: job.Summary(), Notes: joined(job.Notes()),
	}, nil
}

// lineCount gives JSON an empty list rather than null.
func lineCount(c retime.Count) LineCount { return LineCount{c.Cells, append([]int{}, c.Lines()...)} }

func fromOne(columns []int) []int {
	numbers := make([]int, len(columns))
	for i, column := range columns {
		numbers[i] = column + 1
	}
	return numbers
}

// PreviewRetime reads only the start of src, unless the direction or the order of the rows needs the rest.
// It fails if src is no table or an option is impossible.
func (r *Result) PreviewRetime(ctx context.Context, src io.Reader, options RetimeOptions) (*RetimePreview, error) {
	if r.fit == nil {
		return nil, errNoFit
	}
	table, settings, err := retime.Request(options).Open(src)
	if err != nil {
		return nil, err
	}
	preview := &RetimePreview{Columns: []RetimeColumn{}, Rows: []RetimeRow{}, Notes: []estimator.Note{}}
	for i, column := range table.Columns {
		preview.Columns = append(preview.Columns, RetimeColumn{table.Name(i), string(column.Kind)})
	}
	for _, row := range table.Rows {
		preview.Rows = append(preview.Rows, RetimeRow{Line: row.Line, Cells: row.Cells, RetimedCells: []string{}})
	}
	job, err := table.Plan(ctx, retime.ClocksOf(r.fit, options.To), settings)
	if preview.To, preview.Chosen = job.To(), fromOne(job.Columns); len(job.Columns) > 0 {
		preview.Column = preview.Chosen[0]
	}
	if err != nil {
		preview.Problem, preview.ProblemMarkup = err.Error(), estimator.ErrorMarkup(err)
		return preview, ctx.Err()
	}
	if table.Columns[job.Columns[0]].Kind == stamp.Numbers {
		preview.Unit = job.Unit().String()
	}
	preview.Notes = append(preview.Notes, job.Turned()...)
	for i, cells := range job.Preview() {
		preview.Rows[i].Retimed, preview.Rows[i].RetimedCells = cells[0], cells
	}
	return preview, ctx.Err()
}
