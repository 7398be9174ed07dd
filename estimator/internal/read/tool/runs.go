package tool

import (
	"bytes"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

// runs gathers the rows of a command that was run again and again. The command may print no time,
// and its user may have put one before each run or each line. Only the whole file shows which.
type runs struct {
	out      *output
	calendar calendar

	// now is the last time found, on line nowLine.
	now      estimator.Time
	nowEpoch collect.Epoch
	nowLine  int
	// served holds the last nowLine of each source, since one time cannot date two of its rows.
	served map[series]int
	rows   []measurement
}

func newRuns(out *output) *runs { return &runs{out: out, served: map[series]int{}} }

// takeTime looks for a time in fields of l, and returns the fields after it.
func (r *runs) takeTime(l *line, fields [][]byte) (rest [][]byte, found bool) {
	if m, ok := findMoment(fields); ok {
		r.setTime(l, m)
		return fields[m.to:], true
	}
	for i, field := range fields {
		if t, ok := unixSeconds(bytes.Trim(field, "[]:,")); ok {
			r.now, r.nowEpoch, r.nowLine = t, collect.Unix, l.number
			return fields[i+1:], true
		}
		if hasDigit(field) {
			break
		}
	}
	return fields, false
}

func (r *runs) setTime(l *line, m moment) {
	r.now = r.calendar.place(m)
	r.nowEpoch, r.nowLine = r.calendar.epoch, l.number
}

// between reads a line between the runs. One that holds only a time belongs to the log.
func (r *runs) between(l *line) lineKind {
	if slices.ContainsFunc(l.fields, startsWith("reftime=", "rec=", "org=", "xmt=", "dst=", "reference")) {
		return foreign // the time of some past event
	}
	if rest, found := r.takeTime(l, l.fields); found && !slices.ContainsFunc(rest, hasDigit) {
		return timeLine
	}
	return foreign
}

// unixSeconds reads a time as date +%s prints it, with or without a fraction.
func unixSeconds(field []byte) (estimator.Time, bool) {
	if whole, _, _ := bytes.Cut(field, []byte(".")); len(whole) != 10 || !isDigits(whole) || whole[0] > '3' {
		return estimator.Time{}, false
	}
	return number(field, stamp.Second)
}

func (r *runs) add(m measurement) {
	if len(r.rows) <= collect.MaxExchanges { // one more makes the collector refuse
		r.date(&m)
		r.rows = append(r.rows, m)
	}
}

// date gives m the last time found, unless its source has had that one.
func (r *runs) date(m *measurement) {
	source := series{name: m.name, twin: m.twin}
	if r.served[source] < r.nowLine {
		r.served[source] = r.nowLine
		m.at, m.epoch = r.now, r.nowEpoch
	}
}

// finish hands the rows on: with their times if most have one, and else in order only.
func (r *runs) finish() {
	timed := 0
	for _, m := range r.rows {
		if m.epoch != "" {
			timed++
		}
	}
	untimed := 2*timed < len(r.rows)
	for _, m := range r.rows {
		if untimed {
			m.epoch = collect.Untimed
		}
		if m.epoch == "" {
			r.out.Skip(m.line, "no time is written for the row")
		} else {
			r.out.add(m)
		}
	}
	if untimed {
		noteUntimed(r.out)
	} else {
		r.calendar.explain(r.out)
	}
}

func noteUntimed(out *output) {
	out.Notes.Add(note.Untimed, "The file has no times, so the rows are taken to be one second apart, and rates such as the skew are per row. "+
		"Print the date before each run to keep the times.")
}
