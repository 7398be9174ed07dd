// Package stagetest makes the synthetic logs that the tests of the stages share.
package stagetest

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
)

// Close fails the test unless got is within tolerance of want.
func Close(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g ± %.3g", what, got, want, tolerance)
	}
}

// Within fails the test unless got is within a factor of want, which is positive.
func Within(t testing.TB, what string, got, want, factor float64) {
	t.Helper()
	if !(got >= want/factor && got <= want*factor) {
		t.Errorf("%s is %.6g, want %.6g within a factor of %g", what, got, want, factor)
	}
}

// Job returns a job that never ends early.
func Job() *job.Job { return job.New(context.Background(), 1, nil) }

// Random returns a seeded source.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// Truth gives the state at each row.
type Truth func(row int) smoother.State

// Still is the truth of a log in which nothing moves.
func Still(int) smoother.State { return smoother.State{} }

// Jumping returns t with a jump before a row.
func (t Truth) Jumping(at int, size smoother.State) Truth {
	return func(row int) smoother.State {
		s := t(row)
		if row >= at {
			s.Add(1, &size)
			s[smoother.Offset] += size[smoother.Skew] * float64(row-at)
		}
		return s
	}
}

// Jump returns the truth of a log with just one jump.
func Jump(at int, size smoother.State) Truth { return Truth(Still).Jumping(at, size) }

// Wander draws a truth from a model, for rows a second apart.
func Wander(m smoother.Model, rows int, seed uint64) Truth {
	random, states := Random(seed), make([]smoother.State, rows)
	draw := func(variance float64) float64 { return math.Sqrt(variance) * random.NormFloat64() }
	for i := 1; i < rows; i++ {
		s, turn, common := states[i-1], draw(m.FrequencyWalk), draw(m.CommonWalk)
		s[smoother.Offset] += s[smoother.Skew] + turn/2 + draw(m.FrequencyWalk/12+m.PhaseWalk)
		s[smoother.Skew] += turn
		for d, swing := range m.Swings {
			if s[smoother.Floor+d] += common; m.Moves(d) {
				kept := math.Exp(-1 / swing.Memory)
				s[smoother.Swing+d] = kept*s[smoother.Swing+d] + draw(swing.Variance()*(1-kept*kept))
			}
		}
		states[i] = s
	}
	return func(row int) smoother.State { return states[row] }
}

// Wait draws how far a delay lies above its floor.
type Wait func(*rand.Rand) float64

// Gaussian returns noise with a standard deviation.
func Gaussian(sd float64) Wait { return func(r *rand.Rand) float64 { return sd * r.NormFloat64() } }

// Exponential returns the waits of a queue.
func Exponential(mean float64) Wait {
	return func(r *rand.Rand) float64 { return mean * r.ExpFloat64() }
}

// Series returns rows a second apart, read by clocks that count nanoseconds.
func Series(rows int, truth Truth, wait Wait, seed uint64) *series.Series {
	const tick = 1e-9
	random, s := Random(^seed), &series.Series{Rows: make([]series.Row, rows), Tick: tick, Rounding: tick * tick / 6}
	for i := range s.Rows {
		state := truth(i)
		s.Rows[i] = series.Row{Time: float64(i), Delay: [2]float64{state.Delay(0, 0) + wait(random), state.Delay(1, 0) + wait(random)}}
	}
	return s
}

// Chain returns a node for each row, whose delays are taken to have Gaussian noise.
func Chain(s *series.Series, m smoother.Model, sd float64) *smoother.Chain {
	c := &smoother.Chain{Nodes: make([]smoother.Node, len(s.Rows)), Model: m, Scale: sd, Job: Job()}
	for i, r := range s.Rows {
		c.Nodes[i] = smoother.Node{First: i, Time: r.Time}
		for d, delay := range r.Delay {
			c.Nodes[i].Data[d].Add(1/(sd*sd), delay/(sd*sd), 0)
		}
	}
	return c
}

// Curve returns a point on the truth for each row, with one variance for the offset and the delays.
func Curve(rows int, truth Truth, variance float64) *smoother.Curve {
	points := make([]smoother.Point, rows)
	for i := range points {
		points[i] = smoother.Point{First: i, Time: float64(i), State: truth(i), Clock: smoother.Trend{Value: variance}, DelayVariance: [2]float64{variance, variance}}
	}
	return smoother.NewCurve(points, smoother.Model{})
}
