package main

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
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

// scoring tells what counts as error.
type scoring struct {
	warmUp   float64 // the share of the first rows that is left out, of those whose truth is known
	lessMean bool    // each log's mean error is taken out
}

// score is how one method did on the logs of one kind.
type score struct {
	errors                  []float64 // the RMS of each log
	coverages, margins      []float64 // of each log, if there is an interval: the share of rows that it held, and its median half-width
	events, found, invented int
	window                  int // the rows in a window rule's window
}

func (s score) rms() float64      { return rms(s.errors) }
func (s score) hasInterval() bool { return len(s.coverages) > 0 }

func rms(values []float64) float64 {
	return math.Sqrt(floats.Dot(values, values) / float64(len(values)))
}

func byError(a, b score) int { return cmp.Compare(a.rms(), b.rms()) }

func (m method) measure(ctx context.Context, trials []trial, how scoring) (s score, err error) {
	if m.reference != nil {
		return m.reference(trials, how), nil
	}
	for _, t := range trials {
		result, err := analysis.Analyze(ctx, &logfile.File{Sources: t.sources}, m.options)
		if err != nil {
			return s, err
		}
		rows := result.Exchanges
		series := map[analysis.Column][]float64{analysis.ColumnOffset: make([]float64, rows), analysis.ColumnTruth: make([]float64, rows)}
		if result.Interval != nil {
			series[analysis.ColumnMargin] = make([]float64, rows)
		}
		if err := result.ReadSeries(0, series); err != nil {
			return s, err
		}
		s.addLog(series[analysis.ColumnOffset], series[analysis.ColumnTruth], series[analysis.ColumnMargin], how)
		s.addEvents(t, result)
	}
	return s, nil
}

// addLog scores one log's estimates. The truth is NaN where it is unknown, and margins may be nil.
func (s *score) addLog(offsets, truth, margins []float64, how scoring) {
	scored := func(values []float64) []float64 {
		known := make([]float64, 0, len(values))
		for i, value := range values {
			if !math.IsNaN(truth[i]) {
				known = append(known, value)
			}
		}
		return known[int(how.warmUp*float64(len(known))):]
	}
	misses := scored(floats.SubTo(make([]float64, len(truth)), offsets, truth))
	if how.lessMean {
		floats.AddConst(-stat.Mean(misses, nil), misses)
	}
	s.errors = append(s.errors, rms(misses))
	if margins = scored(margins); len(margins) > 0 {
		held := 0
		for i, miss := range misses {
			held += numeric.OneIf(math.Abs(miss) <= margins[i])
		}
		s.coverages, s.margins = append(s.coverages, float64(held)/float64(len(misses))), append(s.margins, numeric.Median(margins))
	}
}

func (s *score) addEvents(t trial, result *analysis.Result) {
	counts := result.EventCounts
	s.events += len(t.events)
	s.found += matches(t.events, result.Events)
	s.invented += counts.ClockSteps + counts.RouteChanges + counts.BadStamps - matches(slices.Concat(t.events, t.jumps), result.Events)
}

// matches counts the true events that have a reported one of their own, of the same kind and nearby.
func matches(truth []estimator.Event, reported []analysis.Event) (found int) {
	reported = slices.Clone(reported)
	for _, event := range truth {
		slack := 10 // rows; a long delay can hide where a change began
		if event.Kind == estimator.BadStamp {
			slack = 0
		}
		i := slices.IndexFunc(reported, func(e analysis.Event) bool {
			return e.Kind == event.Kind && max(e.Row-event.Row, event.Row-e.Row) <= slack
		})
		if i >= 0 {
			found, reported = found+1, slices.Delete(reported, i, i+1)
		}
	}
	return found
}
