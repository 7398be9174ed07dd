// Package words writes quantities for people: in fitting units, and with only the digits that are known.
//
// [Size] and [Margin] write an estimate and its interval, and [Seconds] and [Span] any other time.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A place is a power of ten, in seconds. The finest is the femtosecond.
const finestPlace = -15

// unitPlace returns the place of the unit that suits a size: at most that of the second.
func unitPlace(size float64) int {
	if size == 0 {
		return 0
	}
	return min(0, max(finestPlace, 3*int(math.Floor(float64(leadingPlace(size, 3))/3))))
}

func unitName(place int) string { return [...]string{"s", "ms", "µs", "ns", "ps", "fs"}[-place/3] }

// leadingPlace returns the place of the first digit of x, once x is rounded to so many digits.
func leadingPlace(x float64, digits int) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	place, _ := strconv.Atoi(exponent)
	return place
}

// lastPlace returns the place of the last digit that a margin supports: its
// second digit if it starts with 1 or 2, where one would be too coarse, and else its first.
func lastPlace(margin float64) int {
	if strconv.FormatFloat(margin, 'e', 1, 64)[0] < '3' {
		return leadingPlace(margin, 2) - 1
	}
	return leadingPlace(margin, 2)
}

// Seconds writes a time to three digits, such as "−12.3 ms".
func Seconds(s float64) string {
	if math.Abs(s) < 0.5e-15 {
		return "0 s"
	}
	unit := unitPlace(s)
	return decimal(s*math.Pow10(-unit), leadingPlace(s, 3)-2-unit) + " " + unitName(unit)
}

// Margin writes half the width of a value's interval to one or two digits, such as "4 µs".
// It takes the value's unit if that needs no more than one leading zero after the point.
func Margin(margin, value float64) string {
	margin = max(margin, 1e-15)
	unit := unitPlace(max(margin, math.Abs(value)))
	if leadingPlace(margin, 2) < unit-2 {
		unit = unitPlace(margin)
	}
	return decimal(margin*math.Pow10(-unit), max(finestPlace, lastPlace(margin))-unit) + " " + unitName(unit)
}

// RoundUp raises a positive bound to the last digit that [Margin] and [Skew] write for it, so that it stays a bound.
func RoundUp(bound float64) float64 {
	step := math.Pow10(lastPlace(bound))
	return math.Ceil(bound/step-1e-9) * step
}

// Exact is a time to the femtosecond, as package estimator's Time is.
type Exact interface {
	Parts() (ns, fs int64)
	Seconds() float64
}

// Size writes t without its sign, down to the last digit that the margin supports.
// It is exact: 54 years can keep their nanoseconds. A margin of 0 supports all digits.
func Size(t Exact, margin float64) string {
	const fsPerNs = 1_000_000
	ns, fs := t.Parts()
	if ns < 0 {
		ns, fs = -ns-1, fsPerNs-fs
	}
	unit, last := unitPlace(max(math.Abs(t.Seconds()), margin)), finestPlace
	if margin > 0 {
		last = min(8, max(last, lastPlace(margin)))
	}
	// Half of the last digit rounds it.
	if last > -9 {
		ns += int64(math.Pow10(last+9)) / 2
	} else {
		fs += int64(math.Pow10(last-finestPlace)) / 2
	}
	ns, fs = ns+fs/fsPerNs, fs%fsPerNs
	digits := fmt.Sprintf("%019d%06d", ns, fs)
	index := func(place int) int { return len(digits) + finestPlace - place } // just after that place's digit
	digits = digits[:index(last)] + strings.Repeat("0", last-finestPlace)
	whole, fraction := digits[:index(unit)], digits[index(unit):index(min(last, unit))]
	if margin == 0 {
		fraction = strings.TrimRight(fraction, "0")
	}
	return join(whole, fraction) + " " + unitName(unit)
}

// Signed is [Size] with a plus or a minus sign.
func Signed(t Exact, margin float64) string {
	return sign(t.Seconds(), Size(t, margin))
}

// sign puts the sign of x before its size as written, unless that was rounded to zero.
func sign(x float64, size string) string {
	switch {
	case !strings.ContainsAny(size, "123456789"):
		return size
	case x < 0:
		return "−" + size
	}
	return "+" + size
}

// Skew writes a rate of drift, given as a ratio, with its sign, and its margin in the same unit.
// A margin of 0 gives three digits.
func Skew(ratio, margin float64) (value, marginText string) {
	scale, unit := 1e6, " ppm"
	if size := max(math.Abs(ratio), margin); size < 1e-7 && size > 0 {
		scale, unit = 1e9, " ppb"
	}
	last := leadingPlace(ratio*scale, 3) - 2
	if margin > 0 {
		last = lastPlace(margin * scale)
	}
	last = max(last, -9)
	return sign(ratio, decimal(math.Abs(ratio)*scale, last)) + unit, decimal(margin*scale, last) + unit
}

// Number writes x to three digits, such as "12,300".
func Number(x float64) string { return decimal(x, leadingPlace(x, 3)-2) }

// decimal writes x rounded to a power of ten.
func decimal(x float64, last int) string {
	size := math.Abs(x)
	if last > 0 {
		size = math.Round(size/math.Pow10(last)) * math.Pow10(last)
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', max(0, -last), 64), ".")
	if x < 0 {
		return sign(x, join(whole, fraction))
	}
	return join(whole, fraction)
}

// join groups the whole digits in threes and adds the fraction.
func join(whole, fraction string) string {
	if whole = strings.TrimLeft(whole, "0"); whole == "" {
		whole = "0"
	}
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if fraction == "" {
		return whole
	}
	return whole + "." + fraction
}

// Span writes a length of time in everyday units, such as "1 h 23 min" or "−2.50 ms".
func Span(s float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	two := func(large, small float64, largeName, smallName string) string {
		count, per := int(math.Round(s/small)), int(large/small)
		if count%per == 0 {
			return fmt.Sprintf("%d %s", count/per, largeName)
		}
		return fmt.Sprintf("%d %s %d %s", count/per, largeName, count%per, smallName)
	}
	switch {
	case s <= -minute:
		return "−" + Span(-s)
	case s < minute-0.05:
		return Seconds(s)
	case s < hour-0.5:
		return two(minute, 1, "min", "s")
	case s < 2*day:
		return two(hour, minute, "h", "min")
	case s < 2*year:
		return Number(s/day) + " days"
	}
	return Number(s/year) + " years"
}

// Count writes a number of things whose plural ends in s, such as "5,000 exchanges".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return join(strconv.Itoa(n), "") + " " + thing
}

// List writes "a", "a and b" or "a, b and c".
func List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
