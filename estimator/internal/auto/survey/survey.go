// Package survey settles the structure of a log: where it jumps, and which floors move.
//
// It looks only at the fastest packet of each block of rows, and takes those as Gaussian. That
// needs no delay law, and gives a likelihood that holds however far apart two accounts of the log lie.
package survey

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/dynamics"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Survey is a first estimate of a series.
type Survey struct {
	*series.Series
	Changes change.List
	Curve   smoother.Curve // its floors are where the picks lie

	job        *job.Job
	block      int // rows
	picks      [2]picks
	noise      [2]float64 // the variance of an ordinary pick
	chain      smoother.Chain
	candidates []dynamics.Candidate
	queueing   [2]bool // the direction's scatter changes along the log, as under a changing load
	clockOnly  bool    // the floors' jumps are left to their swings
}

// Run surveys a series that has the given changes, and perhaps more.
func Run(rows *series.Series, evident change.List, j *job.Job) *Survey {
	s := &Survey{Series: rows, Changes: evident, job: j, block: blockRows(len(rows.Rows)), chain: smoother.Chain{Job: j}}
	s.queueing = scatterChanges(rows)
	j.Tracef("survey: the scatter changes along the log: %v", s.queueing)
	s.repick()
	s.adopt(s.scorer().Steady().Model)
	s.lengthenBlocks()
	s.selectModel()
	if s.searchChanges() || len(s.candidates) > 1 {
		s.selectModel()
	}
	s.scanner().WeighRivals(s.Changes)
	return s
}

// BlockRows returns the number of rows behind a pick.
func (s *Survey) BlockRows() int { return s.block }

// Precision returns what one delay is worth in the long run, by direction.
func (s *Survey) Precision() (precision [2]float64) {
	rate := float64(len(s.Rows)) / max(s.Duration(), s.Tick)
	for d, swing := range s.chain.Model.Swings {
		precision[d] = 1 / (s.noise[d]*float64(s.block) + 2*swing.Variance()*swing.Memory*rate)
	}
	return precision
}

// ShowSwings copies the plain swings into a curve that has none, as heights above their lowest.
// It returns the greatest height of each.
func (s *Survey) ShowSwings(curve *smoother.Curve) (heights [2]float64) {
	for d := range heights {
		if !s.plainSwing(d) {
			continue
		}
		least, most := math.Inf(1), math.Inf(-1)
		for k := range curve.Points {
			p := &curve.Points[k]
			middle := p.First + sort.Search(len(s.Rows)-p.First-1, func(i int) bool { return s.Rows[p.First+i].Time >= p.Time })
			height := s.Curve.At(middle, p.Time).State[smoother.Swing+d]
			p.State[smoother.Swing+d], least, most = height, min(least, height), max(most, height)
		}
		for k := range curve.Points {
			curve.Points[k].State[smoother.Swing+d] -= least
		}
		curve.Model.Swings[d], heights[d] = s.chain.Model.Swings[d], most-least
	}
	return heights
}

// plainSwing tells whether a direction's swing stands out from the noise of its picks.
func (s *Survey) plainSwing(direction int) bool {
	return s.chain.Model.Swings[direction].Variance() > s.noise[direction]/4
}

// repick lays a new chain for the present curve and changes.
func (s *Survey) repick() {
	s.pickPackets()
	s.layChain()
}

func (s *Survey) scorer() *dynamics.Scorer {
	scorer := dynamics.NewScorer(&s.chain)
	scorer.Queueing = s.queueing
	return scorer
}

func (s *Survey) adopt(m smoother.Model) {
	s.chain.Model = m
	s.chain.Smooth(&s.Curve)
}

// lengthenBlocks doubles the blocks for as long as that makes the picks far sharper. It does
// where a few packets wait for nothing at all, since then the picks either hit the floor or miss it widely.
func (s *Survey) lengthenBlocks() {
	s.pickPackets()
	for len(s.Rows)/s.block >= 2*tuning.LeastBlocks {
		before := s.noise
		s.block *= 2
		if s.pickPackets(); max(before[0]/s.noise[0], before[1]/s.noise[1]) < tuning.SharperPicks {
			s.block /= 2
			return
		}
	}
}

func (s *Survey) selectModel() {
	s.repick()
	s.job.Tracef("survey: the fastest of %d packets scatter by %.2g s and %.2g s", s.block, math.Sqrt(s.noise[0]), math.Sqrt(s.noise[1]))
	s.candidates = s.scorer().Select()
	s.adopt(s.candidates[0].Model)
}

func (s *Survey) refitModel() {
	s.repick()
	s.adopt(s.scorer().Refit(s.chain.Model).Model)
}

// roughLaws describes the delays above the picks' floors well enough to place a change.
func (s *Survey) roughLaws() (laws [2]delay.Law) {
	for d := range laws {
		excesses := s.Sample(func(row int, r *series.Row) (float64, bool) { return s.Curve.Excess(row, r)[d], r.Usable(d) })
		laws[d] = delay.Rough(s.noise[d], numeric.Median(excesses))
	}
	return laws
}
