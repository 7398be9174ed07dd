package tool

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Chrony reads chrony's measurements.log.
var Chrony = lineFormat{row: "row of measurements", open: func(out *output) parser { return chronyParser{out} }}.format()

// The fields of a row of measurements.log.
const (
	chronySource      = 2
	chronyLeap        = 3
	chronyPacketTests = 5 // a 0 marks a duplicate, bogus or empty packet
	chronyOffset      = 11
	chronyDelay       = 12
	// chronyLeaps lists the values of the leap field, in the order of [ntp.Leap].
	chronyLeaps = "N+-?"
)

// isChronyBanner reports whether fields are the heading of a chrony log that has the given word in it.
func isChronyBanner(fields [][]byte, word string) bool {
	return len(fields) > 2 && string(fields[0]) == "Date" && string(fields[1]) == "(UTC)" &&
		slices.ContainsFunc(fields, func(field []byte) bool { return string(field) == word })
}

// chronyTime reads the date and time that start the rows of all chrony's logs.
func chronyTime(fields [][]byte) (t estimator.Time, ok bool) {
	if len(fields) < 2 {
		return t, false
	}
	day, _ := stamp.ParseDate(fields[0])
	clock, isClock := stamp.ParseDate(fields[1])
	if day.Order != stamp.YMD || !isClock || clock.HasDate {
		return t, false
	}
	day.Second, day.Fraction = clock.Second, clock.Fraction
	t, ok = day.Time(stamp.YMD)
	return t, ok && math.Abs(t.Seconds()) < ntp.Era
}

// isChronyNumber reports whether field is written as -1.234e-05 is.
func isChronyNumber(field []byte) bool {
	mantissa, exponent, _ := bytes.Cut(field, []byte("e"))
	return decimalPlaces(mantissa) > 0 && len(exponent) == 3 && isDigits(exponent[1:])
}

func isChronyLeap(field []byte) bool { return len(field) == 1 && consistsOf(field, chronyLeaps) }

func isChronyRow(fields [][]byte) bool {
	return len(fields) > chronyDelay && isChronyLeap(fields[chronyLeap]) &&
		consistsOf(fields[chronyPacketTests], "01") && isChronyNumber(fields[chronyOffset]) && isChronyNumber(fields[chronyDelay])
}

type chronyParser struct{ out *output }

func (p chronyParser) parse(l *line) lineKind {
	f := l.fields
	if isChronyBanner(f, "Peer") {
		return aside
	}
	start, dated := chronyTime(f)
	if !dated || !isChronyRow(f) {
		return foreign
	}
	offset, validOffset := number(f[chronyOffset], stamp.Second)
	delay, validDelay := number(f[chronyDelay], stamp.Second)
	var zero estimator.Time
	switch {
	case !validOffset || !validDelay:
		p.out.Skip(l.number, outOfRange)
	case offset == zero && delay == zero || !consistsOf(f[chronyPacketTests], "1"):
		p.out.Skip(l.number, "chronyd found the packet invalid")
	default:
		server := series{name: text.String(f[chronySource]), epoch: collect.Unix, twoWay: true}
		source := p.out.add(measurement{series: server, line: l.number, at: start, offset: offset, roundTrip: delay})
		ntp.Leap(strings.IndexByte(chronyLeaps, f[chronyLeap][0])).Note(source)
	}
	return dataRow
}

func (p chronyParser) finish() error {
	if followsAServer(p.out.Collector) {
		p.out.Notes.Warn(note.Steered, "The offsets end near zero, so chronyd was probably steering the local clock. It logs offsets against its "+
			"corrected clock, even with -x, so they are what was left after its corrections, unless every source was marked noselect.")
	} else {
		p.out.Notes.Add(note.MaybeSteered, "chronyd logs offsets against its corrected clock. Here they end far from zero, "+
			"so it was not following these sources.")
	}
	p.out.Notes.Add(note.ChronyRounding, "chronyd logs whole seconds, and offsets and delays to four digits. A packet capture keeps more.")
	return nil
}
