package tool_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const ptp4lConsole = `$ sudo ptp4l -i eth0 -m -s
ptp4l[4.000]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE
ptp4l[4.500]: updating UTC offset to 37
ptp4l[5.001]: master offset -1700000000000000001 s0 freq      +0 path delay       700
ptp4l[6.001]: master offset       2000 s1 freq    +100 path delay       700
ptp4l[6.500]: t2 - t3 = +100
ptp4l[7.001]: master offset        -12 s2 freq    +100 path delay       700
ptp4l[8.001]: master offset          3 s3 freq    +100 path delay       700
ptp4l[9.001]: master offset         -1`

const linuxPTPTagged = `ptp4l[5.000]: [a.config:6] master offset 1 s2 freq +1 path delay 700
ptp4l[5.100]: [b.config:6] master offset 2 s2 freq +1 path delay 700
phc2sys[5.200]: [a.config:6] CLOCK_REALTIME phc offset 3 s2 freq +1 delay 500
phc2sys[5.200]: [a.config:6] eth1 sys offset 4 s2 freq +1 delay 500
ts2phc[5.300]: [c.config] nmea sentence: GNZDA,221320.00,14,11,2023,00,00
ts2phc[5.300]: [c.config] eth2 offset 5 s2 freq +1 holdover
ts2phc[5.300]: [c.config] /dev/ptp3 offset 6
gnss[1700000000]:[c.config] eth2 gnss_status 3 offset 7 s2
ptp4l[5.400]: [d.config] rms 4 max 9 freq +100 +/- 3 delay 700 +/- 1
`

const linuxPTPJournal = `-- Journal begins at Tue 2023-11-14 22:00:00 UTC. --
Nov 14 22:13:20 host ptp4l[70]: [5.000] master offset 1 s2 freq +1 path delay 700
Nov 14 22:13:20 host ptp4l[70]: ptp4l[5.000]: master offset 1 s2 freq +1 path delay 700
Nov 14 22:13:21 host systemd[1]: Restarting the PTP service.
Nov 14 22:13:22 host ptp4l[71]: [7.000] master offset 2 s0 freq +1 path delay 700
-- Reboot --
Nov 14 22:15:00 host ptp4l[70]: [3.000] master offset 3 s2 freq +1 path delay 700
`

const ptp4lPatched = `ptp4l[4.000]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE
ptp4l[5.001]: t1=1.0 t2=1.2 t3=1.3 t4=1.4
ptp4l[5.001]: master offset -12 s2 freq +100 path delay 700
ptp4l[6.001]: t1=2.0 t2=2.2 t3=2.3 t4=2.4
ptp4l[6.001]: master offset -12 s2 freq +100 path delay 700
ptp4l[7.001]: t1=3.0 t2=3.2 t3=3.3 t4=3.4
ptp4l[7.001]: master offset -12 s2 freq +100 path delay 700
`

func TestPtp4lOnAConsole(t *testing.T) {
	checkTool(t, ptp4lConsole, "linuxptp",
		"ptp4l master line 4 at arbitrary 5001000000ns: offset 1700000000000000001ns unlocked",
		"ptp4l master line 5 at arbitrary 6001000000ns: offset -2000ns unlocked",
		"ptp4l master line 7 at arbitrary 7001000000ns: offset 12ns",
		"ptp4l master line 8 at arbitrary 8001000000ns: offset -3ns", "servo-offset", "sign-reversed", "uptime")
}

func TestLinuxPTPDaemonsAndClocksAreSources(t *testing.T) {
	checkTool(t, linuxPTPTagged, "linuxptp",
		"ptp4l master, a.config line 1 at arbitrary 5000000000ns: offset -1ns",
		"ptp4l master, b.config line 2 at arbitrary 5100000000ns: offset -2ns",
		"phc2sys CLOCK_REALTIME phc line 3 at arbitrary 5200000000ns: offset -3ns",
		"phc2sys eth1 sys line 4 at arbitrary 5200000000ns: offset -4ns",
		"ts2phc eth2 line 6 at arbitrary 5300000000ns: offset -5ns unlocked",
		"ts2phc /dev/ptp3 line 7 at arbitrary 5300000000ns: offset -6ns",
		"summaries", "servo-offset", "sign-reversed", "uptime", "uptime", "uptime", "uptime", "uptime", "uptime",
		"the line is a summary, which has no signed offset[9]")
}

