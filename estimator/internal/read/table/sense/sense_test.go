package sense_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func checkNoAdvice(t *testing.T, refusal *logfile.Error) {
	t.Helper()
	if strings.Contains(refusal.Error(), " option") {
		t.Errorf("%q advises what cannot help", refusal)
	}
}

func TestAStampThatStandsStill(t *testing.T) {
	constant := changed(uneven, func(_ int, r *stamps) { r[3] = today - 700*second })
	refreshed := changed(uneven, func(_ int, r *stamps) { r[3] -= r[3] % (32 * second) })
	deadServer := changed(uneven, func(_ int, r *stamps) { r[1], r[2] = today, today })
	for phrase, rows := range map[string][]stamps{`"t4" (t4) never changes`: constant, `"t4" (t4) stays the same`: refreshed, `"t2" (t2) never changes`: deadServer} {
		for _, w := range []writer{epochSeconds, millis, isoDate} {
			checkNoAdvice(t, checkRefused(t, csvOf(bare, rows, w, w), logfile.Options{}, phrase))
		}
	}
	// A server that counts whole seconds stands still for a tick only.
	coarse := changed(pings(200, today, 50*millisecond, 0), func(_ int, r *stamps) { r[1] -= r[1] % second; r[2] = r[1] })
	checkFixtures(t, []fixture{
		{Name: "a coarse clock", Content: csvOf("t1_ns,t2_ns,t3_ns,t4_ns", coarse, nanos, nanos), Want: coarse, Notes: noNotes},
		{Name: "roles from the options", Content: csvOf(inMicros, constant, micros, micros), Options: imposed,
			Want: constant, Notes: []string{"stamp-stands-still!"}},
	})
}

func TestStepsThatAreAWrap(t *testing.T) {
	const inNanos = "t1_ns,t2_ns,t3_ns,t4_ns"
	slow, long := pings(60, 1200*second, 2260*millisecond, 150*millisecond), pings(30_000, today, 10*millisecond, second)
	checkRefused(t, csvOf(inNanos, slow, nanos, nanos.Modulo(second)), logfile.Options{}, `"t2_ns" start again every 1.00 s`, "log the whole time")
	checkRefused(t, csvOf(inNanos, slow, nanos.Modulo(second), nanos), logfile.Options{}, `"t1_ns" start again every 1.00 s`)
	checkRefused(t, csvOf(inNanos, long, nanos, nanos.Modulo(60*second)), logfile.Options{}, "start again every")
	checkRefused(t, csvOf(inNanos, pings(60, today, 250*second, second), nanos, nanos.Modulo(3600*second)), logfile.Options{}, "start again every")

	counter, rows := millis.Modulo(4096*millisecond), pings(30, 0, 700*millisecond, second)
	content := csvOf("t1_ms,t2_ms,t3_ms,t4_ms", rows, millis, counter)
	checkRefused(t, content, logfile.Options{}, "set the wrap bits option to 12")
	often := pings(60, 1200*second, 260*millisecond, 150*millisecond)
	minutes := changed(pings(300, today, second, 0), func(_ int, r *stamps) { r[1], r[2] = r[1]%(60*second), r[2]%(60*second) })
	reboots := changed(pings(100, today, second, 5*second-today), func(i int, r *stamps) {
		r[1], r[2] = r[1]-int64(i/17)*17*second, r[2]-int64(i/17)*17*second
	})
	checkFixtures(t, []fixture{
		{Name: "microseconds within the second are no 20-bit counter", Content: csvOf(inMicros, often, micros, micros.Modulo(second)),
			Want: stepped(often, 0, true, -1200*second), Notes: []string{"within-the-second!"}},
		{Name: "the advice is the cure", Content: content, Options: logfile.Options{WrapBits: 12}, Want: rows},
		{Name: "two restarts may be chance", Content: csvOf(inNanos, minutes[:150], nanos, nanos), Want: minutes[:150], Notes: noNotes},
		{Name: "restarts by the option", Content: csvOf(inNanos, minutes, nanos, nanos), Options: logfile.Options{WrapBits: -1}, Want: minutes},
		{Name: "reboots", Content: csvOf(inNanos, reboots, nanos, nanos), Want: reboots, Notes: noNotes},
	})
}

