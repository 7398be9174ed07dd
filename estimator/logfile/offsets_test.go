package logfile_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

func TestNamesWithExtraWords(t *testing.T) {
	var fixtures []fixture
	for _, names := range []string{"offset_est_ms,rtt_ms", "Estimated clock offset (ms),Network delay (ms)", "sntpOffsetMs,delay_est_ms", "kalman_offset_ms,RTD [ms]"} {
		fixtures = append(fixtures, fixture{name: names, content: results("time,"+names, millisecond, millisecond), want: uneven})
	}
	withOthers := rowsOf("time,offset_filtered_ms,rms_offset_ms,utc_offset,offset_raw_ms,root_delay_ms,delay_ms\n", uneven, func(_ int, r stamps) string {
		return fmt.Sprint(r[0]/second, ",-250,1.5,37,", in(millisecond, offsetOf(r)), ",20,", in(millisecond, tripOf(r)))
	})
	checkFixtures(t, append(fixtures, fixture{name: "the raw one among others", content: withOthers, want: uneven}))
}

func TestOffsetAndRoundTripInDifferentUnits(t *testing.T) {
	stated, guessed := []string{"offset-sign!", "unit-from-size"}, []string{"offset-sign!", "unit-from-size", "units-differ!"}
	checkFixtures(t, []fixture{
		{name: "both stated", content: results("time,offset_s,rtt_us", second, microsecond), want: uneven, notes: stated},
		{name: "one stated, and alike", content: results("time,offset_ms,rtt", millisecond, millisecond), want: uneven, notes: stated},
		{name: "only the offset's", content: results("time,offset_us,rtt", microsecond, millisecond), want: uneven, notes: guessed},
		{name: "only the round trip's", content: results("time,offset,rtt_ms", second, millisecond), want: uneven, notes: guessed},
		{name: "alike, and too slow for seconds", content: results("time,offset,rtt", millisecond, millisecond), want: uneven,
			notes: []string{"offset-sign!", "unit-from-size", "unit-assumed!"}},
		{name: "neither", content: results("time,offset,rtt", second, millisecond), want: uneven},
	})
}

// readings is an offset log from the given time: the offset starts at 12.5 s and drifts by 20 ppm.
func readings(start int64) []stamps {
	return changed(pings(700, start, second, 0), func(i int, r *stamps) {
		remote := r[0] + 12500*millisecond + int64(20*i+i*i%7)*microsecond
		*r = stamps{r[0], remote, remote, r[0]}
	})
}

func sampleAt(local, offset int64) stamps {
	return stamps{local, local + offset, local + offset, local}
}

func checkOffsetLogs(t *testing.T, fixtures []fixture) {
	checkFixtures(t, fixtures)
	for _, f := range fixtures {
		if !t.Failed() && !readContent(t, f.content, f.options).Sources[0].Log.OffsetsOnly() {
			t.Errorf("%s: the log claims to have round trips", f.name)
		}
	}
}

