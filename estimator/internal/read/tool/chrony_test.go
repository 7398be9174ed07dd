package tool_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const chronyBanner = `==========================================
   Date (UTC) Time     IP Address   L St 123 567 ABCD  LP RP Score    Offset  Peer del. Peer disp.  Root del. Root disp. Refid     MTxRx
==========================================
`

const chronySteered = chronyBanner +
	`2023-11-14 22:13:20 192.0.2.7  N  1 111 111 1111   0  0 0.00  2.500e-01  3.001e-06  1.000e-06  0.000e+00  0.000e+00 47505300 4B H H
2023-11-14 22:13:20 192.0.2.7  ?  0 101 111 1111   0  0 0.00  0.000e+00  0.000e+00  0.000e+00  0.000e+00  0.000e+00 00000000 4B K K
` + chronyBanner +
	`2023-11-14 22:13:21 192.0.2.7  N  1 111 111 1101   0  0 0.00 -1.234e-09  3.000e-06  1.000e-06  0.000e+00  0.000e+00 47505300 4I H H
2023-11-14 22:13:22 192.0.2.7  N  1 111 111 1111   0  0 0.00 -1.234e-09  3.000e-0`

const chronyOld = "2023-11-14 22:13:20 2001:db8::7 +  2 1111 111 1111  6  6 0.00 -4.000e-01  2.000e-02  1.000e-05  1.000e-02  1.000e-02\n"

func TestChronySteered(t *testing.T) {
	checkTool(t, chronySteered, "chrony",
		"192.0.2.7 line 4 at unix 1700000000000000000ns: 250001500.5ns -249998499.5ns",
		"192.0.2.7 line 9 at unix 1700000001000000000ns: 1498.766ns 1501.234ns",
		"steered", "chrony-rounding", "chronyd found the packet invalid[5]", "the line is not a whole row of measurements[10]")
}

func TestChronyOldLayoutWithoutBanner(t *testing.T) {
	checkTool(t, chronyOld, "chrony", "2001:db8::7 line 1 at unix 1700000000000000000ns: -390000000ns 410000000ns",
		"maybe-steered", "chrony-rounding", "leap-second")
}

func TestChronyLogsJoinedNewestFirst(t *testing.T) {
	got := toolReading(strings.Replace(chronyOld, "-14", "-15", 1) + chronyOld)
	if !slices.Contains(got, "out-of-order") {
		t.Errorf("got %q", got)
	}
}

func TestChronyWithoutRows(t *testing.T) { checkToolRefusal(t, chronyBanner, "no exchanges") }

func FuzzChrony(f *testing.F) { fuzzFormat(f, logfile.FormatChrony) }
