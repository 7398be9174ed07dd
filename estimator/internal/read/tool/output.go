package tool

import (
	"fmt"
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
)

// series identifies a source. Rows that differ in any of this cannot share a log.
type series struct {
	name   string
	twin   int // tells apart the clocks that a tool shows under one name
	epoch  collect.Epoch
	twoWay bool // the rows have a round trip
}

// measurement is a row that gives an offset and not its stamps.
type measurement struct {
	series
	line      int
	at        estimator.Time // local; unused if the epoch is collect.Untimed
	offset    estimator.Time // remote minus local
	roundTrip estimator.Time
	unlocked  bool
}

// output takes what a parser finds.
type output struct {
	*collect.Collector
	sources   map[series]*collect.Source
	namesakes map[string]int
}

func newOutput(into *collect.Collector) *output {
	return &output{into, map[series]*collect.Source{}, map[string]int{}}
}

// source returns the source of s. Namesakes are numbered.
func (o *output) source(s series) *collect.Source {
	source := o.sources[s]
	if source == nil {
		source = o.Source(numbered(s.name, o.namesakes))
		source.Epoch, o.sources[s] = s.epoch, source
	}
	return source
}

// numbered counts one more use of name, and adds that count from the second on.
func numbered(name string, uses map[string]int) string {
	if uses[name]++; uses[name] > 1 {
		return numbered(fmt.Sprintf("%s (%d)", name, uses[name]), uses) // the file may have that name too
	}
	return name
}

// add returns the source that m belongs to. The collector keeps the error of a limit that is passed.
func (o *output) add(m measurement) *collect.Source {
	source := o.source(m.series)
	if m.epoch == collect.Untimed {
		m.at = wholeSeconds(source.Log.Len())
	}
	if math.Abs(m.at.Seconds()) > ntp.Era || math.Abs(m.offset.Seconds()) > ntp.Era/2 || math.Abs(m.roundTrip.Seconds()) > longestPoll {
		o.Skip(m.line, outOfRange)
		return source
	}
	remote := m.at.Add(m.roundTrip.Mid(estimator.Time{})).Add(m.offset)
	e := estimator.Exchange{T1: m.at, T2: remote, T3: remote, T4: m.at.Add(m.roundTrip), Line: m.line}
	warnOfDisorder(source, e)
	if m.twoWay {
		_ = source.Add(e)
	} else {
		_ = source.AddSample(estimator.Sample{Local: m.at, Offset: m.offset, Line: m.line, Unlocked: m.unlocked})
	}
	return source
}

const outOfRange = "a number is out of range"

func wholeSeconds(s int) estimator.Time { return estimator.Nanoseconds(int64(s) * 1e9) }

// warnOfDisorder finds where both clocks go back together, which a step of one never makes them do.
// A daemon's logs are rotated, and are easily joined in the wrong order.
func warnOfDisorder(source *collect.Source, next estimator.Exchange) {
	const slack = 60 // seconds
	if source.Log.Len() == 0 || source.Notes.Has(note.OutOfOrder) {
		return
	}
	if last := source.Log.At(source.Log.Len() - 1); last.T4.Sub(next.T4).Seconds() > slack && last.T3.Sub(next.T3).Seconds() > slack {
		source.Notes.Warn(note.OutOfOrder, "Both clocks go back at line %d. If several files were joined, "+
			"give them separately, and they will be put in order.", next.Line)
	}
}
