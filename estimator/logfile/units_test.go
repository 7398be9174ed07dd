package logfile_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

const (
	bare      = "t1,t2,t3,t4"
	ntpToUnix = 2_208_988_800 * second
)

var (
	millis = countsOf(millisecond)
	micros = countsOf(microsecond)
	nanos  = countsOf(1)
)

func TestUnits(t *testing.T) {
	bySize, byRate, guessed := []string{"unit-from-size"}, []string{"unit-from-size", "unit-from-rate"}, []string{"unit-assumed!"}
	uptime := pings(30, 5*second, second, 3*second)
	booted := pings(30, today, second, 5*second-today)
	halfHour := pings(30, 1700*second, second, 3*second) // in µs it has the size of Unix seconds, in ns of Unix ms
	bootedEarlier := pings(30, today, 10*millisecond, 1700*second-today)
	inNTP := changed(everyday, func(_ int, r *stamps) {
		*r = stamps{r[0] + ntpToUnix, r[1] + ntpToUnix, r[2] + ntpToUnix, r[3] + ntpToUnix}
	})
	picos := func(ns int64) string { return fmt.Sprint(ns, "000") }
	scientific := func(ns int64) string { return fmt.Sprintf("%d.%018dE+09", ns/1e18, ns%1e18) }
	dotNet := func(ns int64) string { return fmt.Sprint(ns/100 + 621355968e9) }
	fileTime := func(ns int64) string { return fmt.Sprint(ns/100 + 116444736e9) }
	suffixed := func(ns int64) string { return fmt.Sprint(ns/1e3, " µs") }
	hex := func(ns int64) string { return fmt.Sprintf("0x%X", ns/1e3) }
	checkFixtures(t, []fixture{
		{name: "Unix seconds", content: csvOf(bare, everyday, epochSeconds, epochSeconds), want: everyday, notes: bySize},
		{name: "Unix ms against µs", content: csvOf(bare, everyday, millis, micros), want: everyday, notes: bySize},
		{name: "Unix ns against ps", content: csvOf(bare, everyday, nanos, picos), want: everyday, notes: bySize},
		{name: "NTP seconds", content: csvOf(bare, inNTP, epochSeconds, epochSeconds), want: inNTP, notes: bySize},
		{name: "scientific", content: csvOf(bare, everyday, scientific, scientific), want: everyday, notes: bySize},
		{name: ".NET ticks against file times", content: csvOf(bare, everyday, dotNet, fileTime), want: everyday, notes: bySize},
		{name: "Unix against NTP", content: csvOf(bare, everyday, epochSeconds, writer(epochSeconds).Plus(ntpToUnix)), want: everyday, notes: []string{"unit-from-size", "epochs-aligned"}},
		{name: "epochs kept", options: logfile.Options{KeepEpochs: true}, content: csvOf(bare, everyday, epochSeconds, writer(epochSeconds).Plus(ntpToUnix)),
			want: changed(everyday, func(_ int, r *stamps) { r[1], r[2] = r[1]+ntpToUnix, r[2]+ntpToUnix })},
		{name: "Date.now against micros", content: csvOf(bare, booted, millis, micros), want: booted, notes: byRate},
		{name: "time.time against millis", content: csvOf(bare, booted, epochSeconds, millis), want: booted, notes: byRate},
		{name: "Date.now against micros of epoch size", content: csvOf(bare, bootedEarlier, millis, micros), want: bootedEarlier, notes: byRate},
		{name: "millis", content: csvOf(bare, uptime, millis, millis), want: uptime, notes: guessed},
		{name: "micros of epoch size", content: csvOf(bare, halfHour, micros, micros), want: halfHour, notes: guessed},
		{name: "nanos of epoch size", content: csvOf(bare, halfHour, nanos, nanos), want: halfHour, notes: guessed},
		{name: "millis against micros", content: csvOf(bare, uptime, millis, micros), want: uptime, notes: guessed},
		{name: "monotonic seconds", content: csvOf(bare, uptime, epochSeconds, epochSeconds), want: uptime, notes: []string{"unit-assumed"}},
		{name: "unit in the title", content: csvOf("# all times in us\n"+bare, uptime, micros, micros), want: uptime, notes: []string{"unit-assumed"}},
		{name: "headers", content: csvOf("t1_ms,t2 [us],t3Micros,t4 (milliseconds)", uptime, millis, micros), want: uptime, notes: noNotes},
		{name: "suffixes", content: csvOf(bare, uptime, suffixed, suffixed), want: uptime, notes: noNotes},
		{name: "hexadecimal", options: logfile.Options{Unit: "us"}, content: csvOf(bare, uptime, hex, hex), want: uptime, notes: noNotes},
		{name: "the option overrides the header", options: logfile.Options{Unit: "us"}, content: csvOf("t1_s,t2_s,t3_s,t4_s", uptime, micros, micros), want: uptime, notes: noNotes},
		{name: "tick rate", options: logfile.Options{Unit: "16e6Hz"}, want: []stamps{{1e9, 2e9, 2e9 + 125, 1e9 + 250}}, content: bare + "\n16000000,32000000,32000002,16000004\n"},
		{name: "tick rate of one clock", content: csvOf(bare, booted, millis, countsOf(125)), want: booted,
			options: logfile.Options{Columns: []logfile.ColumnOption{{Column: "t2", Unit: "8MHz"}}}},
	})
	checkRefused(t, csvOf("t1_ms,t2_ms,t3_ms,t4_ms", booted, millis, countsOf(125)), logfile.Options{}, "times as fast", "columns option")
	checkRefused(t, csvOf("t1_ticks,t2_ticks,t3_ticks,t4_ticks", uptime, micros, micros), logfile.Options{}, "unit option", "32768Hz")
	checkRefused(t, csvOf(bare, everyday, nanos, nanos), logfile.Options{Unit: "ms"}, "146 years", "unit option")
}

