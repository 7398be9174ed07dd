package live

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestLowsKeepTheShortestDelaysAndDiscountAStray(t *testing.T) {
	var l lows
	delays := []float64{-100}
	for _, i := range stagetest.Random(1).Perm(100) {
		delays = append(delays, float64(i))
	}
	for _, delay := range delays {
		l.add(delay)
	}
	slices.Sort(delays)
	if edge, _ := l.edge(); !slices.Equal(l.delays[:], delays[:keptLows]) || edge < 0 || edge > keptLows/2 {
		t.Errorf("got %v, with the edge at %g", l.delays, edge)
	}
	l.dropBelow(-1)
	l.dropBelow(-1)
	if got := l.delays[:l.count]; !slices.Equal(got, delays[1:keptLows]) {
		t.Errorf("without the stray, got %v", got)
	}
}
