package report

import (
	"context"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// OfColumn computes the stability of a bare column, whose first reading is at time 0.
func OfColumn(ctx context.Context, column *logfile.BareColumn, options Options) (*Report, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	switch {
	case options.Series == seriesSelected:
		return nil, note.Errorf("a bare column has no packets to select from: leave out the {series option}")
	case options.Interval != 0 && options.Interval != column.Interval:
		return nil, note.Errorf("the interval of a bare column is set when it is read: leave out the {interval option} here")
	}
	r := &Report{Series: column.Input, Notes: slices.Clone(column.Notes)}
	values := r.takeReadings(column, options)
	if r.Counts.Samples < leastSamples {
		return nil, tooFewSamples(r.Counts.Samples, "reading")
	}
	record := phaseRecord{base: column.Base.Seconds()}
	if column.Input == "frequency" {
		record.whole = stability.FromFrequency(values, r.From, column.Interval)
		r.To += column.Interval
	} else {
		record.whole = stability.Series{Interval: column.Interval, Runs: []stability.Run{{Start: r.From, Phase: values}}}
		r.TimeError = measureTimeError(values, record.base, func(i int) float64 { return r.From + float64(i)*column.Interval })
	}
	record.cut = r.cutAtSteps(record.whole, options)
	if err := r.measure(ctx, record, options, options.Progress); err != nil {
		return nil, err
	}
	return r, nil
}

// takeReadings returns the readings in the range, from the first that is not missing to the last.
func (r *Report) takeReadings(column *logfile.BareColumn, o Options) []float64 {
	from, to := o.span()
	first, last := 0, -1
	for i, value := range column.Values {
		if time := float64(i) * column.Interval; time < from || time > to {
			continue
		}
		if r.Counts.Rows++; math.IsNaN(value) {
			continue
		}
		if last < 0 {
			first = i
		} else if i > last+1 {
			r.Counts.Gaps, r.Counts.Missing = r.Counts.Gaps+1, r.Counts.Missing+i-last-1
		}
		last = i
		r.Counts.Samples++
	}
	r.From, r.To = float64(first)*column.Interval, float64(last)*column.Interval
	return column.Values[first : last+1]
}

// cutAtSteps is for a series that no fit has searched for steps.
func (r *Report) cutAtSteps(series stability.Series, o Options) stability.Series {
	if o.KeepSteps {
		return series
	}
	cut, times := series.CutAtSteps()
	r.noteSteps(times)
	return cut
}
