package stamp

import (
	"math"
	"strconv"
	"strings"
)

// Unit is the duration that a count of 1 stands for. The zero value is no unit.
type Unit struct {
	// The duration is 10^exp / per seconds.
	exp int
	per uint64
}

// The named units.
var (
	Second      = Unit{0, 1}
	Millisecond = Unit{-3, 1}
	Microsecond = Unit{-6, 1}
	Nanosecond  = Unit{-9, 1}
	Picosecond  = Unit{-12, 1}
	Femtosecond = Unit{-15, 1}
	// DotNetTick is the 100 ns of .NET and of Windows file times.
	DotNetTick = Unit{-7, 1}
	// NTPFraction is the 2^-32 s of NTP's fixed-point stamps.
	NTPFraction = Unit{0, 1 << 32}
)

// UnitNamed returns the unit that a lower-case word such as "ms" or "microseconds" stands for.
func UnitNamed(word string) (Unit, bool) {
	switch word {
	case "s", "sec", "secs", "second", "seconds":
		return Second, true
	case "ms", "msec", "msecs", "milli", "millis", "millisec", "millisecond", "milliseconds":
		return Millisecond, true
	case "us", "µs", "μs", "usec", "µsec", "μsec", "usecs", "micro", "micros", "microsec", "microsecond", "microseconds":
		return Microsecond, true
	case "ns", "nsec", "nsecs", "nano", "nanos", "nanosec", "nanosecs", "nanosecond", "nanoseconds":
		return Nanosecond, true
	case "ps", "psec", "pico", "picos", "picosec", "picosecond", "picoseconds":
		return Picosecond, true
	case "fs", "femtosecond", "femtoseconds":
		return Femtosecond, true
	}
	return Unit{}, false
}

// ParseUnit reads the name of a unit, or the rate of a counter such as "32768Hz" or "16 MHz".
func ParseUnit(name string) (Unit, bool) {
	name = strings.TrimSpace(name)
	if lower := strings.ToLower(name); !strings.HasSuffix(lower, "hz") {
		return UnitNamed(lower)
	}
	rate, ok := ParseHertz(name)
	if !ok {
		return Unit{}, false
	}
	return ticks(rate)
}

// ticks returns the unit of a counter that counts from 0.001 to 1e15 ticks a second.
func ticks(rate Number) (Unit, bool) {
	rate = rate.reduced()
	if r := rate.Float(); r < 0.000999 || r > 1.001e15 || rate.digits.hi != 0 {
		return Unit{}, false
	}
	return Unit{-rate.exp, rate.digits.lo}, true
}

// Known reports whether u is a unit.
func (u Unit) Known() bool { return u.per != 0 }

// Seconds returns the length of u.
func (u Unit) Seconds() float64 { return math.Pow10(u.exp) / float64(u.per) }

// Shifted returns u × 10^places.
func (u Unit) Shifted(places int) Unit { return Unit{u.exp + places, u.per} }

// Exponent returns e if u is 10^e seconds.
func (u Unit) Exponent() (e int, decimal bool) { return u.exp, u.per == 1 }

// String returns the name that [ParseUnit] reads as u, or "" for no unit.
func (u Unit) String() string {
	if !u.Known() {
		return ""
	}
	if u.per == 1 && u.exp <= 0 && u.exp >= -15 && u.exp%3 == 0 {
		return [...]string{"s", "ms", "us", "ns", "ps", "fs"}[-u.exp/3]
	}
	rate, _ := strconv.ParseFloat(strconv.FormatUint(u.per, 10)+"e"+strconv.Itoa(-u.exp), 64)
	return strconv.FormatFloat(rate, 'f', -1, 64) + "Hz"
}
