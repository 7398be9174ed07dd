package convert

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

const (
	day      = 86400
	maxTurns = 64 // that one gap may hide
)

// clock follows one clock's stamps through a source.
type clock struct {
	last  estimator.Time // as written
	shift estimator.Time // added to what is written
	// period, in seconds, is that at which the clock is known to wrap, or 0.
	period float64
	cycle  cycle
	// candidates are the cycles that it may turn out to have, the shortest first.
	candidates []cycle
	declared   bool // the period comes from the notation or an option, not from a guess
	wraps      int

	usual         float64 // a reading in seconds, if the clock writes epoch times as numbers
	timeOfDay     bool
	minusOne      estimator.Time // stands for a lost stamp, unless it is 0
	startsEachRow bool           // its first stamp is always 0
}

// cycle is a length of time after which a clock starts again.
type cycle struct {
	length estimator.Time
	bits   int // of the counter, or 0 for a day or the like
}

func cycleOfSeconds(seconds int64) cycle { return cycle{length: estimator.Nanoseconds(seconds * 1e9)} }

func cycleOfBits(width int, unit stamp.Unit) (c cycle, fits bool) {
	half, fits := stamp.Count(1 << (width - 1)).Time(unit)
	return cycle{half.Add(half), width}, fits && layout.InRange(half) && layout.InRange(half.Add(half))
}

// newClock describes the clock whose first reading of each row is in that slot.
func newClock(l *layout.Layout, first int) clock {
	f := l.Fields[first]
	lead := f[0]
	k := clock{timeOfDay: lead.Kind == stamp.Clocks, startsEachRow: lead.IsAllZero(l.Sample.Rows) && first == layout.T1 && len(l.Sample.Rows) > 1}
	if exchanges := l.Exchanges(l.Main); len(exchanges) > 0 {
		if k.last = exchanges[0].T1; first == layout.T2 || first == layout.T3 {
			k.last = exchanges[0].T2
		}
	}
	if lead.Kind == stamp.Numbers && f.Values(l.Sample.Rows).Share(func(v float64) bool { return v < 0 && v != -1 }) == 0 {
		k.minusOne, _ = stamp.Parse([]byte("-1"), lead.Unit)
	}
	usual := f.Values(l.Main).Median()
	if unit, since, _ := stamp.BySize(usual); lead.Kind == stamp.Numbers && unit == lead.Unit && since == 0 {
		k.usual = usual * unit.Seconds()
	}
	switch {
	case lead.NoHour:
		k.declare(cycleOfSeconds(3600))
	case k.timeOfDay:
		k.declare(cycleOfSeconds(day))
	case lead.Kind != stamp.Numbers || l.Options.WrapBits < 0:
	case l.Options.WrapBits > 0:
		if c, fits := cycleOfBits(l.Options.WrapBits, lead.Unit); fits {
			k.declare(c)
		}
	default:
		// A counter holds all of its values, and a cycle as short as an exchange would be mistaken for delay.
		shortest := max(sample.OrZero(f.Values(l.Main).Abs().Quantile(0.95))*lead.Unit.Seconds(), 16*math.Abs(l.Usual.RoundTrip), 2*math.Abs(l.Usual.Span))
		k.candidates = slices.DeleteFunc(usualCycles(lead.Unit), func(c cycle) bool { return c.length.Seconds() < shortest })
	}
	return k
}

func (k *clock) declare(c cycle) { k.cycle, k.period, k.declared = c, c.length.Seconds(), true }

// usualCycles lists the counters of 16 bits or more in unit, the 32-bit ones that may have been
// converted to it, and the parts of a second, of a day and of a GPS week.
func usualCycles(unit stamp.Unit) []cycle {
	cycles := []cycle{cycleOfSeconds(1), cycleOfSeconds(day), cycleOfSeconds(7 * day)}
	add := func(width int, unit stamp.Unit) {
		if c, fits := cycleOfBits(width, unit); fits && c.length != (estimator.Time{}) {
			cycles = append(cycles, c)
		}
	}
	for width := 16; width <= 64; width++ {
		add(width, unit)
	}
	for _, other := range []stamp.Unit{stamp.Second, stamp.Millisecond, stamp.Microsecond} {
		add(32, other)
	}
	slices.SortStableFunc(cycles, func(a, b cycle) int { return a.length.Compare(b.length) })
	return cycles
}

// calm returns a distance from the last stamp, in nanoseconds, that stops well short of a mark or a wrap.
func (k *clock) calm() int64 {
	calm := min(nanoseconds(k.last), day*1e9) / 16
	if k.period > 0 {
		calm = min(calm, nanoseconds(k.cycle.length)/16)
	}
	return calm
}

// distance returns how far apart two readings are, the short way round.
func (k *clock) distance(a, b float64) float64 {
	if k.period > 0 {
		return math.Abs(math.Remainder(a-b, k.period))
	}
	return math.Abs(a - b)
}