func TestTimesThatDoNotAdvance(t *testing.T) {
	temperatures := rowsOf("T1,T2,T3,T4\n", uneven, func(i int, _ stamps) string {
		return fmt.Sprintf("20.%02d,21.%02d,22.%02d,23.%02d", i*37%97, i*37%89, i*41%83, i*43%79)
	})
	checkNoAdvice(t, checkRefused(t, temperatures, logfile.Options{}, `"T1" (t1) goes back in many rows`))
	seconds := rowsOf("second,offset_ns,delay_ns\n", uneven, func(i int, r stamps) string { return fmt.Sprint(1+i*10%61, ",", offsetOf(r), ",", tripOf(r)) })
	checkRefused(t, seconds, logfile.Options{}, `"second" (time) goes back`, "ignore it with the columns option")
	readContent(t, seconds, choose("second=ignore"))

	scrambled := changed(everyday, func(i int, r *stamps) { r[1], r[2] = everyday[i*13%30][1], everyday[i*13%30][2] })
	checkRefused(t, csvOf(inMicros, scrambled, micros, micros), logfile.Options{}, `"t2_us" (t2) goes back in many rows`)
	// Once sorted, these rise together as times do, but each exchange would outlast many of the next.
	lengths := rowsOf("t1_s,t2_s,t3_s,t4_s\n", uneven, func(i int, _ stamps) string {
		n := 100 + i*13%40
		return fmt.Sprint(n, ",", n+3, ",", n+4, ",", n+8)
	})
	checkRefused(t, lengths, logfile.Options{}, "goes back in many rows")
	twoSteps := stepped(stepped(everyday[:16], 5, true, -7*second), 11, true, -9*second)
	checkFixtures(t, []fixture{
		{Name: "two steps in a short log", Content: csvOf(inMicros, twoSteps, micros, micros), Want: twoSteps, Notes: noNotes},
		{Name: "roles from the options", Content: csvOf(inMicros, scrambled, micros, micros), Options: imposed, Want: scrambled, Notes: []string{"times-go-back!"}},
	})

	uptime := pings(30, 5*second, second, 3*second)
	shuffled := changed(uptime, func(i int, r *stamps) { *r = uptime[i*13%30] })
	checkFixtures(t, []fixture{{Name: "a log sorted by another column", Content: csvOf(inMicros, shuffled, micros, micros), Want: uptime, Notes: []string{"sorted"}}})
}

func TestRatesThatDiffer(t *testing.T) {
	fasterBy := func(perMille int64) []stamps {
		return changed(pings(200, second, second, 0), func(_ int, r *stamps) {
			r[1], r[2] = r[1]+r[1]/1000*perMille, r[2]+r[2]/1000*perMille
		})
	}
	var fixtures []fixture
	for perMille, notes := range map[int64][]string{19: noNotes, -19: noNotes, 21: {"rates-differ!"}, -21: {"rates-differ!"}, 400: {"rates-differ!"}} {
		fixtures = append(fixtures, fixture{Name: fmt.Sprint(perMille), Content: csvOf(inMicros, fasterBy(perMille), micros, micros), Want: fasterBy(perMille), Notes: notes})
	}
	checkFixtures(t, fixtures)
	checkRefused(t, csvOf(inMicros, fasterBy(1000), micros, micros), logfile.Options{}, "2 times as fast", `"t2_us" and "t3_us" counted about 2,000,000 ticks`)
	checkRefused(t, csvOf(inMicros, fasterBy(-500), micros, micros), logfile.Options{}, "0.5 times as fast")
	// Dates have no unit to doubt, so the advice is for the local clock.
	dated := stepped(fasterBy(1000), 0, true, today)
	checkRefused(t, csvOf("t1_us,t2,t3,t4_us", dated, micros, isoDate), logfile.Options{}, `"t1_us" and "t4_us" counted about 500,000 ticks`)
	checkFixtures(t, []fixture{{Name: "units from the options", Content: csvOf(bare, fasterBy(1000), micros, micros), Options: logfile.Options{Unit: "us"},
		Want: fasterBy(1000), Notes: []string{"rates-differ!"}}})
}

func TestGuessesMustMakeSense(t *testing.T) {
	fourCounters := func(i int, _ stamps) string {
		return fmt.Sprint(1000+7*i, ",", 90000+7*i, ",", 200000+7*i, ",", 50000+7*i+i%3)
	}
	checkNoAdvice(t, checkRefused(t, rowsOf("", uneven, fourCounters), logfile.Options{Unit: "s"}, "no header says", "negative"))

	dates := func(i int, _ stamps) string {
		made := today/second + 9000*int64(i)
		return fmt.Sprint(made, ",", made+int64(i*i%90), ",", made+20000, ",", made+99000+int64(i%7))
	}
	checkRefused(t, rowsOf("made,seen,shut,merged\n", uneven, dates), logfile.Options{}, "longer than the time between them")
	wind := func(i int, _ stamps) string {
		return fmt.Sprintf("%d,%.2f,%.2f", i, float64(i*37%11)/20-0.2, float64(i*41%13)/20-0.3)
	}
	checkRefused(t, rowsOf("time,u,v\n", uneven, wind), logfile.Options{}, "many round trips come out negative")

	damaged := rowsOf("", pings(2000, today, second, 0), func(i int, r stamps) string {
		if i < 600 {
			return cellsOf(r)
		}
		return "id" + cellsOf(r)
	})
	checkNoAdvice(t, checkRefused(t, damaged, logfile.Options{}, "only 600 rows of 2,000", "cannot be read", "601"))
	if file := readContent(t, bare+"\n"+damaged, logfile.Options{}); file.Sources[0].Log.Len() != 600 {
		t.Errorf("under a header, %d rows are read", file.Sources[0].Log.Len())
	}

	scattered := func(i int, _ stamps) string { return fmt.Sprintf("%d,%d.5", 10+i, i*i*37%101*(1-2*(i%2))) }
	content := rowsOf("time_s,offset\n", uneven, scattered)
	checkRefused(t, content, logfile.Options{}, "jump by more than the time", "set the unit option to ms")
	readContent(t, content, logfile.Options{Unit: "ms"})
	stated := readContent(t, rowsOf("time_s,offset_s\n", uneven, scattered), logfile.Options{}).Notes
	if !slices.ContainsFunc(stated, func(n estimator.Note) bool {
		return n.Code == "offset-jumps" && strings.HasPrefix(n.Text, "In most rows")
	}) {
		t.Errorf("with a stated unit, the notes are %v", stated)
	}
}

