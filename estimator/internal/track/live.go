package track

import (
	"context"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Live hands the log to a tracker one exchange at a time, and keeps what it said after each.
func Live(ctx context.Context, log *estimator.Log, options Options) (*Estimate, error) {
	tracker := estimator.NewTracker(estimator.TrackerOptions{Asymmetry: estimator.Seconds(options.Asymmetry)})
	t := &liveTrack{log: log, rows: make([]liveRow, log.Len())}
	found := &Estimate{Track: t, Log: log, HasIntervals: true}
	verdicts := map[estimator.Verdict]int{}
	for row := range t.rows {
		if row%chunkRows == 0 {
			options.Progress(float64(row) / float64(log.Len()))
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		e := log.At(row)
		verdict, events := tracker.Add(e)
		if verdict != estimator.Accepted {
			verdicts[verdict]++
		}
		point := tracker.AtLocal(e.Middle())
		if !tracker.Ready() {
			point = estimator.Point{Offset: e.RawOffset(), Margin: math.Abs(e.RoundTrip().Seconds()), SkewMargin: 1}
		}
		t.rows[row] = newLiveRow(point)
		if verdict == estimator.Impossible {
			events = append(events, t.badStampAt(row))
		}
		for _, event := range events {
			found.Events = append(found.Events, event)
			event.Row = row
			found.Flags = append(found.Flags, event)
		}
	}
	slices.SortStableFunc(found.Events, func(a, b estimator.Event) int { return a.Row - b.Row })
	found.Steps = found.Events.ClockSteps()
	t.cut(found.Steps)
	found.Laws[0], found.Laws[1] = tracker.Laws()
	found.LeastRoundTrip = leastSoundTrip(log, found.Events)
	found.AsymmetryBound, found.Notes = found.LeastRoundTrip/2, verdictNotes(verdicts, log.Len())
	return found, nil
}

// leastSoundTrip returns the least round trip of the exchanges that are not wrongly stamped, or 0 if all are.
func leastSoundTrip(log *estimator.Log, events Events) float64 {
	least := math.Inf(1)
	for row := range log.Len() {
		sound := true
		for ; len(events) > 0 && events[0].Row == row; events = events[1:] {
			sound = sound && events[0].Kind != estimator.BadStamp
		}
		if sound {
			least = min(least, log.At(row).RoundTrip().Seconds())
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return max(0, least)
}

func verdictNotes(verdicts map[estimator.Verdict]int, rows int) (notes note.List[estimator.Note]) {
	var parts []string
	for _, kind := range []struct {
		verdict estimator.Verdict
		name    string
	}{{estimator.Duplicate, "repeated"}, {estimator.Stale, "long outdated"}, {estimator.Impossible, "impossible"}} {
		if count := verdicts[kind.verdict]; count > 0 {
			parts = append(parts, words.Count(count, kind.name+" exchange"))
		}
	}
	if len(parts) > 0 {
		notes.Add(note.LiveRefused, "The tracker left out %s. Their rows show its estimate from the others.", words.List(parts))
	}
	const usualShare = 0.1 // of the replies are overtaken at most
	if late := verdicts[estimator.Late] + verdicts[estimator.Stale]; float64(late) > usualShare*float64(rows) {
		notes.Warn(note.LiveOutOfOrder, "The log is out of order at %s. The live method takes it as it comes, whereas auto sorts it first.", words.Count(late, "exchange"))
	}
	return notes
}
