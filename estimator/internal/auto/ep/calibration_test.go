package ep

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// autoregressive returns scores of variance 1, whose correlation time is (1 + kept)/(1 - kept).
func autoregressive(random *rand.Rand, kept float64) func() float64 {
	x := random.NormFloat64()
	return func() float64 {
		x = kept*x + math.Sqrt(1-kept*kept)*random.NormFloat64()
		return x
	}
}

func TestShareIsTheInverseOfTheCorrelationTime(t *testing.T) {
	const rows, exact, rough = 1 << 17, 1.05, 1.5
	// Each score is white noise, plus a slow part of its own, plus a slow part that the directions share.
	for name, c := range map[string]struct {
		kept, white  float64
		own, shared  [2]float64
		time, factor [2]float64
	}{
		"independent":       {0, 1, [2]float64{}, [2]float64{}, [2]float64{1, 1}, [2]float64{exact, exact}},
		"autoregressive":    {0.8, 0, [2]float64{1, 1}, [2]float64{}, [2]float64{9, 9}, [2]float64{rough, rough}},
		"slow forward":      {0.99, 1, [2]float64{1, 0}, [2]float64{}, [2]float64{100, 1}, [2]float64{rough, exact}},
		"slow backward":     {0.99, 1, [2]float64{0, 1}, [2]float64{}, [2]float64{1, 100}, [2]float64{exact, rough}},
		"queues both ways":  {0.9, 1, [2]float64{}, [2]float64{1, 1}, [2]float64{10, 10}, [2]float64{rough, rough}},
		"a wandering clock": {0.9, 1, [2]float64{}, [2]float64{1, -1}, [2]float64{1, 1}, [2]float64{rough, rough}},
	} {
		t.Run(name, func(t *testing.T) {
			random := stagetest.Random(1)
			own, shared := [2]func() float64{autoregressive(random, c.kept), autoregressive(random, c.kept)}, autoregressive(random, c.kept)
			var b batchMeans
			for range rows {
				both := shared()
				score := func(d int) float64 { return c.white*random.NormFloat64() + c.own[d]*own[d]() + c.shared[d]*both }
				b.add(score(0), score(1))
			}
			for d, time := range c.time {
				stagetest.Within(t, "the correlation time", 1/b.share(d), time, c.factor[d])
			}
		})
	}
}

func TestOppositeNoiseCountsOnce(t *testing.T) {
	const rows, tolerance = 4000, 0.03
	for _, c := range []struct{ correlation, share float64 }{{0, 1}, {0.9, 1}, {-0.5, 1 / 1.5}, {-1, 0.5}} {
		random, a := stagetest.Random(2), audit{}
		for range rows {
			x := random.NormFloat64()
			y := c.correlation*x + math.Sqrt(1-c.correlation*c.correlation)*random.NormFloat64()
			a.addScores([]delay.Query{{Slope: x}}, []delay.Query{{Slope: y}})
		}
		for _, share := range a.calibration().share {
			stagetest.Close(t, "the share", share, c.share, tolerance)
		}
	}
}

func TestCalibrationMakesUpForDroppedPrecisions(t *testing.T) {
	for _, c := range []struct{ precision, kept, want float64 }{{6, 8, 0.75}, {9, 8, 1}, {-1, 8, tuning.LeastPrecisionShare}, {0, 0, 1}} {
		a := audit{precision: [2]float64{1, c.precision}, kept: [2]float64{1, c.kept}}
		if got := a.calibration(); got.precision != [2]float64{1, c.want} || got.share != uncalibrated.share {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestWideningVanishesOnlyWithMuchOfEverything(t *testing.T) {
	const many, tolerance = 1e6, 1e-3
	for name, c := range map[string]struct {
		freedom, leverage float64
		rows              int
		want              float64
	}{
		"much of everything": {many, 0, many, 1},
		"a stiff curve":      {10, 0, many, 1 + tuning.WideningForRates/10},
		"less than a line":   {0.1, 0, many, 1 + tuning.WideningForRates/2},
		"a sharp floor":      {many, 0.5, many, 1 + tuning.WideningForTails/2},
		"few rows":           {many, 0, tuning.WideningForLaws, 2},
	} {
		a := audit{leverage: c.freedom, leverageSquares: c.freedom * c.leverage}
		stagetest.Close(t, name, a.calibration().widening(c.rows), c.want, tolerance)
	}
}
