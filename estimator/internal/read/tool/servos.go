package tool

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// servoID is all that a line of linuxptp tells of the servo that it comes from.
type servoID struct {
	daemon, clock      string // such as "phc2sys" and "CLOCK_REALTIME phc"
	host, tag, process string
	epoch              collect.Epoch
}

// describe reads the words between the prefix and "offset": a tag, the clock and its reference.
func (id *servoID) describe(words [][]byte) {
	// A time or a count in front, which a script added, would make each line a source.
	for i, word := range slices.Backward(words) {
		if hasClock(word) || hasDigit(word) && consistsOf(word, "0123456789.,:-[]") {
			words = words[i+1:]
			break
		}
	}
	if len(words) > 1 && words[0][0] == '[' {
		tag := bytes.Trim(words[0], "[]:")
		if i := bytes.LastIndexByte(tag, ':'); i >= 0 && isDigits(tag[i+1:]) { // the message's level
			tag = tag[:i]
		}
		id.tag, words = text.String(tag), words[1:]
	}
	id.clock = text.String(bytes.Join(words, []byte(" ")))
}

// servo is the rows of one process for one clock, while its host stayed up.
type servo struct {
	servoID
	series
	boot   int // counted from 0
	source *collect.Source
}

// servos sorts the rows of linuxptp's daemons into sources. Only the end of a log shows whether a
// new process is a restart or runs beside the old one, and how much of a name tells them apart.
type servos struct {
	out     *output
	current map[servoID]*servo
	all     []*servo
}

func newServos(out *output) *servos { return &servos{out: out, current: map[servoID]*servo{}} }

// add reports false for a row that its source has already. A journal gets each line twice from a daemon that is run with -m.
func (s *servos) add(id servoID, m measurement) bool {
	if id.epoch = m.epoch; m.epoch == collect.Untimed {
		id.process = "" // a restart could not be joined
	}
	current := s.current[id]
	if current != nil && m.epoch == collect.Arbitrary && holds(current.source.Log, m) {
		return false
	}
	if current == nil || m.epoch == collect.Arbitrary && rebooted(current.source.Log, m.at) {
		current = &servo{servoID: id, series: series{name: id.daemon, twin: len(s.all), epoch: m.epoch}}
		current.source = s.out.source(current.series)
		s.current[id], s.all = current, append(s.all, current)
	}
	m.series = current.series
	s.out.add(m)
	return true
}

func holds(log *estimator.Log, m measurement) bool {
	const rowsTried = 256
	for i := log.Len() - 1; i >= max(0, log.Len()-rowsTried); i-- {
		if e := log.At(i); e.T1.Compare(m.at) < 0 {
			break
		} else if e.T1 == m.at && e.RawOffset() == m.offset {
			return true
		}
	}
	return false
}

// rebooted reports whether the monotonic clock went back between the end of log and next.
func rebooted(log *estimator.Log, next estimator.Time) bool {
	const slack = 1 // second, for lines that reach a journal out of turn
	return log.Len() > 0 && log.At(log.Len()-1).T1.Sub(next).Seconds() > slack
}

// finish joins restarts, and names the sources.
func (s *servos) finish() {
	s.joinRestarts()
	namesakes := map[string][]*servo{}
	for _, v := range s.all {
		name := v.daemon + " " + v.clock
		namesakes[name] = append(namesakes[name], v)
	}
	for name, group := range namesakes {
		nameApart(name, group)
	}
	for _, v := range s.all {
		if v.boot > 0 {
			s.out.Notes.Add(note.SeveralBoots, "The daemon's clock starts again within the log, so each boot is a source of its own.")
		}
		if v.series.epoch == collect.Arbitrary {
			v.source.Notes.Add(note.Uptime, "The times are the seconds since booting at which the lines were printed.")
		}
	}
}

// joinRestarts appends each process's rows to those of a process that had ended before it began.
func (s *servos) joinRestarts() {
	var kept []*servo
	earlier := map[servoID][]*servo{}
	for _, v := range s.all {
		log, id := v.source.Log, v.servoID
		if id.process = ""; log.Len() == 0 {
			continue
		}
		ended := func(old *servo) bool { return old.source.Log.At(old.source.Log.Len()-1).Line < log.At(0).Line }
		if i := slices.IndexFunc(earlier[id], ended); i >= 0 {
			old := earlier[id][i]
			if v.boot = old.boot; !rebooted(old.source.Log, log.At(0).T1) {
				moveSamples(old.source, v.source)
				continue
			}
			v.boot++
			earlier[id] = slices.Delete(earlier[id], i, i+1) // its boot is over
		}
		earlier[id], kept = append(earlier[id], v), append(kept, v)
	}
	s.all = kept
}

func moveSamples(to, from *collect.Source) {
	for i := range from.Log.Len() {
		e := from.Log.At(i)
		to.Log.AppendSamples(estimator.Sample{Local: e.T1, Offset: e.RawOffset(), Line: e.Line, Unlocked: from.Log.Unlocked(i)})
	}
	from.Log = new(estimator.Log)
}

// nameApart adds to the name of each servo in group whatever differs among them.
func nameApart(name string, group []*servo) {
	var details []func(v *servo) string
	for _, detail := range []func(v *servo) string{
		func(v *servo) string { return v.tag },
		func(v *servo) string { return v.host },
		func(v *servo) string { return fmt.Sprint("boot ", v.boot+1) },
	} {
		if slices.ContainsFunc(group, func(v *servo) bool { return detail(v) != detail(group[0]) }) {
			details = append(details, detail)
		}
	}
	taken := map[string]int{}
	for _, v := range group {
		parts := []string{name}
		for _, detail := range details {
			if part := detail(v); part != "" {
				parts = append(parts, part)
			}
		}
		v.source.Name = numbered(strings.Join(parts, ", "), taken)
	}
}
