package sense

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// roundTripsArePlausible finds exchanges that only wrong roles or a wrong unit explain.
func roundTripsArePlausible(r *reading) *fault {
	if len(r.raw) == 0 || !r.Shape.HasDelays() {
		return nil
	}
	trip := r.raw.RoundTrips().Median()
	symptom, certain := oddity(r, trip)
	if symptom == "" {
		return nil
	}
	// A round trip can be a little negative, if a stamp was corrected too far or its clock has long ticks.
	const longestTick = 0.02
	isAbsurd := certain && (trip > max(1, 2*math.Abs(r.Usual.Spacing)) || r.raw.RoundTrips().Quantile(0.25) < -longestTick)
	f := &fault{Code: note.OddRoundTrips, cause: note.Textf("%s%s", r.guess(), symptom), refuses: !r.rolesImposed() && (isAbsurd || certain && r.Guessed)}
	switch {
	case r.Shape == layout.Stamps:
		f.remedies = otherOrder(r, symptom, certain)
	case r.Shape == layout.Differences && trip <= layout.AbsurdTrip:
		f.cause += ", although u is t2 - t1 and v is t4 - t3, which add up to a delay"
	}
	if trip > layout.AbsurdTrip {
		f.remedies = append(f.remedies, otherUnits(r, note.Textf("%s", symptom))...)
	}
	return f
}

// oddity describes what is wrong with the exchanges, if anything, and tells whether it can have no innocent cause.
func oddity(r *reading, trip float64) (symptom string, certain bool) {
	usual, turnarounds := r.Usual, r.raw.Turnarounds()
	spacing, span := math.Abs(usual.Spacing), math.Abs(usual.Span)
	// Coarse stamps, and skew during a long turnaround, can make a true round trip negative.
	slack := 2*usual.Resolution + 0.02*math.Abs(turnarounds.Median())
	if r.raw.RoundTrips().Share(sample.IsNegative) == 1 && len(r.raw) > leastRows {
		slack -= 1.5 * usual.Resolution
	}
	switch {
	case trip < -slack:
		return "the round trips come out negative, typically " + words.Span(trip), true
	case r.raw.RoundTrips().Quantile(0.25) < -slack && len(r.raw) >= leastRows && r.Shape != layout.Stamps:
		return "many round trips come out negative", true
	case trip > layout.AbsurdTrip:
		return "the round trips come out absurdly long, typically " + words.Span(trip), len(r.raw) > 2 && trip > 2*spacing
	case r.Shape != layout.Stamps:
	case span > max(layout.AbsurdTrip, 100*spacing) && spacing != 0:
		return "each exchange lasts " + words.Span(span) + ", far longer than the time between them", span > 86400
	case span > 2*spacing && spacing != 0 && r.Guessed && r.unitsAre("assumed"):
		return "each exchange lasts longer than the time between them, and the file gives no unit either", true
	case backwardIsEmpty(r.raw):
		return "the stamps t3 and t4 nearly coincide in every row, as if one clock had stamped both", false
	case usual.Span > 0 && turnarounds.Share(sample.IsNegative) > 0.9:
		return "the remote clock replies before it receives", trip > max(1, 2*spacing)
	}
	return "", false
}

func backwardIsEmpty(exchanges layout.Exchanges) bool {
	size := func(values sample.Values) float64 { return values.Abs().Quantile(0.9) }
	forward := size(exchanges.Each(estimator.Exchange.Forward))
	return len(exchanges) >= leastRows && size(exchanges.Each(estimator.Exchange.Backward)) < forward/20 && size(exchanges.Turnarounds()) > forward
}

// delaysAreNotClipped finds a tool, such as twampy, that prints 0 for a delay which the offset has made negative.
func delaysAreNotClipped(r *reading) *fault {
	if r.Shape != layout.Differences || len(r.raw) < leastRows/2 || r.Usual.RoundTrip < 100*r.Usual.Resolution {
		return nil
	}
	for i, delays := range []sample.Values{r.raw.Each(estimator.Exchange.Forward), r.raw.Each(estimator.Exchange.Backward)} {
		if slices.Min(delays) == 0 && delays.Share(sample.IsZero) > 0.2 && r.raw.RoundTrips().Share(sample.IsZero) < 0.1 {
			return &fault{Code: note.DelaysClipped, refuses: !r.rolesImposed(), cause: note.Textf(
				"%s%s is 0 in many rows and never less, as if negative values had been cut off, and the offset is lost with them: log the stamps themselves",
				r.guess(), r.Fields[layout.Forward+i][0])}
		}
	}
	return nil
}
