package ep

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// batchMeans estimates how much of an independent observation a delay is worth, from the sums
// of its scores over batches of rows. The batches come in a ladder of lengths, so that waits
// may be alike over any time.
type batchMeans struct {
	rows    int
	squares [2]float64 // of single scores
	rungs   [12]rung   // each holds batches four times as long as the one before
}

type rung struct {
	sum, squares [2]float64
	product      float64
	batches      int
}

const rungRatio = 4

func (b *batchMeans) add(forward, backward float64) {
	b.squares[0], b.squares[1] = b.squares[0]+forward*forward, b.squares[1]+backward*backward
	first := &b.rungs[0]
	first.sum[0], first.sum[1] = first.sum[0]+forward, first.sum[1]+backward
	if b.rows++; b.rows%rungRatio == 0 {
		b.carry()
	}
}

// carry closes the batches that are full.
func (b *batchMeans) carry() {
	for i := range len(b.rungs) - 1 {
		r, next := &b.rungs[i], &b.rungs[i+1]
		for d, sum := range r.sum {
			r.squares[d], next.sum[d] = r.squares[d]+sum*sum, next.sum[d]+sum
		}
		r.product, r.sum = r.product+r.sum[0]*r.sum[1], [2]float64{}
		if r.batches++; r.batches%rungRatio != 0 {
			return
		}
	}
}

// share returns the inverse of a direction's correlation time, in rows.
func (b *batchMeans) share(d int) float64 {
	excess := 0.0
	for _, r := range b.rungs {
		if r.batches < tuning.LeastBatches || b.squares[0] == 0 || b.squares[1] == 0 {
			break
		}
		// What moves the two directions oppositely is the clock, which the model must follow.
		clock := math.Max(0, -r.product) / b.squares[1-d]
		ratio := r.squares[d]/b.squares[d] - clock
		// Chance alone would give a chi-squared ratio, whose cube root is nearly Gaussian.
		spread := math.Sqrt(2 / (9 * float64(r.batches)))
		if chance := math.Pow(1-spread*spread+tuning.BatchSignificance*spread, 3) - 1; ratio-1 > chance {
			excess = max(excess, ratio-1-chance*chance/(ratio-1))
		}
	}
	return 1 / (1 + excess)
}
