package retime

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/retime/order"
)

// Job moves some columns of a table. It is good for one pass over the rows.
type Job struct {
	Columns []int // counted from 0, in the order in which they were named
	Tally

	table   *Table
	clocks  Clocks
	movers  []*mover // from left to right
	others  []int    // columns that seem to hold times too, if the column was guessed
	contest contest
	turned  bool         // the times fitted the other clock, so the direction was changed
	named   bool         // or the name of their column showed that
	boots   *order.Clock // nil unless the clock to move from went back
}

// Plan returns the job that the options ask for. With an error, the job still tells its direction and any chosen columns.
func (t *Table) Plan(ctx context.Context, clocks Clocks, options Options) (*Job, error) {
	job, err := t.planOneWay(clocks, options)
	if options.EitherWay {
		job, err = t.turnIfBetter(ctx, job, err, options)
		job, err = t.turnIfNamed(job, err, options)
	}
	if err != nil {
		return job, err
	}
	if len(options.Columns) == 0 {
		job.others = t.otherTimes(job.movers[0], options)
	}
	return job, job.followOrder(ctx)
}

func (t *Table) planOneWay(clocks Clocks, options Options) (j *Job, err error) {
	j = &Job{table: t, clocks: clocks}
	if j.Columns, err = t.choose(clocks, options); err != nil {
		return j, err
	}
	for _, i := range j.Columns {
		m, err := t.planColumn(i, clocks, options)
		if err != nil {
			return j, err
		}
		j.movers = append(j.movers, m)
	}
	j.contest = newContest(j.movers[0], options)
	slices.SortStableFunc(j.movers, func(a, b *mover) int { return a.column - b.column })
	return j, nil
}

// To returns the name of the clock that the times are moved to.
func (j *Job) To() string { return j.clocks.To.Name }

// Unit returns the unit of the first column's numbers, if it holds numbers.
func (j *Job) Unit() stamp.Unit { return j.contest.own.style.Unit }

// Copy writes the whole table with its times moved. It calls worked after every few rows.
func (j *Job) Copy(ctx context.Context, dst io.Writer, worked func()) error {
	// A bufio.Writer keeps its first error for the next Flush.
	out := bufio.NewWriterSize(j.table.encoder(dst), bytesPerCheck)
	err := j.table.eachRow(ctx, func(rows *dialect.Reader) {
		row, copied := rows.Bytes(), 0
		j.moveRow(rows)
		for _, m := range j.movers {
			if m.moved != nil {
				span := rows.Spans[m.column]
				out.Write(row[copied:span.Start])
				out.Write(m.moved)
				copied = span.End
			}
		}
		out.Write(row[copied:])
		out.Write(rows.Ending())
		if j.table.mayBeDamaged(row) {
			j.damaged.add(rows.Line)
		}
	}, func() error {
		worked()
		return out.Flush()
	})
	if err = cmp.Or(err, out.Flush()); err == nil && j.Moved == 0 {
		err = fmt.Errorf("none of the times in %s could be moved", j.table.labels(j.Columns))
	}
	return err
}

// moveRow leaves the new content of each time cell in its mover.
func (j *Job) moveRow(rows *dialect.Reader) {
	for _, m := range j.movers {
		m.moved = nil
		switch m.read(rows) {
		case commentedCell:
			j.commented.add(rows.Line)
		case unreadableCell:
			j.Unreadable.add(rows.Line)
		}
	}
	j.contest.count(rows)
	if j.boots != nil {
		j.placeRow(rows.Line)
	}
	for _, m := range j.movers {
		if m.state != timeCell {
			continue
		}
		estimate, outside := j.estimate(m)
		delta, ok := m.write(rows, estimate.Offset)
		if !ok {
			j.Unreadable.add(rows.Line)
			continue
		}
		j.count(rows.Line, estimate, outside)
		if m.style.Kind == stamp.Clocks && lap(m.time.Add(delta), day) != lap(m.time, day) {
			j.pastMidnight.add(rows.Line)
		}
	}
}

// estimate returns the estimate for a mover's cell, and by how many seconds that lies outside the log.
func (j *Job) estimate(m *mover) (p estimator.Point, outside float64) {
	if j.boots == nil || m.choice.Segment < 0 {
		return j.clocks.From.At(m.reading), m.place.distance(m.reading)
	}
	p = j.clocks.From.Segments[m.choice.Segment].At(m.reading)
	p.Ambiguous = p.Ambiguous || !m.choice.Sure
	return p, j.boots.Outside(m.choice.Segment, m.reading)
}

// Preview returns the time cells of each of the table's first rows as they would be written, in the order of
// Columns, or "" where one would be left.
func (j *Job) Preview() (preview [][]string) {
	for rows := j.table.headRows(); len(preview) < len(j.table.Rows) && rows.Scan(); {
		if j.moveRow(rows); rows.Line == j.table.Rows[len(preview)].Line {
			cells := make([]string, len(j.Columns))
			for _, m := range j.movers {
				cells[slices.Index(j.Columns, m.column)] = text.String(m.moved)
			}
			preview = append(preview, cells)
		}
	}
	return preview
}
