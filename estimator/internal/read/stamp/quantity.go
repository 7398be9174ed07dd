package stamp

import (
	"math"
	"strconv"
	"strings"
)

// ParseDuration reads a time that a user typed, such as 1.5ms or 2 h, into seconds. A bare number is in seconds.
func ParseDuration(text string) (seconds float64, ok bool) {
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return x, true
	}
	for name, length := range map[string]float64{"min": 60, "h": 3600, "d": 86400} {
		if number, found := strings.CutSuffix(text, name); found {
			x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
			return x * length, err == nil
		}
	}
	n, ok := ParseNumber([]byte(strings.TrimSpace(text)), '.')
	// Dividing by 1e6 is exact where multiplying by 1e-6 is not.
	return n.Float() / math.Pow10(-n.Suffix.exp), ok
}

// ParseHertz reads a frequency such as 10MHz or 1e7. Case matters only in "mHz", which is a thousandth of a hertz.
func ParseHertz(text string) (hertz Number, ok bool) {
	number, exp := strings.TrimSuffix(strings.ToLower(text), "hz"), 0
	for i, prefix := range []string{"k", "m", "g"} {
		if rest, found := strings.CutSuffix(number, prefix); found && exp == 0 {
			number, exp = rest, 3*(i+1)
		}
	}
	if strings.HasSuffix(text, "mHz") {
		exp = -3
	}
	hertz, ok = ParseNumber([]byte(strings.TrimSpace(number)), '.')
	hertz.exp += exp
	return hertz, ok && !hertz.Suffix.Known()
}
