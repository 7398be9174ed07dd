package estimator

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/graph"
)

// findNotes says what [Auto] assumed, and where its answer needs care.
func (t *Track) findNotes() (notes []Note) {
	const mostSkew = 0.02
	ticks := t.line.Resolution
	add := func(code string, warning bool, format string, args ...any) {
		notes = append(notes, Note{code, fmt.Sprintf(format, args...), warning})
	}
	last := t.Row(t.line.Index(len(t.line.Series.Rows) - 1))
	switch t.fit.Stage {
	case graph.Raw:
		add("no-fit", true, "These stamps fit no pair of clocks, so the offsets are the raw ones. Check the role and the unit of each column.")
	case graph.Started:
		add("few-exchanges", false, "There are too few exchanges to learn how the delays vary, so the interval rests on the round trips alone and is cautious.")
	}
	if t.line.Reordered() {
		add("out-of-order", false, "The exchanges are not in order of time. They were sorted for the fit.")
	}
	if math.Abs(last.Skew)-last.SkewMargin > mostSkew {
		add("extreme-skew", true, "The remote clock runs at %.4g times the rate of the local one, which no ordinary clock does. Check the unit of each column.", 1+last.Skew)
	}
	if !ticks.Dithered && margin(t.tickVariance) > last.Margin/2 && t.fit.Stage == graph.Refined {
		add("coarse-stamps", false, "The stamps are coarser than the delays vary, so averaging cannot improve on one tick. The interval allows for that.")
	}
	if math.Abs(ticks.Bias()) > last.Margin/2 {
		clock := "remote"
		if ticks.Local > ticks.Remote {
			clock = "local"
		}
		add("truncated-stamps", false, "The %s stamps are much coarser than the others. They were taken to be cut off rather than rounded, which moves the offset by half a tick.", clock)
	}
	if t.fit.Wander.Offset > 0 {
		add("restless-offset", false, "The offset moves more abruptly than a free-running oscillator's would, as when software steers a clock. The estimate follows these moves, and the skew describes only the steady part.")
	}
	if t.fit.Wander.Floor > 0 {
		add("moving-floor", false, "The delay floor changes gradually. Both directions were taken to change alike.")
	}
	if slices.ContainsFunc(t.fit.Changes, graph.Change.Turns) {
		add("rate-changes", false, "The skew changes abruptly at least once, as when software adjusts a clock's rate.")
	}
	return notes
}
