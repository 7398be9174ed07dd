package retime

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/retime/order"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// placeTimes sets the mover's placement, and checks that the column's first times can be found in the log with it.
func (p *planner) placeTimes() error {
	sample := p.source.times(p.notation)
	if len(sample) == 0 {
		return fmt.Errorf("%s holds no time that is within range", p.label)
	}
	epoch := p.columnEpoch(sample)
	p.place = placement{from: p.clocks.From, epochNumbers: p.notation.Kind == stamp.Numbers && epoch != collect.Arbitrary && !p.nearZero(epoch)}
	if sample = slices.DeleteFunc(sample, p.place.marksNoTime); len(sample) == 0 {
		return fmt.Errorf("%s holds no time after its epoch", p.label)
	}
	if p.clocks.From.Epoch == collect.Untimed {
		p.place.withinDay = epoch == collect.TimeOfDay
		return nil
	}
	switch epoch {
	case collect.Arbitrary:
		p.placeCounter()
	case collect.TimeOfDay:
		p.placeTimesOfDay(sample[0])
	default:
		p.placeDates(epoch, sample[0])
	}
	return p.checkPlacement(sample)
}

// nearZero reports whether the log is from about when times of that epoch are 0: 1970 for Unix, and 2036 for NTP.
func (p *planner) nearZero(epoch collect.Epoch) bool {
	from := p.clocks.From
	zero := unixEpoch(from.Epoch).Seconds()
	if epoch == collect.NTP {
		zero += ntp.Era - stamp.NTPToUnix
	}
	return from.dated() && from.distance(zero) < year
}

// columnEpoch tells what the column's times count from.
func (p *planner) columnEpoch(sample []estimator.Time) collect.Epoch {
	if p.notation.Kind == stamp.Dates || p.notation.Since != 0 {
		return collect.Unix
	} else if p.notation.Kind == stamp.Clocks && !p.style.Elapsed {
		return collect.TimeOfDay
	} else if p.notation.Kind == stamp.Clocks {
		return collect.Arbitrary
	}
	var values []float64
	for _, t := range sample {
		values = append(values, t.Seconds())
	}
	switch typical := nonzeroMedian(values); {
	case p.Epoch != "":
		return p.Epoch
	case p.clocks.From.Epoch == collect.Arbitrary && p.clocks.From.distance(typical) < year:
	case stamp.IsUnixTime(typical):
		return collect.Unix
	case stamp.IsUnixTime(typical - stamp.NTPToUnix):
		return collect.NTP
	}
	return collect.Arbitrary
}

// unixEpoch returns the reading of a clock at the start of 1970.
func unixEpoch(epoch collect.Epoch) estimator.Time {
	if epoch == collect.NTP {
		return seconds(stamp.NTPToUnix)
	}
	return estimator.Time{}
}

func (p *planner) placeDates(epoch collect.Epoch, first estimator.Time) {
	from, to, place := p.clocks.From, p.clocks.To, &p.place
	zone := p.zoneShift(first.Sub(unixEpoch(epoch)))
	place.in, place.out = zone.Sub(unixEpoch(epoch)), zone.Sub(unixEpoch(epoch))
	switch {
	case from.dated():
		if place.in = place.in.Add(unixEpoch(from.Epoch)); epoch == collect.NTP {
			place.period, place.previous, place.wrapsOut = seconds(ntp.Era), from.First, to.dated()
		}
	case from.Epoch == collect.TimeOfDay:
		anchor := p.anchor(day)
		place.in = anchor.Add(centred(first.Add(place.in).Sub(anchor), day)).Sub(first)
		p.notes.Add(note.LogHasNoDate, "The log has only times of day, so it was taken to be from the day of the table's first time.")
	}
	switch {
	case to.Epoch == collect.TimeOfDay || from.Epoch == collect.TimeOfDay && to.dated():
		place.withinDay, place.out = true, place.out.Add(unixEpoch(to.Epoch))
	case to.dated():
		place.out = place.out.Add(unixEpoch(to.Epoch))
	default:
		if place.out = (estimator.Time{}); p.notation.Kind == stamp.Dates {
			p.notes.Warn(note.ClockHasNoDate, "The %s clock does not tell the date, so its readings were written as dates counted from 1970.", to.Name)
		}
	}
}

func (p *planner) placeTimesOfDay(first estimator.Time) {
	place := &p.place
	place.period, place.daily, place.withinDay = day, true, true
	if p.source.NoHour {
		place.period, place.daily = seconds(3600), false
	}
	if p.clocks.From.Epoch != collect.Arbitrary {
		place.in = p.zoneShift(first)
	}
	if p.clocks.To.Epoch != collect.Arbitrary {
		place.out = p.zoneShift(first)
	}
	place.previous = p.anchor(place.period)
}

// zoneShift returns what brings the column's times into the zone of the log's.
// The zone option is that of whichever of the two states none.
func (p *planner) zoneShift(first estimator.Time) estimator.Time {
	from := p.clocks.From
	if p.notation.Kind != stamp.Numbers && !p.source.Zoned {
		return seconds(-int64(*cmp.Or(p.Zone, new(int))))
	}
	// A log in local time is most likely in the zone that the table is written in.
	zone := p.Zone
	if date, ok := stamp.ParseDate(p.source.cells[0]); zone == nil && ok && from.Epoch == collect.TimeOfDay {
		zone = &date.Zone
	}
	miss := func(shift estimator.Time) float64 {
		apart := first.Add(shift).Add(unixEpoch(from.Epoch)).Sub(from.First.Mid(from.Last))
		if from.Epoch == collect.TimeOfDay || p.notation.Kind == stamp.Clocks {
			apart = centred(apart, day)
		}
		return math.Abs(apart.Seconds())
	}
	switch shift := seconds(int64(*cmp.Or(zone, new(int)))); {
	case p.Zone != nil && from.Epoch == collect.TimeOfDay:
		return shift
	case miss(shift) < miss(estimator.Time{}) && from.distance(first.Add(unixEpoch(from.Epoch)).Seconds()) > 0:
		return shift
	}
	return estimator.Time{}
}

