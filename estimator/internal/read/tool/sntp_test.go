package tool_test

import (
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const sntpClassic = `sntp 4.2.8p15@1.3728-o Wed Sep 23 11:46:38 UTC 2020 (1)
2023-11-14 17:13:20.250000 (+0500) -0.012000 +/- 0.030000 time.example 192.0.2.7 s2 no-leap
`

const ntpdigRuns = `2023-11-14 17:13:22.5000 (-0500) +2.000000 +/- 0.030000 time.example 192.0.2.7 s2 no-leap
ntpdig: no eligible servers
Nov 14 17:14:22 host ntpdate: 2023-11-14 17:14:22.250000 (-0500) +2.000000 +/- 0.030000 time.example 192.0.2.8 s2 no-leap
`

const sntpUndated = "+0.012000 +/- 0.030000 time.example 192.0.2.7\n-0.013000 +/- 0.030000 time.example 192.0.2.7\n"

func TestSntpPrintsItsZoneBackwards(t *testing.T) {
	checkTool(t, sntpClassic, "sntp", "time.example line 2 at unix 1700000000250000000ns: offset -12000000ns", "no-round-trip")
}

func TestNtpdigPrintsTheServersTimeWithoutLeadingZeros(t *testing.T) {
	checkTool(t, ntpdigRuns, "sntp",
		"time.example line 1 at unix 1700000000005000000ns: offset 2000000000ns",
		"time.example line 3 at unix 1700000060250000000ns: offset 2000000000ns", "several-servers", "no-round-trip")
}

func TestSntpWithoutTimes(t *testing.T) {
	checkTool(t, sntpUndated, "sntp", "time.example line 1 at none 0ns: offset 12000000ns",
		"time.example line 2 at none 1000000000ns: offset -13000000ns", "untimed", "no-round-trip")
}

func TestSntpTellsItsBestBound(t *testing.T) {
	notes := readContent(t, strings.Replace(sntpUndated, "0.030000", "0.020000", 1), logfile.Options{}).Notes
	if text := notes[len(notes)-1].Text; !strings.Contains(text, "was 20") {
		t.Errorf("got %q", text)
	}
}

func FuzzSntp(f *testing.F) { fuzzFormat(f, logfile.FormatSntp) }
