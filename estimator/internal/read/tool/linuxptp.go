package tool

import (
	"bytes"
	"errors"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// LinuxPTP reads the output of ptp4l, phc2sys and ts2phc, from a console or a system log.
var LinuxPTP = lineFormat{row: "line of ptp4l, phc2sys or ts2phc", markers: linuxPTPDaemons, open: func(out *output) parser {
	return &linuxPTPParser{out: out, servos: newServos(out)}
}}.format()

var linuxPTPDaemons = []string{"ptp4l", "phc2sys", "ts2phc"}

const summaryAdvice = "run ptp4l with --summary_interval=-7, or any value up to the master's logSyncInterval, and phc2sys without -u"

type linuxPTPParser struct {
	out             *output
	servos          *servos
	calendar        calendar // for lines that lack the daemon's own time
	rows, summaries int
	repeats         int
	untimed         bool
	masters         masters
}

// linuxPTPPrefix is what stands in front of a message.
type linuxPTPPrefix struct {
	servo  servoID
	uptime []byte // seconds on the monotonic clock, or nil
	length int    // in fields
}

func (p *linuxPTPParser) parse(l *line) lineKind {
	if isDecoration(l.fields) {
		return foreign
	}
	prefix := readLinuxPTPPrefix(l.fields)
	message := l.fields[prefix.length:]
	if i := findWords(message, "rms", "", "max", "", "freq"); i >= 0 && isDigits(message[i+1]) {
		p.summaries++
		p.out.Skip(l.number, "the line is a summary, which has no signed offset")
		return dataRow
	}
	if i := findWords(message, "offset", ""); i > 0 && isDigits(unsigned(message[i+1])) {
		if daemon, unlocked := servoState(prefix.servo.daemon, message[i-1], i > 1, message[i+2:]); daemon != "" {
			if l.unended && len(message) == i+2 {
				p.out.Skip(l.number, "the last line is cut short")
				return dataRow
			}
			prefix.servo.daemon = daemon
			prefix.servo.describe(message[:i])
			p.addRow(l, prefix, message[i+1], unlocked)
			return dataRow
		}
	}
	if i := findWords(message, "selected", "best", "master", "clock", ""); i >= 0 {
		p.masters.add(message[i+4], l.number)
	}
	if prefix.servo.daemon != "" {
		return aside
	}
	return foreign
}

// readLinuxPTPPrefix reads "ptp4l[12.345]:" of a console, "date host ptp4l[pid]: [12.345]" of a system log, or both.
func readLinuxPTPPrefix(fields [][]byte) (prefix linuxPTPPrefix) {
	for i, field := range fields {
		name, bracketed, _ := bytes.Cut(bytes.TrimSuffix(field, []byte(":")), []byte("["))
		bracketed, closed := bytes.CutSuffix(bracketed, []byte("]"))
		daemon := slices.Index(linuxPTPDaemons, string(name[bytes.LastIndexAny(name, `/"`)+1:]))
		if daemon >= 0 && field[len(field)-1] == ':' {
			prefix.servo.daemon, prefix.length = linuxPTPDaemons[daemon], i+1
			if afterTime := i > 1 && hasClock(fields[i-2]); afterTime {
				prefix.servo.host = text.String(fields[i-1])
			}
			if isDigits(bracketed) {
				prefix.servo.process = string(bracketed)
			}
		}
		if closed && decimalPlaces(bracketed) == 3 && isDigits(bracketed[:1]) && (daemon >= 0 || len(name) == 0) {
			prefix.uptime, prefix.length = bracketed, i+1
			break
		}
	}
	return prefix
}

// servoState checks what surrounds "offset N". It returns the daemon that writes such a line, or "" if none does.
// named is the daemon that the prefix names, if any, and reference the word before "offset".
func servoState(named string, reference []byte, namesClock bool, after [][]byte) (daemon string, unlocked bool) {
	stated := len(after) > 0 && len(after[0]) == 2 && after[0][0] == 's' && consistsOf(after[0][1:], "0123")
	holdover := hasField(after, "holdover")
	unlocked = holdover || stated && after[0][1] < '2' // s0 is unlocked and s1 about to step
	switch word := string(reference); {
	case !stated: // ts2phc only watches some clocks
		if named == "ts2phc" && word != "UTC" && (len(after) == 0 || holdover) {
			return named, unlocked
		}
	case len(after) > 1 && string(after[1]) != "freq" && !holdover:
	case named != "":
		return named, unlocked
	case word == "phc" || word == "sys" || word == "pps":
		return "phc2sys", unlocked
	case word == "master" && (!namesClock || hasField(after, "path")):
		return "ptp4l", unlocked
	case len(after) > 1:
		return "ts2phc", unlocked
	}
	return "", false
}

func (p *linuxPTPParser) addRow(l *line, prefix linuxPTPPrefix, offset []byte, unlocked bool) {
	m := measurement{line: l.number, unlocked: unlocked}
	printed, ok := number(offset, stamp.Nanosecond)
	m.offset = negated(printed)
	if prefix.uptime != nil {
		var inRange bool
		m.at, inRange = number(prefix.uptime, stamp.Second)
		m.epoch, ok = collect.Arbitrary, ok && inRange
	} else if logged, found := findMoment(l.fields); found {
		m.at = p.calendar.place(logged)
		m.epoch = p.calendar.epoch
	} else {
		m.epoch, p.untimed = collect.Untimed, true
	}
	switch {
	case !ok:
		p.out.Skip(l.number, outOfRange)
	case p.servos.add(prefix.servo, m):
		p.rows++
	default:
		p.repeats++
	}
}

func negated(t estimator.Time) estimator.Time { return estimator.Time{}.Sub(t) }

func (p *linuxPTPParser) finish() error {
	switch {
	case p.rows == 0 && p.summaries > 0:
		return errors.New("the output of ptp4l or phc2sys holds only summaries (rms and max), which have no signed offset: " + summaryAdvice)
	case p.rows == 0:
		return errors.New("the output of ptp4l, phc2sys or ts2phc holds no offsets: " +
			"take the log of a slave that has found its master, at logging level 6 or above")
	case p.summaries > 0:
		p.out.Notes.Add(note.Summaries, "To log every offset in place of summaries, %s.", summaryAdvice)
	}
	p.servos.finish()
	p.masters.note(p.out, "ptp4l")
	noteServoOffset(p.out, "the daemon")
	noteSignReversed(p.out, "linuxptp")
	noteRepeats(p.out, p.repeats)
	if p.calendar.explain(p.out); p.untimed {
		noteUntimed(p.out)
	}
	return nil
}
