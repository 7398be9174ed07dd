package sense

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// leastRows is how many rows can show a pattern.
const leastRows = 8

// stampsChange finds a stamp that stands still while time passes, such as NTP's reference time.
func stampsChange(r *reading) *fault {
	// No clock's tick is longer than this many seconds.
	const longestTick = 2
	exchanges := r.Exchanges(r.Main)
	if !r.Shape.HasClocks() || len(exchanges) < leastRows/2 || r.Fields[layout.T1][0].IsAllZero(r.Main) {
		return nil
	}
	var repeats [4]float64
	var elapsed sample.Values
	for slot := range repeats {
		steps := exchanges.Elapsed(slot).Steps(1)
		repeats[slot] = steps.Share(sample.IsZero)
		elapsed = append(elapsed, steps.Abs().Median()*float64(len(steps)))
	}
	for slot, share := range repeats {
		changes := (1 - share) * float64(len(exchanges)-1)
		stalls := share > 0.8 && slices.Max(elapsed)/(changes+1) > longestTick*max(1, r.Usual.Resolution)
		// Two stamps of one clock share its tick, however long.
		isAlone := share == 1 && repeats[layout.T4-slot] < 0.2 || slices.Min(repeats[:]) == 1
		if f := r.Fields[slot]; f.Present() && (stalls || isAlone) {
			how := map[bool]string{true: "never changes", false: "stays the same in most rows"}[share == 1]
			return &fault{Code: note.StampStandsStill, refuses: !r.rolesImposed(),
				cause: note.Textf("%s%s (%s) %s, so it is not the time of each row: check what was logged there", r.guess(), f[0], f[0].Role, how)}
		}
	}
	return nil
}

// timesGoForward finds a time that goes back too often for clock steps, or that only sorting has put in order.
func timesGoForward(r *reading) *fault {
	if len(r.read) < leastRows {
		return nil
	}
	// Jitter lets one exchange overtake another.
	slack := r.read.RoundTrips().Abs().Quantile(0.9) + 2*r.Usual.Resolution
	source := r.found.Sources()[0]
	wasShuffled := r.Usual.Spacing >= 0 && source.Notes.Has(note.Sorted)
	// Any numbers can be sorted. Times then have the size of dates, or leave room for one exchange after another.
	isAnyNumber := source.Epoch == collect.Arbitrary && r.read.Elapsed(layout.T1).Steps(1).Median() < math.Abs(r.Usual.Span)
	clocks := []layout.Field{layout.T1: r.Fields[layout.Time]}
	if r.Shape.HasClocks() {
		clocks = []layout.Field{layout.T1: r.Fields[layout.T1], layout.T2: r.Fields[r.StampSlot(layout.T2)]}
	}
	for slot, clock := range clocks {
		times, slack := r.read.Elapsed(slot), slack
		if slot == layout.T1 { // but requests are not sent in any order
			slack = min(slack, (slices.Max(times)-slices.Min(times))/4)
		}
		back := times.Steps(1).Share(func(step float64) bool { return step < -slack })
		if !clock.Present() || !(wasShuffled && isAnyNumber) && (back <= 0.1 || back*float64(len(r.read)) < 4) {
			continue
		}
		c := clock[0]
		f := &fault{Code: note.TimesGoBack, refuses: !r.rolesImposed(),
			cause: note.Textf("%s%s (%s) goes back in many rows, so it is not a time, or only a part of one", r.guess(), c, c.Role)}
		if !r.Shape.HasClocks() {
			f.remedies = []remedy{{options: r.Options.With(layout.Override{Column: c.Number(), Role: column.Ignore}), message: note.Textf("%s: ignore it with the {columns option}", f.cause)}}
		}
		return f
	}
	return nil
}
