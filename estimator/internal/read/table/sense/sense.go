// Package sense judges whether a table, as it was read, could be a log of two clocks.
//
// Start at [Check], which stands between every reading of a table and its result.
package sense

import (
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/table/convert"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
)

// reading is a layout with what it made of the rows.
type reading struct {
	*layout.Layout
	found *collect.Collector
	// raw is the sample's rows as written. read is the first rows of the longest source, unwrapped and in order.
	raw, read layout.Exchanges
}

// checks are in the order in which one fault causes the next, so the first to fail names the real cause.
var checks = []func(*reading) *fault{
	stampsChange,
	timesAreInRange,
	mostRowsAreUsable,
	stepsAreNoWraps,
	timesGoForward,
	stampsFollowTheRows,
	ratesAgree,
	roundTripsArePlausible,
	delaysAreNotClipped,
	clocksKeepPace,
}

// fault is a way in which a reading makes no sense.
type fault struct {
	Code  note.Code // of the warning, if it does not refuse
	cause note.Text
	// refuses is set if the reading was a guess, or cannot be right. What the options impose is only warned of.
	refuses bool
	// remedies are other readings. One is advised only if it passes every check.
	remedies []remedy
}

type remedy struct {
	Code    note.Code // replaces that of the fault, if set
	message note.Text // replaces the cause
	options layout.Options
	// refuses is set if a reading that makes sense proves this one wrong.
	refuses bool
	adopt   func() // if set, records the advice in the layout
}

// Check adds any warning to found, which holds the rows as l converted them. It fails if the reading should give no result.
func Check(l *layout.Layout, found *collect.Collector) error {
	f := firstFault(l, found)
	if f == nil {
		return nil
	}
	for _, r := range f.remedies {
		cured, err := layout.Infer(l.Sample, r.options)
		if cured.Guessed = l.Guessed; err == nil && Passes(cured) {
			f.cause, f.refuses = r.message, f.refuses || r.refuses
			if r.adopt != nil {
				f.Code = r.Code
				r.adopt()
			}
			break
		}
	}
	if f.refuses {
		return note.Errorf("%s", f.cause)
	}
	found.Notes.Warn(f.Code, "%s%s.", strings.ToUpper(string(f.cause[:1])), f.cause[1:])
	return nil
}

// Passes reports whether the sample alone gives rows, and no fault.
func Passes(l *layout.Layout) bool {
	found := collect.New()
	return convert.Sample(l, found) == nil && len(found.Sources()) > 0 && firstFault(l, found) == nil
}

func firstFault(l *layout.Layout, found *collect.Collector) *fault {
	r := &reading{Layout: l, found: found, raw: l.Exchanges(l.Sample.Rows)}
	if sources := found.Sources(); len(sources) > 0 {
		for i := range min(sources[0].Log.Len(), len(l.Main)) {
			r.read = append(r.read, layout.Exchange{Exchange: sources[0].Log.At(i)})
		}
	}
	for _, check := range checks {
		if f := check(r); f != nil {
			return f
		}
	}
	return nil
}

// rolesImposed reports whether options gave the roles of all the times.
func (r *reading) rolesImposed() bool {
	for _, f := range r.Fields[:layout.Time] {
		if f.Present() && !f[0].IsChosen() {
			return false
		}
	}
	return true
}

// unitsAre reports whether the unit of any time has this origin.
func (r *reading) unitsAre(from string) bool {
	for _, f := range r.Fields[:layout.Truth] {
		if f.Present() && f[0].UnitFrom == from {
			return true
		}
	}
	return false
}

// guess says what was guessed, to go before a cause.
func (r *reading) guess() note.Text {
	if !r.Guessed {
		return ""
	}
	return note.Textf("no header says which column is which, and with %s as the times, ", layout.List(r.Used()))
}
