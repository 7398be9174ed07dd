package fit

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// setBase picks a round base near the last offset, if that is large against the offset's changes.
func (f *Fit) setBase() {
	last := f.Row(f.Last).Offset
	var distances []float64
	for _, row := range numeric.Spread(f.Log.Len(), 101) {
		distances = append(distances, math.Abs(f.Log.At(row).RawOffset().Sub(last).Seconds()))
	}
	// A low quantile keeps the detail of the log's end when a huge step lies before it.
	change := max(numeric.SortedCopy(distances).Nearest(0.2), 1e-12)
	if size := math.Abs(last.Seconds()); size > 1000*change || size > 1e5 {
		step := int64(math.Pow10(min(9, max(0, int(math.Ceil(math.Log10(change)))+10))))
		ns, _ := last.Parts()
		f.Base = estimator.Nanoseconds(ns - ns%step)
	}
}

// trackDrift fits a line to the estimates, each moved by the steps that come after it.
func (f *Fit) trackDrift() numeric.Line {
	rows := f.Sample(256)
	times, levels := make([]float64, len(rows)), make([]float64, len(rows))
	origin, next := f.Base, len(f.Steps)-1
	for i, row := range slices.Backward(rows) {
		for ; next >= 0 && f.Steps[next].Row > row; next-- {
			origin = origin.Sub(f.Steps[next].Size)
		}
		times[i], levels[i] = f.Axis.At(row), f.Row(row).Offset.Sub(origin).Seconds()
	}
	return numeric.FitLine(times, levels, slices.Repeat([]float64{1}, len(rows)))
}

func (f *Fit) setDrift(drift numeric.Line) {
	f.Drift = numeric.Line{Intercept: numeric.Finite(drift.Intercept), Slope: numeric.Finite(drift.Slope)}
}

// DriftText writes the slope of the drift.
func (f *Fit) DriftText() string {
	if !f.Axis.Timed {
		return words.Seconds(f.Drift.Slope) + " per " + f.RowName()
	}
	rate, _ := words.Skew(f.Drift.Slope, 0)
	return rate
}
