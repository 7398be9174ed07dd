// Package ntp holds the conventions of NTP that its packets and its daemons' logs share:
// eras, which [Unix] resolves, refusals and leap indicators.
package ntp

import (
	"math/bits"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

// Era is the number of seconds after which NTP's timestamps wrap, first in 2036.
const Era = 1 << 32

// Unix returns a time since the start of an era as a Unix time, in the era that puts it closest to near.
func Unix(inEra, near estimator.Time) estimator.Time {
	ns, _ := inEra.Parts()
	nearNs, _ := near.Parts()
	seconds, nearSeconds := ns/1e9, nearNs/1e9
	unix := nearSeconds + int64(int32(seconds-stamp.NTPToUnix-nearSeconds))
	return inEra.Add(estimator.Nanoseconds((unix - seconds) * 1e9))
}

// FixedPoint returns the time since the start of its era of a 32.32 timestamp.
func FixedPoint(fixed uint64) estimator.Time {
	fs, _ := bits.Mul64(fixed<<32, 1e15)
	return estimator.NewTime(int64(fixed>>32)*1e9, int64(fs))
}

// IsRefusal reports whether the reference ID of a reply without a stratum is a kiss-o'-death, whose
// timestamps mean nothing. Other codes, such as INIT, come from a server that is only unsynchronised.
func IsRefusal(referenceID []byte) bool {
	switch string(referenceID) {
	case "RATE", "DENY", "RSTR", "NTSN", "CRYP", "AUTH", "NKEY":
		return true
	}
	return false
}

// Leap is the leap indicator of a reply.
type Leap byte

// The leap indicators.
const (
	NoLeap Leap = iota
	InsertSecond
	DeleteSecond
	Unsynchronised
)

// Note tells the user what l means for the offset, if anything.
func (l Leap) Note(source *collect.Source) {
	switch { // this runs for every row, so a note is not worded twice
	case (l == InsertSecond || l == DeleteSecond) && !source.Notes.Has(note.LeapSecond):
		source.Notes.Add(note.LeapSecond, "The server announced a leap second. "+
			"A step of 1 s near midnight UTC is one clock applying it before, after or without the other.")
	case l == Unsynchronised && !source.Notes.Has(note.Unsynchronised):
		source.Notes.Add(note.Unsynchronised, "In some replies the server said that it was not synchronised. "+
			"The offset to its clock holds, but that clock may be far from UTC.")
	}
}
