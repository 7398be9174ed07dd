// Package auto estimates the offset throughout a log of real clocks. docs/auto.md derives its model.
//
// [Fit] is the list of stages. Each is a package below this one, and package tuning holds their settings.
package auto

import (
	"context"
	"errors"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/ep"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/level"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/survey"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Fit estimates the state throughout s, and marks the rows that it finds wrongly stamped or congested.
// It calls progress, if not nil, with the share done. It fails only when ctx ends.
func Fit(ctx context.Context, s *series.Series, progress func(done float64)) (r *Result, err error) {
	const usualVisits = 20 // of each row
	j := job.New(ctx, usualVisits*len(s.Rows), progress)
	if err = j.Run(func() { r = fit(s, tuning.MostRounds, j) }); errors.Is(err, smoother.ErrDiverged) {
		return rawResult(s), nil
	}
	return r, err
}

func fit(s *series.Series, mostRounds int, j *job.Job) *Result {
	slack := s.Slack()
	evident := change.FindEvident(s, slack, j)
	if s.GoodRows() < tuning.LeastRowsForLaws {
		return fitFewRows(s, slack, evident, j)
	}
	survey.MarkCongestion(s, slack, j)
	first := survey.Run(s, evident, j)
	f := ep.Run(s, ep.Start{Curve: &first.Curve, Changes: first.Changes, Precision: first.Precision(), BlockRows: first.BlockRows()}, mostRounds, j)
	markBadStamps(s, &f.Curve, f.Laws.Laws, j)

	r := newResult(s, &f.Curve, f.Changes, Refined)
	r.Converged, r.Swings = f.Converged, first.ShowSwings(&f.Curve)
	laws := level.Anchor(f, r.LeastRoundTrip)
	f.Changes.CoverRivals(&f.Curve)
	r.RivalShare = first.CoverRivals(&f.Curve)
	r.finish(laws)
	for _, c := range r.Changes {
		j.Tracef("result: %v", c)
	}
	return r
}
