package tool

import (
	"bytes"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Sntp reads the output of ntpd's sntp, and of NTPsec's ntpdig and ntpdate.
var Sntp = lineFormat{row: "line of sntp or ntpdig", markers: []string{" +/- "}, open: func(out *output) parser {
	return &sntpParser{runs: newRuns(out), addresses: map[string]string{}}
}}.format()

// sntpParser reads "[date time (zone)] offset +/- bound host [address] [stratum] [leap]".
type sntpParser struct {
	*runs
	// classic is set by sntp's version line. Its rows look like ntpdig's, but their times mean something else.
	classic    bool
	addresses  map[string]string // the first one of each host
	leastBound float64           // in seconds
}

func (p *sntpParser) parse(l *line) lineKind {
	f := l.fields
	i := findWords(f, "", "+/-", "", "")
	if i < 0 || !isSignedDecimal(f[i]) || decimalPlaces(f[i+2]) <= 0 || !isHost(f[i+3]) {
		if i = findWords(f, "sntp", ""); i >= 0 && bytes.HasPrefix(f[i+1], []byte("4.")) {
			p.classic = true
			return aside
		}
		return p.between(l)
	}
	m := measurement{series: series{name: text.String(f[i+3])}, line: l.number}
	var ok bool
	if m.offset, ok = number(f[i], stamp.Second); !ok {
		p.out.Skip(l.number, outOfRange)
		return dataRow
	}
	if own, ok := p.ownTime(f[:i]); !ok {
		p.takeTime(l, f[:i])
	} else if p.setTime(l, own); !p.classic {
		p.now = p.now.Sub(m.offset) // ntpdig prints the server's time
	}
	p.add(m)
	if bound, ok := number(f[i+2], stamp.Second); ok && (p.leastBound == 0 || bound.Seconds() < p.leastBound) {
		p.leastBound = bound.Seconds()
	}
	if len(f) > i+4 && isHost(f[i+4]) {
		p.checkAddress(m.name, string(f[i+4]))
	}
	if hasField(f[i:], "unsync") {
		p.out.Notes.Add(note.Unsynchronised, "In some replies %s said that it was not synchronised. "+
			"The offset to its clock holds, but that clock may be far from UTC.", text.Quote(m.name))
	}
	return dataRow
}

// isHost tells a name or an address from a number, a unit or a stratum.
func isHost(field []byte) bool {
	_, isUnit := stamp.UnitNamed(string(field))
	return !isUnit && decimalPlaces(field) < 0 && !isDigits(bytes.TrimPrefix(field, []byte("s")))
}

// ownTime reads the date, time and zone that the tool prints in front of the offset.
func (p *sntpParser) ownTime(front [][]byte) (m moment, ok bool) {
	n := len(front)
	if n < 3 || front[n-1][0] != '(' {
		return m, false
	}
	if m, ok = findMoment([][]byte{front[n-3], front[n-2], bytes.Trim(front[n-1], "()")}); !ok {
		return m, false
	}
	const microsecondDigits = 6
	if p.classic {
		m.Zone = -m.Zone // sntp prints what to add to get UTC
	} else if missing := microsecondDigits - len(m.Fraction); missing > 0 {
		m.Fraction = slices.Concat(bytes.Repeat([]byte("0"), missing), m.Fraction) // ntpdig drops the leading zeros
	}
	return m, true
}

func (p *sntpParser) checkAddress(host, address string) {
	if first, known := p.addresses[host]; !known {
		p.addresses[host] = address
	} else if first != address && first != "" {
		p.addresses[host] = ""
		p.out.Notes.Add(note.SeveralServers, "The name %s led to several addresses. "+
			"Their rows are one source, so its scatter includes the differences between those servers.", text.Quote(host))
	}
}

func (p *sntpParser) finish() error {
	p.runs.finish()
	p.out.Notes.Add(note.NoRoundTrip, "The figure after +/- is the tool's own error bound and not a round trip, so only the offsets were read. "+
		"That bound, which allows for an uneven path, was %s at best.", words.Seconds(p.leastBound))
	return nil
}
