package series_test

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestRow(t *testing.T) {
	r := series.Row{Time: 10, Delay: [2]float64{5, 1}, Span: 8, Congested: [2]bool{series.Backward: true}}
	got := []float64{r.RoundTrip(), r.RawOffset(), r.Middle(), r.Lag(series.Forward), r.Lag(series.Backward)}
	if want := []float64{6, 2, 14, 0, 8}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !r.Usable(series.Forward) || r.Usable(series.Backward) {
		t.Error("congestion must spoil just its own direction")
	}
	if r.Bad = true; r.Usable(series.Forward) {
		t.Error("a bad row is usable")
	}
}

func TestSampleLeavesOutBadAndUnwantedRows(t *testing.T) {
	s := stagetest.Series(5, stagetest.Still, stagetest.Gaussian(1), 1)
	s.Rows[1].Bad = true
	got := s.Sample(func(row int, r *series.Row) (float64, bool) { return r.Time, row != 3 })
	if slices.Sort(got); !slices.Equal(got, []float64{0, 2, 4}) || s.GoodRows() != 4 {
		t.Errorf("sampled %v of %d good rows", got, s.GoodRows())
	}
}

func TestSlackBoundsTheRawOffsetDespiteWrongStamps(t *testing.T) {
	const floor, wait, floorTolerance, wrongEvery = 5, 1, 0.2, 50
	s := stagetest.Series(2000, stagetest.Jump(0, smoother.RawState(0, floor)), stagetest.Exponential(wait), 1)
	for i := 0; i < len(s.Rows); i += wrongEvery {
		s.Rows[i].Delay[series.Forward] -= 100
	}
	slack := s.Slack()
	stagetest.Close(t, "the floor", slack.Floor, 2*floor, floorTolerance)
	const firstDecile = 0.53 // of the sum of two waits
	stagetest.Close(t, "the spread", slack.Spread, firstDecile/2, floorTolerance/2)
	for i := range s.Rows {
		if r := &s.Rows[i]; i%wrongEvery != 0 && math.Abs(r.RawOffset()) > slack.Of(r)+slack.Spread {
			t.Errorf("row %d is out by %g, with a slack of %g", i, r.RawOffset(), slack.Of(r))
		}
	}
}
