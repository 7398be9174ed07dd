package estimator

import (
	"context"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto"
	"github.com/clockfit/clockfit/estimator/internal/auto/onesided"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// fitOffsets fits an offset log. Its locked and its unlocked runs of rows each keep to themselves.
func (t *Track) fitOffsets(ctx context.Context, progress func(done float64)) (err error) {
	line := t.line
	var breaks []int
	for position := 1; position < t.log.Len(); position++ {
		if t.log.Unlocked(line.Index(position)) != t.log.Unlocked(line.Index(position-1)) {
			breaks = append(breaks, position)
		}
	}
	if t.fit, err = auto.FitOffsets(ctx, &line.Series, breaks, progress); err != nil {
		return err
	}
	last := line.Position(t.log.lastLocked())
	if t.fit.Offsets != nil {
		t.Wander = math.Sqrt(t.fit.Offsets.SpellOf(last).Curve.Model.FrequencyWalk)
	}
	t.tickVariance = math.Pow(line.Drift*line.Resolution.RowTime, 2) / 12
	if tick := line.Resolution.Coarser(); math.Pow(t.fit.Scatter(last), 2) < tuning.UnditheredNoise*tick*tick {
		t.tickVariance += tick * tick / 12
	}
	return nil
}

// outlierAt sizes a wrong row of an offset log by its distance from the estimate.
func (t *Track) outlierAt(position int) Event {
	index := t.line.Index(position)
	estimate := t.point(position, t.line.Series.Rows[position].Time, t.fit.Beside(position, t.line.Series.Rows[position].Time))
	size := t.log.At(index).RawOffset().Sub(estimate.Offset.Sub(t.correction))
	return Event{Kind: BadStamp, Row: index, Size: size, Margin: margin(math.Pow(t.fit.Scatter(position), 2))}
}

// noteOffsets says what the fit of an offset log assumed, and where it needs care.
func (t *Track) noteOffsets(n *notes, last Point) {
	if margin(t.tickVariance) > last.Margin/2 && t.log.Len() >= tuning.LeastRowsForTicks {
		if ticks := t.line.Resolution; math.Abs(t.line.Drift)*ticks.RowTime > ticks.Coarser() {
			t.noteRowTimes(n)
		} else {
			n.Add(note.CoarseStamps, "The offsets are given in steps of %s and hardly scatter, so averaging cannot remove the rounding. The interval allows for that.",
				words.Seconds(ticks.Coarser()))
		}
	}
	t.noteRestarts(n)
	t.noteRateChanges(n)
	if t.fit.Offsets == nil {
		return
	}
	end := t.line.Position(t.log.lastLocked())
	switch spell := t.fit.Offsets.SpellOf(end); {
	case spell.End-spell.First < 3:
		n.Warn(note.FewRows, "The last offset rests on %s, which cannot show how noisy the offsets are. Any interval is only a guess.", words.Count(spell.End-spell.First, "row"))
	case spell.Few:
		n.Add(note.FewRows, "The last offset rests on only %s, so its interval covers their whole scatter and is cautious.", words.Count(spell.End-spell.First, "row"))
	case spell.Steered:
		n.Add(note.ServoNoise, "The rows take back each other's noise, as they do when a servo steers the clock by them. The clock then jitters nearly as much as the rows, and the interval allows for that.")
	case spell.Curve.Model.Moves(0):
		n.Add(note.ClockOrNoise, "Neighbouring rows stray together, by about %s. The log cannot tell whether the offset moves so or only its measurement does, and the interval is wide enough for either.",
			words.Seconds(math.Sqrt(spell.Curve.Model.Swings[0].Variance())))
	case spell.Curve.Model.PhaseWalk > 0:
		noteRestlessOffset(n)
	}
	spells := slices.DeleteFunc(slices.Clone(t.fit.Offsets.Spells), func(s onesided.Spell) bool {
		return t.log.Unlocked(t.line.Index(s.First)) != t.log.Unlocked(t.line.Index(end))
	})
	if len(spells) > 1 {
		n.Add(note.SeveralSpells, "The offsets behave differently from one part of the log to another, as when a servo settles or the load changes. "+
			"It was fitted in %s, each with its own noise, and the drift is that of the last, which starts %s.", words.Count(len(spells), "part"), t.moment(t.fit.Offsets.SpellOf(end).First))
	}
}

// noteRestarts tells where the rows' times jump back, which is no event if the offset stays.
func (t *Track) noteRestarts(n *notes) {
	var moments []string
	for _, position := range t.line.Series.Leaps {
		if t.log.At(t.line.Index(position)).T1.Compare(t.log.At(t.line.Index(position-1)).T1) < 0 {
			moments = append(moments, t.moment(position))
		}
	}
	if moments != nil {
		n.Add(note.TimesRestart, "The rows' times jump back, as at a reboot: %s. The parts were laid end to end.", listSome(moments))
	}
}
