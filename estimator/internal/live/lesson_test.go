package live

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestEndsOfTheLawsAreSteadiedUnlessTheyHaveClearlyMoved(t *testing.T) {
	// The old ends are known three times as well.
	for end, want := range map[float64]float64{0.1: 0.1 / 4, 1000: 1000} {
		p := pathLaws{ends: [2]float64{end, 0}, variance: 3}
		p.steady(&pathLaws{variance: 1})
		stagetest.Within(t, "the end", p.ends[0], want, 1.01)
	}
}

func TestOnlyTheLatestResidualsAreKeptOrRetracted(t *testing.T) {
	const rows, retracted = lawRows + 2, 5 // across the seam of the ring
	var teacher teacher
	for row := range rows {
		r := residual{excess: float64(row), variance: 1}
		teacher.remember(&[2]residual{r, r}, new([2]law), new(level))
	}
	teacher.retract(retracted)
	for i := range lawRows {
		if r := teacher.residuals[1][i]; r.excess < rows-lawRows || math.IsInf(r.variance, 1) != (r.excess >= rows-retracted) {
			t.Fatalf("got %+v", r)
		}
	}
}
