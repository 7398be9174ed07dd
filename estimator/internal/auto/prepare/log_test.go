package prepare

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
)

const us, ms, second = 1_000, 1_000_000, 1_000_000_000

// stamps are t₁ to t₄ in nanoseconds.
type stamps struct{ t1, t2, t3, t4 int64 }

func (e stamps) forward() int64  { return e.t2 - e.t1 }
func (e stamps) backward() int64 { return e.t4 - e.t3 }

func seconds(ns int64) float64 { return float64(ns) / second }

type testLog []stamps

// steady returns exchanges a second apart, with delays of 1 to 1.1 ms and the remote clock 54 years ahead.
func steady(rows int) testLog {
	random := rand.New(rand.NewPCG(1, 2))
	log := make(testLog, rows)
	for i := range log {
		const offset = 1_700_000_000 * second
		sent := int64(i)*second + random.Int64N(10*us)
		arrived := sent + ms + random.Int64N(100*us)
		log[i] = stamps{sent, arrived + offset, arrived + offset + 10*us, arrived + 10*us + ms + random.Int64N(100*us)}
	}
	return log
}

// step moves the readings of the two clocks in all of l.
func (l testLog) step(local, remote int64) {
	for i, e := range l {
		l[i] = stamps{e.t1 + local, e.t2 + remote, e.t3 + remote, e.t4 + local}
	}
}

// skewed makes the remote clock gain so many nanoseconds with each exchange.
func (l testLog) skewed(gain int64) testLog {
	for i := range l {
		l[i:i+1].step(0, int64(i)*gain)
	}
	return l
}

func (l testLog) Len() int { return len(l) }

func (l testLog) Compare(ref, i int) Pair {
	a, b := l[ref], l[i]
	timing := func(e stamps) Timing {
		return Timing{seconds(e.t4 - e.t1), seconds(e.t3 - e.t2), seconds(e.forward() + e.backward())}
	}
	forward, backward := b.forward()-a.forward(), b.backward()-a.backward()
	return Pair{
		Exchange{timing(b), Change{seconds(b.t1 - a.t1), seconds(b.t2 - a.t2), seconds(forward-backward) / 2}},
		timing(a), seconds(b.t4 - a.t1),
		seconds(b.t1-a.t1+b.t4-a.t4) / 2, seconds(forward), seconds(backward), seconds(forward + backward),
	}
}

func (l testLog) ReadSuccessive(first, stride int, into []Exchange) {
	for k := range into {
		into[k] = l.Compare(first+max(0, k-1)*stride, first+k*stride).Exchange
	}
}

func (l testLog) ReadDelays(ref, first, stride int, into []Delays) {
	for k := range into {
		p := l.Compare(ref, first+k*stride)
		into[k] = Delays{p.Change.Local, p.Span, p.Reference.RoundTrip/2 + p.ForwardChange, p.Reference.RoundTrip/2 + p.BackwardChange}
	}
}

func (l testLog) Divisors(int) (local, remote, sent Divisor) {
	gcd := func(a, b int64) int64 {
		for b != 0 {
			a, b = b, a%b
		}
		return max(a, -a)
	}
	var a, b, c int64
	for _, e := range l {
		a, b, c = gcd(gcd(a, e.t1), e.t4), gcd(gcd(b, e.t2), e.t3), gcd(c, e.t1)
	}
	divisor := func(ns int64) Divisor {
		digit := int64(second)
		for max(1, ns)%digit != 0 {
			digit /= 10
		}
		return Divisor{seconds(max(1, ns)), seconds(digit)}
	}
	return divisor(a), divisor(b), divisor(c)
}

func run(t *testing.T, log testLog) *Timeline {
	t.Helper()
	line, err := Run(context.Background(), log, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func requireClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}
