package tool_test

import (
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/readtest"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// formatFixtures holds files of every format. Those of tables and JSON are made to resemble the tools' output.
var formatFixtures = map[logfile.Format][]string{
	logfile.FormatTable: {
		"t1,t2,t3,t4\n1.0,1.2,1.3,1.4\n2.0,2.2,2.3,2.4\n",
		"10000.100 10000.200 10000.300 10000.400\n10001.100 10001.200 10001.300 10001.400\n",
		"day second peer local t1 t2 t3 t4\n60262 1.000 a b 1.000 1.200 1.300 1.400\n60262 2.000 a b 2.000 2.200 2.300 2.400\n",
		"time,offset_ms,delay_ms\n2023-11-14 22:13:20,0.5,2.0\n2023-11-14 22:13:21,0.6,2.1\n",
		"time, offset_s, delay_s\n10:00:00, +00.0030000, +00.0200000\n10:00:02, +00.0031000, +00.0210000\n",
		"frame.number,t1,t2,t3,t4\n1,1.0,1.2,1.3,1.4\n2,2.0,2.2,2.3,2.4\n",
		"# from ptp4l[12]: master offset\nt1,t2,t3,t4\n1.0,1.2,1.3,1.4\n",
		"ptp4l[5.001]: t1=1.0 t2=1.2 t3=1.3 t4=1.4\nptp4l[6.001]: t1=2.0 t2=2.2 t3=2.3 t4=2.4\n",
	},
	logfile.FormatJSON: {
		`[{"t1": 1.0, "t2": 1.2, "t3": 1.3, "t4": 1.4, "irtt": false}]`,
		`{"server": "a", "stratum": 2, "time": 1700000000, "offset": 0.001, "delay": 0.02}` + "\n" +
			`{"server": "a", "stratum": 2, "time": 1700000001, "offset": 0.002, "delay": 0.03}` + "\n",
	},
	logfile.FormatCapture:  {readtest.NTPCapture()},
	logfile.FormatRawstats: {rawstatsOld, rawstatsNew},
	logfile.FormatChrony:   {chronySteered, chronyOld},
	logfile.FormatIRTT:     {irttRun("a", irttWhole, irttLost, irttOneStamp, irttMonotonic)},
	logfile.FormatNtpq:     {ntpqDated, ntpqWide, ntpqTwins},
	logfile.FormatNtpdate:  {ntpdateQueries, ntpdateDebug, ntpdateSyslog},
	logfile.FormatSntp:     {sntpClassic, ntpdigRuns, sntpUndated},
	logfile.FormatW32tm:    {w32tmChart, w32tmGerman, w32tmCycles},

	logfile.FormatLinuxPTP:         {ptp4lConsole, linuxPTPTagged, linuxPTPJournal},
	logfile.FormatPTPd:             {ptpdDated, ptpdBothTimes, ptpdOld},
	logfile.FormatLoopstats:        {loopstats},
	logfile.FormatPeerstats:        {peerstats},
	logfile.FormatChronyTracking:   {chronyTracking},
	logfile.FormatChronyStatistics: {chronyStatistics},
	logfile.FormatChronyRefclocks:  {chronyRefclocks},
}

func isNamed(format logfile.Format) bool {
	return format != logfile.FormatTable && format != logfile.FormatJSON
}

func TestEachFormatReadsOnlyItsOwnFiles(t *testing.T) {
	for _, format := range logfile.Formats() {
		if len(formatFixtures[format]) == 0 {
			t.Errorf("%s has no fixtures", format)
		}
		for i, content := range formatFixtures[format] {
			for _, chosen := range append(logfile.Formats(), "") {
				file, err := logfile.Read(t.Context(), strings.NewReader(content), logfile.Options{Format: chosen})
				switch {
				case chosen == "" || chosen == format:
					if err != nil || file.Format != format {
						t.Errorf("%s %d with the format %q: got %+v, %v", format, i, chosen, file, err)
					}
				case !isNamed(chosen):
				case err == nil:
					t.Errorf("%s %d was read as %s", format, i, chosen)
				case isNamed(format) && !strings.Contains(err.Error(), `looks like "`+string(format)):
					t.Errorf("%s %d as %s: the refusal does not name its format: %v", format, i, chosen, err)
				}
			}
		}
	}
}

// A serial console or a script can leave a tool's line in a table.
func TestStrayLinesDoNotClaimATable(t *testing.T) {
	table := strings.Repeat("1700000000.0,1700000000.2,1700000000.3,1700000000.4\n", 40)
	for format, fixtures := range formatFixtures {
		for i, content := range fixtures {
			if got := toolReading(table + content + "\n" + table); isNamed(format) && got[0] == string(format) {
				t.Errorf("%s %d claimed the table", format, i)
			}
		}
	}
}

func fuzzFormat(f *testing.F, format logfile.Format) { fuzzTool(f, format, formatFixtures[format]...) }
