package analysis

import (
	"context"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// BareStability computes the stability of a bare column, whose first reading is at time 0.
func BareStability(ctx context.Context, column *logfile.BareColumn, options StabilityOptions) (*Stability, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	switch {
	case options.Series == seriesSelected:
		return nil, note.Errorf("a bare column has no packets to select from: leave out the {series option}")
	case options.Interval != 0 && options.Interval != column.Interval:
		return nil, note.Errorf("the interval of a bare column is set when it is read: leave out the {interval option} here")
	}
	s := newStability(column.Input)
	s.Notes = append(s.Notes, column.Notes...)
	values := s.takeReadings(column, options)
	if s.Counts.Samples < leastSamples {
		return nil, tooFewSamples(s.Counts.Samples, "reading")
	}
	record := phaseRecord{base: column.Base.Seconds()}
	if column.Input == "frequency" {
		record.whole = stability.FromFrequency(values, s.From, column.Interval)
		s.To += column.Interval
	} else {
		record.whole = stability.Series{Interval: column.Interval, Runs: []stability.Run{{Start: s.From, Phase: values}}}
		s.TimeError = measureTimeError(values, record.base, func(i int) float64 { return s.From + float64(i)*column.Interval })
	}
	record.cut = s.cutAtSteps(record.whole, options)
	if err := s.measure(ctx, record, options, options.Progress); err != nil {
		return nil, err
	}
	return s, nil
}

// takeReadings returns the readings in the range, from the first that is not missing to the last.
func (s *Stability) takeReadings(column *logfile.BareColumn, o StabilityOptions) []float64 {
	from, to := o.span()
	first, last := 0, -1
	for i, value := range column.Values {
		if time := float64(i) * column.Interval; time < from || time > to {
			continue
		}
		if s.Counts.Rows++; math.IsNaN(value) {
			continue
		}
		if last < 0 {
			first = i
		} else if i > last+1 {
			s.Counts.Gaps, s.Counts.Missing = s.Counts.Gaps+1, s.Counts.Missing+i-last-1
		}
		last = i
		s.Counts.Samples++
	}
	s.From, s.To = float64(first)*column.Interval, float64(last)*column.Interval
	return column.Values[first : last+1]
}

// cutAtSteps is for a series that no fit has searched for steps.
func (s *Stability) cutAtSteps(series stability.Series, o StabilityOptions) stability.Series {
	if o.KeepSteps {
		return series
	}
	cut, times := series.CutAtSteps()
	s.noteSteps(times)
	return cut
}
