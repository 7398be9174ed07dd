package fit

import (
	"time"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Axis gives each row a time since the first that never decreases. If the log has no usable times, that is the row's index.
type Axis struct {
	timeline
	Timed    bool
	Duration float64 // from the first row to the last; 0 unless timed
}

func (f *Fit) setAxis() {
	rows, hasTimes := f.Log.Len(), f.Source.Epoch != logfile.EpochNone
	line, ordered := newTimeline(rows, f.Elapsed)
	if hasTimes && ordered && (line.span() != 0 || rows == 1) {
		f.Axis = Axis{line, true, line.span()}
		return
	}
	f.Axis.timeline, _ = newTimeline(rows, func(row int) float64 { return float64(row) })
	if hasTimes && !ordered {
		f.Notes.Add(note.TimeRunsBackwards, "The local time runs backwards in places, so the charts count %ss instead.", f.RowName())
	}
}

// Place replaces the elapsed times of a chunk by those on the axis.
func (a *Axis) Place(c *track.Chunk) {
	for i := 0; i < len(c.Times) && !a.Timed; i++ {
		c.Times[i] = float64(c.From + i)
	}
	a.order(c.From, c.Times)
}

// UnixTime moves an NTP time to the Unix epoch, and leaves any other reading alone.
func UnixTime(epoch logfile.Epoch, reading estimator.Time) estimator.Time {
	if epoch == logfile.EpochNTP {
		return reading.Sub(estimator.Seconds(stamp.NTPToUnix))
	}
	return reading
}

// ClockText writes a reading as a date or a time of day, or returns "" if it is neither.
func ClockText(epoch logfile.Epoch, reading estimator.Time) string {
	ns, _ := UnixTime(epoch, reading).Parts()
	switch moment := time.Unix(0, ns).UTC(); epoch {
	case logfile.EpochUnix, logfile.EpochNTP:
		return moment.Format(time.DateTime) + " UTC"
	case logfile.EpochTimeOfDay:
		return moment.Format(time.TimeOnly)
	}
	return ""
}
