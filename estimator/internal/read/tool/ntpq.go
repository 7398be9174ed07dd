package tool

import (
	"bytes"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Ntpq reads the peer billboards that ntpq -p prints.
var Ntpq = lineFormat{row: "row of ntpq -p", markers: []string{"when poll reach"}, open: func(out *output) parser {
	return &ntpqParser{runs: newRuns(out), shown: map[series]string{}}
}}.format()

// The last fields of a peer's row. The name and the reference ID before them can hold blanks, or wrap.
const (
	ntpqStratum = iota
	ntpqType
	ntpqWhen
	ntpqPoll
	ntpqReach
	ntpqDelay
	ntpqOffset
	ntpqJitter
	ntpqFields
)

// ntpqNameWidth is where ntpq cuts a name short, unless it is given -w.
const ntpqNameWidth = 15

type ntpqParser struct {
	*runs
	wrapped string            // a name on a line of its own, just before this one
	listed  map[string]int    // how often each name came up in this billboard; nil before the first heading
	shown   map[series]string // each peer's last figures
	repeats int
}

func (p *ntpqParser) parse(l *line) lineKind {
	wrapped := p.wrapped
	p.wrapped = ""
	if split := len(l.fields) - ntpqFields; split > 0 && isPeerRow(l.fields[split:]) {
		front, _ := p.takeTime(l, l.fields[:split])
		if name := peerName(l, front, wrapped); name != "" {
			p.addPeer(l, name, front, l.fields[split:])
			return dataRow
		}
		return foreign
	}
	if hasField(l.fields, "remote") && hasField(l.fields, "reach") && hasField(l.fields, "offset") {
		p.takeTime(l, l.fields)
		p.listed = map[string]int{}
		return aside
	}
	kind := p.between(l)
	if kind == timeLine && p.listed != nil {
		p.listed = map[string]int{} // the heading may be there only once
	}
	if n := len(l.fields); n > 0 && (n > 1 || kind == foreign) {
		p.wrapped = withoutTally(l, l.fields[n-1])
	}
	return kind
}

func isPeerRow(f [][]byte) bool {
	isInterval := func(field []byte) bool { return string(field) == "-" || isDigits(bytes.TrimRight(field, "mhdy")) }
	isFigure := func(field []byte) bool { _, ok := ntpqFigure(field); return ok }
	return len(f[ntpqStratum]) <= 2 && isDigits(f[ntpqStratum]) && len(f[ntpqType]) == 1 && consistsOf(f[ntpqType], "lumbpaAsSBM-?012345678") &&
		isInterval(f[ntpqWhen]) && isInterval(f[ntpqPoll]) && len(f[ntpqReach]) <= 3 && consistsOf(f[ntpqReach], "01234567") &&
		isFigure(f[ntpqDelay]) && isFigure(f[ntpqOffset]) && isFigure(f[ntpqJitter]) && !(isDigits(f[ntpqDelay]) && isDigits(f[ntpqJitter]))
}

// ntpqFigure reads milliseconds, or a number with the unit that NTPsec's -u adds.
func ntpqFigure(field []byte) (estimator.Time, bool) {
	digits := bytes.TrimRight(field, "nuµmks")
	suffix := string(field[len(digits):])
	digits = bytes.TrimSuffix(digits, []byte("."))
	switch suffix {
	case "":
		return number(digits, stamp.Millisecond)
	case "ks":
		return number(append(slices.Clip(digits), "e3"...), stamp.Second)
	}
	unit, known := stamp.UnitNamed(suffix)
	if !known {
		return estimator.Time{}, false
	}
	return number(digits, unit)
}

// peerName finds the name among the fields in front of a row's figures. They end with the reference ID,
// and for ntpq -c apeers with the association's number after that.
func peerName(l *line, front [][]byte, wrapped string) string {
	if n := len(front); n > 1 && isDigits(front[n-1]) {
		front = front[:n-1]
	}
	i := len(front) - 2
	if i > 0 && (front[i][0] == '(' || string(front[i+1]) == ".") { // as in "name (address)", or the reference ID ".PPS ."
		i--
	}
	switch {
	case i >= 0:
		return withoutTally(l, front[i])
	case len(front) == 1:
		return wrapped
	}
	return ""
}

// withoutTally drops the mark that shows what ntpd thinks of a peer, since it changes. Two marks are letters,
// and are known by standing in the first column or, behind a time, before an address.
func withoutTally(l *line, name []byte) string {
	column := bytes.Index(l.text, name)
	beforeAddress := len(name) > 1 && (isDigits(name[1:2]) || 'A' <= name[1] && name[1] <= 'Z')
	if consistsOf(name[:1], "*+-#.") || consistsOf(name[:1], "ox") && (column == 0 || column > 1 && beforeAddress) {
		name = name[1:]
	}
	return text.String(name)
}

func (p *ntpqParser) addPeer(l *line, name string, front, f [][]byte) {
	m := measurement{series: series{name: name}, line: l.number}
	if p.listed != nil && len(name) >= ntpqNameWidth && !consistsOf([]byte(name), "0123456789.") { // an IPv4 address always fits
		m.twin = p.listed[name]
		p.listed[name]++
	}
	m.offset, _ = ntpqFigure(f[ntpqOffset])
	figures := string(f[ntpqDelay]) + " " + string(f[ntpqOffset])
	// A reference clock or a broadcast is heard one way, so its delay is a setting.
	if m.twoWay = !consistsOf(f[ntpqType], "lb"); m.twoWay {
		m.roundTrip, _ = ntpqFigure(f[ntpqDelay])
	} else {
		figures += " " + string(f[ntpqJitter])
	}
	var zero estimator.Time
	switch {
	case string(f[ntpqType]) == "p" || slices.ContainsFunc(front, startsWith(".POOL.", ".LOCL.")):
		// It stands for a pool or for the local clock itself, and never measures anything.
	case consistsOf(f[ntpqReach], "0") || m.twoWay && m.offset == zero && m.roundTrip == zero:
		p.out.Skip(l.number, "the peer had not been reached")
	case isCutFigure(f[ntpqOffset]):
		p.out.Skip(l.number, "the offset is too wide for ntpq's column, which cuts digits off")
	case p.shown[m.series] == figures:
		p.repeats++
	default:
		p.shown[m.series] = figures
		p.add(m)
	}
}

// isCutFigure reports whether a figure fills ntpd's seven characters before its decimal point.
func isCutFigure(field []byte) bool { return len(field) == 7 && consistsOf(field, "+-0123456789") }

func (p *ntpqParser) finish() error {
	p.runs.finish()
	noteFiltered(p.out, "ntpq shows the best of each peer's last eight polls, so a row can be that much older than its time.")
	p.out.Notes.Add(note.MaybeSteered, "ntpd normally steers the local clock, and the offsets are then what was left after its corrections.")
	noteRepeats(p.out, p.repeats)
	return nil
}
