package auto

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

func TestTheLawsIncludeCongestion(t *testing.T) {
	s, random := newSeries(1000), rand.New(rand.NewPCG(2, 0))
	for i := 300; i < 700; i++ {
		s.Rows[i].Delay[series.Forward] += 3000 * us * random.ExpFloat64()
	}
	if calm := fitted(t, s, tuning.MostRounds).Laws[series.Forward].CDF(200 * us); math.Abs(calm-0.62) > 0.05 {
		t.Errorf("%.2f of the delays are said to wait for less than 200 µs, want 0.62", calm)
	}
}

func TestTheLawsLeaveOutASwing(t *testing.T) {
	s := newSeries(1000)
	for i := range s.Rows {
		s.Rows[i].Delay[series.Forward] += 500 * us * (1 - math.Cos(float64(i)/50))
	}
	law := fitted(t, s, tuning.MostRounds).Laws[series.Forward]
	if spread := law.Quantile(0.75) - law.Quantile(0.25); spread < 15*us || spread > 35*us {
		t.Errorf("the quartiles lie %.3g s apart, want about 22 µs", spread)
	}
}

// The offset can move either way until one direction's least delay is used up.
func TestTheWorstCaseIsTheLongerLeastDelay(t *testing.T) {
	for _, offset := range []float64{-60 * us, 60 * us} {
		curve := smoother.NewCurve([]smoother.Point{{State: smoother.RawState(offset, 140*us)}}, smoother.Model{})
		r := newResult(newSeries(300), curve, nil, Refined)
		if r.boundDelays(); math.Abs(r.AsymmetryBound-260*us) > us {
			t.Errorf("at an offset of %g s the bound is %g s, want 260 µs", offset, r.AsymmetryBound)
		}
	}
}
