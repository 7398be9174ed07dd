package retime_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Logs of two exchanges. With the raw method, the offset runs straight from one to the other.
const (
	// 22:13:20 to 00:13:20 UTC from 14 November 2023, with the remote clock 1.25 s ahead.
	unixLog = "t1,t2,t3,t4\n1700000000,1700000001.26,1700000001.26,1700000000.02\n1700007200,1700007201.26,1700007201.26,1700007200.02\n"
	ntpLog  = "t1,t2,t3,t4\n3908988800,3908988801.26,3908988801.26,3908988800.02\n3908996000,3908996001.26,3908996001.26,3908996000.02\n"
	dayLog  = "t1,t2,t3,t4\n22:13:20.00,22:13:21.26,22:13:21.26,22:13:20.02\n00:13:20.00,00:13:21.26,00:13:21.26,00:13:20.02\n"
	// The offset grows from 1 s to 1.1 s between the local times 100 s and 1100 s.
	driftLog = "t1_ms,t2_ms,t3_ms,t4_ms\n99990,101000,101000,100010\n1099990,1101100,1101100,1100010\n"
	// The remote clock counts microseconds in 32 bits, and wraps 0.967296 s after the local time 1700000000.
	deviceLog = "t1,t2_us,t3_us,t4\n1699999998.99,4293000000,4293000000,1699999999.01\n1699999999.99,4294000000,4294000000,1700000000.01\n" +
		"1700000000.99,32704,32704,1700000001.01\n1700000001.99,1032704,1032704,1700000002.01\n"
	// Both clocks do, and the remote one is 0.5 s ahead.
	countersLog = "t1_us,t2_us,t3_us,t4_us\n4293000000,4293500010,4293500010,4293000020\n4294000000,4294500010,4294500010,4294000020\n" +
		"32704,532714,532714,32724\n1032704,1532714,1532714,1032724\n"
	untimedLog = "u_ms,v_ms\n1260,-1240\n1260,-1240\n"
	// The remote clock is 500 s ahead, so the two clocks' readings overlap.
	aheadLog = "t1_s,t2_s,t3_s,t4_s\n100,600.01,600.01,100.02\n1300,1800.01,1800.01,1300.02\n"
	// The remote clock reads 10 to 40 from the local time 1010, and again from 1060.
	rebootLog = "t1_s,t2_s,t3_s,t4_s\n1010,10,10,1010\n1025,25,25,1025\n1040,40,40,1040\n1060,10,10,1060\n1075,25,25,1075\n1090,40,40,1090\n"
	// The local clock is set back by 5 s after the second exchange.
	steppedLog = "t1_s,t2_s,t3_s,t4_s\n100,100.1,100.1,100.2\n110,110.1,110.1,110.2\n106,111.1,111.1,106.2\n120,125.1,125.1,120.2\n"
)

