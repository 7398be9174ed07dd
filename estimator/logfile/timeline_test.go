package logfile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const (
	inMicros   = "t1_us,t2_us,t3_us,t4_us"
	hour       = 3600 * second
	microsWrap = 1 << 32 * microsecond
)

var clockTime = dated("15:4:5.000")

func TestWraps(t *testing.T) {
	wrapped := []string{"wrapped"}
	micros32 := micros.Modulo(microsWrap)
	signed := func(ns int64) string { return fmt.Sprint(int32(ns / microsecond)) }
	apart := pings(2000, microsWrap-600*second, second, -300*second) // both wrap after the sample
	together := pings(30, microsWrap-10*second-3*millisecond, second, 0)
	onZero := pings(30, microsWrap-10*second, second, -3*second)
	midnight := pings(30, 24*hour-10*second-3*millisecond, second, 3*second)
	days := pings(100, hour, hour, 3*second)
	overnight := slices.Concat(pings(10, 17*hour, second, second), pings(10, 33*hour, second, second))
	era := pings(30, 1<<32*second-10*second, second, 3*second)
	weekend, weekSeconds := pings(30, 7*24*hour-10*second, second, 3*second), writer(epochSeconds).Modulo(7*24*hour)
	short := pings(300, second, 10*second, 20*second)
	gap := slices.Concat(pings(30, today, second, microsWrap-10*second-today), pings(30, today+5*hour, second, microsWrap-10*second-today))
	syncFirst := changed(together, func(_ int, r *stamps) { r[2], r[3] = r[2]-400*millisecond, r[3]-400*millisecond })
	checkFixtures(t, []fixture{
		{name: "each clock in turn", content: csvOf(inMicros, apart, micros32, micros32), want: apart, notes: wrapped},
		{name: "both within an exchange", content: csvOf(inMicros, together, micros32, micros32), want: together, notes: wrapped},
		{name: "the reply comes first", content: csvOf(inMicros, syncFirst, micros32, micros32), want: syncFirst, notes: wrapped},
		{name: "exactly on zero", content: csvOf(inMicros, onZero, micros32, micros32), want: onZero, notes: wrapped},
		{name: "micros in seconds", content: csvOf(bare, apart, writer(epochSeconds).Modulo(microsWrap), epochSeconds), want: apart},
		{name: "signed", content: csvOf(inMicros, pings(30, microsWrap/2-9*second, second, second), signed, signed), want: pings(30, microsWrap/2-9*second, second, second), notes: wrapped},
		{name: "16-bit millis", content: csvOf("t1_ms,t2_ms,t3_ms,t4_ms", short, millis.Modulo(65536*millisecond), millis.Modulo(65536*millisecond)), want: short, notes: wrapped},
		{name: "several wraps in a gap", content: csvOf(inMicros, gap, micros, micros32), want: gap, notes: wrapped},
		{name: "NTP in 2036", content: csvOf(bare, era, writer(epochSeconds).Modulo(1<<32*second), writer(epochSeconds).Modulo(1<<32*second)), want: era},
		{name: "midnight", content: csvOf(bare, midnight, clockTime, clockTime), want: midnight, notes: wrapped},
		{name: "midnight between the first stamps", content: csvOf(bare, midnight[9:], clockTime, clockTime), want: midnight[9:], notes: []string{"wrapped", "epochs-aligned"}},
		{name: "several days", content: csvOf(bare, days, clockTime, clockTime), want: days, notes: wrapped},
		{name: "a pause overnight", content: csvOf(bare, overnight, clockTime, clockTime), want: overnight, notes: wrapped},
		{name: "seconds of the day", content: csvOf(bare, midnight, writer(epochSeconds).Modulo(24*hour), writer(epochSeconds).Modulo(24*hour)), want: midnight},
		{name: "GPS week", content: csvOf("t1_s,t2_s,t3_s,t4_s", weekend, weekSeconds, weekSeconds), want: weekend, notes: wrapped},
		{name: "time of day against Unix time", content: csvOf(bare, everyday, clockTime, millis), want: everyday},
		{name: "12 bits by option", options: logfile.Options{WrapBits: 12}, want: pings(30, 0, second, second),
			content: csvOf("t1_ms,t2_ms,t3_ms,t4_ms", pings(30, 0, second, second), millis.Modulo(4096*millisecond), millis.Modulo(4096*millisecond))},
		{name: "none by option", options: logfile.Options{WrapBits: -1}, content: csvOf(inMicros, apart[:700], micros32, micros32), want: stepped(apart[:700], 600, false, -microsWrap)},
	})
}

