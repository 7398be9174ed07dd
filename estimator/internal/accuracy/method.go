package main

import (
	"context"
	"slices"

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// method is one of clockfit's, given by its options, or a reference to compare those with.
type method struct {
	name      string
	options   analysis.Options
	reference func(trials []trial, how scoring) score
}

func product(name string) method {
	return method{name: "`" + name + "`", options: analysis.Options{Method: name}}
}

func (m method) measure(ctx context.Context, k kind, trials []trial, how scoring) (s score, err error) {
	switch {
	case m.reference == nil:
		for i := 0; i < len(trials) && err == nil; i++ {
			err = s.addAnalysis(ctx, trials[i], m.options, how)
		}
	case k.varied:
		for alone := range slices.Chunk(trials, 1) {
			s.errors = append(s.errors, m.reference(alone, how).rms())
		}
	default:
		s = m.reference(trials, how)
	}
	return s, err
}

// addAnalysis scores the series itself, and not by Result.Errors, so that the product does not judge itself.
func (s *score) addAnalysis(ctx context.Context, t trial, options analysis.Options, how scoring) error {
	result, err := analysis.Analyze(ctx, &logfile.File{Sources: t.sources}, options)
	if err != nil {
		return err
	}
	rows := result.Exchanges
	series := map[analysis.Column][]float64{analysis.ColumnOffset: make([]float64, rows), analysis.ColumnTruth: make([]float64, rows)}
	if result.Interval != nil {
		series[analysis.ColumnMargin] = make([]float64, rows)
	}
	if err := result.ReadSeries(0, series); err != nil {
		return err
	}
	s.addLog(series[analysis.ColumnOffset], series[analysis.ColumnTruth], series[analysis.ColumnMargin], how)
	if options.Combine { // it renumbers the rows, so events cannot be matched
		s.outvoted.addOutvoted(t, result)
	} else {
		s.events.addEvents(t, result)
	}
	return nil
}
