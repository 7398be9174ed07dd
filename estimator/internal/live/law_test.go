package live

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestSiteMovesTheFloorAsBayesRuleDoes(t *testing.T) {
	l := newLaw(delay.Law{Jitter: 0.01, Parts: []delay.Part{{Kind: delay.Exponential, Weight: 1, Scale: 1}}})
	for _, c := range []struct{ excess, sd float64 }{{0, 0.1}, {0.2, 0.3}, {1, 0.3}, {2, 0.5}, {-8, 10}} {
		var total, mean, square float64
		for z := -6.0; z < 6; z += 0.005 {
			y := z * c.sd
			weight := 0.005 * math.Exp(l.LogDensity(c.excess-y, 0)-z*z/2) / math.Sqrt(2*math.Pi)
			total, mean, square = total+weight, mean+weight*y, square+weight*y*y
		}
		mean /= total
		sd := math.Sqrt(square/total - mean*mean)

		s := l.site(c.excess, c.sd*c.sd, new(congestion))
		variance := 1 / (1/(c.sd*c.sd) + s.precision)
		stagetest.Within(t, "the density", s.density, total, 1.1)
		stagetest.Close(t, "the floor's move", s.pull*variance, mean, c.sd/20)
		stagetest.Within(t, "the floor's deviation", math.Sqrt(variance), sd, 1.25)
	}
}

func TestCongestionComesWithLongWaitsAndGoesWithShortOnes(t *testing.T) {
	l, q := newLaw(delay.Rough(0.01, 1)), new(congestion)
	for _, wait := range []float64{30, 0.5} {
		for range 8 {
			l.site(wait, 0.01, q)
		}
		if q.chance > 0.5 != (wait > 1) {
			t.Errorf("after waits of %g, its chance is %g", wait, q.chance)
		}
	}
}
