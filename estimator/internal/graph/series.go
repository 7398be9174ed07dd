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

// The directions, as indices.
const (
	Forward  = 0
	Backward = 1
)

// Row is one exchange.
type Row struct {
	Time  float64    // t₁
	Delay [2]float64 // U and V
	Span  float32    // t₄ - t₁
	Bad   bool       // wrongly stamped, and so left out

	congested [2]bool // by direction
}

func (r *Row) roundTrip() float64 { return r.Delay[Forward] + r.Delay[Backward] }
func (r *Row) rawOffset() float64 { return (r.Delay[Forward] - r.Delay[Backward]) / 2 }

// Middle returns the time halfway through the exchange.
func (r *Row) Middle() float64 { return r.Time + float64(r.Span)/2 }

// Series is a log in order of time, with its gross offset and drift taken out so that floats can hold it.
type Series struct {
	Rows  []Row
	Leaps []int   // rows before which a clock certainly stepped
	Tick  float64 // resolution of the coarser clock; positive
	// Rounding is the variance that the clocks' resolution adds to a delay; positive.
	Rounding float64
}

// sampleSize bounds the rows behind a statistic of the whole log.
const sampleSize = 1 << 14

func (s *Series) duration() float64 { return s.Rows[len(s.Rows)-1].Time - s.Rows[0].Time }
