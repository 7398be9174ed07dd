package words

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestSignedKeepsOnlySupportedDigits(t *testing.T) {
	for _, c := range []struct {
		ns, fs int64
		margin float64
		want   string
	}{
		{12_345_678, 0, 4e-6, "+12.346 ms"},
		{12_345_678, 0, 2.4e-6, "+12.3457 ms"},
		{-12_345_678, 0, 4e-3, "−12 ms"},
		{12_345_678, 0, 0.4, "0 ms"},
		{123_456_789, 0, 0.04, "+120 ms"},
		{999_999, 0, 5e-6, "+1.000 ms"},
		{-1_700_000_000_123_456_789, 0, 5e-9, "−1,700,000,000.123456789 s"},
		{0, 1500, 0, "+1.5 ps"},
		{0, 7, 1e-20, "+7 fs"},
		{-3, 0, 5e-6, "0 µs"},
		{0, 0, 0, "0 s"},
		{4e18, 0, 1e30, "+4,000,000,000 s"},
	} {
		if got := Signed(estimator.NewTime(c.ns, c.fs), c.margin); got != c.want {
			t.Errorf("%d ns %d fs ± %g: got %q, want %q", c.ns, c.fs, c.margin, got, c.want)
		}
	}
}

func TestQuantities(t *testing.T) {
	skew := func(ratio, margin float64) string {
		value, marginText := Skew(ratio, margin)
		return value + " ± " + marginText
	}
	for _, c := range [][2]string{
		{Seconds(0), "0 s"},
		{Seconds(-0.012345), "−12.3 ms"},
		{Seconds(0.0009996), "1.00 ms"},
		{Seconds(123456), "123,000 s"},
		{Margin(4.4e-6, 0.012), "4 µs"},
		{Margin(44e-6, -0.012), "0.04 ms"},
		{Margin(RoundUp(4.4e-3), 0), "5 ms"},
		{Margin(RoundUp(2.91e-3), 0), "3 ms"},
		{Margin(1.26e-9, 0), "1.3 ns"},
		{Margin(0.00087, 0), "900 µs"},
		{Margin(0, 0), "1 fs"},
		{skew(17.0412e-6, 0.031e-6), "+17.04 ppm ± 0.03 ppm"},
		{skew(-12.34e-9, 1.2e-9), "−12.3 ppb ± 1.2 ppb"},
		{skew(-1e-9, 5e-6), "0 ppm ± 5 ppm"},
		{Span(12.34), "12.3 s"},
		{Span(59.99), "1 min"},
		{Span(1503), "25 min 3 s"},
		{Span(3599.7), "1 h"},
		{Span(5000), "1 h 23 min"},
		{Span(3e5), "3.47 days"},
		{Span(1.7e9), "53.9 years"},
		{Span(-1503), "−25 min 3 s"},
		{Count(1, "step"), "1 step"},
		{Count(1234567, "step"), "1,234,567 steps"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
