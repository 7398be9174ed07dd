package tool_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const ntpqHeading = `     remote           refid      st t when poll reach   delay   offset  jitter
==============================================================================
`

const ntpqDated = "Tue Nov 14 23:13:20 CET 2023\n" + ntpqHeading +
	` 0.pool.example  .POOL.          16 p    -   64    0    0.000   +0.000   0.000
*192.0.2.7       .GPS.            1 u   12   64  377    2.000   +0.500   0.100
 192.0.2.8       .INIT.          16 u    -   64    0    0.000   +0.000   0.000
oPPS(0)          .PPS .           0 l    3   16  377    0.000   -0.002   0.001
Tue Nov 14 23:13:50 CET 2023
` + ntpqHeading +
	`+192.0.2.7       .GPS.            1 u   42   64  377    2.000   +0.500   0.120
Tue Nov 14 23:14:20 CET 2023
` + ntpqHeading +
	`#192.0.2.7       .GPS.            1 u  34m 1024  377    4.000   -1.250   0.120
x192.0.2.9       192.0.2.1        2 u    1   64    1    4.000  -864000   0.120
`

const ntpqWide = ntpqHeading + `*a-long-name.time.example
                 192.0.2.1        2 8   12   64  377 2.0000ms 500.00us 100.00µs
 xeno.example    192.0.2.1        2 u   12   64  377 800.00us  -1.500s      0ns
`

const ntpqTwins = ntpqHeading + `*time.provider.e 192.0.2.1        2 u   12   64  377    2.000    0.500   0.100
+time.provider.e 192.0.2.1        2 u   12   64  377    6.000    1.000   0.100
`

func TestNtpqBetweenDates(t *testing.T) {
	checkTool(t, ntpqDated, "ntpq",
		"192.0.2.7 line 5 at unix 1700000000000000000ns: 1500000ns 500000ns",
		"192.0.2.7 line 15 at unix 1700000060000000000ns: 750000ns 3250000ns",
		"PPS(0) line 7 at unix 1700000000000000000ns: offset -2000ns",
		"filtered-offsets", "maybe-steered", "repeats", "the peer had not been reached[6]", "the offset is too wide for ntpq's column, which cuts digits off[16]")
}

func TestNtpqWideWithUnits(t *testing.T) {
	checkTool(t, ntpqWide, "ntpq",
		"a-long-name.time.example line 4 at none 0ns: 1500000ns 500000ns",
		"xeno.example line 5 at none 0ns: -1499600000ns 1500400000ns", "untimed", "filtered-offsets", "maybe-steered")
}

func TestNtpqNamesCutToTheSameText(t *testing.T) {
	checkTool(t, ntpqTwins+ntpqTwins, "ntpq",
		"time.provider.e line 3 at none 0ns: 1500000ns 500000ns",
		"time.provider.e (2) line 4 at none 0ns: 4000000ns 2000000ns", "untimed", "filtered-offsets", "maybe-steered", "repeats")
}

func TestNtpqWithOneHeading(t *testing.T) {
	for name, between := range map[string][2]string{"time.provider.e": {"10:00:00\n", "10:01:00\n"}, "203.100.113.100": {}} {
		content := ntpqHeading + between[0] + "*" + name + " .GPS. 1 u 1 64 377 2.000 1.000 0.100\n" +
			between[1] + "*" + name + " .GPS. 1 u 1 64 377 2.000 2.000 0.100\n"
		if sources := readContent(t, content, logfile.Options{}).Sources; len(sources) != 1 || sources[0].Log.Len() != 2 {
			t.Errorf("got %q", toolReading(content))
		}
	}
}

func TestNtpqWithOneDateForManyBillboards(t *testing.T) {
	content := "Script started on 2023-11-14 22:13:20+00:00\n"
	for _, offset := range []string{"1.000", "2.000", "3.000"} {
		content += ntpqHeading + "*a .GPS. 1 u 1 64 377 2.000 " + offset + " 0.100\n"
	}
	checkTool(t, content, "ntpq", "a line 4 at none 0ns: 2000000ns 0ns", "a line 7 at none 1000000000ns: 3000000ns -1000000ns",
		"a line 10 at none 2000000000ns: 4000000ns -2000000ns", "untimed", "filtered-offsets", "maybe-steered")
}

// The times that people put between runs, or in front of each row.
func TestTimesOfRuns(t *testing.T) {
	const day, noon = 86400, 43200
	for _, c := range []struct {
		first, second string
		epoch         logfile.Epoch
		start, gap    float64
	}{
		{"2023-11-14T23:13:20+01:00", "2023-11-14T23:13:21.5+01:00", logfile.EpochUnix, 1700000000, 1.5},
		{"Tue 14 Nov 2023 10:13:20 PM UTC", "Wed 15 Nov 2023 10:13:20 AM UTC", logfile.EpochUnix, 1700000000, noon},
		{"=== 2023-11-14 22:13:20 ===", "=== 2023-11-16 22:13:20 ===", logfile.EpochUnix, 1700000000, 2 * day},
		{"# 14.11.2023 22:13:20", "# 01.12.2023 22:13:20", logfile.EpochUnix, 1700000000, 17 * day},
		{"1700000000", "1700000064.25", logfile.EpochUnix, 1700000000, 64.25},
		{"11/30/2023 00:00:00", "12/01/2023 00:00:00", logfile.EpochUnix, 1701302400, day},
		{"01/02/2023 12:00:00", "01/03/2023 12:00:00", logfile.EpochTimeOfDay, noon, day},
		{"[23:59:30]", "[00:00:30]", logfile.EpochTimeOfDay, day - 30, 60},
		{"[02:59:30]", "[02:00:30]", logfile.EpochTimeOfDay, 3*3600 - 30, 60 - 3600}, // summer time ends
		{"01.02.2023 00:00:00", "02.02.2023 00:00:00", logfile.EpochUnix, 1675209600, day},
		{"Mar  5 12:00:00", "Mar  3 12:00:00", logfile.EpochTimeOfDay, noon, -2 * day},
		{"Dec 31 12:00:00", "Jan  2 12:00:00", logfile.EpochTimeOfDay, noon, 2 * day},
		{"Feb 28 12:00:00", "Feb 29 12:00:00", logfile.EpochTimeOfDay, noon, day},
		{"Tue Feb 28 12:00:00 CST 2023", "Wed Mar  1 12:00:00 CST 2023", logfile.EpochTimeOfDay, noon, day},
	} {
		for _, gap := range []string{"\n" + ntpqHeading, " "} {
			content := c.first + gap + "*a .GPS. 1 u 1 64 377 2.000 1.000 0.100\n" + c.second + gap + "+a .GPS. 1 u 1 64 377 2.000 2.000 0.100\n"
			s := readContent(t, content, logfile.Options{}).Sources[0]
			if s.Name != "a" || s.Log.Len() != 2 || s.Epoch != c.epoch || s.Log.At(0).T1.Seconds() != c.start || s.Log.At(1).T1.Seconds() != c.start+c.gap {
				t.Errorf("%q gave %q", content, toolReading(content))
			}
		}
	}
}

func FuzzNtpq(f *testing.F) { fuzzFormat(f, logfile.FormatNtpq) }