func TestSecondsAndTheirParts(t *testing.T) {
	rows := pings(30, today+123*millisecond, 300*millisecond, 3*second)
	pair := func(unit int64) writer {
		return func(ns int64) string { return fmt.Sprint(ns/second, ",", ns%second/unit) }
	}
	twice := func(ns int64) string { return fmt.Sprint(ns/second, ",", ns) }
	unpadded := func(ns int64) string { return fmt.Sprint(ns/second, ".", ns%second/microsecond) }
	header := func(pattern string) string {
		return replaced(pattern, "#", "1") + "," + replaced(pattern, "#", "2") + "," + replaced(pattern, "#", "3") + "," + replaced(pattern, "#", "4")
	}
	many := pings(100, today, 1037*millisecond+microsecond, 3*second)
	checkFixtures(t, []fixture{
		{name: "sec and nsec", content: csvOf(header("t#_sec,t#_nsec"), rows, pair(1), pair(1)), want: rows, notes: noNotes},
		{name: "timeval", content: csvOf(header("t#.tv_sec,t#.tv_usec"), rows, pair(1e3), pair(1e3)), want: rows, notes: noNotes},
		{name: "sec beside a bare name", content: csvOf(header("t#_sec,t#"), rows, pair(1), pair(1)), want: rows},
		{name: "one time twice", content: csvOf(header("t#_sec,t#"), rows, twice, twice), want: rows},
		{name: "NTP fractions", want: []stamps{{3.9e18 + 5e8, 3.9e18 + 25e7, 3.9e18 + 5e8, 3.9e18 + 875e6}},
			content: header("t#_sec,t#_frac") + "\n3900000000,2147483648,3900000000,1073741824,3900000000,2147483648,3900000000,3758096384\n"},
		{name: "NTP in hexadecimal", want: []stamps{{3.9e18 + 5e8, 3.9e18 + 25e7, 3.9e18 + 5e8, 3.9e18 + 875e6}},
			content: bare + "\ne8754700.80000000,e8754700.40000000,e8754700.80000000,e8754700.e0000000\n"},
		{name: "milliseconds after a colon", content: bare + "\n1:0:0:5,1:0:0:50,1:0:0:60,1:0:0:100\n1:0:1:105,1:0:1:150,1:0:1:160,1:0:1:200\n",
			want: []stamps{{3600005e6, 3600050e6, 3600060e6, 3600100e6}, {3601105e6, 3601150e6, 3601160e6, 3601200e6}}},
		{name: "fractions printed as integers", content: csvOf(bare, many, unpadded, unpadded), want: many, notes: []string{"fraction-padded!", "unit-from-size"}},
	})
}

