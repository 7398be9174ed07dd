package estimator

// Exchange is one message to the remote clock and one message back.
// The message back may come first, as PTP's Sync does: T3 is then before T2.
type Exchange struct {
	T1, T2, T3, T4 Time
	Line           int // 1-based line or packet number in the file that it came from
}

// Forward returns U = T2 - T1: the delay there, plus the offset.
func (e Exchange) Forward() Time { return e.T2.Sub(e.T1) }

// Backward returns V = T4 - T3: the delay back, minus the offset.
func (e Exchange) Backward() Time { return e.T4.Sub(e.T3) }

// RoundTrip returns U + V: the time spent on the path.
func (e Exchange) RoundTrip() Time { return e.Forward().Add(e.Backward()) }

// RawOffset returns (U - V)/2: the offset, had both delays been equal.
func (e Exchange) RawOffset() Time { return e.T2.Sub(e.T1).Mid(e.T3.Sub(e.T4)) }

// Middle returns the local time halfway between T1 and T4.
func (e Exchange) Middle() Time { return e.T1.Mid(e.T4) }
