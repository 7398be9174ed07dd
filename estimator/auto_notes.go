package estimator

import (
	"fmt"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto"
	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

type notes = note.List[Note]

// findNotes says what [Auto] assumed, and where its answer needs care.
func (t *Track) findNotes() []Note {
	const mostSkew = 0.02
	var n notes
	last := t.Row(t.line.Index(len(t.line.Series.Rows) - 1))
	if t.log.OffsetsOnly() {
		last = t.Row(t.log.lastLocked())
	}
	switch {
	case t.fit.Stage == auto.Raw:
		n.Warn(note.NoFit, "These stamps fit no pair of clocks, so the offsets are the raw ones. Check the role and the unit of each column.")
	case t.fit.Stage == auto.FewRows:
		n.Add(note.FewExchanges, "There are too few exchanges to learn how the delays vary, so the interval rests on the round trips alone and is cautious.")
	case !t.fit.Converged:
		n.Warn(note.UnsettledFit, "The fit was still changing when it reached its limit of rounds, so the interval may be too narrow. A shorter part of the log may settle.")
	}
	if t.line.Reordered() {
		n.Add(note.OutOfOrder, "The %ss are not in order of time. They were sorted for the fit.", t.rowName())
	}
	if math.Abs(last.Skew)-last.SkewMargin > mostSkew {
		n.Warn(note.ExtremeSkew, "The remote clock runs at %.4g times the rate of the local one, which no ordinary clock does. Check the unit of each column.", 1+last.Skew)
	}
	if t.log.OffsetsOnly() {
		t.noteOffsets(&n, last)
		return n
	}
	t.noteTicks(&n, last)
	t.noteFloors(&n)
	t.noteClock(&n)
	return n
}

func (t *Track) noteTicks(n *notes, last Point) {
	switch ticks := t.line.Resolution; {
	case margin(t.tickVariance) <= last.Margin/2 || t.fit.Stage != auto.Refined:
	case ticks.RowTime > 0:
		t.noteRowTimes(n)
	case !ticks.Dithered || ticks.Lopsided():
		n.Add(note.CoarseStamps, "The stamps count ticks of %s, and the exchanges keep to much the same places within a tick, so averaging cannot remove the rounding. "+
			"The interval allows for that. Exchanges at uneven times would narrow it.", words.Seconds(ticks.Coarser()))
	}
	if ticks := t.line.Resolution; math.Abs(ticks.Bias()) > last.Margin/2 {
		clock := "remote"
		if ticks.Local > ticks.Remote {
			clock = "local"
		}
		n.Add(note.TruncatedStamps, "The %s stamps are much coarser than the others. They were taken to be cut off rather than rounded, which moves the offset by half a tick.", clock)
	}
}

func (t *Track) noteRowTimes(n *notes) {
	tick := t.line.Resolution.RowTime
	n.Add(note.CoarseTimes, "Each row's time is known only to %s, in which the offset drifts by %s. The interval allows for that.",
		words.Seconds(tick), words.Seconds(math.Abs(t.line.Drift)*tick))
}

func (t *Track) noteFloors(n *notes) {
	const oneWay = "The %s delay floor moves, by up to %s, while the %s one stays. The offset follows the steady direction, and takes the other's lowest level as equal to it."
	switch forward, backward := t.fit.Swings[0], t.fit.Swings[1]; {
	case forward > 0 && backward > 0:
		n.Add(note.MovingFloor, "Both delay floors move, the forward one by up to %s and the backward one by up to %s. The offset takes their lowest levels as equal.",
			words.Seconds(forward), words.Seconds(backward))
	case forward > 0:
		n.Add(note.MovingFloor, oneWay, "forward", words.Seconds(forward), "backward")
	case backward > 0:
		n.Add(note.MovingFloor, oneWay, "backward", words.Seconds(backward), "forward")
	case t.fit.Curve.Model.CommonWalk > 0:
		n.Add(note.MovingFloor, "The delay floor changes gradually. Both directions were taken to change alike.")
	}
	if t.fit.RivalShare > 0.5 {
		n.Add(note.ClockOrDelay, "The log cannot tell well whether the offset moved or the delays did. The interval is wide enough for either.")
	}
}

func noteRestlessOffset(n *notes) {
	n.Add(note.RestlessOffset, "The offset moves more abruptly than a free-running oscillator's would, as when software steers a clock. "+
		"The estimate follows these moves, and the skew describes only the steady part.")
}

func (t *Track) noteRateChanges(n *notes) {
	var moments []string
	for _, c := range t.fit.Changes {
		if c.Clock == change.FrequencyStep {
			size, _ := words.Skew(c.Size[smoother.Skew], 0)
			moments = append(moments, "by "+size+" "+t.moment(c.Row))
		}
	}
	if moments != nil {
		n.Add(note.RateChanges, "The drift changes abruptly, as when software adjusts a clock's rate: %s.", listSome(moments))
	}
}

func (t *Track) noteClock(n *notes) {
	if t.fit.Curve.Model.PhaseWalk > 0 {
		noteRestlessOffset(n)
	}
	t.noteRateChanges(n)
	var spells []string
	rows := t.line.Series.Rows
	for i := range rows {
		if rows[i].Wild && (i == 0 || !rows[i-1].Wild) {
			spells = append(spells, t.moment(i))
		}
	}
	if spells != nil {
		n.Add(note.WildSpell, "For a while the offset moves far faster than elsewhere, as when a clock's servo rings: %s. "+
			"There each exchange stands alone, with its raw offset and a wide interval.", listSome(spells))
	}
}

// moment says when the exchange at a position took place.
func (t *Track) moment(position int) string {
	index := t.line.Index(position)
	return fmt.Sprintf("after %s (%s %d)", words.Span(t.Elapsed(index)), t.rowName(), index+1)
}

func (t *Track) rowName() string {
	if t.log.OffsetsOnly() {
		return "row"
	}
	return "exchange"
}

func listSome(moments []string) string {
	const most = 6
	if more := len(moments) - most; more > 0 {
		moments = append(moments[:most], words.Count(more, "more time"))
	}
	return words.List(moments)
}
