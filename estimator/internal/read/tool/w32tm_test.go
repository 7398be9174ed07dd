package tool_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const w32tmChart = `Tracking time.example [192.0.2.7:123].
Collecting 3 samples.
The current time is 11/14/2023 11:59:58 PM.
23:59:58, d:+00.0200000s o:+00.0460001s  [      |  *   ]
00:00:00, error: 0x800705B4
00:00:02, d:+00.0100000s o:-37.0000000s  [@     |      ]
`

const w32tmGerman = "time.example wird verfolgt [192.0.2.7:123].\r\nEs ist 14.11.2023 22:13:20.\r\n" +
	"22:13:20, -00,0030000s\r\n22:13:22, Fehler: 0x800705B4\r\n"

const w32tmCycles = `Tracking 2001:db8::7 [[2001:db8::7]:123].
The current time is 14/11/2023 23:13:20.
RdtscStart, RdtscEnd, FileTime, RoundtripDelay, NtpOffset
1000, 2000, 133444736000000001, +00.0200000, -00.0010000
3000, 4000, 133444736020000000, error: 0x800705B4
5000, 6000, 133444736040000000, +00,0200000, +00,0010000
`

func TestW32tmAcrossMidnight(t *testing.T) {
	checkTool(t, w32tmChart, "w32tm",
		"time.example line 4 at unix 1700006398000000000ns: 56000100ns -36000100ns",
		"time.example line 6 at unix 1700006402000000000ns: -36995000000ns 37005000000ns",
		"zone-assumed", "w32tm reported an error in place of a reply[5]")
}

func TestW32tmDataOnlyInGerman(t *testing.T) {
	checkTool(t, w32tmGerman, "w32tm", "192.0.2.7 line 3 at unix 1700000000000000000ns: offset -3000000ns",
		"zone-assumed", "w32tm reported an error in place of a reply[4]")
}

func TestW32tmWithFileTimes(t *testing.T) {
	checkTool(t, w32tmCycles, "w32tm",
		"2001:db8::7 line 4 at unix 1700000000000000100ns: 9000000ns 11000000ns",
		"2001:db8::7 line 6 at unix 1700000004000000000ns: 11000000ns 9000000ns", "w32tm reported an error in place of a reply[5]")
}

func TestW32tmRowsAlone(t *testing.T) {
	checkTool(t, "10.00.00, +00.0030000s\n10:00:02, +01.0030000s\n", "w32tm",
		" line 1 at time-of-day 36000000000000ns: offset 3000000ns", " line 2 at time-of-day 36002000000000ns: offset 1003000000ns", "no-date")
}

func FuzzW32tm(f *testing.F) { fuzzFormat(f, logfile.FormatW32tm) }
