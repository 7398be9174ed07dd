package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

const histogramSamples = 10_000

func countDelays(f *fit.Fit) Delays {
	if f.Log.OffsetsOnly() || f.Method == "raw" {
		return Delays{}
	}
	rows := numeric.Spread(f.Log.Len(), histogramSamples)
	forward, backward := make([]float64, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		there, back := f.Excess(row)
		forward[i], backward[i] = numeric.Finite(there), numeric.Finite(back)
	}
	return Delays{newHistogram(forward, f.Laws[0]), newHistogram(backward, f.Laws[1])}
}

func newHistogram(excesses numeric.Sorted, fitted track.Law) *Histogram {
	slices.Sort(excesses)
	h := &Histogram{Edges: binEdges(excesses), Samples: len(excesses), Median: excesses.Nearest(0.5), P95: excesses.Nearest(0.95)}
	h.Text = describeDelays(h.Median, h.P95)
	if fitted == nil {
		fitted = track.Exponential(math.Ln2 / max(h.Median, 1e-15))
	}
	h.Below, _ = slices.BinarySearch(excesses, h.Edges[0])
	counted := h.Below
	for i, edge := range h.Edges[1:] {
		below, _ := slices.BinarySearch(excesses, edge)
		h.Counts, counted = append(h.Counts, below-counted), below
		h.Expected = append(h.Expected, numeric.Finite(float64(h.Samples)*(fitted.CDF(edge)-fitted.CDF(h.Edges[i]))))
	}
	h.Above = h.Samples - counted
	return h
}

func describeDelays(median, p95 float64) string {
	switch {
	case p95 <= 0:
		return "Nearly all of the delays lie on the floor."
	case median <= 0:
		return fmt.Sprintf("Half of the delays lie on the floor, and 95%% within %s of it.", words.Seconds(p95))
	}
	return fmt.Sprintf("Half of the delays are within %s of the floor, and 95%% within %s.", words.Seconds(median), words.Seconds(p95))
}

// binEdges covers the bulk of a sample with bins of a round width, and lets a long tail run over.
func binEdges(s numeric.Sorted) []float64 {
	bulk := s.Nearest(0.75) - s.Nearest(0.1)
	low, high := min(0, s.Nearest(0.002)), s.Nearest(0.998)
	if bulk > 0 {
		low, high = max(low, min(0, s.Nearest(0.1)-2*bulk)), min(high, s.Nearest(0.75)+6*bulk)
	}
	bins := min(60, max(6, 1.5*math.Sqrt(float64(len(s)))))
	rough := max((high-low)/bins, 1e-15)
	width := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 1.5, 2, 2.5, 4, 5, 7.5, 10} {
		if factor*width >= rough {
			width *= factor
			break
		}
	}
	first := math.Floor(low / width)
	edges := []float64{first * width}
	for len(edges) < 2 || edges[len(edges)-1] <= high && len(edges) < 100 {
		edges = append(edges, (first+float64(len(edges)))*width)
	}
	return edges
}
