package convert

import (
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// alignEpochs returns the shifts that bring the first row's clocks to one epoch, where both are
// real times: 1900 against 1970, either side of 2036, or either side of midnight.
func (c *converter) alignEpochs(s *stream, e *estimator.Exchange) (local, remote estimator.Time) {
	gap := e.T2.Seconds() - e.T1.Seconds()
	isReal := func(k *clock, t estimator.Time) bool { return k.timeOfDay || stamp.IsUnixTime(t.Seconds()) }
	switch {
	case c.Options.KeepEpochs:
	case s.remote.timeOfDay && isReal(&s.local, e.T1):
		remote = nearestDay(s, -gap, s.remote.period)
	case s.local.timeOfDay && isReal(&s.remote, e.T2):
		local = nearestDay(s, gap, s.local.period)
	default:
		later, earlier := &remote, &local
		if gap < 0 {
			later, earlier = earlier, later
		}
		switch near := func(seconds float64) bool { return math.Abs(math.Abs(gap)-seconds) < 2*day }; {
		case near(stamp.NTPToUnix):
			*later = estimator.Nanoseconds(-stamp.NTPToUnix * 1e9)
		case near(ntp.Era - stamp.NTPToUnix):
			*earlier = estimator.Nanoseconds((ntp.Era - stamp.NTPToUnix) * 1e9)
		case near(ntp.Era):
			*earlier = estimator.Nanoseconds(ntp.Era * 1e9)
			s.Notes.Add(note.Wrapped, "The clocks start on either side of NTP's rollover in 2036, which was undone.")
			return local, remote
		default:
			return local, remote
		}
		s.Notes.Add(note.EpochsAligned, "One clock counts from 1900, as NTP does, and the other from 1970. Both were put on Unix time; the {keep epochs option} leaves the 70 years in the offset.")
	}
	return local, remote
}

// nearestDay returns the whole days, or hours where that is the period, nearest to gap.
func nearestDay(s *stream, gap, period float64) estimator.Time {
	turns := math.Round(gap / period)
	if turns != 0 {
		s.Notes.Add(note.EpochsAligned, "A time of day does not tell the day, so the clocks were taken to be less than %s apart.", words.Span(period/2))
	}
	return estimator.Nanoseconds(int64(turns*period) * 1e9)
}

// epochOf tells what a field's times count from, given the first and the last of them.
func epochOf(f layout.Field, first, last estimator.Time) collect.Epoch {
	_, isDecimal := f[0].Unit.Exponent()
	for _, seconds := range []float64{last.Seconds(), first.Seconds()} {
		switch {
		case f[0].Kind == stamp.Dates:
			return collect.Unix
		case f[0].UnitFrom == "assumed" || !isDecimal && f[0].Unit != stamp.NTPFraction:
		case stamp.IsUnixTime(seconds):
			return collect.Unix
		case seconds > stamp.NTPToUnix && stamp.IsUnixTime(seconds-stamp.NTPToUnix):
			return collect.NTP
		}
	}
	if f[0].Kind == stamp.Clocks {
		return collect.TimeOfDay
	}
	return collect.Arbitrary
}
