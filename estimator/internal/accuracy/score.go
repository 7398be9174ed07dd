package main

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// scoring tells what counts as error.
type scoring struct {
	warmUp   float64 // the share of the first rows that is left out, of those whose truth is known
	lessMean bool    // each log's mean error is taken out
}

// score is how one method did on the logs of one kind.
type score struct {
	errors             []float64 // the RMS of each log
	coverages, margins []float64 // of each log, if there is an interval: the share of rows that it held, and its median half-width
	events, outvoted   tally
}

func (s score) rms() float64      { return rms(s.errors) }
func (s score) coverage() float64 { return stat.Mean(s.coverages, nil) }
func (s score) margin() float64   { return stat.GeometricMean(s.margins, nil) }

// width is the margin over the error. Geometric means keep a few wild logs from deciding it.
func (s score) width() float64 { return s.margin() / stat.GeometricMean(s.errors, nil) }

// missed counts the logs whose interval missed on most rows.
func (s score) missed() int {
	return floats.Count(func(held float64) bool { return held < 0.5 }, s.coverages)
}

func rms(values []float64) float64 {
	return math.Sqrt(floats.Dot(values, values) / float64(len(values)))
}

func byError(a, b score) int { return cmp.Compare(a.rms(), b.rms()) }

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