func TestStepsAreNotWraps(t *testing.T) {
	reboot := stepped(pings(100, 4000*second, second, 3*second), 50, true, -4050*second)
	set := stepped(pings(100, 20*second, second, today), 40, false, today)
	unset := stepped(pings(100, today, second, 0), 40, true, -today)
	afternoon := pings(100, 14*hour, second, 0)
	checkFixtures(t, []fixture{
		{name: "reboot", content: csvOf(inMicros, reboot, micros, micros), want: reboot, notes: noNotes},
		{name: "1970 to today", content: csvOf(bare, set, millis, millis), want: set, notes: []string{"unit-from-size"}},
		{name: "today to 1970", content: csvOf(bare, unset, epochSeconds, epochSeconds), want: unset, notes: []string{"unit-from-size"}},
		{name: "summer time ends", content: csvOf(bare, stepped(afternoon, 50, false, -hour), clockTime, clockTime), want: stepped(afternoon, 50, false, -hour), notes: noNotes},
		{name: "reset to midnight", content: csvOf(bare, stepped(afternoon, 50, true, -14*hour), clockTime, clockTime), want: stepped(afternoon, 50, true, -14*hour), notes: noNotes},
	})
}

// Near zero, every delay is close to some power of two.
func TestSmallValuesAreNotWraps(t *testing.T) {
	for trip := 60 * microsecond; trip < second; trip += trip / 37 {
		for _, count := range []int{1, 20} {
			rows := changed(pings(count, 0, second, 0), func(_ int, r *stamps) {
				*r = stamps{r[0], r[0] + trip/2, r[0] + trip/2 + 5*microsecond, r[0] + trip}
			})
			checkStamps(t, readContent(t, csvOf("t1_ns,t2_ns,t3_ns,t4_ns", rows, nanos, nanos), logfile.Options{}).Sources[0].Log, rows)
		}
	}
}

// Whatever the start, the offset, the pace and the delays, a log that does not wrap is read as written.
func TestOrdinaryLogsAreLeftAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	anySize := func(least, most float64) int64 { return int64(least * math.Pow(most/least, random.Float64())) }
	for range 400 {
		now, offset := anySize(1, 1e13)*random.Int64N(2), anySize(1, 1e13)*(random.Int64N(3)-1)
		spacing, delay, turnaround := anySize(1e5, 1e11), anySize(1e2, 1e9), anySize(10, 1e8)
		jitter := func() int64 { return delay + int64(float64(delay)*math.Exp(2*random.NormFloat64()-1)) }
		rows := make([]stamps, anySize(1, 100))
		for i := range rows {
			if random.IntN(30) == 0 {
				offset += anySize(1e3, 1e12) * (2*random.Int64N(2) - 1)
			}
			t2 := now + offset + jitter()
			rows[i] = stamps{now, t2, t2 + turnaround, t2 + turnaround - offset + jitter()}
			now += spacing + random.Int64N(spacing)
		}
		content := csvOf("t1_ns,t2_ns,t3_ns,t4_ns", rows, nanos, nanos)
		checkStamps(t, readContent(t, content, logfile.Options{}).Sources[0].Log, rows)
	}
}

func TestDelayAsLongAsACycleIsNoWrap(t *testing.T) {
	rows := changed(pings(30, 0, 20*millisecond, 0), func(i int, r *stamps) {
		for k := 1; k < 4 && i == 3; k++ {
			r[k] += 1<<34 - 100*millisecond
		}
	})
	checkFixtures(t, []fixture{{name: "34 bits", content: csvOf("t1_ns,t2_ns,t3_ns,t4_ns", rows, nanos, nanos), want: rows, notes: noNotes}})
}

func TestAnyCounterIsUnwrapped(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func(least, most int64) int64 { return least + random.Int64N(most-least+1) }
	for range 150 {
		period := microsecond << draw(22, 40)
		start, spacing := draw(1, period/microsecond-1)*microsecond, draw(period/200/microsecond, period/3/microsecond)*microsecond
		rows := pings(250, start, spacing, draw(1, period/microsecond-7000)*microsecond-start)
		counter := micros.Modulo(period)
		checkStamps(t, readContent(t, csvOf(inMicros, rows, counter, counter), logfile.Options{}).Sources[0].Log, rows)
	}
}

func TestLostPackets(t *testing.T) {
	for name, rows := range map[string][]stamps{"epoch": everyday, "uptime": pings(30, second, second, 0)} {
		for _, lost := range []string{"%s,,,", "%s,None,None,None", "%s,NaN,NaN,NaN", "%s", "%s,0,0,0", "%s,0.0,0.0,%[3]s", "%s,%s,%[2]s,0",
			"%s,-1,-1,-1", "0,0,0,0%.0s", "%s,2208988800,2208988800,%[3]s", "%s,-2208988800.0,-2208988800.0,%[3]s", "%s,timeout"} {
			t.Run(name+" "+lost, func(t *testing.T) {
				file := readContent(t, rowsOf("t1_s,t2_s,t3_s,t4_s\n", rows, func(i int, r stamps) string {
					if i == 0 || i == 1 || i == 20 {
						row, _, _ := strings.Cut(fmt.Sprintf(lost, picked(r, 0), picked(r, 1), picked(r, 3)), "%!")
						return row
					}
					return picked(r, 0, 1, 2, 3)
				}), logfile.Options{})
				checkStamps(t, file.Sources[0].Log, slices.Concat(rows[2:20], rows[21:]))
				if len(file.Skipped) != 1 || file.Skipped[0].Count != 3 || !slices.Equal(file.Skipped[0].Lines, []int{2, 3, 22}) {
					t.Errorf("skipped %+v", file.Skipped)
				}
			})
		}
	}
}

