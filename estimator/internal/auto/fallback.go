package auto

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/dynamics"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// fitFewRows smooths the raw offsets, each weighted by its slack, when there are too few to learn laws from.
func fitFewRows(s *series.Series, slack series.Slack, changes change.List, j *job.Job) *Result {
	// So few round trips tell neither the scatter nor whether the least of them is near the floor.
	n, least := float64(s.GoodRows()), slack.Floor/2
	typical := numeric.Median(s.Sample(func(_ int, r *series.Row) (float64, bool) { return slack.Of(r), true }))
	noise := typical*typical*(0.5+4/n) + least*least*math.Pow(4, -n) + s.Rounding*n

	chain := smoother.Chain{Nodes: make([]smoother.Node, len(s.Rows)), Scale: math.Sqrt(noise), Job: j}
	var state smoother.State
	for i := range s.Rows {
		r, node := &s.Rows[i], &chain.Nodes[i]
		if !r.Bad {
			state = smoother.RawState(r.RawOffset(), least)
			for d := range node.Data {
				node.Data[d].Add(1/(2*(noise+math.Pow(slack.Of(r), 2))), 0, r.Lag(d))
			}
		}
		node.First, node.Time, node.Mean = i, r.Time, state
	}
	for _, c := range changes {
		chain.Nodes[c.Row].Jump = c.Jump(chain.Scale)
	}
	chain.Model = dynamics.NewScorer(&chain).Steady().Model
	var curve smoother.Curve
	chain.Smooth(&curve)
	(&change.Scanner{Series: s, Chain: &chain}).Measure(changes, 1)
	chain.Anchor(&curve, map[int]smoother.State{0: {smoother.Floor: 0.5, smoother.Floor + 1: -0.5}})
	for k := range curve.Points {
		state := &curve.Points[k].State
		shift := (state.Level(series.Forward) - state.Level(series.Backward)) / 2
		state.Add(shift, &smoother.Asymmetry)
	}
	r := newResult(s, &curve, changes, FewRows)
	r.finish(guessedLaws(s, chain.Scale))
	return r
}

// rawResult joins raw offsets, each as unsure as its round trip is long.
func rawResult(s *series.Series) *Result {
	var points []smoother.Point
	for i := 0; i < len(s.Rows); i += 1 + len(s.Rows)/tuning.MostNodes {
		row := &s.Rows[i]
		half := row.RoundTrip() / 2
		points = append(points, smoother.Point{
			First: i, Time: row.Time, State: smoother.RawState(row.RawOffset(), half),
			Clock: smoother.Trend{Value: half*half/4 + s.Rounding, Rate: tuning.MostSkew * tuning.MostSkew},
		})
	}
	r := newResult(s, smoother.NewCurve(points, smoother.Model{}), nil, Raw)
	r.finish(guessedLaws(s, s.Slack().Spread))
	return r
}

// guessedLaws stands in for laws that could not be learnt.
func guessedLaws(s *series.Series, wait float64) [2]delay.Law {
	law := delay.Law{Jitter: s.Rounding, Parts: []delay.Part{{Kind: delay.Exponential, Weight: 1, Scale: wait}}}
	return [2]delay.Law{law, law}
}
