package prepare

// Log gives the differences of a log's stamps, in seconds. A float64 cannot hold the stamps
// themselves, so a Log subtracts exactly and rounds only the result.
//
// The Read methods see every exchange, and take many at once because calls are costly in WebAssembly.
// They fill in the exchanges first, first+stride, and so on, where stride is 1 or -1.
type Log interface {
	Len() int
	// Compare returns exchange i relative to exchange ref.
	Compare(ref, i int) Pair
	// ReadSuccessive gives each exchange relative to the one read before it, and the first relative to itself.
	ReadSuccessive(first, stride int, into []Exchange)
	// ReadDelays gives each exchange relative to exchange ref.
	ReadDelays(ref, first, stride int, into []Delays)
	// Divisors returns what divides each clock's stamps, and t₁ alone, in count evenly spread exchanges.
	Divisors(count int) (local, remote, sent Divisor)
}

// Timing holds the durations within one exchange.
type Timing struct {
	Span       float64 // t₄ - t₁
	Turnaround float64 // t₃ - t₂
	RoundTrip  float64 // U + V
}

// Change tells how much the clocks gained from a reference exchange to another.
type Change struct {
	Local  float64 // of t₁
	Remote float64 // of t₂
	Offset float64 // of the raw offset, (U - V)/2
}

// Exchange is what the search for steps needs of every exchange.
type Exchange struct {
	Timing
	Change Change
}

// Pair is an exchange beside its reference, with the differences that only samples and rare cases need.
type Pair struct {
	Exchange
	Reference Timing
	Received  float64 // t₄ less the reference's t₁
	// The changes of (t₁ + t₄)/2, U, V and U + V.
	MiddleChange, ForwardChange, BackwardChange, RoundTripChange float64
}

// Delays is an exchange with the time and the raw offset of a reference exchange taken out.
type Delays struct {
	Sent              float64 // t₁ less the reference's t₁
	Span              float64 // t₄ - t₁
	Forward, Backward float64 // U less the reference's raw offset, and V plus it
}
