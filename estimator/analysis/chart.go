package analysis

import (
	"math"
	"slices"
	"time"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// The values of Chart.Axis.
const (
	axisDate      = "date"
	axisTimeOfDay = "time-of-day"
	axisElapsed   = "elapsed"
	axisExchange  = "exchange"
)

func (r *Result) timed() bool { return r.Chart.Axis != axisExchange }

func (r *Result) setAxis() {
	var ordered bool
	r.timeline, ordered = newTimeline(r.Exchanges, r.track.Elapsed)
	start := r.Log().At(0).Middle()
	r.Chart.StartNs, r.Summary.Start = nanoseconds(r.fromUnixEpoch(start)), r.clockText(start)
	r.Chart.Axis, r.Chart.AxisLabel = axisElapsed, "Time since the first "+r.rowName()
	switch epoch := r.source.Epoch; {
	case epoch == logfile.EpochNone || !ordered || r.timeline.span() == 0 && r.Exchanges > 1:
		r.Chart.Axis, r.Chart.AxisLabel = axisExchange, "Exchanges since the first"
		if r.offsetsOnly() {
			r.Chart.AxisLabel = "Rows since the first"
		}
		r.timeline, _ = newTimeline(r.Exchanges, func(row int) float64 { return float64(row) })
		if !ordered && epoch != logfile.EpochNone {
			r.notes().Add(note.TimeRunsBackwards, "The local time runs backwards in places, so the charts count %ss instead.", r.rowName())
		}
		return
	case epoch == logfile.EpochUnix || epoch == logfile.EpochNTP:
		r.Chart.Axis = axisDate
	case epoch == logfile.EpochTimeOfDay:
		r.Chart.Axis = axisTimeOfDay
	}
	if r.Summary.Start != "" {
		r.Chart.AxisLabel = "Time since " + r.Summary.Start
	}
	r.Duration = r.timeline.span()
	byClock := r.Log().At(r.Exchanges - 1).Middle().Sub(start).Seconds()
	if r.stepped() && math.Abs(byClock-r.Duration) > 1 {
		r.Chart.AxisLabel += ", less the clock's leaps"
	}
}

// fromUnixEpoch moves an NTP time to the Unix epoch, and leaves any other local reading alone.
func (r *Result) fromUnixEpoch(local estimator.Time) estimator.Time {
	if r.source.Epoch == logfile.EpochNTP {
		return local.Sub(estimator.Seconds(stamp.NTPToUnix))
	}
	return local
}

// clockText writes a local reading as a date or a time of day, or returns "" if it is neither.
func (r *Result) clockText(local estimator.Time) string {
	ns, _ := r.fromUnixEpoch(local).Parts()
	switch moment := time.Unix(0, ns).UTC(); r.source.Epoch {
	case logfile.EpochUnix, logfile.EpochNTP:
		return moment.Format(time.DateTime) + " UTC"
	case logfile.EpochTimeOfDay:
		return moment.Format(time.TimeOnly)
	}
	return ""
}

// setBase picks a round base near the last offset, if that is large against the offset's changes.
func (r *Result) setBase(last estimator.Time) {
	var distances []float64
	for _, row := range numeric.Spread(r.Exchanges, 101) {
		distances = append(distances, math.Abs(r.Log().At(row).RawOffset().Sub(last).Seconds()))
	}
	// A low quantile keeps the detail of the log's end when a huge step lies before it.
	change := max(numeric.SortedCopy(distances).Nearest(0.2), 1e-12)
	if size := math.Abs(last.Seconds()); size > 1000*change || size > 1e5 {
		step := int64(math.Pow10(min(9, max(0, int(math.Ceil(math.Log10(change)))+10))))
		ns, _ := last.Parts()
		r.base = estimator.Nanoseconds(ns - ns%step)
	}
	r.Chart.Base, r.Chart.BaseNs = r.base.Seconds(), nanoseconds(r.base)
	if r.base != (estimator.Time{}) {
		r.Chart.BaseText = words.Signed(r.base, 0)
	}
}

// trackDrift fits a line to the estimates, each moved by the steps that come after it.
func (r *Result) trackDrift() line {
	rows := r.countedRows(256)
	times, levels := make([]float64, len(rows)), make([]float64, len(rows))
	origin, next := r.base, len(r.events)-1
	for i, row := range slices.Backward(rows) {
		for ; next >= 0 && r.events[next].Row > row; next-- {
			if r.events[next].Kind == estimator.ClockStep {
				origin = origin.Sub(r.events[next].Size)
			}
		}
		times[i], levels[i] = r.timeline.at(row), r.track.Row(row).Offset.Sub(origin).Seconds()
	}
	return fitLine(times, levels, slices.Repeat([]float64{1}, len(rows)))
}

func (r *Result) setDrift(drift line) {
	r.Chart.DriftIntercept, r.Chart.DriftSlope = finite(drift.intercept), finite(drift.slope)
	r.Chart.DriftText = r.driftRate(r.Chart.DriftSlope)
}

// driftRate writes a slope of the offset against the chart's axis.
func (r *Result) driftRate(slope float64) string {
	if !r.timed() {
		return words.Seconds(slope) + " per " + r.rowName()
	}
	rate, _ := words.Skew(slope, 0)
	return rate
}