func TestTablesOfOffsets(t *testing.T) {
	now, fromZero := readings(today), readings(0)
	table := func(header string, rows []stamps, format string, time, offset writer) string {
		return rowsOf(header, rows, func(_ int, r stamps) string { return fmt.Sprintf(format, time(r[0]), offset(offsetOf(r))) })
	}
	seconds := countsOf(second)
	negated := func(ns int64) string { return fmt.Sprint(-ns) }
	reversed := slices.Clone(now)
	slices.Reverse(reversed)
	summer := stepped(stepped(now, 600, false, hour), 600, true, hour)
	doubt := []string{"offset-sign!"}
	checkOffsetLogs(t, []fixture{
		{name: "dates", content: table("date,offset_us\n", now, "%s,%s", isoDate, micros), want: now, notes: doubt},
		{name: "seconds from zero", content: table("t,offset_ns,state\n", fromZero, "%s,%s,ok", seconds, nanos), want: fromZero},
		{name: "no unit", content: table("time_s,offset\n", fromZero, "%s,%s", seconds, epochSeconds), want: fromZero, notes: []string{"offset-sign!", "unit-assumed!"}},
		{name: "a time by its looks", content: table("Zeit,Offset [us]\n", now, "%s,%s", isoDate, micros), want: now, notes: doubt},
		{name: "Julian dates", content: "MJD offset_ns\n60378.5 7\n60378.625 8\n60379.000001 9\n", notes: doubt, want: []stamps{
			sampleAt(today-4*hour, 7), sampleAt(today-hour, 8), sampleAt(today+8*hour+86400*microsecond, 9)}},
		{name: "summer time begins", content: table("date,offset_us\n", summer, "%s,%s", dated("2006-01-02 15:04:05"), micros), want: summer,
			notes: []string{"offset-sign!", "summer-time!"}},
		{name: "the year first", content: "date,offset_ns\n24/03/09 16:00:00,7\n24/03/10 16:00:00,8\n", want: []stamps{sampleAt(today, 7), sampleAt(today+24*hour, 8)}},
		{name: "newest first", content: table("date,offset_us\n", reversed, "%s,%s", isoDate, micros), want: now},
		{name: "no header", content: table("", fromZero, "%s %s", seconds, epochSeconds), want: fromZero, notes: []string{"columns-assumed!", "offset-sign!", "unit-assumed!"}},
		{name: "labelled", content: table("", now, "[%s] INFO offset=%sus", isoDate, micros), want: now, notes: doubt},
		{name: "JSON Lines", content: table("", now, `{"ts":%s,"offset_us":%s}`, millis, micros), want: now},
		{name: "chosen", content: table("a,b_us,c\n", now, "%s,%s,1", isoDate, micros), options: choose("b_us=offset"), want: now},
		// PTP's offset has the other sign, and its delay is one way.
		{name: "PTP", content: table("date,offsetFromMaster_ns,delay_ns\n", now, "%s,%s,900", isoDate, negated), want: now, notes: []string{"sign-reversed"}},
	})
	checkRefused(t, table("label,offset_us\n", now, "a%.0s,%s", isoDate, micros), logfile.Options{}, "no column for a local time")
	checkRefused(t, table("time,temperature\n", now, "%s,%s", isoDate, micros), logfile.Options{}, "cannot tell which")
	checkRefused(t, table("time,offset,length\n", now, "%s,%s,512", isoDate, micros), logfile.Options{}, "cannot tell which")
	// The offset of a stimulus is when it ends.
	checkRefused(t, rowsOf("time,offset\n", fromZero, func(_ int, r stamps) string { return picked(r, 0, 1) }), logfile.Options{}, "2 times as fast")
}

func TestPairsOfTimes(t *testing.T) {
	rows, booted := readings(0), stepped(readings(today), 0, true, -today)
	pairs := func(header string, rows []stamps, local, remote writer) string {
		return rowsOf(header+"\n", rows, func(_ int, r stamps) string { return local(r[0]) + "," + remote(r[1]) })
	}
	counted := rowsOf("pulse,daq_s,camera_s\n", rows, func(i int, r stamps) string { return fmt.Sprint(i, ",", picked(r, 0, 1)) })
	swapped := rowsOf("server_time_s,client_time_s\n", rows, func(_ int, r stamps) string { return picked(r, 1, 0) })
	wrapping := readings(microsWrap - 600300*millisecond)
	said := []string{"pairs-assumed"}
	checkOffsetLogs(t, []fixture{
		{name: "two recordings", content: pairs("ephys_time_s,camera_time_us", rows, epochSeconds, micros), want: rows, notes: said},
		{name: "numbered pulses", content: counted, want: rows, notes: said},
		{name: "the remote clock first", content: swapped, want: rows, notes: said},
		{name: "no header", content: pairs("", booted, millis, micros), want: booted, notes: []string{"pairs-assumed!", "unit-from-size", "unit-from-rate"}},
		{name: "counters that wrap", content: pairs("a_us,b_us", wrapping, micros.Modulo(microsWrap), micros.Modulo(microsWrap)), want: wrapping},
		{name: "chosen", content: pairs("t1_s,t2_s", rows, epochSeconds, epochSeconds), options: choose("1=time", "2=remote-time"), want: rows, notes: noNotes},
	})
	// A message travels between these.
	for _, header := range []string{"t1,t2", "send_time,server_time", "start_time,end_time"} {
		checkRefused(t, pairs(header, rows, epochSeconds, epochSeconds), logfile.Options{}, "no column for")
	}
}
