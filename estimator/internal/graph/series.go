// Package graph infers clock offset, skew and delay floors on a chain-shaped factor graph.
//
// The state at time t is (θ, s, d, a): offset, skew, mean delay floor and half the floors'
// difference. An exchange sent at t₁ and answered at t₄ observes
//
//	U =  θ(t₁) + d + a + X
//	V = -θ(t₄) + d - a + Y
//
// where X and Y follow laws that package delay learns. Between exchanges θ integrates s, and
// s, θ and d take random walks. At a [Change] some of them jump. Expectation propagation
// replaces each observation by a Gaussian site, so that all messages stay Gaussian.
package graph

import "github.com/clockfit/clockfit/estimator/internal/auto/series"

// The directions, as indices.
const (
	Forward  = series.Forward
	Backward = series.Backward
)

// The input of a fit.
type (
	Row    = series.Row
	Series = series.Series
)

// sampleSize bounds the rows behind a statistic of the whole log.
const sampleSize = 1 << 14