func TestAdviceOnUnitsIsTheCure(t *testing.T) {
	content := csvOf(bare, everyday, nanos, nanos)
	checkRefused(t, content, logfile.Options{Unit: "ms"}, "146 years", "set the unit option to ns")
	mislabelled := results("time,offset_s,rtt_s", microsecond, microsecond)
	checkRefused(t, mislabelled, logfile.Options{}, "absurdly long", "set the unit option to")
	uptime := pings(30, 5*second, second, 3*second)
	slow := changed(uptime, func(_ int, r *stamps) { r[3] += 80*millisecond + 100*microsecond })
	decimalMillis := func(ns int64) string { return in(millisecond, ns) }
	checkFixtures(t, []fixture{{Name: "performance.now", Content: csvOf(bare, slow, decimalMillis, decimalMillis), Want: slow, Notes: []string{"unit-assumed!"}}})
}

func TestDelaysCutOffAtZero(t *testing.T) {
	reply := func(i int, r stamps) string {
		return fmt.Sprintf("Reply from 192.0.2.1 [rseq=%d sseq=%[1]d rtt=%sms outbound=%sms inbound=%sms]",
			i, in(millisecond, tripOf(r)), in(millisecond, max(0, r[1]-r[0])), in(millisecond, max(0, r[3]-r[2])))
	}
	checkRefused(t, rowsOf("", uneven, reply), logfile.Options{}, `"outbound" is 0 in many rows`)
	checkRefused(t, rowsOf("", stepped(uneven, 0, true, 500*millisecond), reply), logfile.Options{}, `"inbound" is 0 in many rows`)
	if log := readContent(t, rowsOf("", stepped(uneven, 0, true, 250*millisecond), reply), logfile.Options{}).Sources[0].Log; log.Len() != len(uneven) {
		t.Errorf("with the clocks in step, %d rows are read", log.Len())
	}
}

func TestStampsThatDoNotFollowTheRowsOwnTime(t *testing.T) {
	row := func(i int, r stamps) string {
		return fmt.Sprintf("%s,%d,%d,%d,%d", isoDate(r[0]), 1000+37*i, 1002+37*i, 1003+37*i, 1005+37*i)
	}
	checkRefused(t, rowsOf("time,T1,T2,T3,T4\n", everyday, row), logfile.Options{}, "advances by 37", "no time in a usual unit")
}

func TestLostPacketsDoNotCountAgainstAGuess(t *testing.T) {
	rows := pings(2000, today, second, 0)
	content := rowsOf("", rows, func(i int, r stamps) string {
		if i >= 600 {
			r[1], r[2], r[3] = 0, 0, 0
		}
		return cellsOf(r)
	})
	checkStamps(t, readContent(t, content, logfile.Options{}).Sources[0].Log, rows[:600])
}

func TestOddRoundTripsThatMayBeTrue(t *testing.T) {
	overcorrected := rowsOf("time_s,offset_ms,rtt_ms\n", uneven, func(i int, _ stamps) string { return fmt.Sprintf("%d,3.%03d,-1.%03d", i, 7*i, 11*i) })
	if notes := readContent(t, overcorrected, logfile.Options{}).Notes; !slices.ContainsFunc(notes, func(n estimator.Note) bool { return n.Code == "odd-round-trips" }) {
		t.Errorf("a little below zero, the notes are %v", notes)
	}
	backwards := changed(uneven, func(_ int, r *stamps) { r[2] -= millisecond })
	// In most rows the remote clock ticks during the exchange, and the local one does not.
	ticking := changed(everyday, func(i int, r *stamps) { r[2], r[3] = r[1]+int64(min(1, i%4))*millisecond, r[0] })
	checkFixtures(t, []fixture{
		{Name: "a reply before its receipt", Content: csvOf(inMicros, backwards, micros, micros), Want: backwards, Notes: []string{"columns-swapped!"}},
		{Name: "one tick below zero", Content: csvOf("t1_ms,t2_ms,t3_ms,t4_ms", ticking, millis, millis), Want: ticking, Notes: noNotes},
	})
}
