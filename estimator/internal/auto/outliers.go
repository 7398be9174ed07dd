package auto

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// markBadStamps marks the rows with a delay far below anything that its law allows.
// A few rows may take a shorter route that the log shows elsewhere, so the lowest route counts.
func markBadStamps(s *series.Series, curve *smoother.Curve, laws [2]delay.Law, j *job.Job) {
	least, lowest := [2]float64{}, [2]float64{math.Inf(1), math.Inf(1)}
	for d := range least {
		law := laws[d].Genuine()
		low := law.Quantile(tuning.WidthQuantile)
		least[d] = min(low, law.Quantile(tuning.MostEarlyWeight)) - 2*(law.Quantile(0.5)-low+s.Tick)
		for k := range curve.Points {
			lowest[d] = min(lowest[d], curve.Points[k].State.Level(d))
		}
	}
	var shifted []shift
	for p, rows := range curve.Runs(s.Rows) {
		limit := func(d int) float64 {
			limit := least[d] - 2*tuning.Outlier*math.Sqrt(p.DelayVariance[d])
			if curve.Model.CommonWalk > 0 {
				return limit
			}
			return limit - (p.State.Level(d) - lowest[d])
		}
		leastForward, leastBackward := limit(series.Forward), limit(series.Backward)
		for i := range rows {
			if forward, backward := p.State.Excess(&rows[i], p.Time); forward < leastForward || backward < leastBackward {
				// A wrong stamp shortens the round trip, whereas a clock that moves takes from one delay what it gives to the other.
				if forward+backward > min(forward, backward)/2 {
					shifted = append(shifted, shift{p.First + i, !rows[i].Bad})
				}
				rows[i].Bad = true
			}
		}
		j.Work(1)
	}
	markWild(s.Rows, shifted)
}

// shift is a row that lies off the curve with an ordinary round trip.
type shift struct {
	row   int
	fresh bool // it did not stand out from its neighbours, as a lone wrong stamp does
}

// markWild takes each cluster of shifted rows for a spell in which the offset really moved, as when a servo
// rings. The survey passes over spells of a few blocks, just as it does over outliers.
func markWild(rows []series.Row, shifted []shift) {
	for len(shifted) > 0 {
		count, fresh := 0, 0
		for ; count == 0 || count < len(shifted) && shifted[count].row-shifted[count-1].row <= 2*tuning.LeastStretch; count++ {
			fresh += numeric.OneIf(shifted[count].fresh)
		}
		if fresh >= tuning.LeastSlew {
			for _, s := range shifted[:count] {
				rows[s.row].Bad = false
			}
			for row := max(0, shifted[0].row-tuning.LeastStretch); row < min(len(rows), shifted[count-1].row+tuning.LeastStretch+1); row++ {
				rows[row].Wild = true
			}
		}
		shifted = shifted[count:]
	}
}
