package fit

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func fitted(t *testing.T, o simulate.Options, method string) *Fit {
	t.Helper()
	file := fittest.Simulated(t, o)
	f, err := Run(t.Context(), file, file.Sources[0], Options{Method: method, Options: track.Options{Progress: func(float64) {}}})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestTheDriftLeavesStepsOut(t *testing.T) {
	o := fittest.Plain(600)
	o.Offset, o.Skew, o.Changes = 1e6, 20, []simulate.Change{{Kind: simulate.RemoteStep, At: 0.3, Size: 5}}
	for _, method := range []string{"auto", "live", "raw"} {
		f := fitted(t, o, method)
		truth, _ := f.Log.Truth(f.Last)
		atEnd := f.Drift.Intercept + f.Drift.Slope*f.Axis.At(f.Last)
		if math.Abs(f.Drift.Slope-20e-6) > 0.1e-6 || math.Abs(atEnd-truth.Sub(f.Base).Seconds()) > 50e-6 || math.Abs(atEnd) > 1 {
			t.Errorf("%s: got %+v from a base of %v, which ends at %v", method, f.Drift, f.Base, truth)
		}
	}
}

func TestTheAxisCountsRowsWhereTheTimesAreOfNoUse(t *testing.T) {
	o := fittest.Plain(100)
	o.Interval = 2
	if f := fitted(t, o, "raw"); !f.Axis.Timed || math.Abs(f.Axis.Duration-198) > 0.01 || math.Abs(f.Axis.At(10)-20) > 0.01 {
		t.Errorf("got %+v", f.Axis)
	}
	o.Changes = []simulate.Change{{Kind: simulate.LocalStep, At: 0.5, Size: -50}}
	if f := fitted(t, o, "raw"); f.Axis.Timed || f.Axis.Duration != 0 || f.Axis.At(70) != 70 || !f.Notes.Has(note.TimeRunsBackwards) {
		t.Errorf("got %+v, with %v", f.Axis, f.Notes)
	}
}

func TestUnlockedRowsCountOnlyIfThereAreNoOthers(t *testing.T) {
	for pattern, want := range map[string][]int{"LLL": {0, 1, 2}, "ULLU": {1, 2}, "LUL": {0, 2}, "UU": {0, 1}} {
		log := new(estimator.Log)
		for row, state := range pattern {
			log.AppendSamples(estimator.Sample{Offset: estimator.Nanoseconds(int64(-row)), Unlocked: state == 'U'})
		}
		rows := countRows(log)
		low, high := rows.OffsetRange()
		last := want[len(want)-1]
		if !slices.Equal(rows.Sample(10), want) || rows.Last != last || low != estimator.Nanoseconds(int64(-last)) || high != estimator.Nanoseconds(int64(-want[0])) {
			t.Errorf("%s: got the rows %v up to %d, from %v to %v", pattern, rows.Sample(10), rows.Last, low, high)
		}
	}
}
