package estimator

import (
	"context"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/prepare"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/exact"
)

// differences is a log as a [prepare.Log]. It subtracts stamps exactly, and only then rounds to floats.
type differences struct{ *Log }

func (d differences) prepare(ctx context.Context, progress func(done float64)) (*prepare.Timeline, error) {
	if !d.OffsetsOnly() {
		return prepare.Run(ctx, d, progress)
	}
	var offsets prepare.CommonDivisor
	count := min(d.Len(), tuning.PrepareSampleSize)
	for k := range count {
		offsets = offsets.With(exact.Time(d.At(k * d.Len() / count).Forward()))
	}
	return prepare.RunOffsets(ctx, d, offsets.Divisor(), progress)
}

func (d differences) Compare(ref, i int) prepare.Pair {
	a, b := d.At(ref), d.At(i)
	return prepare.Pair{
		Exchange: prepare.Exchange{Timing: timing(&b), Change: prepare.Change{
			Local:  b.T1.Sub(a.T1).Seconds(),
			Remote: b.T2.Sub(a.T2).Seconds(),
			Offset: b.RawOffset().Sub(a.RawOffset()).Seconds(),
		}},
		Reference:       timing(&a),
		Received:        b.T4.Sub(a.T1).Seconds(),
		MiddleChange:    b.Middle().Sub(a.Middle()).Seconds(),
		ForwardChange:   b.Forward().Sub(a.Forward()).Seconds(),
		BackwardChange:  b.Backward().Sub(a.Backward()).Seconds(),
		RoundTripChange: b.RoundTrip().Sub(a.RoundTrip()).Seconds(),
	}
}

func timing(e *Exchange) prepare.Timing {
	span, turnaround := e.T4.Sub(e.T1), e.T3.Sub(e.T2)
	return prepare.Timing{Span: span.Seconds(), Turnaround: turnaround.Seconds(), RoundTrip: span.Sub(turnaround).Seconds()}
}

func (d differences) ReadSuccessive(first, stride int, into []prepare.Exchange) {
	var buffer exchangeBuffer
	start := d.At(first)
	t1, t2, offset := start.T1, start.T2, start.RawOffset()
	for done := 0; done < len(into); done += len(buffer) {
		batch := buffer.read(d.Log, first+done*stride, stride, len(into)-done)
		for k := range batch {
			// This spells out timing and RawOffset, which would be calls.
			e, out := &batch[k], &into[done+k]
			span, turnaround, raw := e.T4.Sub(e.T1), e.T3.Sub(e.T2), e.T2.Sub(e.T1).Mid(e.T3.Sub(e.T4))
			out.Span, out.Turnaround, out.RoundTrip = span.Seconds(), turnaround.Seconds(), span.Sub(turnaround).Seconds()
			out.Change.Local, out.Change.Remote, out.Change.Offset = e.T1.Sub(t1).Seconds(), e.T2.Sub(t2).Seconds(), raw.Sub(offset).Seconds()
			t1, t2, offset = e.T1, e.T2, raw
		}
	}
}

func (d differences) ReadDelays(ref, first, stride int, into []prepare.Delays) {
	var buffer exchangeBuffer
	reference := d.At(ref)
	t1, offset := reference.T1, reference.RawOffset()
	for done := 0; done < len(into); done += len(buffer) {
		batch := buffer.read(d.Log, first+done*stride, stride, len(into)-done)
		for k := range batch {
			e, out := &batch[k], &into[done+k]
			out.Sent, out.Span = e.T1.Sub(t1).Seconds(), e.T4.Sub(e.T1).Seconds()
			out.Forward, out.Backward = e.T2.Sub(e.T1).Sub(offset).Seconds(), e.T4.Sub(e.T3).Add(offset).Seconds()
		}
	}
}

// exchangeBuffer is small enough for the stack.
type exchangeBuffer [64]Exchange

// read returns as many as fit of count exchanges, from first onwards if stride is 1 and backwards if it is -1.
func (b *exchangeBuffer) read(log *Log, first, stride, count int) []Exchange {
	batch := b[:min(count, len(b))]
	if stride > 0 {
		log.Read(first, batch)
	} else {
		log.Read(first+1-len(batch), batch)
		slices.Reverse(batch)
	}
	return batch
}

func (d differences) Divisors(count int) (local, remote, sent prepare.Divisor) {
	var l, r, s prepare.CommonDivisor
	for k := range count {
		e := d.At(k * d.Len() / count)
		l = l.With(exact.Time(e.T1)).With(exact.Time(e.T4))
		r = r.With(exact.Time(e.T2)).With(exact.Time(e.T3))
		s = s.With(exact.Time(e.T1))
	}
	return l.Divisor(), r.Divisor(), s.Divisor()
}
