package analysis

import (
	"context"
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// fitLive hands the log to a tracker one exchange at a time, and keeps what it said after each.
func (r *Result) fitLive(ctx context.Context, options Options) error {
	tracker := estimator.NewTracker(estimator.TrackerOptions{Asymmetry: estimator.Seconds(options.Asymmetry)})
	t := &liveTrack{log: r.Log(), rows: make([]liveRow, r.Exchanges)}
	verdicts := map[estimator.Verdict]int{}
	r.reports = []estimator.Event{}
	for row := range t.rows {
		if row%chunkRows == 0 {
			if err := r.report(ctx, options.Progress, row); err != nil {
				return err
			}
		}
		e := r.Log().At(row)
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
			r.events = append(r.events, event)
			event.Row = row
			r.reports = append(r.reports, event)
		}
	}
	sort.SliceStable(r.events, func(a, b int) bool { return r.events[a].Row < r.events[b].Row })
	t.cut(r.events)
	r.LeastRoundTrip = r.leastSoundTrip()
	r.AsymmetryBound = r.LeastRoundTrip / 2
	r.noteVerdicts(verdicts)
	forward, backward := tracker.Laws()
	r.adopt(t, forward, backward)
	return nil
}

// leastSoundTrip returns the least round trip of the exchanges that are not wrongly stamped, or 0 if all are.
func (r *Result) leastSoundTrip() float64 {
	least, events := math.Inf(1), r.events
	for row := range r.Exchanges {
		sound := true
		for ; len(events) > 0 && events[0].Row == row; events = events[1:] {
			sound = sound && events[0].Kind != estimator.BadStamp
		}
		if sound {
			least = min(least, r.Log().At(row).RoundTrip().Seconds())
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return max(0, least)
}

func (r *Result) noteVerdicts(verdicts map[estimator.Verdict]int) {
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
		r.notes().Add(note.LiveRefused, "The tracker left out %s. Their rows show its estimate from the others.", words.List(parts))
	}
	const usualShare = 0.1 // of the replies are overtaken at most
	if late := verdicts[estimator.Late] + verdicts[estimator.Stale]; float64(late) > usualShare*float64(r.Exchanges) {
		r.notes().Warn(note.LiveOutOfOrder, "The log is out of order at %s. The live method takes it as it comes, whereas auto sorts it first.", words.Count(late, "exchange"))
	}
}
