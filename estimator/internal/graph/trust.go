package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
)

// trust scales the sites where taking them at face value would make the intervals too narrow.
type trust struct {
	// precision makes up, in each direction, for the negative precisions that had to be dropped.
	precision [2]float64
	// share is how much of an independent observation a delay is worth.
	share float64
	// freedom is the effective number of parameters in the curve.
	freedom float64
	// leverage is the usual share of an estimate that rests on a single delay. Where it is high,
	// as on a sharp floor, errors have longer tails than a Gaussian.
	leverage float64
}

var fullTrust = trust{precision: [2]float64{1, 1}, share: 1}

// audit collects what trust is judged from, over one sweep.
type audit struct {
	precision, kept           [2]float64
	leverage, leverageSquares float64

	rows             int
	squares, product float64 // of the slopes of the two directions
	// Slopes of the round trip, which no error in the offset can reach.
	run, runSquares, rowSquares float64
}

const runLength = 16

// add takes in the slopes at the delays of some rows.
func (a *audit) add(forwards, backwards []delay.Query) {
	for i := range forwards {
		forward, backward := forwards[i].Slope, backwards[i].Slope
		a.squares += forward*forward + backward*backward
		a.product += forward * backward
		both := forward + backward
		a.rowSquares += both * both
		a.run += both
		if a.rows++; uint(a.rows)%runLength == 0 {
			a.runSquares += a.run * a.run
			a.run = 0
		}
	}
}

func (a *audit) trust() trust {
	t := fullTrust
	if a.leverage > 0 {
		t.freedom, t.leverage = a.leverage, a.leverageSquares/a.leverage
	}
	for d, kept := range a.kept {
		if kept > 0 {
			t.precision[d] = max(0.3, min(1, a.precision[d]/kept))
		}
	}
	if a.squares > 0 {
		// Noise in a clock's readings moves U and V oppositely, so the two tell the same thing.
		t.share /= 1 + beyondChance(-2*a.product/a.squares, a.rows)
	}
	if a.rowSquares > 0 && a.rows >= 4*runLength {
		// Queues that last make neighbouring rows tell the same thing.
		t.share /= 1 + beyondChance(a.runSquares/a.rowSquares-1, a.rows/(2*runLength))
	}
	return t
}

// beyondChance shrinks a correlation to zero unless it stands out among n values.
func beyondChance(correlation float64, n int) float64 {
	if correlation <= 0 {
		return 0
	}
	return max(0, correlation-4/(float64(n)*correlation))
}

// discount turns a gain in Gaussian log likelihood, which grows with the square of a jump,
// into a real one, which on a sharp floor grows only in proportion.
func (t trust) discount(gain float64) float64 {
	return gain / (1 + 0.5*t.leverage*math.Sqrt(2*max(0, gain)))
}

// widening is the factor by which a variance must grow because the wander and the laws were
// learnt from the same rows, and because errors have long tails. The constants were set by
// simulation, so that intervals hold 95% of the time across laws and lengths.
func (t trust) widening(rows int) float64 {
	return 1 + 1.5/max(2, t.freedom) + 0.9*t.leverage + 32/float64(rows) + 500/float64(rows*rows)
}
