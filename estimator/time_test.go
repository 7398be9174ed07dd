package estimator_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/clockfit/clockfit/estimator"
)

func ExampleTime() {
	sent := estimator.Nanoseconds(time.Date(2026, 1, 1, 0, 0, 0, 1, time.UTC).UnixNano())
	received := sent.Add(estimator.Seconds(12.5e-9))
	fmt.Println(received, received.Sub(sent), received.Sub(sent).Seconds())
	// Output: 1767225600000000013.5ns 12.5ns 1.25e-08
}

// femtosecondsOf returns ns nanoseconds plus fs femtoseconds.
func femtosecondsOf(ns, fs int64) *big.Int {
	total := new(big.Int).Mul(big.NewInt(ns), big.NewInt(1e6))
	return total.Add(total, big.NewInt(fs))
}

func exactSeconds(t estimator.Time) *big.Rat {
	return new(big.Rat).SetFrac(femtosecondsOf(t.Parts()), big.NewInt(1e15))
}

// timesOfAllSizes returns times of both signs below 2^bits ns, with and without a fraction.
func timesOfAllSizes(bits int) []estimator.Time {
	var times []estimator.Time
	for _, ns := range []int64{0, 1, 1e9, 9e9, 1 << 53, 1<<bits - 2} {
		for _, near := range []int64{ns - 1, ns, ns + 1, -ns - 1, -ns, 1 - ns} {
			times = append(times, estimator.NewTime(near, 0), estimator.NewTime(near, 1), estimator.NewTime(near, 999_999))
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		ns := int64(random.Uint64()) >> (63 - random.IntN(bits+1))
		times = append(times, estimator.NewTime(ns, 0), estimator.NewTime(ns, random.Int64N(1e6)))
	}
	random.Shuffle(len(times), func(i, j int) { times[i], times[j] = times[j], times[i] })
	return times
}

// expectFemtoseconds also fails on parts that are not in their one form, which == relies on.
func expectFemtoseconds(t *testing.T, what string, got estimator.Time, want *big.Int) {
	t.Helper()
	if ns, fs := got.Parts(); fs < 0 || fs >= 1e6 || femtosecondsOf(ns, fs).Cmp(want) != 0 {
		t.Fatalf("%s is %d ns and %d fs, want %v fs", what, ns, fs, want)
	}
}

func TestNewTimeCarriesFemtosecondsOfEitherSign(t *testing.T) {
	for _, ns := range []int64{0, 7, -7, 1 << 62} {
		for _, fs := range []int64{0, 1, -1, 999_999, 1e6, -1e6, -1_000_001, math.MaxInt64, math.MinInt64} {
			expectFemtoseconds(t, fmt.Sprintf("NewTime(%d, %d)", ns, fs), estimator.NewTime(ns, fs), femtosecondsOf(ns, fs))
		}
	}
}

func TestTimeSumsAndDifferencesAreExact(t *testing.T) {
	times := timesOfAllSizes(61)
	for i, a := range times[1:] {
		b := times[i]
		x, y := femtosecondsOf(a.Parts()), femtosecondsOf(b.Parts())
		expectFemtoseconds(t, fmt.Sprint(a, " + ", b), a.Add(b), new(big.Int).Add(x, y))
		expectFemtoseconds(t, fmt.Sprint(a, " - ", b), a.Sub(b), new(big.Int).Sub(x, y))
	}
}

func TestTimeMidAndCompareHoldOverTheWholeRange(t *testing.T) {
	times := timesOfAllSizes(63)
	for i, a := range times[1:] {
		ns, _ := a.Parts()
		for _, b := range []estimator.Time{times[i], a, estimator.NewTime(ns, 500_000)} {
			x, y := femtosecondsOf(a.Parts()), femtosecondsOf(b.Parts())
			if got, want := a.Compare(b), x.Cmp(y); got != want || (a == b) != (want == 0) {
				t.Fatalf("%v compares with %v as %d, want %d", a, b, got, want)
			}
			expectFemtoseconds(t, fmt.Sprint("the middle of ", a, " and ", b), a.Mid(b), x.Rsh(x.Add(x, y), 1))
		}
	}
}

func TestTimeInSecondsIsTheNearestFloat(t *testing.T) {
	for _, x := range timesOfAllSizes(63) {
		got, exact := x.Seconds(), exactSeconds(x)
		nearest, _ := exact.Float64()
		if got == nearest {
			continue
		}
		miss, _ := exact.Sub(exact, new(big.Rat).SetFloat64(got)).Float64()
		lastPlace := math.Abs(got - nearest)
		if _, fs := x.Parts(); fs == 0 || math.Abs(got) < 9 || math.Nextafter(nearest, got) != got || math.Abs(miss) > 0.54*lastPlace {
			t.Fatalf("%v is %v s, want %v", x, got, nearest)
		}
	}
}

func TestSecondsGivesTheNearestTime(t *testing.T) {
	const tolerance = 0.57e-15 // half a femtosecond, and the rounding of one product
	for _, x := range timesOfAllSizes(62) {
		s := x.Seconds() / 3
		got := exactSeconds(estimator.Seconds(s))
		if miss, _ := got.Sub(got, new(big.Rat).SetFloat64(s)).Float64(); math.Abs(miss) > tolerance {
			t.Fatalf("Seconds(%v) is out by %g s", s, miss)
		}
	}
}

func TestTimeIsWrittenExactly(t *testing.T) {
	for _, x := range append(timesOfAllSizes(63), estimator.Nanoseconds(math.MinInt64), estimator.NewTime(math.MinInt64, 1)) {
		decimal := new(big.Rat).SetFrac(femtosecondsOf(x.Parts()), big.NewInt(1e6)).FloatString(6)
		want := strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".")
		if got := string(x.AppendNanoseconds([]byte("="))); got != "="+want || x.String() != want+"ns" {
			t.Fatalf("got %q and %q, want %s", got, x, want)
		}
	}
}

func TestSecondsBeyondTheRangeGiveItsEnds(t *testing.T) {
	for seconds, want := range map[float64]int64{9.2e9: 9.2e18, 1e10: 9_223_372_036e9, math.Inf(-1): -9_223_372_036e9, math.NaN(): 9_223_372_036e9} {
		if got := estimator.Seconds(seconds); got != estimator.Nanoseconds(want) {
			t.Errorf("%g gives %v", seconds, got)
		}
	}
}