func fitForRetime(t testing.TB, log string) *analysis.Result {
	t.Helper()
	file, err := logfile.Read(context.Background(), strings.NewReader(log), logfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.Analyze(context.Background(), file, analysis.Options{Method: "raw"})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func inUTF16(text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

type retimeOptions = analysis.RetimeOptions

var retimeCases = []struct {
	name, log string
	options   retimeOptions
	// table has {before|after} for each time that moves.
	table string
	// warnings holds the codes of the warnings.
	warnings string
}{
	{name: "every other byte stays", log: unixLog, table: "\ufeffsep=;\r\nRun 7\r\n# 1700000001,00\r\n\r\nid;time;note\r\n" +
		"1; {1700000010,50|1700000011,75} ;\"a;\"\"b\"\"\r\n1700000010,50\"\r\n2;\"{1700000020,00|1700000021,25}\";=1+1\rid;time;note\n" +
		"3;;\xff\r\n4;NaN;\r\n5;{1700000030,75|1700000032,00}"},
	{name: "tagged rows", log: driftLog, table: "[imu] time_ms,x\n[imu] {600000|601050},0.5\n[imu] {700000|701060},0.25\n"},
	{name: "a time before a tag", log: unixLog, table: "{22:30:00.00|22:30:01.25} imu: 0.5 2 7 1\n{22:30:01.00|22:30:02.25} imu: 0.25 1 8 1\n"},
	{name: "a date as the tag", log: unixLog, table: "[{2023-11-14 23:59:58.00|2023-11-14 23:59:59.25}] 7,2,0.5\n[{2023-11-14 23:59:59.00|2023-11-15 00:00:00.25}] 5,1,0.25\n"},
	{name: "Windows-1252", log: driftLog, table: "caf\xe9\ttime\n\x81\t{600000000 \xb5s|601050000 \xb5s}\n"},
	{name: "one column without a header", log: unixLog, table: "{1700000010000|1700000011250}\n{1700000011000|1700000012250}\n"},
	{name: "one column with a header", log: unixLog, table: "time\n{1700000010.125|1700000011.375}\n"},
	{name: "one column with decimal commas", log: unixLog, table: "time\n{1700000010,50|1700000011,75}\n"},
	{name: "nanoseconds are exact", log: unixLog, table: "n,at\n1,{1700000010000000001|1700000011250000001}\n"},
	{name: "to the local clock", log: unixLog, options: retimeOptions{To: "local"}, table: "t,x\n{1700000011.25|1700000010.00},1\n"},
	{name: "drift", log: driftLog, table: "time_s,x\n{100.000|101.000},1\n{350.000|351.025},2\n{1100.000|1101.100},3\n"},
	{name: "drift, backwards", log: driftLog, options: retimeOptions{To: "local"}, table: "time_s,x\n{351.025|350.000},2\n"},
	{name: "dropped trailing zeros", log: unixLog, table: "t,x\n{1700000010.5|1700000011.750},1\n{1700000011|1700000012.250},1\n{1700000012.125|1700000013.375},1\n"},
	{name: "a line of prose after each time", log: unixLog,
		table: "{2023-11-14 22:20:00.10|2023-11-14 22:20:01.35} started\n{2023-11-14 22:20:01.10|2023-11-14 22:20:02.35} read 3 of 4 files\n" +
			"{2023-11-14 22:20:02.10|2023-11-14 22:20:03.35} read 4 of 4 files\n"},

	{name: "the column that fits the log", log: driftLog, table: "n,volts,duration_ms,uptime\n1,3.3,5,{200000|201010}\n2,3.4,6,{300000|301020}\n"},
	{name: "the column of the right clock", log: unixLog, table: "server_time,client_time\n1700000010.00,{1700000010.00|1700000011.25}\n"},
	{name: "a column by name", log: unixLog, options: retimeOptions{Column: "END"}, table: "start,end\n1700000010.00,{1700000012.00|1700000013.25}\n"},
	{name: "a column by number", log: unixLog, options: retimeOptions{Column: "2"}, table: "1700000010.00 {1700000012.00|1700000013.25}\n"},
	{name: "two columns", log: driftLog, options: retimeOptions{Column: "off, on"},
		table: "on,n,off\n{100.000|101.000},1,\"{350.000|351.025}\"\n,2,{600.000|601.050}\n{600.000|601.050},3,\n"},
	{name: "two notations in a row", log: unixLog, options: retimeOptions{Column: "1", Columns: []string{"a,b", "t"}},
		table: "t,\"a,b\"\n{1700000010000|1700000011250},{22:20:00.00|22:20:01.25}\n"},
	{name: "a bad cell beside a good one", log: unixLog, options: retimeOptions{Columns: []string{"1", "2"}},
		table: "a,b\n{1700000010.00|1700000011.25},{1700000011.00|1700000012.25}\n{1700000012.00|1700000013.25},soon\n" +
			"{1700000013.00|1700000014.25},{1700000014.00|1700000015.25}\n", warnings: "unreadable-times"},
	{name: "a reboot", log: rebootLog, options: retimeOptions{To: "local"},
		table: "t_s,x\n{20.0|1020.0},1\n{25.0|1025.0},1\n{30.0|1030.0},1\n{35.0|1035.0},1\n{12.0|1062.0},1\n{18.0|1068.0},1\n"},
	{name: "the other clock's times", log: aheadLog, table: "t_s,x\n{700.0|1200.0},1\n{1700.0|2200.0},1\n", warnings: "other-clock outside-log"},
	{name: "the other clock's times, either way", log: aheadLog, options: retimeOptions{To: "auto"}, table: "t_s,x\n{700.0|200.0},1\n{1700.0|1200.0},1\n"},
	{name: "local times sent to the local clock", log: aheadLog, options: retimeOptions{To: "local"},
		table: "t_s,x\n{200.0|-300.0},1\n{700.0|200.0},1\n", warnings: "other-clock outside-log"},
	{name: "times that fit both clocks", log: aheadLog, options: retimeOptions{To: "auto"}, table: "t_s,x\n{700.0|1200.0},1\n{1200.0|1700.0},1\n"},
	{name: "times that outlast both clocks", log: aheadLog, options: retimeOptions{To: "auto"},
		table: "t_s,x\n{200.0|700.0},1\n{900.0|1400.0},1\n{1400.0|1900.0},1\n", warnings: "outside-log"},
	{name: "a counter, either way", log: deviceLog, options: retimeOptions{To: "auto"}, table: "t_us,x\n{532704|1700000001500000},1\n"},
	{name: "the other clock's times, which fit this one in another unit", options: retimeOptions{To: "auto"},
		log: "t1_s,t2_s,t3_s,t4_s\n1,5001.01,5001.01,1.02\n100,5100.01,5100.01,100.02\n", table: "time,x\n{5020.0|20.0},1\n{5040.0|40.0},1\n"},
	{name: "a unit that fits the log", log: driftLog, table: "time,x\n{350000000|351025000},1\n"},
	{name: "two units that fit", log: strings.Replace(driftLog, "99990,101000,101000,100010", "0,1010,1010,20", 1),
		table: "time,x\n{10|1010},1\n", warnings: "unit-assumed"},
	{name: "a unit that only fits the margin", log: driftLog, table: "time,x\n{350.000|351.025},1\n"},
	{name: "ticks", log: driftLog, options: retimeOptions{Unit: "32768Hz"}, table: "time,x\n{3276800|3309568},1\n"},

	{name: "dates in a zone", log: unixLog, table: "when,x\n{2023-11-14T23:59:59.50+01:00|2023-11-15T00:00:00.75+01:00},1\n"},
	{name: "dates with a zone given", log: unixLog, options: retimeOptions{Zone: "-05:00"}, table: "when,x\n{11/14/2023 5:59:59.50 PM|11/14/2023 6:00:00.75 PM},1\n"},
	{name: "dates in an unknown zone", log: unixLog, table: "when,x\n{2023-11-14 17:13:20.00|2023-11-14 17:13:21.25},1\n", warnings: "outside-log"},
	{name: "dates against an NTP log", log: ntpLog, table: "when,x\n{2023-11-14T22:20:00.00Z|2023-11-14T22:20:01.25Z},1\n"},
	{name: "Unix times against an NTP log", log: ntpLog, table: "t,x\n{1700000010.00|1700000011.25},1\n"},
	{name: "NTP times against a Unix log", log: unixLog, table: "t,x\n{3908988810.00|3908988811.25},1\n"},
	{name: "NTP times across 2036", log: strings.ReplaceAll(unixLog, "170000", "208597") + "2085979000,2085979001.26,2085979001.26,2085979000.02\n",
		table: "t,x\n{4294967294.00|4294967295.25},1\n{4294967295.00|0.25},1\n{1.00|2.25},1\n"},
	{name: "Windows file times", log: unixLog, table: "t,x\n{133444736100000000|133444736112500000},1\n"},
	{name: "times of day across midnight", log: unixLog, table: "t,x\n{23:59:58.00|23:59:59.25},1\n{23:59:59.00|00:00:00.25},1\n{00:05:00.00|00:05:01.25},1\n"},
	{name: "times of day that start after midnight", log: dayLog, table: "t,x\n{00:05:00.00|00:05:01.25},1\n"},
	{name: "Unix times against times of day", log: dayLog, table: "t,x\n{1700000010.00|1700000011.25},1\n{1700007000.00|1700007001.25},1\n"},
	{name: "local dates against times of day", log: dayLog, table: "t,x\n{2024-06-02T00:05:00.00+09:00|2024-06-02T00:05:01.25+09:00},1\n"},
	{name: "a date in its own column", log: unixLog, table: "date,time\n2023-11-14,{23:59:59.00|00:00:00.25}\n", warnings: "past-midnight"},

	{name: "a wrapping counter to Unix time", log: deviceLog, options: retimeOptions{To: "local"},
		table: "micros,x\n{4294000000|1700000000000000},1\n{32704|1700000001000000},1\n"},
	{name: "a counter that starts after its wrap", log: deviceLog, options: retimeOptions{To: "local"}, table: "t_us,x\n{532704|1700000001500000},1\n"},
	{name: "a counter that stays a counter", log: countersLog, table: "t_us,x\n{4294000000|4294500000},1\n{4294467296|0},1\n{4294967295|499999},1\n{5|500005},1\n"},

	{name: "an untimed log", log: untimedLog, table: "t,x\n{1700000010.00|1700000011.25},1\n", warnings: "untimed-log"},
	{name: "too coarse", log: unixLog, table: "t,x\n{1700000010|1700000011},1\n", warnings: "too-coarse"},
	{name: "more decimals", log: unixLog, options: retimeOptions{Decimals: 3}, table: "t,x\n{22:20:00|22:20:01.250},1\n"},
	{name: "a cell that gains the delimiter", log: unixLog, options: retimeOptions{Decimal: ","},
		table: "t,x\n\"{1700000010,50|1700000011,75}\",1\n{1700000011|\"1700000012,25\"},1\n"},
	{name: "marks for no time", log: unixLog, table: "t,x\n0,1\n{1700000010.00|1700000011.25},1\n1e99,1\nsoon,1\n3,rows\n{1700000011.00|1700000012.25},1\n", warnings: "unreadable-times"},
}

// bothSides returns a table as it is before and after retiming.
func bothSides(table string) (before, after string) {
	for {
		same, rest, found := strings.Cut(table, "{")
		if before, after = before+same, after+same; !found {
			return before, after
		}
		change, rest, _ := strings.Cut(rest, "}")
		old, moved, _ := strings.Cut(change, "|")
		before, after, table = before+old, after+moved, rest
	}
}

func TestRetime(t *testing.T) {
	for _, c := range retimeCases {
		t.Run(c.name, func(t *testing.T) {
			before, want := bothSides(c.table)
			var got bytes.Buffer
			report, err := fitForRetime(t, c.log).Retime(context.Background(), &got, strings.NewReader(before), c.options)
			if err != nil {
				t.Fatal(err)
			}
			var warnings []string
			for _, note := range report.Notes {
				if note.Warning {
					warnings = append(warnings, note.Code)
				}
			}
			if got.String() != want || strings.Join(warnings, " ") != c.warnings || report.Moved != strings.Count(c.table, "{") {
				t.Errorf("got  %q\nwant %q\nwith %+v", got.String(), want, report)
			}
		})
	}
}

func TestRetimeStreamsUTF16(t *testing.T) {
	var before, want strings.Builder
	for i := range 20000 {
		fmt.Fprintf(&before, "%d\t😀\r\n", 1700000010000+i)
		fmt.Fprintf(&want, "%d\t😀\r\n", 1700000011250+i)
	}
	const header = "\ufefftime\tmood\r\n"
	table := inUTF16(header + before.String())
	var got bytes.Buffer
	var shares []float64
	options := retimeOptions{Size: int64(len(table)), Progress: func(done float64) { shares = append(shares, done) }}
	if _, err := fitForRetime(t, unixLog).Retime(context.Background(), &got, strings.NewReader(table), options); err != nil {
		t.Fatal(err)
	}
	if got.String() != inUTF16(header+want.String()) {
		t.Errorf("the output differs, and starts %q", got.Bytes()[:80])
	}
	if len(shares) < 3 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("the progress was %v", shares)
	}
	ctx, cancel := context.WithCancel(context.Background())
	options.Progress = func(float64) { cancel() }
	if _, err := fitForRetime(t, unixLog).Retime(ctx, io.Discard, strings.NewReader(table), options); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

func TestRetimeCountsDoubtfulTimes(t *testing.T) {
	const table = "t_s,x\n90.0,1\n100.0,1\n108.0,1\nlate,1\n115.0,1\n130.0,1\n"
	report, err := fitForRetime(t, steppedLog).Retime(context.Background(), io.Discard, strings.NewReader(table), retimeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(report.Moved, report.Outside, report.Ambiguous, report.Unreadable); got != "5 {2 [2 7]} {1 [4]} {1 [5]}" {
		t.Errorf("got %s", got)
	}
	if text := fmt.Sprint(report.Notes); !strings.Contains(text, "2 times (lines 2, 7) lay outside the log, by up to 10.0 s") {
		t.Errorf("got %s", text)
	}
}

func TestRetimeHintsAtTheZone(t *testing.T) {
	const table = "t,x\n2023-11-14 17:15:00.00,1\n"
	report, err := fitForRetime(t, unixLog).Retime(context.Background(), io.Discard, strings.NewReader(table), retimeOptions{})
	if err != nil || !strings.Contains(fmt.Sprint(report.Notes), "zone option: -05:00") {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestRetimeRefusals(t *testing.T) {
	const table = "time,name\n1700000010,a\n"
	for want, c := range map[string]struct {
		log, table string
		options    retimeOptions
	}{
		"is empty":                             {unixLog, " \n", retimeOptions{}},
		"save it as CSV":                       {unixLog, "PK\x03\x04", retimeOptions{}},
		"is JSON":                              {unixLog, `[{"time": 1700000010}]`, retimeOptions{}},
		"no column looks like times":           {unixLog, "n,volts\n1,3.3\n2,3.1\n", retimeOptions{}},
		`only "time" and "name"`:               {unixLog, table, retimeOptions{Column: "3"}},
		`holds text such as "a"`:               {unixLog, table, retimeOptions{Column: "name"}},
		"lie years from":                       {unixLog, "time,x\n12.5,1\n", retimeOptions{}},
		`move them the other way, to "local"`:  {deviceLog, "t_us,x\n4294000000,1\n", retimeOptions{}},
		`move them the other way, to "remote"`: {deviceLog, table, retimeOptions{To: "local"}},
		"table's unit option":                  {untimedLog, "time,x\n12.5,1\n", retimeOptions{}},
		"table's decimal option":               {driftLog, "time\tx\n200,125\ta\n", retimeOptions{}},
		"the to option must":                   {unixLog, table, retimeOptions{To: "server"}},
		"the zone option must":                 {unixLog, table, retimeOptions{Zone: "Paris"}},
		"the decimals option must":             {unixLog, table, retimeOptions{Decimals: 99}},
		"the table's unit option must":         {unixLog, table, retimeOptions{Unit: "weeks"}},
	} {
		var out bytes.Buffer
		_, err := fitForRetime(t, c.log).Retime(context.Background(), &out, strings.NewReader(c.table), c.options)
		if err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("got %v and %q, want a refusal with %q", err, out.String(), want)
		}
	}
}

func TestPreviewRetime(t *testing.T) {
	const table = "name,time\n# remark\n\"a, b\",1700000010000\nc,\n"
	result := fitForRetime(t, unixLog)
	got, err := result.PreviewRetime(context.Background(), strings.NewReader(table), retimeOptions{})
	want := &analysis.RetimePreview{
		Columns: []analysis.RetimeColumn{{Name: "name"}, {Name: "time", Notation: "number"}}, Column: 2, Unit: "ms",
		Chosen: []int{2}, To: "remote", Notes: []estimator.Note{},
		Rows: []analysis.RetimeRow{
			{Line: 3, Cells: []string{"a, b", "1700000010000"}, Retimed: "1700000011250", RetimedCells: []string{"1700000011250"}},
			{Line: 4, Cells: []string{"c", ""}, RetimedCells: []string{""}},
		},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	got, err = result.PreviewRetime(context.Background(), strings.NewReader(table), retimeOptions{Column: "1"})
	if err != nil || got.Column != 1 || len(got.Rows) != 2 || !strings.Contains(got.Problem, "not times") {
		t.Errorf("got %+v, %v", got, err)
	}
}

// FuzzRetime checks that no more lines change than times were moved.
func FuzzRetime(f *testing.F) {
	var results []*analysis.Result
	for i, c := range retimeCases {
		before, _ := bothSides(c.table)
		f.Add(uint8(i), before)
		results = append(results, fitForRetime(f, c.log))
	}
	f.Fuzz(func(t *testing.T, which uint8, table string) {
		i := int(which) % len(results)
		options := retimeCases[i].options
		options.Encoding = "utf-8"
		var out bytes.Buffer
		report, err := results[i].Retime(context.Background(), &out, strings.NewReader(table), options)
		if err != nil {
			return
		}
		before, after := strings.Split(table, "\n"), strings.Split(out.String(), "\n")
		changed := 0
		for k := range min(len(before), len(after)) {
			if before[k] != after[k] {
				changed++
			}
		}
		if len(before) != len(after) || changed > report.Moved {
			t.Fatalf("moved %d times, and wrote %q", report.Moved, out.String())
		}
	})
}

func TestRetimeSeesTheOtherClocksEpochTimes(t *testing.T) {
	const uptimeLog = "t1_s,t2_s,t3_s,t4_s\n1,1700000001,1700000001,1.02\n200,1700000200,1700000200,200.02\n"
	// As picoseconds, this would be an uptime within the log.
	_, err := fitForRetime(t, uptimeLog).Retime(context.Background(), io.Discard, strings.NewReader("t,x\n1700000030000,1\n"), retimeOptions{})
	if err == nil || !strings.Contains(err.Error(), `move them the other way, to "local"`) {
		t.Errorf("got %v", err)
	}
}

func TestRetimeNamesATimeColumnThatItLeft(t *testing.T) {
	const table = "start,end\n1700000010.00,1700000012.00\n"
	report, err := fitForRetime(t, unixLog).Retime(context.Background(), io.Discard, strings.NewReader(table), retimeOptions{})
	if err != nil || !strings.Contains(fmt.Sprint(report.Notes), `To move column "end" too`) {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestAColumnNamedAsTheRemoteOneMovesToTheLocalClock(t *testing.T) {
	log := "host_time_s,device_time_s\n"
	for second := 100; second < 120; second++ {
		log += fmt.Sprintf("%d.000,%d.250\n", second, second)
	}
	file, err := logfile.Read(t.Context(), strings.NewReader(log), logfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.Analyze(t.Context(), file, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ column, to, want, note string }{
		{"device_time_s", "auto", "109.750", "direction-chosen"}, {"device_time_s", "remote", "110.250", ""}, {"host_time_s", "auto", "110.250", ""},
	} {
		var got strings.Builder
		report, err := result.Retime(t.Context(), &got, strings.NewReader(c.column+"\n110.000\n"), retimeOptions{To: c.to})
		if err != nil || got.String() != c.column+"\n"+c.want+"\n" || (len(report.Notes) > 0) != (c.note != "") || c.note != "" && report.Notes[0].Code != c.note {
			t.Errorf("%+v: got %q, %+v and %v", c, got.String(), report, err)
		}
	}
}
