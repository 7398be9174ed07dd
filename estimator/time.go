package estimator

import "github.com/clockfit/clockfit/estimator/internal/exact"

// Time is a clock reading or a difference of readings, exact to the femtosecond
// over ±292 years. A float64 would hold today's Unix time to only 238 ns.
// The zero value is 0, and values can be compared with ==. Sums and differences
// that leave the range wrap around, as those of an int64 do. In JSON and other
// encodings it is exact text, such as "-12.5ns".
type Time exact.Time

// Nanoseconds returns the Time of ns nanoseconds.
func Nanoseconds(ns int64) Time { return join(ns, 0) }

// NewTime returns the Time of ns nanoseconds plus fs femtoseconds. Either may be negative.
func NewTime(ns, fs int64) Time { return Time(exact.New(ns, fs)) }

// Seconds returns the Time nearest to s seconds. Beyond ±292 years, and for NaN, that is an end of the range.
func Seconds(s float64) Time { return Time(exact.Seconds(s)) }

// Parts returns t as whole nanoseconds, rounded down, and the femtoseconds left over.
func (t Time) Parts() (ns, fs int64) { return t.ns(), int64(t.fs()) }

// Seconds returns t in seconds: the nearest float64 if t is whole nanoseconds or under 9 s,
// and otherwise within 0.54 of a unit in the last place.
func (t Time) Seconds() float64 { return exact.Time(t).Seconds() }

// Add returns t + u.
func (t Time) Add(u Time) Time { return Time(exact.Time(t).Add(exact.Time(u))) }

// Sub returns t - u.
func (t Time) Sub(u Time) Time { return Time(exact.Time(t).Sub(exact.Time(u))) }

// Mid returns the time halfway between t and u, rounded down to a femtosecond, without overflow.
func (t Time) Mid(u Time) Time { return Time(exact.Time(t).Mid(exact.Time(u))) }

// Compare returns -1, 0 or +1 as t is less than, equal to or greater than u.
func (t Time) Compare(u Time) int { return exact.Time(t).Compare(exact.Time(u)) }

// AppendNanoseconds appends t to b as an exact decimal number of nanoseconds, such as -12.5.
func (t Time) AppendNanoseconds(b []byte) []byte { return exact.Time(t).AppendNanoseconds(b) }

// String returns t exactly, such as "-12.5ns".
func (t Time) String() string { return string(t.AppendNanoseconds(nil)) + "ns" }

func join(ns int64, fs int32) Time { return Time(exact.Join(ns, fs)) }

func (t Time) ns() int64 { return exact.Time(t).Ns() }

func (t Time) fs() int32 { return exact.Time(t).Fs() }
