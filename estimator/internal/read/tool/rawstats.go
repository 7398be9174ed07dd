package tool

import (
	"bytes"
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Rawstats reads the rawstats of ntpd and NTPsec.
var Rawstats = lineFormat{row: "rawstats row", open: func(out *output) parser {
	return rawstatsParser{out, map[*collect.Source]string{}}
}}.format()

// The fields of a rawstats row. Old versions end after T4, and only NTPsec has rawstatsRejection.
const (
	rawstatsDay       = 0 // Modified Julian Day
	rawstatsServer    = 2
	rawstatsLocal     = 3
	rawstatsT1        = 4
	rawstatsT4        = 7
	rawstatsLeap      = 8
	rawstatsMode      = 10
	rawstatsStratum   = 11
	rawstatsReference = 16
	rawstatsRejection = 19
)

// longestPoll is NTP's, in seconds. A reply comes within it, even from a symmetric peer.
const longestPoll = 1 << 17

// isRawstatsRow looks for four stamps. Those count from 1900, so they are large until they wrap in 2036.
func isRawstatsRow(fields [][]byte) bool {
	if len(fields) <= rawstatsT4 || !isStatsRow(fields) || decimalPlaces(fields[rawstatsServer]) >= 0 || isPeerstatsRow(fields) {
		return false
	}
	const wrapDay = "64730"
	large := string(fields[rawstatsDay]) >= wrapDay
	for _, field := range fields[rawstatsT1 : rawstatsT4+1] {
		if !isDigits(field[:1]) || decimalPlaces(field) < 0 {
			return false
		}
		large = large || bytes.IndexByte(field, '.') == len("2208988800")
	}
	return large
}

type rawstatsParser struct {
	out            *output
	localAddresses map[*collect.Source]string
}

func (p rawstatsParser) parse(l *line) lineKind {
	if !isRawstatsRow(l.fields) {
		return foreign
	}
	e, fault := rawstatsExchange(l.fields, l.unended)
	if fault != "" {
		p.out.Skip(l.number, fault)
		return dataRow
	}
	e.Line = l.number
	source := p.out.source(series{name: text.String(l.fields[rawstatsServer]), epoch: collect.Unix, twoWay: true})
	warnOfDisorder(source, e)
	_ = source.Add(e) // the collector keeps the error, and the loop asks it
	if len(l.fields) > rawstatsLeap {
		ntp.Leap(l.fields[rawstatsLeap][0] - '0').Note(source)
	}
	if local := l.fields[rawstatsLocal]; source.Log.Len() == 1 {
		p.localAddresses[source] = string(local)
	} else if first := p.localAddresses[source]; first != "" && first != string(local) {
		source.Notes.Warn(note.SeveralLocalAddresses, "The local address changes from %s to %s at line %d. "+
			"If these are two hosts, split the file.", text.Quote(first), text.Quote(string(local)), e.Line)
		delete(p.localAddresses, source)
	}
	return dataRow
}

func (p rawstatsParser) finish() error {
	if followsAServer(p.out.Collector) {
		p.out.Notes.Add(note.Steered, "The offsets end near zero, so ntpd was probably steering the local clock. They are then what was left "+
			"after its corrections, and the skew is not the oscillator's own.")
	} else {
		p.out.Notes.Add(note.MaybeSteered, "ntpd normally steers the local clock, and the offsets are then what was left after its corrections. "+
			"Here they end far from zero, so it may have left the clock alone.")
	}
	return nil
}

// rawstatsExchange returns a row's times as Unix times, or else why it has none.
func rawstatsExchange(fields [][]byte, unended bool) (e estimator.Exchange, fault string) {
	if unended && len(fields) == rawstatsT4+1 && decimalPlaces(fields[rawstatsT4]) < decimalPlaces(fields[rawstatsT1]) {
		return e, "the last line is cut short"
	}
	near := statsDay(fields)
	var t [4]estimator.Time
	for i := 3; i >= 0; i-- {
		inEra, ok := stamp.Parse(fields[rawstatsT1+i], stamp.Second)
		switch {
		case !ok || inEra.Seconds() > ntp.Era:
			return e, "a stamp is out of range"
		case inEra == estimator.Time{} && i == 3:
			return e, "the row logs a packet that was sent, not a reply"
		case inEra == estimator.Time{}:
			return e, "a stamp is zero"
		}
		t[i] = ntp.Unix(inEra, near)
	}
	if fault = rawstatsVerdict(fields); fault == "" && math.Abs(t[3].Sub(t[0]).Seconds()) > longestPoll {
		fault = "the origin stamp is not the time of the request"
	}
	return estimator.Exchange{T1: t[0], T2: t[1], T3: t[2], T4: t[3]}, fault
}

// rawstatsVerdict tells what the fields after the stamps hold against a row, if anything.
func rawstatsVerdict(fields [][]byte) (fault string) {
	if len(fields) <= rawstatsReference {
		return ""
	}
	mode, stratum := string(fields[rawstatsMode]), string(fields[rawstatsStratum])
	switch {
	case len(fields) > rawstatsRejection && isDigits(fields[rawstatsRejection-2]) && !consistsOf(fields[rawstatsRejection], "0"):
		return "the daemon rejected the packet"
	case mode == "3" || mode == "5":
		return "the packet is a request or a broadcast, not a reply"
	case (stratum == "0" || stratum == "16") && ntp.IsRefusal(bytes.Trim(fields[rawstatsReference], ".")):
		return "the server refused (kiss-o'-death)"
	}
	return ""
}
