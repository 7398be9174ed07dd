package tool_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const ntpdateQueries = `server 192.0.2.7, stratum 2, offset -0.001500, delay 0.04100
server 192.0.2.8, stratum 0, offset 0.000000, delay 0.00000
31 Dec 23:59:00 ntpdate[41]: adjust time server 192.0.2.7 offset -0.001500 sec
server 192.0.2.7, stratum 2, offset +2.500000, delay 0.04100
 1 Jan 00:01:00 ntpdate[42]: step time server 192.0.2.7 offset +2.500000 sec
`

const ntpdateDebug = `14 Nov 10:00:00 ntpdate[41]: ntpdate 4.2.8p15@1.3728-o Wed Sep 23 11:46:38 UTC 2020 (1)
transmit(192.0.2.7)
receive(192.0.2.7)
server 192.0.2.7, port 123
stratum 2, precision -23, leap 00, trust 000
reference time:      e8fdc000.00000000  Tue, Nov 14 2023  9:40:00.000
filter delay:  0.04100    0.04200    0.04300    0.04400
               ----       ----       ----       ----
filter offset: 0.003000   0.004000   0.005000   0.006000
               ----       ----       ----       ----
delay 0.04100, dispersion 0.00100, offset 0.003000

server 192.0.2.8, port 123
stratum 3, precision -23, leap 00, trust 000
delay 0.05100, dispersion 0.00100
offset -0.007000

14 Nov 10:00:06 ntpdate[41]: adjust time server 192.0.2.7 offset 0.003000 sec
`

const ntpdateSyslog = `2023-11-14T22:13:19+00:00 host CRON[40]: (root) CMD (ntpdate -s time.example)
2023-11-14T22:13:20+00:00 host ntpdate[41]: adjust time server 192.0.2.7 offset 0.012000 sec
2023-11-14T22:20:00+00:00 host kernel: eth0: link is up
2023-11-14T23:13:20+00:00 host ntpdate[42]: no server suitable for synchronization found
2023-11-15T00:13:20+00:00 host ntpdate[43]: adjust time server 192.0.2.7 offset 0.024000 sec
`

func TestNtpdateQueriesAcrossNewYear(t *testing.T) {
	checkTool(t, ntpdateQueries, "ntpdate",
		"192.0.2.7 line 1 at time-of-day 86340000000000ns: offset -1500000ns",
		"192.0.2.7 line 4 at time-of-day 86460000000000ns: offset 2500000000ns",
		"no-date", "no-round-trip", "maybe-steered", "the server did not answer[2]")
}

func TestNtpdateDebug(t *testing.T) {
	checkTool(t, ntpdateDebug, "ntpdate",
		"192.0.2.7 line 11 at time-of-day 36006000000000ns: offset 3000000ns",
		"192.0.2.8 line 16 at time-of-day 36006000000000ns: offset -7000000ns", "no-date", "no-round-trip", "maybe-steered")
}

func TestNtpdateInSyslog(t *testing.T) {
	checkTool(t, ntpdateSyslog, "ntpdate",
		"192.0.2.7 line 2 at unix 1700000000000000000ns: offset 12000000ns",
		"192.0.2.7 line 5 at unix 1700007200000000000ns: offset 24000000ns", "no-round-trip", "maybe-steered")
}

func TestNtpdateServerLinesBetweenDates(t *testing.T) {
	const server = "server 192.0.2.7, stratum 2, offset 0.001000, delay 0.04100\n"
	for _, dates := range [][2]string{{"1700000000\n", "1700000060\n"}, {"2023-11-14T22:13:20Z\n", "2023-11-14T22:14:20Z\n"}} {
		checkTool(t, dates[0]+server+dates[1]+server, "ntpdate",
			"192.0.2.7 line 2 at unix 1700000000000000000ns: offset 1000000ns",
			"192.0.2.7 line 4 at unix 1700000060000000000ns: offset 1000000ns", "no-round-trip", "maybe-steered")
	}
}

func FuzzNtpdate(f *testing.F) { fuzzFormat(f, logfile.FormatNtpdate) }
