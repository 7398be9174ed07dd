package mask

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/stability"
)

// figure is a limit as a Recommendation states it, in nanoseconds. One that is not a curve has no range of τ.
type figure struct {
	measure  stability.Statistic
	filter   Filter
	from, to float64
	at       func(tau float64) float64
}

func TestBuiltinLimitsAreThoseOfTheRecommendations(t *testing.T) {
	const mtie, tdev = stability.MTIE, stability.TDEV
	flat := func(limit float64) func(float64) float64 { return func(float64) float64 { return limit } }
	forever := math.Inf(1)
	want := map[string][]figure{
		"prtc-a": {
			{LargestError, Unfiltered, 0, 0, flat(100)},
			{mtie, Unfiltered, 0.1, forever, func(tau float64) float64 { return min(0.275*tau+25, 100) }},
			{tdev, Unfiltered, 0.1, 10_000, func(tau float64) float64 { return min(max(3, 0.03*tau), 30) }},
		},
		"prtc-b": {
			{LargestError, Unfiltered, 0, 0, flat(40)},
			{mtie, Unfiltered, 0.1, forever, func(tau float64) float64 { return min(0.275*tau+25, 40) }},
			{tdev, Unfiltered, 0.1, 100_000, func(tau float64) float64 { return min(max(1, tau/100), 5) }},
		},
		"eprtc": {
			{mtie, Unfiltered, 0.1, forever, func(tau float64) float64 { return min(max(4, 0.11114*tau+3.89), 3.75e-5*tau+15, 30) }},
			{tdev, Unfiltered, 0.1, 1_000_000, func(tau float64) float64 { return min(max(1, tau/30_000), 10) }},
		},
		"g8273.2-a": {
			{LargestError, Unfiltered, 0, 0, flat(100)}, {ConstantError, Unfiltered, 0, 0, flat(50)},
			{mtie, LowPass, 0.0625, 1000, flat(40)}, {tdev, LowPass, 0.0625, 1000, flat(4)}, {mtie, HighPass, 1000, 1000, flat(70)},
		},
		"g8273.2-b": {
			{LargestError, Unfiltered, 0, 0, flat(70)}, {ConstantError, Unfiltered, 0, 0, flat(20)},
			{mtie, LowPass, 0.0625, 1000, flat(40)}, {tdev, LowPass, 0.0625, 1000, flat(4)}, {mtie, HighPass, 1000, 1000, flat(70)},
		},
		"g8273.2-c": {
			{LargestError, Unfiltered, 0, 0, flat(30)}, {ConstantError, Unfiltered, 0, 0, flat(10)},
			{mtie, LowPass, 0.0625, 1000, flat(10)}, {tdev, LowPass, 0.0625, 1000, flat(2)}, {mtie, HighPass, 1000, 1000, flat(30)},
		},
		"g8273.2-d": {{LargestError, LowPass, 0, 0, flat(5)}},
		"g8271.1":   {{LargestError, LowPass, 0, 0, flat(1100)}},
		"g8261.1":   {{FloorPackets, Unfiltered, 0, 0, flat(0)}}, // package packet has its figures
	}
	if len(Builtin()) != len(want) {
		t.Errorf("%d masks, want %d", len(Builtin()), len(want))
	}
	for _, m := range Builtin() {
		if len(m.Limits) != len(want[m.Name]) {
			t.Fatalf("%s has %d limits, want %d", m.Name, len(m.Limits), len(want[m.Name]))
		}
		for i, w := range want[m.Name] {
			l := m.Limits[i]
			var from, to float64
			if l.Pieces != nil {
				from, to = l.Span()
			} else if !near(l.Most*1e9, w.at(0), 1e-12) {
				t.Errorf("%s: %s is %g s, want %g ns", m.Name, l.Name, l.Most, w.at(0))
			}
			if l.Measure != w.measure || l.Filter != w.filter || from != w.from || to != w.to {
				t.Errorf("%s: %+v, want %+v", m.Name, l, w)
			}
			for tau := from; tau > 0 && tau <= min(to, 1e7); tau *= 1.02 {
				// The Recommendations round their corners, so their lines miss each other by a little.
				if got, _ := l.At(tau); !near(got*1e9, w.at(tau), 1e-3) {
					t.Errorf("%s: %s at %g is %g s, want %g ns", m.Name, l.Name, tau, got, w.at(tau))
					break
				}
			}
		}
	}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }
