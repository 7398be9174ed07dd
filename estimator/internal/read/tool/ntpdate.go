package tool

import (
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Ntpdate reads the output of ntpd's ntpdate. NTPsec's is a script around ntpdig, which [Sntp] reads.
var Ntpdate = lineFormat{row: "line of ntpdate", markers: []string{" time server ", ", stratum "}, open: func(out *output) parser {
	return &ntpdateParser{runs: newRuns(out), listed: map[string]int{}}
}}.format()

// ntpdateParser reads runs that list each server, with -q or -d, and end with a line that has the
// time and repeats the server that was chosen.
type ntpdateParser struct {
	*runs
	listed map[string]int // the row of each server in this run
	// server and reached describe the block of -d that is being read.
	server  string
	reached bool
}

func (p *ntpdateParser) parse(l *line) lineKind {
	f := l.fields
	if i := findWords(f, "time", "server", "", "offset", ""); i > 0 && startsWith("adjust", "step")(f[i-1]) {
		name, cutShort := text.String(f[i+2]), l.unended && len(f) == i+5
		if _, listed := p.listed[name]; !listed && !cutShort {
			p.list(l, name, true, f[i+4])
		}
		p.endRun(l, f[:i])
		return dataRow
	}
	if i := findWords(f, "server", "", "stratum", "", "offset", "", "delay"); i >= 0 {
		p.takeTime(l, f[:i])
		p.list(l, text.String(withoutComma(f[i+1])), string(f[i+3]) != "0,", withoutComma(f[i+5]))
		return dataRow
	}
	switch n := len(f); {
	case findWords(f, "server", "", "port") == 0:
		p.server = text.String(withoutComma(f[1]))
	case p.server != "" && findWords(f, "stratum", "", "precision") == 0:
		p.reached = string(f[1]) != "0,"
	case p.server != "" && n >= 2 && string(f[n-2]) == "offset" && (n == 2 || string(f[0]) == "delay"):
		p.list(l, p.server, p.reached, f[n-1])
		p.server = ""
		return dataRow
	case findWords(f, "no", "server", "suitable") >= 0 && slices.ContainsFunc(f, startsWith("ntpdate")):
		p.endRun(l, f)
	case p.server != "" || n > 0 && startsWith("transmit(", "receive(")(f[0]):
	default:
		kind := p.between(l)
		if kind == timeLine {
			p.listed = map[string]int{}
		}
		return kind
	}
	return aside
}

func (p *ntpdateParser) list(l *line, server string, reached bool, field []byte) {
	switch offset, ok := number(field, stamp.Second); {
	case !reached:
		p.out.Skip(l.number, "the server did not answer")
	case !ok:
		p.out.Skip(l.number, "the offset is not a number")
	default:
		p.add(measurement{series: series{name: server}, line: l.number, offset: offset})
		p.listed[server] = len(p.rows) - 1
	}
}

// endRun gives the run's rows the time of its last line.
func (p *ntpdateParser) endRun(l *line, front [][]byte) {
	if _, found := p.takeTime(l, front); found {
		for _, i := range p.listed {
			p.date(&p.rows[i])
		}
	}
	p.listed, p.server = map[string]int{}, ""
}

func (p *ntpdateParser) finish() error {
	p.runs.finish()
	p.out.Notes.Add(note.NoRoundTrip, "ntpdate adds about 26 ms to each delay that it prints, so only its offsets were read.")
	p.out.Notes.Add(note.MaybeSteered, "Without -q or -d, ntpdate corrects the clock after each run. "+
		"An offset is then only what built up since the run before, and the skew is not the oscillator's own.")
	return nil
}