func TestLinuxPTPRestartsAndReboots(t *testing.T) {
	checkTool(t, linuxPTPJournal, "linuxptp",
		"ptp4l master, boot 1 line 2 at arbitrary 5000000000ns: offset -1ns",
		"ptp4l master, boot 1 line 5 at arbitrary 7000000000ns: offset -2ns unlocked",
		"ptp4l master, boot 2 line 7 at arbitrary 3000000000ns: offset -3ns",
		"several-boots", "servo-offset", "sign-reversed", "repeats", "uptime", "uptime")
}

func TestLinuxPTPSideBySide(t *testing.T) {
	for _, c := range []struct{ prefixes, names []string }{
		{[]string{"a ptp4l[70]:", "a ptp4l[71]:"}, []string{"ptp4l master", "ptp4l master (2)"}},
		{[]string{"a ptp4l:", "b ptp4l:"}, []string{"ptp4l master, a", "ptp4l master, b"}},
	} {
		var content strings.Builder
		for i := range 6 {
			fmt.Fprintf(&content, "2023-11-14T22:13:20+00:00 %s [%d.000] master offset 1 s2 freq +1 path delay 700\n", c.prefixes[i%2], i)
		}
		var names []string
		for _, s := range readContent(t, content.String(), logfile.Options{}).Sources {
			names = append(names, s.Name)
		}
		if !slices.Equal(names, c.names) {
			t.Errorf("%q gave %q", c.prefixes, names)
		}
	}
}

func TestLinuxPTPWithItsPrefixCutOff(t *testing.T) {
	const row = "master offset -12 s2 freq +100 path delay 700\n"
	for prefix, at := range map[string]string{
		"[6.001] ":                          "arbitrary 6001000000ns",
		"2023-11-14T22:13:20Z host ptp4l: ": "unix 1700000000000000000ns",
		"2023-11-14T22:13:20Z ":             "unix 1700000000000000000ns",
		"":                                  "none 0ns",
	} {
		if got := toolReading(prefix + row); len(got) < 2 || got[1] != "ptp4l master line 1 at "+at+": offset 12ns" {
			t.Errorf("%q gave %q", prefix, got)
		}
	}
}

func TestLinuxPTPAmidMuchChatter(t *testing.T) {
	chatter := strings.Repeat("Nov 14 22:13:20 host kernel: usb 1-1: new device number 2\n", 500)
	if got := toolReading(chatter + linuxPTPJournal + chatter); got[0] != "linuxptp" || got[len(got)-1] != "uptime" {
		t.Errorf("got %q", got)
	}
}

func TestPtp4lThatPrintsItsStampsIsATable(t *testing.T) {
	for chosen, want := range map[logfile.Format]logfile.Format{"": logfile.FormatTable, logfile.FormatLinuxPTP: logfile.FormatLinuxPTP} {
		file := readContent(t, ptp4lPatched, logfile.Options{Format: chosen})
		if log := file.Sources[0].Log; file.Format != want || log.Len() != 3 || log.OffsetsOnly() != (want == logfile.FormatLinuxPTP) {
			t.Errorf("with the format %q: got %d rows as %s", chosen, log.Len(), file.Format)
		}
	}
}

func TestLinuxPTPRefusals(t *testing.T) {
	checkToolRefusal(t, "Nov 14 22:13:20 host ptp4l: [6.001] rms 4 max 9 freq +100 +/- 3 delay 700 +/- 1\n", "only summaries", "summary_interval")
	checkToolRefusal(t, "ptp4l[5.001]: port 1: assuming the grand master role\n", "no offsets", "slave")
}

func FuzzLinuxPTP(f *testing.F) { fuzzFormat(f, logfile.FormatLinuxPTP) }
