package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// eventKinds lists the kinds by their bit in ColumnFlag.
var eventKinds = [...]estimator.EventKind{estimator.ClockStep, estimator.RouteChange, estimator.BadStamp}

// eventsIn returns the events of the rows from one up to another.
func (r *Result) eventsIn(from, to int) []estimator.Event { return between(r.events, from, to) }

// flagsIn returns the events that those rows are flagged with. Under live no row may depend on a later one.
func (r *Result) flagsIn(from, to int) []estimator.Event {
	if r.reports != nil {
		return between(r.reports, from, to)
	}
	return r.eventsIn(from, to)
}

func between(events []estimator.Event, from, to int) []estimator.Event {
	index := func(row int) int {
		return sort.Search(len(events), func(i int) bool { return events[i].Row >= row })
	}
	return events[index(from):index(to)]
}

func (r *Result) describeEvents() {
	var counts [len(eventKinds)]int
	for _, e := range r.events {
		counts[slices.Index(eventKinds[:], e.Kind)]++
	}
	r.EventCounts = EventCounts{counts[0], counts[1], counts[2]}
	var found []string
	names, none := []string{"clock step", "route change", "bad stamp"}, "No clock steps, route changes or bad stamps"
	if r.offsetsOnly() {
		names[2], none = "outlier", "No clock steps or outliers"
	}
	for i, name := range names {
		if counts[i] > 0 {
			found = append(found, words.Count(counts[i], name))
		}
	}
	if r.Method == "auto" || r.Method == "live" {
		r.Summary.Events = cmp.Or(words.List(found), none)
	}
	r.Events = []Event{}
	for _, e := range chiefEvents(r.events) {
		r.Events = append(r.Events, r.describeEvent(e))
	}
	if len(r.events) > maxEvents {
		r.notes().Add(note.ManyEvents, "Of %s, the %d that matter most are listed. The CSV export flags them all.", words.Count(len(r.events), "event"), maxEvents)
	}
}

// chiefEvents keeps at most maxEvents in their order: lasting changes before bad stamps, and large before small.
func chiefEvents(events []estimator.Event) []estimator.Event {
	if len(events) <= maxEvents {
		return events
	}
	rank := func(i int) int {
		if events[i].Kind == estimator.BadStamp {
			return 1
		}
		return 0
	}
	size := func(i int) float64 { return math.Abs(events[i].Size.Seconds()) }
	order := numeric.Spread(len(events), len(events))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(size(b), size(a)), a-b) })
	slices.Sort(order[:maxEvents])
	chief := make([]estimator.Event, maxEvents)
	for i := range chief {
		chief[i] = events[order[i]]
	}
	return chief
}

func (r *Result) describeEvent(e estimator.Event) Event {
	exchange := r.eventRow(e)
	d := Event{
		Kind: e.Kind, Row: e.Row, Time: r.timeline.at(e.Row), Clock: e.Clock,
		Size: e.Size.Seconds(), SizeNs: nanoseconds(e.Size), Margin: finite(e.Margin), Forward: finite(e.Forward), Backward: finite(e.Backward),
	}
	d.File, d.Line = r.locate(exchange.Line)
	precision := d.Margin
	if e.Kind != estimator.ClockStep || precision == 0 {
		precision = max(precision, math.Abs(d.Size)/300) // more digits would help nobody
	}
	d.SizeText = words.Signed(e.Size, precision)
	d.TimeText = fmt.Sprintf("%s %d", r.rowName(), e.Row+1)
	when := "At " + d.TimeText
	moment := r.momentOf(e)
	if r.timed() {
		since, withoutSteps := r.sinceStart(e.Row, moment)
		d.TimeText = words.Span(since)
		when = "After " + d.TimeText
		if withoutSteps {
			when += ", not counting the local clock's steps"
		}
	}
	place := r.place(exchange.Line)
	if clock := r.clockText(moment); clock != "" {
		place = clock + ", " + place
	}
	d.Text = fmt.Sprintf("%s (%s), %s.", when, place, r.whatHappened(d, words.Size(e.Size, precision)))
	r.attribute(&d, e)
	return d
}

