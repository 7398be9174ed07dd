// Package exact holds the arithmetic of estimator.Time, for the packages that lie below that one.
package exact

import (
	"cmp"
	"math"
	"strconv"
)

// FsPerNs is the number of femtoseconds in a nanosecond.
const FsPerNs = 1_000_000

// Time is a clock reading or a difference of readings, exact to the femtosecond over ±292 years.
type Time struct {
	ns int64
	fs int32 // in [0, FsPerNs), also when ns is negative
}

// Join returns the Time whose Ns and Fs are given.
func Join(ns int64, fs int32) Time { return Time{ns, fs} }

// New returns the Time of ns nanoseconds plus fs femtoseconds. Either may be negative.
func New(ns, fs int64) Time {
	ns, fs = ns+fs/FsPerNs, fs%FsPerNs
	if fs < 0 {
		ns, fs = ns-1, fs+FsPerNs
	}
	return Time{ns, int32(fs)}
}

// Seconds returns the Time nearest to s seconds. An absurd log can put s out of range or make it NaN, which gives an end of the range.
func Seconds(s float64) Time {
	const most = math.MaxInt64 / 1_000_000_000
	if !(math.Abs(s) <= most) {
		s = math.Copysign(most, s)
	}
	whole := math.Trunc(s)
	// The conversion forbids a fused multiply-add, so that all platforms agree.
	return New(int64(whole)*1e9, int64(math.Round(float64((s-whole)*1e15))))
}

// Ns returns the whole nanoseconds of t, rounded down.
func (t Time) Ns() int64 { return t.ns }

// Fs returns the femtoseconds that Ns leaves over.
func (t Time) Fs() int32 { return t.fs }

// Seconds returns t in seconds: the nearest float64 if t is whole nanoseconds or under 9 s,
// and otherwise within 0.54 of a unit in the last place.
func (t Time) Seconds() float64 {
	// A float64 holds integers exactly up to 2^53, and then only the division rounds.
	if t.fs == 0 && uint64(t.ns+1<<53) < 1<<54 {
		return float64(t.ns) / 1e9
	}
	var whole int64
	if uint64(t.ns+9e9) >= 18e9 {
		whole = t.ns / 1e9
	}
	return float64(whole) + float64((t.ns-whole*1e9)*FsPerNs+int64(t.fs))/1e15
}

// Add returns t + u.
func (t Time) Add(u Time) Time {
	if fs := t.fs + u.fs; fs >= FsPerNs {
		return Time{t.ns + u.ns + 1, fs - FsPerNs}
	}
	return Time{t.ns + u.ns, t.fs + u.fs}
}

// Sub returns t - u.
func (t Time) Sub(u Time) Time {
	if t.fs < u.fs {
		return Time{t.ns - u.ns - 1, t.fs - u.fs + FsPerNs}
	}
	return Time{t.ns - u.ns, t.fs - u.fs}
}

// Mid returns the time halfway between t and u, rounded down to a femtosecond, without overflow.
func (t Time) Mid(u Time) Time {
	differing := t.ns ^ u.ns
	mid := Time{t.ns&u.ns + differing>>1, (int32(differing&1)*FsPerNs + t.fs + u.fs) >> 1}
	if mid.fs >= FsPerNs {
		return Time{mid.ns + 1, mid.fs - FsPerNs}
	}
	return mid
}

// Compare returns -1, 0 or +1 as t is less than, equal to or greater than u.
func (t Time) Compare(u Time) int {
	if t.ns != u.ns {
		return cmp.Compare(t.ns, u.ns)
	}
	return cmp.Compare(t.fs, u.fs)
}

// AppendNanoseconds appends t to b as an exact decimal number of nanoseconds, such as -12.5.
func (t Time) AppendNanoseconds(b []byte) []byte {
	if t.fs == 0 {
		return strconv.AppendInt(b, t.ns, 10)
	}
	if t.ns < 0 {
		b, t = append(b, '-'), Time{}.Sub(t)
	}
	b = append(strconv.AppendInt(b, t.ns, 10), '.')
	for rest, place := t.fs, int32(FsPerNs/10); rest != 0; rest, place = rest%place, place/10 {
		b = append(b, byte('0'+rest/place))
	}
	return b
}
