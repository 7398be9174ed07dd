package retime

import (
	"context"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/retime/order"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// followOrder finds the segment of every time, if the clock to move from went back. Any later row can bear on that.
func (j *Job) followOrder(ctx context.Context) error {
	if !order.Matters(j.clocks.From.Segments) {
		return nil
	}
	j.boots = order.NewClock(j.clocks.From.Segments)
	scouts, readings := make([]mover, len(j.movers)), make([][]float64, len(j.movers))
	for i, m := range j.movers {
		scouts[i] = *m
	}
	err := j.table.lookAhead(ctx, func(rows *dialect.Reader) {
		for i := range scouts {
			if scouts[i].read(rows) == timeCell {
				readings[i] = append(readings[i], j.boots.Seconds(scouts[i].reading))
			}
		}
	})
	for i := 0; err == nil && i < len(j.movers); i++ {
		j.movers[i].path, err = j.boots.Follow(readings[i]), ctx.Err()
	}
	return err
}

// placeRow chooses the segment of each time in the row. One that its own column leaves open goes with the others.
func (j *Job) placeRow(line int) {
	var anchor *mover
	for _, m := range j.movers {
		if m.state != timeCell {
			continue
		}
		if m.choice = m.path.Next(); m.choice.OutOfOrder {
			j.outOfOrder.add(line)
		}
		if m.choice.Segment >= 0 && (anchor == nil || m.choice.Sure && !anchor.choice.Sure) {
			anchor = m
		}
	}
	for _, m := range j.movers {
		if m.state != timeCell {
			continue
		}
		if anchor != nil && m != anchor && !m.choice.Sure {
			m.choice = j.boots.Beside(anchor.choice, anchor.reading, m.choice, m.reading)
		}
		if m.choice.Sure && m.choice.Repeated {
			j.byOrder++
		}
	}
}

func (j *Job) noteOrder(done *notes) {
	if j.boots == nil {
		return
	}
	clock := j.clocks.From.Name
	if j.byOrder > 0 {
		done.Add(note.RowOrder, "The %s clock went back during the log, as at a reboot, so %s could belong to more than one part of it. "+
			"The order of the rows settled which, taken as the order in which they happened.", clock, words.Count(j.byOrder, "time"))
	}
	if j.outOfOrder.Cells > 0 {
		done.Warn(note.RowsOutOfOrder, "In %s the time goes back although the %s clock did not. If the rows are not in order of time, "+
			"or the log misses a reboot, other times may be on the wrong side of a step too.", j.outOfOrder.ofRows(), clock)
	}
	for _, m := range j.movers {
		switch label := j.table.label(m.column); {
		case j.Ambiguous.Cells == 0:
		case m.path.Unordered:
			done.Warn(note.RowsUnordered, "The times in %s seem shuffled or sorted, so the rows cannot tell apart the readings that the %s clock showed more than once. "+
				"Put the rows in the order in which they happened.", label, clock)
		case m.path.TooMany:
			done.Warn(note.TooManyBoots, "The %s clock went back too often for the times in %s to be followed. Split the log and the table into shorter parts.", clock, label)
		}
	}
}
