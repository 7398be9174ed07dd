package words_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/words"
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
		if got := words.Signed(estimator.NewTime(c.ns, c.fs), c.margin); got != c.want {
			t.Errorf("%d ns %d fs ± %g: got %q, want %q", c.ns, c.fs, c.margin, got, c.want)
		}
	}
}

func TestQuantities(t *testing.T) {
	skew := func(ratio, margin float64) string {
		value, marginText := words.Skew(ratio, margin)
		return value + " ± " + marginText
	}
	for _, c := range [][2]string{
		{words.Seconds(0), "0 s"},
		{words.Seconds(-0.012345), "−12.3 ms"},
		{words.Seconds(0.0009996), "1.00 ms"},
		{words.Seconds(123456), "123,000 s"},
		{words.Margin(4.4e-6, 0.012), "4 µs"},
		{words.Margin(44e-6, -0.012), "0.04 ms"},
		{words.Margin(words.RoundUp(4.4e-3), 0), "5 ms"},
		{words.Margin(words.RoundUp(2.91e-3), 0), "3 ms"},
		{words.Margin(1.26e-9, 0), "1.3 ns"},
		{words.Margin(0.00087, 0), "900 µs"},
		{words.Margin(0, 0), "1 fs"},
		{skew(17.0412e-6, 0.031e-6), "+17.04 ppm ± 0.03 ppm"},
		{skew(-12.34e-9, 1.2e-9), "−12.3 ppb ± 1.2 ppb"},
		{skew(-1e-9, 5e-6), "0 ppm ± 5 ppm"},
		{words.Span(12.34), "12.3 s"},
		{words.Span(59.99), "1 min"},
		{words.Span(1503), "25 min 3 s"},
		{words.Span(3599.7), "1 h"},
		{words.Span(5000), "1 h 23 min"},
		{words.Span(3e5), "3.47 days"},
		{words.Span(1.7e9), "53.9 years"},
		{words.Span(-1503), "−25 min 3 s"},
		{words.Count(1, "step"), "1 step"},
		{words.Count(1234567, "step"), "1,234,567 steps"},
		{words.List([]string{"a", "b", "c"}), "a, b and c"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
