package retime

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Count counts some cells, and keeps the numbers of their first few lines.
type Count struct {
	Cells    int
	rows     collect.LineCount
	lastLine int
}

func (c *Count) add(line int) {
	if c.Cells++; line != c.lastLine {
		c.rows.Add(line)
		c.lastLine = line
	}
}

// Lines returns the first few lines.
func (c *Count) Lines() []int { return c.rows.Lines }

// of returns, say, "2 times (lines 4, 9)".
func (c *Count) of(thing string) string {
	return words.Count(c.Cells, thing) + " (" + c.rows.List("line") + ")"
}

// ofRows counts the rows, however many of their cells were added.
func (c *Count) ofRows() string {
	return words.Count(c.rows.Count, "row") + " (" + c.rows.List("line") + ")"
}

type notes = note.List[estimator.Note]

// Tally is what happened to the cells of all columns.
type Tally struct {
	Moved                          int
	Outside, Ambiguous, Unreadable Count

	byOrder                                      int // times that the clock showed more than once, and that the order of the rows settled
	pastMidnight, commented, damaged, outOfOrder Count
	// All in seconds.
	leastOffset, greatestOffset float64
	greatestMargin, farthest    float64
}

func (t *Tally) count(line int, estimate estimator.Point, outside float64) {
	offset := estimate.Offset.Seconds()
	if t.Moved++; t.Moved == 1 {
		t.leastOffset, t.greatestOffset = offset, offset
	}
	t.leastOffset, t.greatestOffset = min(t.leastOffset, offset), max(t.greatestOffset, offset)
	t.greatestMargin = max(t.greatestMargin, estimate.Margin)
	if estimate.Outside && outside > 0 {
		t.Outside.add(line)
		t.farthest = max(t.farthest, outside)
	}
	if estimate.Ambiguous {
		t.Ambiguous.add(line)
	}
}

// rounding is what a column's last digit cost, in seconds.
type rounding struct {
	greatestDelta float64
	lost, step    float64 // the most that rounding changed a time by, and the worth of that cell's last digit
}

func (r *rounding) count(delta, step float64) {
	r.greatestDelta = max(r.greatestDelta, math.Abs(delta))
	if lost := math.Abs(math.Remainder(delta, step)); lost > r.lost {
		r.lost, r.step = lost, step
	}
}

// Summary says what a finished job did.
func (j *Job) Summary() string {
	text := fmt.Sprintf("Moved %s in %s from the %s clock to the %s one", words.Count(j.Moved, "time"),
		j.table.labels(j.Columns), j.clocks.From.Name, j.clocks.To.Name)
	signed := func(s float64) string {
		if s < 0 {
			return words.Span(s)
		}
		return "+" + words.Span(s)
	}
	if least, greatest := signed(j.leastOffset), signed(j.greatestOffset); least == greatest {
		text += ", by " + least + "."
	} else {
		text += ", by between " + least + " and " + greatest + "."
	}
	if j.greatestMargin > 0 {
		text += " The widest 95% interval among them is ± " + words.Margin(j.greatestMargin, 0) + "."
	}
	return text
}

// Notes returns the assumptions and the doubts of a finished job.
func (j *Job) Notes() []estimator.Note {
	var done notes
	var hint note.Text
	for _, m := range j.movers {
		done.Append(m.notes...)
		hint = cmp.Or(hint, m.hint)
	}
	if len(j.others) > 0 {
		done.Add(note.OtherTimes, "Only %s was moved. To move %s too, choose them together. The {column=list|column option} takes a list.", j.table.labels(j.Columns), j.table.labels(j.others))
	}
	if j.noteDirection(&done) {
		hint = ""
	}
	j.noteOrder(&done)
	if j.clocks.From.Epoch == collect.Untimed {
		done.Warn(note.UntimedLog, "The log has no times, so every time was moved by the offset at its last exchange. Any drift is ignored.")
	}
	if j.Outside.Cells > 0 {
		done.Warn(note.OutsideLog, "%s lay outside the log, by up to %s, where the offset is extrapolated.%s", j.Outside.of("time"), words.Span(j.farthest), hint)
	}
	if j.Ambiguous.Cells > 0 {
		done.Warn(note.AcrossStep, "%s could lie on either side of a clock step or reboot, and so may be out by its size.", j.Ambiguous.of("time"))
	}
	if j.Unreadable.Cells > 0 {
		done.Warn(note.UnreadableTimes, "%s held a cell with no time that could be moved, which stayed the same.", j.Unreadable.ofRows())
	}
	dates := slices.IndexFunc(j.table.Columns, func(c Column) bool { return c.isDateOnly() })
	if j.pastMidnight.Cells > 0 && dates >= 0 {
		done.Warn(note.PastMidnight, "%s moved across midnight, but the dates in %s were not changed.", j.pastMidnight.of("time"), j.table.label(dates))
	}
	if j.commented.Cells > 0 {
		done.Add(note.CommentedTimes, "%s held a time but started as a comment does, and stayed the same.", j.commented.ofRows())
	}
	if j.damaged.Cells > 0 {
		done.Warn(note.DamagedText, "%s may have held invalid UTF-16, which was written as U+FFFD.", j.damaged.ofRows())
	}
	for _, m := range j.movers {
		m.noteRounding(&done, j.greatestMargin)
	}
	return done
}

// noteRounding warns when rounding took much of the shift, and notes when it took more than the estimate's own margin.
func (m *mover) noteRounding(done *notes, margin float64) {
	const negligible = 1e-9 // seconds
	r := m.rounding
	harmless := max(negligible, margin)
	tooCoarse := r.lost > negligible && r.lost > r.greatestDelta/10
	if !tooCoarse && (r.lost <= harmless || margin == 0 && r.lost <= r.greatestDelta/1000) {
		return
	}
	if tooCoarse || margin == 0 {
		harmless = max(negligible, r.greatestDelta/1000)
	}
	unit := 1.0
	if m.style.Unit.Known() {
		unit = m.style.Unit.Seconds()
	}
	remedy := note.Textf("Set the {decimals option} to %d to keep more.", min(15, max(1, int(math.Ceil(math.Log10(unit/harmless/2))))))
	if label, step := m.table.label(m.column), words.Span(r.step); tooCoarse {
		done.Warn(note.TooCoarse, "The times in %s count in steps of %s, too coarse to hold a shift of %s. %s", label, step, words.Span(r.greatestDelta), remedy)
	} else {
		done.Add(note.Rounded, "The times in %s count in steps of %s, so rounding changed them by up to %s. %s", label, step, words.Span(r.lost), remedy)
	}
}
