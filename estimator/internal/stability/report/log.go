package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability/grid"
	"github.com/clockfit/clockfit/estimator/internal/stability/packet"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// OfFit computes the stability of a log's own measurements. The fit supplies only the time axis,
// the steps, the bad stamps, the steady drift and the packets' delays.
func OfFit(ctx context.Context, f *fit.Fit, options Options) (*Report, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	r := &Report{Series: cmp.Or(options.Series, seriesRaw)}
	switch {
	case !f.Axis.Timed && options.Interval == 0:
		return nil, note.Errorf("the log has no usable times: set the {interval option} to the time between its rows")
	case r.Series == seriesSelected && f.Log.OffsetsOnly():
		return nil, note.Errorf("an offset log has no packets to select from: leave out the {series option}")
	}
	const readingShare = 0.4
	rows, err := readMeasurements(ctx, f, options, fit.Stage(options.Progress, 0, readingShare))
	if err != nil {
		return nil, err
	}
	r.countRows(rows)
	spacing := grid.MeasureSpacing(rows.times)
	switch {
	case len(rows.times) < leastSamples:
		return nil, tooFewSamples(len(rows.times), "row")
	case spacing.Interval == 0:
		return nil, errors.New("stability needs times that advance, but all rows in the range have the same")
	}
	r.From, r.To = rows.times[0], rows.times[len(rows.times)-1]
	if rows.forward != nil {
		r.FloorPackets = measureFloorPackets(rows, spacing.Mean)
	}

	g := grid.Grid{Interval: cmp.Or(options.Interval, spacing.Interval), Drift: rows.drift}
	g.Follow = spacing.Even && g.Interval > 0.95*spacing.Interval && g.Interval < 1.05*spacing.Interval
	if r.Series == seriesSelected {
		if g, err = r.selectPackets(rows, spacing, options.Window); err != nil {
			return nil, err
		}
	} else if !spacing.Even && options.Interval == 0 {
		r.Notes.Warn(note.UnevenTimes, "The rows are unevenly spaced, so one was taken for every %s. The {interval option} sets another spacing.", words.Span(g.Interval))
	}
	record := r.snap(rows, g, options)
	if r.Counts.Samples < leastSamples {
		return nil, fmt.Errorf("stability needs at least %d samples, but an interval of %s leaves only %d", leastSamples, words.Span(g.Interval), r.Counts.Samples)
	}
	if f.Method != "auto" { // no other method is sure to have looked for steps
		record.cut = r.cutAtSteps(record.cut, options)
	}
	if err := r.measure(ctx, record, options, fit.Stage(options.Progress, readingShare, 1)); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Report) countRows(rows *measurements) {
	r.Counts.Rows, r.Counts.Unlocked, r.Counts.BadStamps = len(rows.times)+rows.unlocked+rows.badStamps, rows.unlocked, rows.badStamps
	if rows.allUnlocked {
		r.Notes.Warn(note.StabilityUnlocked, "The daemon was unlocked in all of these rows, so they show a clock that was not being steered.")
	}
	if rows.unlocked > 0 {
		r.Notes.Add(note.StabilityUnlocked, "The statistics leave out %s.", words.Count(rows.unlocked, "unlocked row"))
	}
	if rows.outliers > 0 {
		r.Notes.Add(note.StabilityOutliers, "The statistics keep the %s that the fit left out, since a spike may be real.", words.Count(rows.outliers, "outlier"))
	}
	if rows.badStamps > 0 {
		r.Notes.Add(note.StabilityBadStamps, "The statistics leave out %s with a bad stamp.", words.Count(rows.badStamps, "exchange"))
	}
}

// selectPackets replaces the rows by one for each window, and returns the grid that those lie on.
func (r *Report) selectPackets(rows *measurements, spacing grid.Spacing, window float64) (grid.Grid, error) {
	const usualExchanges = 16 // in a window, unless the log would then have fewer windows than that
	if window == 0 {
		window = spacing.Interval * float64(max(2, min(usualExchanges, len(rows.times)/usualExchanges)))
	}
	if window < 1.5*spacing.Mean {
		return grid.Grid{}, note.Errorf("the {window option} must span two exchanges, which takes %s", words.Span(2*spacing.Mean))
	}
	rows.keepSelected(packet.Selector{Start: r.From - spacing.Mean/2, Window: window, Least: int(min(window/spacing.Mean/2+0.5, 1e9)), Drift: rows.drift})
	if len(rows.times) < leastSamples {
		return grid.Grid{}, tooFewSamples(len(rows.times), "window")
	}
	return grid.Grid{Interval: window}, nil
}

// snap puts the rows on the grid, with and without their steps.
func (r *Report) snap(rows *measurements, g grid.Grid, o Options) (record phaseRecord) {
	var tally grid.Tally
	steps := rows.stepTimes()
	isCut := len(steps) > 0 && !o.KeepSteps
	if isCut {
		record.cut, tally = g.Snap(rows.stretches())
		r.noteSteps(steps)
	}
	record.base = rows.join()
	if !isCut {
		record.whole, tally = g.Snap(rows.stretches())
		record.cut = record.whole
	} else if o.Mask+o.MaskText != "" {
		record.whole, _ = g.Snap(rows.stretches())
	}
	r.TimeError = measureTimeError(rows.offsets, record.base, func(i int) float64 { return rows.times[i] })
	r.Counts.Samples, r.Counts.Crowded, r.Counts.Missing, r.Counts.Gaps = tally.Used, tally.Crowded, tally.Missing, tally.Gaps
	if tally.Crowded > 0 {
		r.Notes.Add(note.StabilityCrowded, "The curves leave out %s, since they take only one for every %s.", words.Count(tally.Crowded, "row"), words.Span(g.Interval))
	}
	if tally.Shift > g.Interval/10 {
		r.Notes.Add(note.StabilitySnapped, "The times were moved by up to %s, to make them even.", words.Seconds(tally.Shift))
	}
	return record
}
