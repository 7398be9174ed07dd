package estimator

import (
	"fmt"
	"strconv"
	"strings"
)

// MarshalText writes t as [Time.String] does. JSON thus holds it as a string, since a number there would be read as a float.
func (t Time) MarshalText() ([]byte, error) { return append(t.AppendNanoseconds(nil), "ns"...), nil }

// UnmarshalText reads a decimal number of nanoseconds with at most six decimals, such as "-12.5ns". The unit may be left out.
func (t *Time) UnmarshalText(text []byte) error {
	const places = 6 // of a nanosecond, down to a femtosecond
	whole, decimals, hasPoint := strings.Cut(strings.TrimSuffix(string(text), "ns"), ".")
	ns, wholeErr := strconv.ParseInt(whole, 10, 64)
	fs, decimalsErr := strconv.ParseUint(decimals+strings.Repeat("0", max(0, places-len(decimals))), 10, 64)
	parsed := NewTime(ns, int64(fs))
	negative := strings.HasPrefix(whole, "-")
	if negative {
		parsed = NewTime(ns, -int64(fs))
	}
	if wholeErr != nil || decimalsErr != nil || len(decimals) > places || hasPoint && decimals == "" || negative && parsed.ns() > 0 {
		return fmt.Errorf(`a time must be nanoseconds within ±292 years and with at most %d decimals, such as "-12.5ns", not %q`, places, text)
	}
	*t = parsed
	return nil
}
