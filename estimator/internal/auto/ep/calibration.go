package ep

import (
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// calibration scales the sites where taking them at face value would make the intervals too narrow.
type calibration struct {
	// precision makes up, in each direction, for the negative precisions that had to be dropped.
	precision [2]float64
	// share is how much of an independent observation a delay is worth.
	share [2]float64
	// freedom is the effective number of parameters in the curve.
	freedom float64
	// leverage is the usual share of an estimate that rests on a single delay. Where it is high,
	// as on a sharp floor, errors have longer tails than a Gaussian.
	leverage float64
}

var uncalibrated = calibration{precision: [2]float64{1, 1}, share: [2]float64{1, 1}}

// audit collects what the calibration is judged from, over one sweep. A score is the slope of a law's log density.
type audit struct {
	precision, kept           [2]float64
	leverage, leverageSquares float64

	scores  batchMeans
	product float64 // of the scores of the two directions
}

func (a *audit) addScores(forwards, backwards []delay.Query) {
	for i := range forwards {
		forward, backward := forwards[i].Slope, backwards[i].Slope
		a.product += forward * backward
		a.scores.add(forward, backward)
	}
}

func (a *audit) calibration() calibration {
	c := uncalibrated
	if a.leverage > 0 {
		c.freedom, c.leverage = a.leverage, a.leverageSquares/a.leverage
	}
	for d, kept := range a.kept {
		if kept > 0 {
			c.precision[d] = max(tuning.LeastPrecisionShare, min(1, a.precision[d]/kept))
		}
	}
	for d := range c.share {
		c.share[d] = a.scores.share(d)
		if squares := a.scores.squares[0] + a.scores.squares[1]; squares > 0 {
			// Noise in a clock's readings moves U and V oppositely, so the two tell the same thing.
			c.share[d] /= 1 + beyondChance(-2*a.product/squares, a.scores.rows)
		}
	}
	return c
}

// beyondChance shrinks a correlation to zero unless it stands out, by two standard deviations, among n values.
func beyondChance(correlation float64, n int) float64 {
	if correlation <= 0 {
		return 0
	}
	return max(0, correlation-4/(float64(n)*correlation))
}

func (c calibration) widening(rows int) float64 {
	return 1 + tuning.WideningForRates/max(2, c.freedom) + tuning.WideningForTails*c.leverage + tuning.WideningForLaws/float64(rows)
}
