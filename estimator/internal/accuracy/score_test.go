package main

import (
	"math"
	"testing"
)

func TestScoringByHand(t *testing.T) {
	offsets := []float64{17, 99, 9, 11, 11}
	truth := []float64{10, math.NaN(), 8, 10, 12} // so the known errors are 7, 1, 1 and -1
	margins := []float64{4, 99, 0.5, 1, 2}
	for _, c := range []struct {
		how       scoring
		rms, held float64
	}{
		{scoring{}, math.Sqrt(13), 0.5},
		{scoring{warmUp: 0.25}, 1, 2.0 / 3},
		{scoring{lessMean: true}, 3, 0.25}, // 5, -1, -1 and -3
	} {
		var s score
		if s.addLog(offsets, truth, margins, c.how); !near(s.rms(), c.rms) || !near(s.coverage(), c.held) {
			t.Errorf("%+v: got %v and %v, want %v and %v", c.how, s.rms(), s.coverage(), c.rms, c.held)
		}
	}
}

func TestLogsCountAlikeWhateverTheirLength(t *testing.T) {
	var s score
	s.addLog([]float64{1}, []float64{0}, []float64{28}, scoring{})
	s.addLog([]float64{7, -7, 7}, []float64{0, 0, 0}, []float64{1, 4, 9}, scoring{})
	// The width is √(28 × 4) over √(1 × 7).
	if !near(s.rms(), 5) || !near(s.coverage(), 2.0/3) || !near(s.width(), 4) || s.missed() != 1 {
		t.Errorf("got %v, %v, %v and %v", s.rms(), s.coverage(), s.width(), s.missed())
	}
}
