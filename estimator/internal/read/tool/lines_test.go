package tool_test

import (
	"strings"
	"testing"
)

// Each case makes one change to a file of the other tests, and names a text that its reading must then hold.
func TestOneChangeToAFile(t *testing.T) {
	for _, c := range []struct{ name, content, old, new, want string }{
		{"chrony: a failed packet test", chronySteered, "N  1 111 111 1101", "N  1 110 111 1101", "invalid[5 9]"},
		{"chrony: an offset of centuries", chronySteered, "2.500e-01", "2.500e+09", "out of range[4]"},
		{"chrony: its local reference", chronyTracking, "192.0.2.7  2  -3.500       0.070 -8.000e-06", "127.127.1.1 2 -3.500 0.070 0.000e+00", "in place of an offset[4 5]"},
		{"irtt: lost despite its stamps", irttRun("a", irttWhole, irttWhole), `"false"`, `"true_up"`, "lost[2]"},
		{"linuxptp: a line out of turn", ptp4lConsole, "[8.001]", "[6.501]", "ptp4l master line 8 at"},
		{"loopstats: zeros from a crash", loopstats, "60263 0.500", "\x00\x00\x0060263 0.500", "line 2 at"},
		{"loopstats: six decimals", loopstats, "-0.000100001", "-0.000100", "offset -100000ns"},
		{"ntpdate: a cut offset", ntpdateSyslog, "4000 sec\n", "", "offset 12000000ns\nno-round-trip"},
		{"ntpdate: no answer under -d", ntpdateDebug, "stratum 3", "stratum 0", "did not answer[16]"},
		{"ntpq: a broadcast", ntpqTwins, "2 u   12   64  377    6", "2 b   12   64  377    6", "offset 1000000ns"},
		{"ntpq: kiloseconds", ntpqWide, "-1.500s", "1.500ks", "1500000400000ns"},
		{"ntpq: the time of a past event", ntpqDated, "23:14:20 CET 2023\n", "23:14:20 CET 2023\nreftime=e8fdc000.0 Tue, Nov 14 2023 9:40:00.000\n", "line 16 at unix 1700000060"},
		{"ntpq: the local clock", ntpqDated, ".INIT.", ".LOCL.", "repeats\nthe offset is too wide"},
		{"ntpq: one row without a time", ntpqDated, "Tue Nov 14 23:13:20 CET 2023\n", "1700000000\n*192.0.2.7 .GPS. 1 u 1 64 377 2.000 9.000 0.100\n", "no time is written for the row[6]"},
		{"rawstats: a request", rawstatsNew, "1 4 4 1", "1 4 3 1", "not a reply[2]"},
		{"rawstats: a broadcast", rawstatsNew, "1 4 4 1", "1 4 5 1", "a broadcast, not a reply[2]"},
		{"sntp: a server out of step", sntpClassic, "no-leap", "unsync", "unsynchronised"},
		{"ts2phc: a cut offset", linuxPTPTagged, "700 +/- 1\n", "700 +/- 1\nts2phc[6.300]: /dev/ptp3 offset 1", "cut short[10]"},
	} {
		got := strings.Join(toolReading(strings.Replace(c.content, c.old, c.new, 1)), "\n")
		if !strings.Contains(c.content, c.old) || !strings.Contains(got, c.want) {
			t.Errorf("%s: got\n%s\nwant %q in it", c.name, got, c.want)
		}
	}
}