func TestTrueZeros(t *testing.T) {
	fromZero := pings(30, 0, second, 3*second)
	bothFromZero := changed(pings(30, 0, second, -6*millisecond), func(_ int, r *stamps) { r[2] = r[1] })
	throughZero := pings(30, -10*second, second, -6*millisecond)
	eachFromZero := pings(30, 0, 0, 3*second)
	late := pings(1030, today, second, 0)
	checkFixtures(t, []fixture{
		{name: "t1 starts at 0", content: csvOf(inMicros, fromZero, micros, micros), want: fromZero, notes: noNotes},
		{name: "both clocks start at 0", content: csvOf(inMicros, bothFromZero, micros, micros), want: bothFromZero, notes: noNotes},
		{name: "through 0", content: csvOf(inMicros, throughZero, micros, micros), want: throughZero, notes: noNotes},
		{name: "t1 is always 0", content: csvOf(inMicros, eachFromZero, micros, micros), want: eachFromZero, notes: noNotes},
		{name: "replies start late", want: late[1000:], content: rowsOf(bare+"\n", late, func(i int, r stamps) string {
			if i < 1000 {
				return picked(r, 0) + ",,,"
			}
			return picked(r, 0, 1, 2, 3)
		})},
	})
}

func TestDamagedRows(t *testing.T) {
	whole := csvOf(bare, everyday, epochSeconds, epochSeconds)
	lines := strings.SplitAfter(whole, "\n")
	lines[3], lines[6] = "Connection reset\n", replaced(lines[6], "1710000008", "17100x0008")
	file := readContent(t, strings.Join(lines, ""), logfile.Options{})
	want := []logfile.Skipped{{Reason: "a stamp cannot be read", Count: 2, Lines: []int{4, 7}}}
	if !reflect.DeepEqual(file.Skipped, want) || file.Sources[0].Log.At(2).Line != 5 {
		t.Errorf("skipped %+v, and the third exchange is %+v", file.Skipped, file.Sources[0].Log.At(2))
	}
	// A serial monitor can open in the middle of a row.
	checkStamps(t, readContent(t, whole[len(bare)+8:], logfile.Options{}).Sources[0].Log, everyday[1:])
	// Wherever the file is cut in its last row, that row is left out.
	for _, whole := range []string{whole, csvOf(bare, everyday, millis, millis), csvOf(bare, everyday, isoDate, isoDate)} {
		for end := strings.LastIndex(whole[:len(whole)-1], "\n") + 2; end < len(whole)-1; end++ {
			file := readContent(t, whole[:end], logfile.Options{})
			if checkStamps(t, file.Sources[0].Log, everyday[:29]); len(file.Skipped) != 1 {
				t.Fatalf("%q: skipped %+v", whole[end-30:end], file.Skipped)
			}
		}
		checkStamps(t, readContent(t, whole[:len(whole)-1], logfile.Options{}).Sources[0].Log, everyday)
	}
}

func TestLastLineOfAShortFile(t *testing.T) {
	for _, w := range []writer{epochSeconds, isoDate, dated("2006-01-02T15:04:05.000-07:00")} {
		whole := csvOf(bare, everyday[:2], w, w)
		for end := strings.LastIndex(whole, ",") + 1; end < len(whole)-2; end++ {
			checkStamps(t, readContent(t, whole[:end], logfile.Options{}).Sources[0].Log, everyday[:1])
		}
	}
	// Pasted text has no line ending either.
	for _, pasted := range []string{"u_ms,v_ms\n12,13\n15,11\n13,19\n14,12\n15,9", "u,v\n1,0.125\n1,0.375\n1,0.625\n1,0.875\n1,0.25"} {
		if file := readContent(t, pasted, logfile.Options{}); file.Sources[0].Log.Len() != 5 {
			t.Errorf("%q: skipped %+v", pasted, file.Skipped)
		}
	}
}

func TestRowsOutOfOrder(t *testing.T) {
	reversed := func(rows []stamps) []stamps {
		rows = slices.Clone(rows)
		slices.Reverse(rows)
		return rows
	}
	shuffled := changed(everyday, func(i int, r *stamps) { *r = everyday[i*13%30] })
	midnight := pings(30, -10*second, second, 3*second)
	overtaken := slices.Clone(pings(30, microsWrap-10*second, second, 3*second))
	overtaken[9], overtaken[10] = overtaken[10], overtaken[9]
	checkFixtures(t, []fixture{
		{name: "newest first", content: csvOf(inMicros, reversed(everyday), micros, micros), want: everyday, notes: []string{"sorted"}},
		{name: "newest first over midnight", content: csvOf(bare, reversed(midnight), clockTime, clockTime), want: midnight, notes: []string{"sorted", "wrapped"}},
		{name: "shuffled", content: csvOf(inMicros, shuffled, micros, micros), want: everyday, notes: []string{"sorted"}},
		{name: "overtaken at a wrap", content: csvOf(inMicros, overtaken, micros.Modulo(microsWrap), micros.Modulo(microsWrap)), want: overtaken, notes: []string{"wrapped"}},
	})
}