// anchor returns the reading near which the first of a column's repeating times is sought.
func (p *planner) anchor(period estimator.Time) estimator.Time {
	from := p.clocks.From
	if from.span() < period.Seconds() {
		return from.First.Mid(from.Last)
	}
	p.notes.Warn(note.LapAssumed, "The log lasts %s, and its times or the table's start again every %s. The table was taken to start near the start of the log.",
		words.Span(from.span()), words.Span(period.Seconds()))
	return from.First.Add(estimator.Seconds(period.Seconds() / 4))
}

// placeCounter follows a counter that wraps as the log's do, as the option says, or as the first rows show.
func (p *planner) placeCounter() {
	values := p.source.values(p.notation.Mark)
	if p.notation.Kind != stamp.Numbers || p.WrapBits < 0 || p.clocks.From.dated() && p.WrapBits == 0 {
		return
	}
	bits := p.WrapBits
	// Where the log's clock restarts and never wraps, a fall in the table is a restart too.
	if bits == 0 && (p.clocks.WrapBits != 0 || !order.Matters(p.clocks.From.Segments)) {
		bits = wrapSeen(values)
	}
	if bits == 0 && p.notation.Unit == p.clocks.From.Unit && slices.Min(values) >= 0 && slices.Max(values) < math.Ldexp(1, p.clocks.WrapBits) {
		bits = p.clocks.WrapBits
	}
	period, ok := stamp.Parse(strconv.AppendFloat(nil, math.Ldexp(1, bits), 'f', 0, 64), p.notation.Unit)
	if bits == 0 || !ok || period.Seconds() > maxSeconds/4 || period.Seconds() < 1e-6 {
		return
	}
	p.place.period, p.place.previous, p.place.wrapsOut = period, p.anchor(period), !p.clocks.To.dated()
	// The range starts half a last digit early, so that no time is rounded up to the period itself.
	p.place.lowest = estimator.Seconds(-p.notation.Unit.Seconds() * math.Pow10(-max(0, p.style.Decimals)) / 2)
	if signed := slices.Min(values) < -1; signed {
		p.place.lowest = p.place.lowest.Sub(period.Mid(estimator.Time{}))
	}
	p.notes.Add(note.CounterWraps, "The numbers in %s were taken for a counter of %d bits, which wraps every %s.", p.label, bits, words.Span(period.Seconds()))
}

// wrapSeen returns the width of a counter that falls from near its top to near 0, or else 0.
func wrapSeen(values []float64) int {
	for _, bits := range []int{16, 24, 32, 40, 48} {
		top := math.Ldexp(1, bits)
		for i := 1; i < len(values); i++ {
			if values[i] > 0 && values[i-1]-values[i] > top*7/8 && slices.Max(values) < top {
				return bits
			}
		}
	}
	return 0
}

// checkPlacement refuses times that cannot be meant for this log, and hints at the cause of those that miss it.
func (p *planner) checkPlacement(sample []estimator.Time) error {
	from, to := p.clocks.From, p.clocks.To
	trial, nearest, gap := p.place, estimator.Time{}, math.Inf(1)
	for _, t := range sample {
		if reading, ok := trial.onClock(t); ok && trial.distance(reading) < gap {
			nearest, gap = reading, trial.distance(reading)
		}
	}
	if p.place.fits = gap <= from.span()/2; p.place.fits {
		return nil
	}
	asOther := nearest.Seconds() - unixEpoch(from.Epoch).Seconds() + unixEpoch(to.Epoch).Seconds()
	onOther := to.near(asOther) || to.dated() && !from.dated() && stamp.IsUnixTime(nearest.Seconds())
	switch zone := zoneMinutes(nearest.Seconds() - from.First.Seconds()); {
	case onOther && gap > year:
		return fmt.Errorf("the times in %s look like the %s clock's, not the %s one's: move them the other way, to %q", p.label, to.Name, from.Name, from.Name)
	case gap > year && p.Epoch == "" || math.IsInf(gap, 1):
		return note.Errorf("the times in %s lie years from the %s clock's in the log, so they count from something else or in another unit: "+
			"check the {column option} and the {table's unit option}", p.label, from.Name)
	case onOther:
		p.hint = note.Textf(" They lie nearer to the %s clock's: if that stamped them, move them the other way, to %q.", to.Name, from.Name)
	case p.Zone == nil && from.Epoch != collect.Arbitrary && max(zone, -zone) >= 60 && max(zone, -zone) <= 14*60:
		if p.notation.Kind == stamp.Numbers || p.source.Zoned {
			zone = -zone
		}
		p.hint = note.Textf(" If one file is in local time, give its offset from UTC with the {zone option}: %s would line up their starts.", zoneText(zone))
	}
	return nil
}

// zoneMinutes rounds seconds to a likely offset of a zone, in minutes: few lie between whole hours.
func zoneMinutes(s float64) int {
	if hours := math.Round(s / 3600); math.Abs(s-hours*3600) < 1200 {
		return 60 * int(hours)
	}
	return 30 * int(math.Round(s/1800))
}

func zoneText(minutes int) string {
	sign := '+'
	if minutes < 0 {
		sign, minutes = '-', -minutes
	}
	return fmt.Sprintf("%c%02d:%02d", sign, minutes/60, minutes%60)
}