func TestFinerThanANanosecond(t *testing.T) {
	for _, c := range []struct {
		row     string
		options logfile.Options
		forward estimator.Time
	}{
		{"1710000000.000000000001,1710000000.000000001252,1710000000.1,1710000000.2", logfile.Options{}, estimator.NewTime(1, 251_000)},
		{"1710000000000000000001,1710000000000000001252,1710000000000000002000,1710000000000000003000", logfile.Options{}, estimator.NewTime(1, 251_000)},
		{"0,1000,1001,2000", logfile.Options{Unit: "63.8976GHz"}, estimator.NewTime(15, 650_040)}, // 15.650040064 ns
	} {
		if got := readContent(t, bare+"\n"+c.row+"\n", c.options).Sources[0].Log.At(0).Forward(); got != c.forward {
			t.Errorf("%s: forward is %v, want %v", c.row, got, c.forward)
		}
	}
}

func TestDates(t *testing.T) {
	rows := pings(4, today+5*86400*second, second, 3*second) // the 14th
	var fixtures []fixture
	for _, layout := range []string{
		time.RFC3339Nano, "2006-01-02 15:04:05.000", "2006-01-02 15:04:05,000", "2006/01/02 15:04:05.000-0700", "20060102T150405.000Z",
		"02.01.2006 15:04:05.000", "02/01/2006 15:04:05.000", "1/2/06 3:04:05.000 PM", "02-Jan-2006 15:04:05.000", "January 2, 2006 15:04:05.000 MST",
		"Mon Jan _2 15:04:05.000 2006", "Mon, 02 Jan 2006 15:04:05.000 -0700", "02/Jan/2006:15:04:05.000 -0700", "2006-01-02 15:04:05.999 -0700 MST m=+0",
	} {
		quoted := func(ns int64) string { return `"` + dated(layout)(ns) + `"` }
		fixtures = append(fixtures, fixture{name: layout, content: csvOf(bare, rows, quoted, quoted), want: rows, notes: noNotes})
	}
	india := func(ns int64) string { return time.Unix(0, ns).In(time.FixedZone("", 19800)).Format(time.RFC3339Nano) }
	spaced, slashed := dated("2006-01-02 15:04:05.000"), dated("01/02/2006 15:04:05.000")
	overMidnight := pings(4, today+8*3600*second-2*second, second, 0)
	checkFixtures(t, append(fixtures,
		fixture{name: "zones differ", content: csvOf(bare, rows, india, isoDate), want: rows, notes: noNotes},
		fixture{name: "one zone is missing", content: csvOf(bare, rows, spaced, isoDate), want: rows, notes: []string{"zone-assumed!"}},
		fixture{name: "between blanks", content: replaced(csvOf(bare, rows, spaced, spaced), ",", " "), want: rows, notes: noNotes},
		fixture{name: "the next day shows the order", content: csvOf(bare, overMidnight, slashed, slashed), want: overMidnight, notes: noNotes},
		fixture{name: "order option", options: logfile.Options{DateOrder: "mdy"}, content: csvOf(bare, everyday, slashed, millis), want: everyday},
		fixture{name: "the order cancels out", content: csvOf(bare, everyday, dated("2/1/2006 15:04:05.000"), dated("2/1/2006 15:04:05.000")), want: everyday, notes: []string{"date-order-assumed"}},
	))
	checkRefused(t, csvOf(bare, everyday, slashed, millis), logfile.Options{}, "line 2", "date order option")
	checkRefused(t, csvOf(bare, pings(1000, today, 30*second, 0), slashed, slashed), logfile.Options{}, "line 962", "date order option")
}