// momentOf returns the local clock's reading at an event. A bad stamp may be that very reading, so it is held between its neighbours.
func (r *Result) momentOf(e estimator.Event) estimator.Time {
	log := r.Log()
	if r.combined != nil && e.Kind == estimator.ClockStep {
		return r.eventRow(e).Middle()
	}
	if e.Kind != estimator.BadStamp || e.Row == 0 || e.Row == log.Len()-1 {
		return log.At(e.Row).Middle()
	}
	around := []estimator.Time{log.At(e.Row - 1).Middle(), log.At(e.Row).Middle(), log.At(e.Row + 1).Middle()}
	sort.SliceStable(around, func(a, b int) bool { return around[a].Compare(around[b]) < 0 })
	return around[1]
}

// sinceStart returns the seconds from the log's stated start to a row's moment, so that the two add up to the clock time
// printed for it. Once the local clock is known to have leapt, its readings are no measure, and the chart's time stands in.
func (r *Result) sinceStart(row int, moment estimator.Time) (seconds float64, withoutSteps bool) {
	start := r.Log().At(0).Middle()
	seconds, elapsed := moment.Sub(start).Seconds(), r.timeline.at(row)
	if seconds < 0 || math.Abs(seconds-elapsed) > 1 {
		leapt := slices.ContainsFunc(r.eventsIn(0, row+1), func(e estimator.Event) bool { return e.Clock == "local" })
		// Outside the log's span, this row's stamp or the first one's is wrong.
		if leapt || seconds < 0 || seconds > 2*r.Duration {
			return elapsed, leapt
		}
	}
	if seconds >= 60 && r.Summary.Start != "" {
		// All three are then printed in whole seconds.
		from, _ := start.Parts()
		to, _ := moment.Parts()
		seconds = float64(to/1e9 - from/1e9)
	}
	return seconds, false
}

// lineName tells what Exchange.Line counts.
func (r *Result) lineName() string {
	if r.Format == logfile.FormatCapture {
		return "packet"
	}
	return "line"
}

func (r *Result) whatHappened(e Event, size string) string {
	pick := func(first bool, a, b string) string {
		if first {
			return a
		}
		return b
	}
	oneWay := min(math.Abs(e.Forward), math.Abs(e.Backward)) <= math.Abs(e.Size)/20
	direction := pick(math.Abs(e.Forward) > math.Abs(e.Backward), "forward", "backward")
	switch {
	case e.Kind == estimator.ClockStep && e.Clock != "":
		return fmt.Sprintf("the %s clock stepped %s by %s", e.Clock, pick((e.Size > 0) == (e.Clock == "remote"), "forward", "back"), size)
	case e.Kind == estimator.ClockStep && r.Log().Unlocked(max(0, e.Row-1)) && !r.Log().Unlocked(e.Row):
		return fmt.Sprintf("the offset %s by %s as the daemon locked", pick(e.Size > 0, "rose", "fell"), size)
	case e.Kind == estimator.ClockStep && r.offsetsOnly():
		return fmt.Sprintf("the offset stepped %s by %s", pick(e.Size > 0, "up", "down"), size)
	case r.offsetsOnly():
		return fmt.Sprintf("an offset lies %s %s its neighbours, so it was left out", size, pick(e.Size > 0, "above", "below"))
	case e.Kind == estimator.ClockStep:
		return fmt.Sprintf("one of the clocks stepped, and the offset %s by %s", pick(e.Size > 0, "rose", "fell"), size)
	case e.Kind == estimator.RouteChange && oneWay:
		return fmt.Sprintf("the route changed, and the %s delay %s by %s", direction, pick(e.Size > 0, "rose", "fell"), size)
	case e.Kind == estimator.RouteChange:
		return fmt.Sprintf("the route changed, and the round trip %s by %s: %s forward and %s backward",
			pick(e.Size > 0, "rose", "fell"), size, words.Seconds(e.Forward), words.Seconds(e.Backward))
	case oneWay:
		return fmt.Sprintf("a stamp of the %s message is out by %s, so it was left out", direction, size)
	}
	return fmt.Sprintf("an exchange's stamps are out by %s, so it was left out", size)
}
