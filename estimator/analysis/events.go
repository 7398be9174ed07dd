package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/combine"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/sources"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// maxEvents is the number that a Result lists.
const maxEvents = 200

// eventKinds lists the kinds by their bit in ColumnFlag.
var eventKinds = [...]estimator.EventKind{estimator.ClockStep, estimator.RouteChange, estimator.BadStamp}

func (r *Result) describeEvents() {
	var counts [len(eventKinds)]int
	for _, e := range r.fit.Events {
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
	if r.fit.HasIntervals {
		r.Summary.Events = cmp.Or(words.List(found), none)
	}
	r.Events = []Event{}
	for _, i := range chiefEvents(r.fit.Events) {
		r.Events = append(r.Events, eventTeller{r.fit, r.combined}.describe(i))
	}
	if len(r.fit.Events) > maxEvents {
		(*note.List[estimator.Note])(&r.Notes).Add(note.ManyEvents, "Of %s, the %d that matter most are listed. The CSV export flags them all.", words.Count(len(r.fit.Events), "event"), maxEvents)
	}
}

// chiefEvents returns the indexes of at most maxEvents, in order: lasting changes before bad stamps, and large before small.
func chiefEvents(events []estimator.Event) []int {
	order := numeric.Spread(len(events), len(events))
	if len(events) <= maxEvents {
		return order
	}
	rank := func(i int) int {
		if events[i].Kind == estimator.BadStamp {
			return 1
		}
		return 0
	}
	size := func(i int) float64 { return math.Abs(events[i].Size.Seconds()) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(size(b), size(a)), a-b) })
	slices.Sort(order[:maxEvents])
	return order[:maxEvents]
}

// eventTeller puts the events of a fit into words.
type eventTeller struct {
	*fit.Fit
	combined *sources.Combined // or nil
}

func (t eventTeller) describe(index int) Event {
	e := t.Events[index]
	exchange := t.Log.At(e.Row)
	if t.combined != nil {
		seen := t.combined.Vote.Events[index]
		exchange = t.combined.Voters[seen.Source].Log.At(seen.SourceRow)
	}
	d := Event{
		Kind: e.Kind, Row: e.Row, Time: t.Axis.At(e.Row), Clock: e.Clock,
		Size: e.Size.Seconds(), SizeNs: nanoseconds(e.Size), Margin: numeric.Finite(e.Margin), Forward: numeric.Finite(e.Forward), Backward: numeric.Finite(e.Backward),
	}
	d.File, d.Line = t.Places.FileOf(exchange.Line)
	precision := d.Margin
	if e.Kind != estimator.ClockStep || precision == 0 {
		precision = max(precision, math.Abs(d.Size)/300) // more digits would help nobody
	}
	d.SizeText = words.Signed(e.Size, precision)
	d.TimeText = fmt.Sprintf("%s %d", t.RowName(), e.Row+1)
	when := "At " + d.TimeText
	moment := t.momentOf(e, exchange)
	if t.Axis.Timed {
		since, withoutSteps := t.sinceStart(e.Row, moment)
		d.TimeText = words.Span(since)
		when = "After " + d.TimeText
		if withoutSteps {
			when += ", not counting the local clock's steps"
		}
	}
	place := t.Places.Name(exchange.Line)
	if clock := fit.ClockText(t.Source.Epoch, moment); clock != "" {
		place = clock + ", " + place
	}
	d.Text = fmt.Sprintf("%s (%s), %s.", when, place, t.whatHappened(d, words.Size(e.Size, precision)))
	if t.combined != nil {
		t.attribute(&d, t.combined.Vote.Events[index])
	}
	return d
}

// attribute adds to an event of a combined result which sources saw it.
func (t eventTeller) attribute(d *Event, seen combine.Event) {
	switch name := t.combined.Voters[seen.Source].Source.Name; {
	case seen.Witnesses > 1:
		d.Text += fmt.Sprintf(" It was seen by %s.", words.Count(seen.Witnesses, "source"))
	case d.Kind == estimator.ClockStep && !seen.MovesOffset && d.Clock == "remote":
		d.Source, d.Text = name, strings.Replace(d.Text, "), the remote clock", fmt.Sprintf("), the clock of %q", name), 1)+" The other sources did not see it."
	default:
		d.Source, d.Text = name, d.Text+fmt.Sprintf(" It was seen by %q.", name)
	}
}

// momentOf returns the local clock's reading at an event. A bad stamp may be that very reading, so it is held between its neighbours.
func (t eventTeller) momentOf(e estimator.Event, seenAt estimator.Exchange) estimator.Time {
	log := t.Log
	if t.combined != nil && e.Kind == estimator.ClockStep {
		return seenAt.Middle()
	}
	if e.Kind != estimator.BadStamp || e.Row == 0 || e.Row == log.Len()-1 {
		return log.At(e.Row).Middle()
	}
	around := []estimator.Time{log.At(e.Row - 1).Middle(), log.At(e.Row).Middle(), log.At(e.Row + 1).Middle()}
	slices.SortFunc(around, estimator.Time.Compare)
	return around[1]
}

// sinceStart returns the seconds from the log's stated start to a row's moment, so that the two add up to the clock time
// printed for it. Once the local clock is known to have leapt, its readings are no measure, and the chart's time stands in.
func (t eventTeller) sinceStart(row int, moment estimator.Time) (seconds float64, withoutSteps bool) {
	start := t.Log.At(0).Middle()
	seconds, elapsed := moment.Sub(start).Seconds(), t.Axis.At(row)
	if seconds < 0 || math.Abs(seconds-elapsed) > 1 {
		leapt := slices.ContainsFunc(t.Events.In(0, row+1), func(e estimator.Event) bool { return e.Clock == "local" })
		// Outside the log's span, this row's stamp or the first one's is wrong.
		if leapt || seconds < 0 || seconds > 2*t.Axis.Duration {
			return elapsed, leapt
		}
	}
	if seconds >= 60 && startText(t.Fit) != "" {
		// All three are then printed in whole seconds.
		from, _ := start.Parts()
		to, _ := moment.Parts()
		seconds = float64(to/1e9 - from/1e9)
	}
	return seconds, false
}

func (t eventTeller) whatHappened(e Event, size string) string {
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
	case e.Kind == estimator.ClockStep && t.Log.Unlocked(max(0, e.Row-1)) && !t.Log.Unlocked(e.Row):
		return fmt.Sprintf("the offset %s by %s as the daemon locked", pick(e.Size > 0, "rose", "fell"), size)
	case e.Kind == estimator.ClockStep && t.Log.OffsetsOnly():
		return fmt.Sprintf("the offset stepped %s by %s", pick(e.Size > 0, "up", "down"), size)
	case t.Log.OffsetsOnly():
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
