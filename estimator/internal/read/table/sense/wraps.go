package sense

import (
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// setback is a clock going back while the other does not.
type setback struct{ size, slack float64 }

// stepsAreNoWraps finds a clock that keeps going back by one round period. Such times lack their higher
// digits, as nanoseconds without their seconds do, and would otherwise pass for a flood of clock steps.
func stepsAreNoWraps(r *reading) *fault {
	if !r.Shape.HasClocks() || len(r.read) == 0 || r.Options.WrapBits != 0 {
		return nil
	}
	for _, slot := range []int{layout.T1, layout.T2} {
		c := r.Fields[r.StampSlot(slot)][0]
		setbacks, highest := findSetbacks(r.found.Sources()[0].Log, slot, r.Usual.Resolution)
		if c.Kind != stamp.Numbers || len(setbacks) == 0 {
			continue
		}
		bits := int(math.Ceil(math.Log2(highest / c.Unit.Seconds())))
		counter := math.Ldexp(c.Unit.Seconds(), bits)
		for _, period := range []float64{1, 60, 3600, counter} {
			if highest > period || !areWraps(setbacks, period) {
				continue
			}
			cause := note.Textf("%sthe times in %s start again every %s", r.guess(), c, words.Span(period))
			f := &fault{refuses: true, cause: cause + ", so the offset is known only to within that period: log the whole time. " +
				"If the clock really restarts, set the {wrap bits option} to {wrap bits=-1}"}
			if period == counter && bits >= 8 {
				options := r.Options
				options.WrapBits = bits
				f.remedies = []remedy{{options: options, message: note.Textf("%s, as a counter of %d bits does: set the {wrap bits option} to %d", cause, bits, bits)}}
			}
			return f
		}
	}
	return nil
}

// findSetbacks also returns the clock's highest reading. A slow cycle shows only well below the sample, so it looks further.
func findSetbacks(log *estimator.Log, slot int, resolution float64) (setbacks []setback, highest float64) {
	const rowsTried, batch = 1 << 16, 256
	var buffer [batch + 1]estimator.Exchange
	for from := 0; from+1 < min(log.Len(), rowsTried); from += batch {
		rows := buffer[:min(batch+1, log.Len()-from)]
		log.Read(from, rows)
		for i := 1; i < len(rows); i++ {
			before, e := &rows[i-1], &rows[i]
			from, to, otherFrom, otherTo := before.T1, e.T1, before.T2, e.T2
			if slot == layout.T2 {
				from, to, otherFrom, otherTo = otherFrom, otherTo, from, to
			}
			if to.Compare(from) >= 0 {
				continue
			}
			if passed := otherTo.Sub(otherFrom).Seconds(); passed >= 0 {
				// A wrap within the exchange spoils its round trip, so the shorter of the two stands for both.
				trip := min(math.Abs(e.RoundTrip().Seconds()), math.Abs(before.RoundTrip().Seconds()))
				setbacks = append(setbacks, setback{passed + from.Sub(to).Seconds(), 4*trip + 2*resolution + passed/1000})
				highest = max(highest, from.Seconds())
			}
		}
	}
	return setbacks, highest
}

// areWraps reports whether most setbacks are whole periods. Reboots can happen twice at such a time, but not within a second.
func areWraps(setbacks []setback, period float64) bool {
	whole := 0
	for _, s := range setbacks {
		if s.size > period/2 && s.slack < period/2 && math.Abs(math.Remainder(s.size, period)) <= s.slack {
			whole++
		}
	}
	return 2*whole > len(setbacks) && (whole >= 3 || period == 1)
}
