package analysis

import (
	"cmp"
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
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

func newChart(f *fit.Fit) Chart {
	c := Chart{
		Base: f.Base.Seconds(), BaseNs: nanoseconds(f.Base), StartNs: nanoseconds(fit.UnixTime(f.Source.Epoch, f.Log.At(0).Middle())),
		DriftIntercept: f.Drift.Intercept, DriftSlope: f.Drift.Slope, DriftText: f.DriftText(),
	}
	if f.Base != (estimator.Time{}) {
		c.BaseText = words.Signed(f.Base, 0)
	}
	c.Axis, c.AxisLabel = describeAxis(f)
	return c
}

func describeAxis(f *fit.Fit) (axis, label string) {
	switch epoch := f.Source.Epoch; {
	case !f.Axis.Timed && f.Log.OffsetsOnly():
		return axisExchange, "Rows since the first"
	case !f.Axis.Timed:
		return axisExchange, "Exchanges since the first"
	case epoch == logfile.EpochUnix || epoch == logfile.EpochNTP:
		axis = axisDate
	case epoch == logfile.EpochTimeOfDay:
		axis = axisTimeOfDay
	default:
		axis = axisElapsed
	}
	label = "Time since " + cmp.Or(startText(f), "the first "+f.RowName())
	byClock := f.Log.At(f.Log.Len() - 1).Middle().Sub(f.Log.At(0).Middle()).Seconds()
	if len(f.Steps) > 0 && math.Abs(byClock-f.Axis.Duration) > 1 {
		label += ", less the clock's leaps"
	}
	return axis, label
}

func startText(f *fit.Fit) string { return fit.ClockText(f.Source.Epoch, f.Log.At(0).Middle()) }
