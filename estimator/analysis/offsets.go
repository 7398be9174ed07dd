package analysis

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Kind tells what the rows of a log are.
type Kind string

// The kinds of log.
const (
	KindExchanges Kind = "exchanges" // two-way timestamps
	KindOffsets   Kind = "offsets"   // a time and an offset, or a time from each clock; these show no delays
)

// whyOnlyAuto says why live and the paper's methods refuse an offset log.
const whyOnlyAuto = "the other methods work on the delay in each direction, and this log holds only offsets"

// offsetsOnly tells whether the log says nothing of delays.
func (r *Result) offsetsOnly() bool { return r.Kind == KindOffsets }

// rowName is what the sentences call a row of the log.
func (r *Result) rowName() string { return rowName(r.offsetsOnly()) }

func rowName(offsetsOnly bool) string {
	if offsetsOnly {
		return "row"
	}
	return "exchange"
}

// describeKind tells which kind of log this is, and finds the row that the result's figures are for.
// It fails if the method does not apply.
func (r *Result) describeKind() error {
	r.Kind, r.last = KindExchanges, r.Exchanges-1
	if !r.Log().OffsetsOnly() {
		return nil
	}
	if r.Method != "auto" {
		return fmt.Errorf("the %s method does not apply: %s, so use auto", r.Method, whyOnlyAuto)
	}
	r.Kind, r.Summary.Methods = KindOffsets, "Only auto applies: "+whyOnlyAuto+"."
	for row := range r.Exchanges {
		if r.Log().Unlocked(row) {
			r.Unlocked++
		} else {
			r.last = row
		}
	}
	switch {
	case r.Unlocked == r.Exchanges:
		r.notes().Add(note.NeverLocked, "The daemon never locked in this log, as when it only measures a free-running clock. So the unlocked rows were fitted, and the result describes that clock.")
	case r.last < r.Exchanges-1:
		r.notes().Warn(note.EndsUnlocked, "The daemon was unlocked for %s, and still was when the log ended. Such rows are shown, but kept out of the figures, which are for the last locked row (%s).",
			words.Count(r.Unlocked, "row"), r.place(r.Log().At(r.last).Line))
	case r.Unlocked > 0:
		r.notes().Add(note.UnlockedRows, "The daemon was unlocked for %s. Such rows are shown, but kept out of the figures.", words.Count(r.Unlocked, "row"))
	}
	return nil
}

// countedRows returns at most so many evenly spread rows, of those that enter the figures. The last of those is among them.
func (r *Result) countedRows(most int) []int {
	return slices.DeleteFunc(numeric.Spread(r.last+1, most), func(row int) bool { return !r.counts(row) })
}

// scatterFigure tells how far the rows lie from the estimate, and how far they range.
func (r *Result) scatterFigure() (f Figure) {
	const leastRows, mostRows = 12, 1 << 14
	var distances []float64
	for _, row := range r.countedRows(mostRows) {
		distances = append(distances, math.Abs(r.Log().At(row).RawOffset().Sub(r.track.Row(row).Offset).Seconds()-r.Asymmetry/2))
	}
	if len(distances) < leastRows {
		return f
	}
	low, high := r.offsetRange()
	if low == high {
		return Figure{Value: "None", Sentence: fmt.Sprintf("Every %s offset is %s.", r.countedName(), words.Signed(low, 0))}
	}
	scatter, precision := words.Seconds(numeric.Quantile(distances, 0.95)), high.Sub(low).Seconds()/100
	f.Value = "± " + scatter
	f.Sentence = fmt.Sprintf("95%% of the rows lie within %s of the estimate. The %s offsets run from %s to %s.",
		scatter, r.countedName(), words.Signed(low, precision), words.Signed(high, precision))
	return f
}

func (r *Result) countedName() string {
	if r.Unlocked > 0 && r.Unlocked < r.Exchanges {
		return "locked"
	}
	return "logged"
}

// offsetRange returns the least and the greatest offset of the rows that enter the figures.
func (r *Result) offsetRange() (low, high estimator.Time) {
	low = r.Log().At(r.last).Forward()
	high = low
	rows := make([]estimator.Exchange, chunkRows)
	for from := 0; from <= r.last; from += chunkRows {
		rows = rows[:min(chunkRows, r.last+1-from)]
		r.Log().Read(from, rows)
		for i := range rows {
			if offset := rows[i].Forward(); offset.Compare(low) < 0 && r.counts(from+i) {
				low = offset
			} else if offset.Compare(high) > 0 && r.counts(from+i) {
				high = offset
			}
		}
	}
	return low, high
}

// steered tells whether a daemon was steering the local clock at the row that the figures are for.
func (r *Result) steered() bool {
	return r.Unlocked < r.Exchanges && slices.ContainsFunc(r.Notes, func(n estimator.Note) bool { return n.Code == string(note.ServoOffset) })
}

// counts tells whether a row enters the result's figures.
func (r *Result) counts(row int) bool {
	return r.Unlocked == 0 || r.Unlocked == r.Exchanges || !r.Log().Unlocked(row)
}

// MarshalJSON leaves out the fields that an offset log cannot show.
func (r Result) MarshalJSON() ([]byte, error) {
	type fields Result // without this method
	if !r.offsetsOnly() {
		return json.Marshal(fields(r))
	}
	// An outer field hides an inner one of the same name.
	type absent = *struct{}
	type event struct {
		Event
		Forward  absent `json:"forward,omitempty"`
		Backward absent `json:"backward,omitempty"`
	}
	type counts struct {
		EventCounts
		RouteChanges absent `json:"routeChanges,omitempty"`
	}
	events := make([]event, len(r.Events))
	for i := range events {
		events[i].Event = r.Events[i]
	}
	return json.Marshal(struct {
		fields
		Events         []event `json:"events"`
		EventCounts    counts  `json:"eventCounts"`
		Delay          absent  `json:"delay,omitempty"`
		ForwardFloor   absent  `json:"forwardFloor,omitempty"`
		BackwardFloor  absent  `json:"backwardFloor,omitempty"`
		AsymmetryBound absent  `json:"asymmetryBound,omitempty"`
		LeastRoundTrip absent  `json:"leastRoundTrip,omitempty"`
	}{fields: fields(r), Events: events, EventCounts: counts{EventCounts: r.EventCounts}})
}
