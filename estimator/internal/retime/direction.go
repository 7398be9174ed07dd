package retime

import (
	"context"
	"math"
	"strconv"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// edge is the share of a log's length by which a time may miss it and still count as within it.
const edge = 0.01

// contest counts how many of a column's times lie within the log if one clock stamped them, and if the other did.
type contest struct {
	own   *mover
	rival *mover // nil if the other clock cannot have stamped them, or the log cannot tell the two apart

	ownLog, rivalLog extent
	sameNotation     bool // so a cell need be parsed only once

	times, ownFits, rivalFits int
}

func newContest(own *mover, options Options) contest {
	from, to := own.clocks.From, own.clocks.To
	rival, err := own.table.planColumn(own.column, own.clocks.reversed(), options)
	switch {
	case err != nil || from.Epoch == collect.Untimed:
	case rival.unitByChance && rival.style.Unit != own.style.Unit && own.place.fits:
	case math.Abs(from.First.Seconds()-to.First.Seconds())+math.Abs(from.Last.Seconds()-to.Last.Seconds()) <= edge*from.span():
	default:
		return contest{own: own, rival: rival, ownLog: extentOf(from), rivalLog: extentOf(to), sameNotation: rival.style.Notation == own.style.Notation}
	}
	return contest{own: own}
}

// count judges the row that own has just read.
func (c *contest) count(rows *dialect.Reader) {
	if c.rival == nil || c.own.state != timeCell {
		return
	}
	if c.times++; c.ownLog.holds(c.own.reading) {
		c.ownFits++
	}
	var ok bool
	if c.sameNotation {
		c.rival.time = c.own.time
		ok = c.rival.follow()
	} else {
		ok = c.rival.read(rows) == timeCell
	}
	if ok && c.rivalLog.holds(c.rival.reading) {
		c.rivalFits++
	}
}

// extent is the range of a clock's readings that count as within the log.
type extent struct{ first, last estimator.Time }

func extentOf(c Clock) extent {
	margin := estimator.Seconds(edge * c.span())
	return extent{c.First.Sub(margin), c.Last.Add(margin)}
}

func (e *extent) holds(reading estimator.Time) bool {
	return e.first.Compare(reading) <= 0 && reading.Compare(e.last) <= 0
}

// lost reports whether the times fit the other clock better.
func (c *contest) lost() bool {
	if 2*c.rivalFits <= c.times {
		return false
	}
	return c.lostOnUnit() || c.rivalFits >= 2*c.ownFits || c.rivalFits > c.ownFits && 4*(c.times-c.rivalFits) <= c.times-c.ownFits
}

// lostOnUnit reports numbers that fit the other clock in the log's own unit. Most fit this one in some unit or other.
func (c *contest) lostOnUnit() bool {
	return c.own.unitByChance && !c.rival.unitByChance && c.rival.style.Unit != c.own.style.Unit && c.rivalFits >= c.ownFits
}

// lostClearly is what it takes to change the direction. A table may well outlast the log by a little.
func (c *contest) lostClearly() bool {
	return c.lost() && (c.lostOnUnit() || 10*(c.rivalFits-c.ownFits) >= c.times)
}

// turnIfBetter returns the job in the other direction if the times fit the other clock, and else the given job and error.
func (t *Table) turnIfBetter(ctx context.Context, job *Job, problem error, options Options) (*Job, error) {
	turned, err := t.planOneWay(job.clocks.reversed(), options)
	if err != nil {
		return job, problem
	}
	if turned.turned = true; problem != nil {
		if turned.contest.own.place.fits {
			return turned, nil
		}
		return job, problem
	}
	if lost, err := job.contest.tryOut(ctx); err != nil || !lost {
		return job, err
	}
	return turned, nil
}

// turnIfNamed returns the job in the other direction if its column is named as the log's column of the other clock is.
// Times that fit both clocks show no direction, but such a name does.
func (t *Table) turnIfNamed(job *Job, problem error, options Options) (*Job, error) {
	if name := job.clocks.To.Column; name == "" || len(job.Columns) == 0 || t.Name(job.Columns[0]) != name {
		return job, problem
	}
	job, err := t.planOneWay(job.clocks.reversed(), options)
	job.named = true
	return job, err
}

// tryOut reports whether the contest would be clearly lost. It reads on only if the start of the table leaves that open.
func (c *contest) tryOut(ctx context.Context) (lost bool, err error) {
	if c.rival == nil {
		return false, nil
	}
	var trial contest
	restart := func() {
		trial = *c
		trial.own, trial.rival = new(*c.own), new(*c.rival)
	}
	visit := func(rows *dialect.Reader) {
		trial.own.read(rows)
		trial.count(rows)
	}
	restart()
	for rows := c.own.table.headRows(); rows.Scan(); {
		visit(rows)
	}
	if trial.ownFits > 2*trial.rivalFits || trial.lostClearly() && !c.own.place.fits {
		return trial.lostClearly(), nil
	}
	restart()
	err = c.own.table.lookAhead(ctx, visit)
	return trial.lostClearly(), err
}

// Turned returns the note that the direction was changed, if it was.
func (j *Job) Turned() []estimator.Note {
	var n notes
	if j.turned {
		n.Add(note.DirectionChosen, "The times in %s fit the %s clock better than the %s one, so they are moved to the %[3]s clock.",
			j.table.label(j.Columns[0]), j.clocks.From.Name, j.clocks.To.Name)
	} else if j.named {
		n.Add(note.DirectionChosen, "The log calls the %s clock's times %q too, so these are moved to the %s clock.", j.clocks.From.Name, j.clocks.From.Column, j.clocks.To.Name)
	}
	return n
}

// noteDirection reports whether it warned that the times seem to have been moved the wrong way.
func (j *Job) noteDirection(done *notes) bool {
	done.Append(j.Turned()...)
	c, from, to := &j.contest, j.clocks.From.Name, j.clocks.To.Name
	if j.turned || !c.lost() {
		return false
	}
	evidence := "Of " + words.Count(c.times, "time") + ", " + share(c.rivalFits, c.times) + " would lie in or next to the log on the " + to + " clock"
	if c.ownFits < c.rivalFits {
		evidence += ", and " + share(c.ownFits, c.times) + " on the " + from + " one"
	} else {
		evidence += ", in the log's own unit"
	}
	done.Warn(note.OtherClock, "The times in %s were taken for the %s clock's, but they fit the %s clock better. %s. "+
		"If the %[3]s clock stamped them, move them the other way: set the {to option} to {to=%[2]q}.", j.table.label(c.own.column), from, to, evidence)
	return true
}

func share(count, all int) string {
	switch count {
	case 0:
		return "none"
	case all:
		return "all"
	}
	return strconv.Itoa(count)
}