func TestSpreadsheetRounding(t *testing.T) {
	rows := changed(everyday, func(i int, r *stamps) {
		for k := range r {
			r[k] += int64(i) * 10 * microsecond
		}
	})
	fifteenDigits := func(ns int64) string { return strings.TrimRight(epochSeconds(ns)[:16], "0") }
	noHour := pings(30, 3590*second, second, 3*second)
	checkFixtures(t, []fixture{
		{name: "decimals", content: csvOf(bare, rows, fifteenDigits, fifteenDigits), want: rows, notes: []string{"rounded!", "unit-from-size"}},
		{name: "integers", content: csvOf(bare, rows, nanos, nanos), want: rows, notes: []string{"rounded!", "unit-from-size"}},
		{name: "days", content: bare + "\n45360.5,45360.5001,45360.5001,45360.5002\n45360.501,45360.5011,45360.5011,45360.5012\n", notes: []string{"unit-assumed!"},
			want: []stamps{{45360.5e9, 45360.5001e9, 45360.5001e9, 45360.5002e9}, {45360.501e9, 45360.5011e9, 45360.5011e9, 45360.5012e9}}},
		{name: "minutes and seconds", content: csvOf(bare, noHour, dated("04:05.000"), dated("04:05.000")), want: noHour, notes: []string{"rounded!", "wrapped"}},
	})
	checkRefused(t, bare+"\n"+strings.Repeat("1.71E+18,1.71E+18,1.71E+18,1.71E+18\n", 3), logfile.Options{}, "line 2", "spreadsheet", "1.71E+18")
}

func TestUnitFromTheFilesOwnRoundTrip(t *testing.T) {
	rows := pings(30, 5*second, 20*millisecond, second)
	content := rowsOf("t1,t2,t3,t4,rtt_us\n", rows, func(_ int, r stamps) string {
		return fmt.Sprintf("%s.0,%s.0,%s.0,%s.0,%s", millis(r[0]), millis(r[1]), millis(r[2]), millis(r[3]), micros(r[3]-r[0]))
	})
	checkFixtures(t, []fixture{
		{name: "stamps", content: content, want: rows, notes: []string{"unit-from-column", "unit-from-rate"}},
		{name: "differences", content: "u,v,rtt_ms\n6.5,-3.5,3\n", want: []stamps{{0, 6.5e6, 6.5e6, 3e6}}, notes: []string{"unit-from-column", "untimed"}},
	})
}

func TestChangeOfUnitIsNotSilent(t *testing.T) {
	epoch, uptime := pings(620, today, second, 0), pings(620, second, second, 0)
	joined := func(rows []stamps, local, remote writer) string {
		return csvOf(inMicros, rows[:600], micros, micros) + csvOf("", rows[600:], local, remote)
	}
	rescaled := func(stamp ...int) []stamps {
		return changed(uptime, func(i int, r *stamps) {
			for _, k := range stamp {
				if i >= 600 {
					r[k] /= 1000
				}
			}
		})
	}
	skipped, kept := []string{"notation-changes!", "skipped"}, []string{"notation-changes!"}
	checkFixtures(t, []fixture{
		{name: "epoch times get coarser", content: joined(epoch, millis, millis), want: epoch[:600], notes: skipped},
		{name: "epoch times get finer", content: joined(epoch, nanos, nanos), want: epoch[:600], notes: skipped},
		{name: "remote epoch times", content: joined(epoch, micros, epochSeconds), want: epoch[:600], notes: skipped},
		{name: "counters", content: joined(uptime, millis, millis), want: rescaled(0, 1, 2, 3), notes: kept},
		{name: "the remote counter", content: joined(uptime, micros, millis), want: rescaled(1, 2), notes: kept},
	})
}
