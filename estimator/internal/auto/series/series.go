// Package series holds a log as the stages of the auto method share it: floats on one axis of time.
package series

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
	Wild  bool       // the offset moves faster here than the model can follow, so the row stands alone
	// Congested marks the delays that only bound their floor from above.
	Congested [2]bool
}

// RoundTrip returns U + V.
func (r *Row) RoundTrip() float64 { return r.Delay[Forward] + r.Delay[Backward] }

// RawOffset returns (U - V)/2.
func (r *Row) RawOffset() float64 { return (r.Delay[Forward] - r.Delay[Backward]) / 2 }

// Middle returns the time halfway through the exchange.
func (r *Row) Middle() float64 { return r.Time + float64(r.Span)/2 }

// Series is a log in order of time, with its gross offset and drift taken out so that floats can hold it.
type Series struct {
	Rows  []Row
	Leaps []int   // rows before which a clock certainly stepped
	Tick  float64 // resolution of the coarser clock; positive
	// Rounding is the variance that the clocks' resolution adds to a delay; positive.
	Rounding float64
	// Sawtooth is set when rounding may drift slowly through a tick, as a clock might.
	Sawtooth bool
	// Intervals is set when one clock's tick dwarfs the scatter of the delays, so that a row only confines the offset to one tick.
	Intervals bool
}

// Duration returns the time from the first row to the last.
func (s *Series) Duration() float64 { return s.Rows[len(s.Rows)-1].Time - s.Rows[0].Time }

// Lag returns how long after t₁ a direction sees the offset.
func (r *Row) Lag(direction int) float64 { return float64(direction) * float64(r.Span) }

// Usable tells whether a delay was stamped rightly and outside congestion.
func (r *Row) Usable(direction int) bool { return !r.Bad && !r.Congested[direction&1] }
