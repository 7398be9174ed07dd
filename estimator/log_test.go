package estimator_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

// mixedExchanges spans several of a log's blocks. Only some rows are finer than a nanosecond.
func mixedExchanges() []estimator.Exchange {
	times := timesOfAllSizes(60)
	exchanges := make([]estimator.Exchange, 3*4096+5)
	for i := range exchanges {
		stamp := func(k int) estimator.Time {
			ns, fs := times[(4*i+k)%len(times)].Parts()
			if i%1000 != 7 && i != 4095 && i < 10_000 {
				fs = 0
			}
			return estimator.NewTime(ns, fs)
		}
		exchanges[i] = estimator.Exchange{T1: stamp(0), T2: stamp(1), T3: stamp(2), T4: stamp(3), Line: 3 * i}
	}
	return exchanges
}

func logHolding(exchanges []estimator.Exchange) *estimator.Log {
	log := new(estimator.Log)
	for _, e := range exchanges {
		log.Append(e)
	}
	return log
}

func TestLogGivesBackWhatWasAppended(t *testing.T) {
	want := mixedExchanges()
	log := logHolding(want)
	if log.Len() != len(want) {
		t.Fatalf("the length is %d, want %d", log.Len(), len(want))
	}
	for i := range want {
		if got := log.At(i); got != want[i] {
			t.Fatalf("exchange %d is %v, want %v", i, got, want[i])
		}
	}
	buffer := make([]estimator.Exchange, 5000) // reused, so that anything left over shows
	for _, from := range []int{len(want) - len(buffer), 0, 4095, 4096} {
		if log.Read(from, buffer); !slices.Equal(buffer, want[from:from+len(buffer)]) {
			t.Errorf("Read from %d differs", from)
		}
	}
}

func TestLogKnowsOnlyTheTruthsThatWereSet(t *testing.T) {
	log := logHolding(mixedExchanges())
	if log.HasTruth() {
		t.Error("a new log has a truth")
	}
	truths := map[int]estimator.Time{4096: {}, 4100: estimator.NewTime(-3, 1), log.Len() - 1: estimator.Nanoseconds(9)}
	for i, truth := range truths {
		log.SetTruth(i, truth)
	}
	if !log.HasTruth() {
		t.Error("the log has no truth")
	}
	for i := range log.Len() {
		want, set := truths[i]
		if got, known := log.Truth(i); got != want || known != set {
			t.Fatalf("truth %d is %v, %t, want %v, %t", i, got, known, want, set)
		}
	}
}

func TestLogPanicsOnAnIndexOutOfRange(t *testing.T) {
	log := logHolding(make([]estimator.Exchange, 4100))
	for name, use := range map[string]func(i int){
		"At":       func(i int) { log.At(i) },
		"Read":     func(i int) { log.Read(i, make([]estimator.Exchange, 1)) },
		"Truth":    func(i int) { log.Truth(i) },
		"SetTruth": func(i int) { log.SetTruth(i, estimator.Time{}) },
	} {
		for _, i := range []int{-1, log.Len(), 1 << 20} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("%s took the index %d", name, i)
					}
				}()
				use(i)
			}()
		}
	}
}

func TestExchangeDifferencesAreExact(t *testing.T) {
	for _, e := range mixedExchanges()[10_000:] {
		t1, t4 := femtosecondsOf(e.T1.Parts()), femtosecondsOf(e.T4.Parts())
		u := new(big.Int).Sub(femtosecondsOf(e.T2.Parts()), t1)
		v := new(big.Int).Sub(t4, femtosecondsOf(e.T3.Parts()))
		expectFemtoseconds(t, "Forward", e.Forward(), u)
		expectFemtoseconds(t, "Backward", e.Backward(), v)
		expectFemtoseconds(t, "RoundTrip", e.RoundTrip(), new(big.Int).Add(u, v))
		expectFemtoseconds(t, "RawOffset", e.RawOffset(), u.Rsh(u.Sub(u, v), 1))
		expectFemtoseconds(t, "Middle", e.Middle(), t1.Rsh(t1.Add(t1, t4), 1))
	}
}
