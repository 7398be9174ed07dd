package survey

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// picks are one direction's, in order of time.
type picks []pick

// weigh sets the picks' variances, and returns that of an ordinary one, which is at least least.
// It uses no model, so that all models are judged on the same observations.
func (ps picks) weigh(block int, least float64, queueing bool) (noise float64) {
	strays := ps.strays()
	local := localScatter(strays, least)
	calm := math.Inf(1) // unless queues come and go, picks that scatter more in places show a floor that jumps
	if queueing {
		calm = tuning.NoisyPicks * numeric.Quantile(slices.Clone(local), tuning.CalmShare)
	}
	// The estimator of Gasser, Sroka and Jennen-Steinmetz (1986).
	noise = least + tuning.NoiseAllowance*winsorisedMean(numeric.Sample(len(ps), tuning.SampleRows, func(i int) (float64, bool) {
		return ps.miss(i, i-1, i+1), local[i] <= calm && ps.miss(i, i-1, i+1) < math.Inf(1)
	}))
	usualLead := numeric.Median(numeric.Sample(len(ps), tuning.SampleRows, func(i int) (float64, bool) { return ps[i].lead, true }))
	for i := range ps {
		// The least of fewer packets lies higher.
		few := float64(block) / float64(min(block, ps[i].packets))
		variance := noise * few * few
		if over := local[i] / calm; over > 1 {
			// Where the picks scatter widely they miss the floor, and all err the same way.
			variance = max(variance, local[i]*min(over, tuning.MostNoisyDiscount))
		}
		if lead := ps[i].lead; lead > tuning.QueuedLead*max(usualLead, math.Sqrt(noise)) {
			// Its whole block was queued.
			variance = max(variance, tuning.Outlier*tuning.Outlier*lead*lead)
		}
		if strays[i] > tuning.StrayPick*variance {
			variance = tuning.Outlier * tuning.Outlier * strays[i]
		}
		ps[i].variance = variance
	}
	return noise
}

// miss returns the squared distance of pick i from the line through two others, as a variance
// of the noise in all three. It is infinite unless they are in one stretch.
func (ps picks) miss(i, a, b int) float64 {
	if a < 0 || b >= len(ps) || ps[a].stretch != ps[i].stretch || ps[b].stretch != ps[i].stretch {
		return math.Inf(1)
	}
	u := 0.5
	if span := ps[b].time - ps[a].time; span != 0 {
		u = (ps[i].time - ps[a].time) / span
	}
	distance := ps[i].delay - ps[a].delay - u*(ps[b].delay-ps[a].delay)
	return distance * distance / (1 + u*u + (1-u)*(1-u))
}

// strays returns each pick's least miss. An outlier continues neither side, whereas a pick next to a change continues one.
func (ps picks) strays() []float64 {
	strays := make([]float64, len(ps))
	for i := range ps {
		if least := min(ps.miss(i, i-1, i+1), ps.miss(i, i-2, i-1), ps.miss(i, i+1, i+2)); least < math.Inf(1) {
			strays[i] = least
		}
	}
	return strays
}

// localScatter returns a high quantile of the strays around each, which a few outliers do not reach.
func localScatter(strays []float64, least float64) []float64 {
	const shared = 4 // neighbours whose windows hardly differ
	local, window := make([]float64, len(strays)), make([]float64, min(len(strays), tuning.PickWindow))
	for i := range local {
		if i%shared != 0 {
			local[i] = local[i-1]
			continue
		}
		copy(window, strays[max(0, min(i-(len(window)-shared)/2, len(strays)-len(window))):])
		local[i] = least + numeric.Quantile(window, 1-tuning.StrayShare)
	}
	return local
}

// winsorisedMean returns the mean of squares, each cut off where it would be an outlier beside that mean.
func winsorisedMean(squares []float64) (mean float64) {
	const rounds = 8
	mean = numeric.Quantile(squares, 1-tuning.StrayShare)
	for range rounds {
		limit, sum := tuning.Outlier*tuning.Outlier*mean, 0.0
		for _, x := range squares {
			sum += numeric.AtMost(limit, x)
		}
		mean = sum / float64(max(1, len(squares)))
	}
	return mean
}
