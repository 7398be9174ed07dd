package auto

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

func TestADelayIsWronglyStampedOnlyBelowTheLowestRoute(t *testing.T) {
	const detour, onShortRoute, belowIt = 500, 700, 800
	s := newSeries(1000)
	for i := detour; i < len(s.Rows); i++ {
		if i != onShortRoute {
			s.Rows[i].Delay[series.Forward] += 1000 * us
		}
	}
	s.Rows[belowIt].Delay[series.Forward] = 50 * us
	fitted(t, s, tuning.MostRounds)
	var bad []int
	for i, r := range s.Rows {
		if r.Bad {
			bad = append(bad, i)
		}
	}
	if !slices.Equal(bad, []int{belowIt}) {
		t.Errorf("rows %v are bad, want only %d", bad, belowIt)
	}
}
