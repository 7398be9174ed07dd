package retime

import (
	"bytes"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/retime/order"
)

// mover reads and rewrites the cells of one column, row by row. A copy reads on by itself.
type mover struct {
	column       int
	table        *Table
	clocks       Clocks
	style        stamp.Style
	place        placement
	unitByChance bool      // nothing speaks for the unit but that the numbers then fit the log
	hint         note.Text // at why the times miss the log
	notes        notes
	rounding     rounding
	path         *order.Path // the segment of each time, if the clock went back

	// Of the current row.
	state         cellState
	cell          []byte
	time, reading estimator.Time
	choice        order.Choice
	moved, buffer []byte // moved is nil to leave the cell alone
}

type cellState int

const (
	noCell cellState = iota // a heading, a remark or an empty cell
	timeCell
	commentedCell
	unreadableCell
)

// read takes the column's cell of a row, and follows the column to its reading.
func (m *mover) read(rows *dialect.Reader) cellState {
	m.state = noCell
	d := &m.table.Dialect
	// Without a header, a line above the first row may be a title or only a row of an odd shape.
	doubtful := rows.Line < d.FirstLine
	if rows.Line == d.HeaderLine || doubtful && d.HeaderLine > 0 {
		return noCell
	}
	switch status := m.parse(rows); {
	case d.IsRemark(rows.Bytes()):
		if status == stamp.OK && !doubtful && len(rows.Spans) == d.Width && m.place.covers(m.time) {
			m.state = commentedCell
		}
	case status == stamp.Missing || doubtful && (status != stamp.OK || !m.place.covers(m.time)):
	case status == stamp.OK && m.follow():
		m.state = timeCell
	case !m.table.repeatsHeading(rows, m.column):
		m.state = unreadableCell
	}
	return m.state
}

func (m *mover) parse(rows *dialect.Reader) (status stamp.Status) {
	d := &m.table.Dialect
	// Between blanks, an empty cell shifts those after it.
	shifted := d.Delimiter == dialect.Blanks && m.column > 0 && len(rows.Spans) < d.Width && m.style.Kind == stamp.Numbers
	if m.column >= len(rows.Spans) || shifted {
		return stamp.Unreadable
	}
	m.cell = m.table.decode(rows.Cell(m.column))
	m.time, status = m.style.Read(m.cell)
	return status
}

// follow sets the reading for the cell's time, and reports whether it has one.
func (m *mover) follow() (ok bool) {
	if m.place.marksNoTime(m.time) {
		return false
	}
	m.reading, ok = m.place.onClock(m.time)
	return ok
}

// write sets moved to the cell on the other clock, and returns what it added.
func (m *mover) write(rows *dialect.Reader, offset estimator.Time) (delta estimator.Time, ok bool) {
	if delta, ok = m.place.delta(m.time, m.reading, offset); !ok {
		return delta, false
	}
	var step float64
	if m.buffer, step, ok = m.style.AppendMoved(m.buffer[:0], m.cell, delta); ok {
		m.rounding.count(delta.Seconds(), step)
		m.moved = m.table.encode(m.quotedIfNeeded(rows.Bytes()[:rows.Spans[m.column].Start]))
	}
	return delta, ok
}

// quotedIfNeeded protects a comma that the time has gained, given the part of the row before it.
func (m *mover) quotedIfNeeded(before []byte) []byte {
	delimiter := m.table.Dialect.Delimiter
	if delimiter == dialect.Blanks || bytes.IndexByte(m.buffer, delimiter) < 0 || bytes.HasSuffix(bytes.TrimRight(before, " "), []byte(`"`)) {
		return m.buffer
	}
	return []byte(`"` + string(m.buffer) + `"`)
}
