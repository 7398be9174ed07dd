package logfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

var slowReplies = changed(uneven, func(_ int, r *stamps) { r[2], r[3] = r[2]+70*millisecond, r[3]+70*millisecond })

// withOwnResults has the logger's time just after t4, so that five columns advance.
func withOwnResults(_ int, r stamps) string {
	return fmt.Sprintf("r,%d,%d,%d,%s", r[3]+40*microsecond, tripOf(r), offsetOf(r), cellsOf(r))
}

func TestOwnResultsSettleTheStamps(t *testing.T) {
	fromResults := []string{"columns-from-results", "unit-from-size"}
	drifting := changed(slowReplies, func(i int, r *stamps) { r[1], r[2] = r[1]+int64(i)*4*millisecond, r[2]+int64(i)*4*millisecond })
	rows := func(header string, row func(r stamps) string) string {
		return rowsOf(header, slowReplies, func(_ int, r stamps) string { return row(r) })
	}
	checkFixtures(t, []fixture{
		{name: "a log time in front", content: rowsOf("", slowReplies, withOwnResults), want: slowReplies, notes: fromResults},
		{name: "an offset that advances", content: rowsOf("", drifting, func(_ int, r stamps) string { return fmt.Sprint(cellsOf(r), ",", offsetOf(r)) }), want: drifting, notes: fromResults},
		{name: "a log time behind, and a round trip in ms", want: slowReplies, notes: fromResults,
			content: rows("", func(r stamps) string {
				return picked(r, 0, 1, 2, 3) + "," + epochSeconds(r[3]+millisecond) + "," + in(millisecond, tripOf(r))
			})},
		{name: "stamps by clock", want: slowReplies, notes: fromResults,
			content: rows("a,b,c,d,offset,rtt\n", func(r stamps) string { return fmt.Sprint(picked(r, 0, 3, 1, 2), ",", offsetOf(r), ",", tripOf(r)) })},
	})
	spanOnly := rows("", func(r stamps) string { return fmt.Sprint(r[3]+900*microsecond, ",", cellsOf(r), ",", r[3]-r[0]) })
	checkFixtures(t, []fixture{{name: "t4 - t1 leaves a doubt", content: spanOnly, want: slowReplies, notes: []string{"columns-assumed!", "unit-from-size"}}})
	unrelated := rows("", func(r stamps) string {
		return fmt.Sprint(r[3]+40*microsecond, ",", tripOf(r)+millisecond, ",", cellsOf(r))
	})
	checkRefused(t, unrelated, logfile.Options{}, "cannot tell which")
}

func TestOwnOffsetSettlesTheUnit(t *testing.T) {
	rows := changed(uneven, func(_ int, r *stamps) {
		*r = stamps{r[0] - today + second, r[1] - today + second, r[2] - today + second, r[3] - today + second}
	})
	content := rowsOf("t1,t2,t3,t4,offset_us\n", rows, func(_ int, r stamps) string {
		return strings.Join([]string{in(millisecond, r[0]), in(millisecond, r[1]), in(millisecond, r[2]), in(millisecond, r[3]), micros(offsetOf(r))}, ",")
	})
	checkFixtures(t, []fixture{{name: "decimal milliseconds", content: content, want: rows, notes: []string{"unit-from-column", "unit-from-rate"}}})
}

func TestOwnColumnsSettleCounters(t *testing.T) {
	rows := stepped(stepped(uneven, 0, false, second-today), 0, true, second-today)
	cycles := func(ns int64) string { return fmt.Sprint(ns / microsecond * 24) }
	table := func(last string, w writer, own func(r stamps) string) string {
		return rowsOf(bare+","+last+"\n", rows, func(_ int, r stamps) string {
			return strings.Join([]string{w(r[0]), w(r[1]), w(r[2]), w(r[3]), own(r)}, ",")
		})
	}
	date := func(r stamps) string { return isoDate(today + r[3]) }
	notes := []string{"unit-from-column", "unit-from-rate"}
	checkFixtures(t, []fixture{
		{name: "24 MHz by the offset", content: table("offset_us", cycles, func(r stamps) string { return micros(offsetOf(r)) }), want: rows, notes: notes},
		{name: "by the logger's time", content: table("time", func(ns int64) string { return in(millisecond, ns) }, date), want: rows, notes: notes},
		{name: "the advice is the cure", content: table("time", cycles, date), options: logfile.Options{Unit: "24MHz"}, want: rows},
	})
	checkRefused(t, table("time", cycles, date), logfile.Options{}, "advances by 24,000,000", "unit option")
	warming := rowsOf("time,T1,T2,T3,T4\n", uneven, func(i int, _ stamps) string {
		at := 20.01 + 0.2*float64(i)
		return fmt.Sprintf("%d,%.2f,%.2f,%.2f,%.2f", 10*i, at, at+0.6, at+1.2, at+1.8)
	})
	checkRefused(t, warming, logfile.Options{}, "no time in a usual unit")
}

func TestNamedColumnsAreNeverPlaced(t *testing.T) {
	rising := func(i int, r stamps) string {
		return fmt.Sprintf("%s,%d,%d,%d", epochSeconds(r[0]), 1000+20*i, 5000+2*i, 9000+100*i)
	}
	for _, header := range []string{"when,RMS,Root Delay,Root Dispersion", "when,bytes,seq,packet_count", "when,frequency,temperature,Snd#"} {
		checkRefused(t, rowsOf(header+"\n", uneven, rising), logfile.Options{}, "cannot tell which")
	}
	beside := rowsOf("a,b,c,d,bytes\n", uneven, func(i int, r stamps) string { return fmt.Sprint(cellsOf(r), ",", 48*i) })
	checkFixtures(t, []fixture{{name: "a counter beside four stamps", content: beside, want: uneven}})
}

func TestOnlyMeasurementsArePlacedAsDifferences(t *testing.T) {
	for name, row := range map[string]func(i int, r stamps) string{
		"a day of the month": func(i int, r stamps) string { return fmt.Sprintf("5,10:00:%02d,%s", i, in(second, tripOf(r))) },
		"an offset and its bound": func(i int, r stamps) string {
			return fmt.Sprintf("10:00:%02d,%s,within,%s", i, in(second, offsetOf(r)), in(second, tripOf(r)+second))
		},
	} {
		t.Run(name, func(t *testing.T) { checkRefused(t, rowsOf("", uneven, row), logfile.Options{}, "cannot tell which") })
	}
}

func TestOffsetsAndTripsAreToldFromDifferences(t *testing.T) {
	table := func(first, second func(stamps) int64) string {
		return rowsOf("", uneven, func(_ int, r stamps) string { return fmt.Sprint(r[0], ",", first(r), ",", second(r)) })
	}
	near := stepped(uneven, 0, true, 250*millisecond)
	u, v := func(r stamps) int64 { return r[1] - r[0] + 250*millisecond }, func(r stamps) int64 { return r[3] - r[2] - 250*millisecond }
	checkFixtures(t, []fixture{
		{name: "offset and round trip", content: table(offsetOf, tripOf), want: uneven},
		{name: "round trip and offset", content: table(tripOf, offsetOf), want: uneven},
		{name: "u and v, both positive", content: table(u, v), want: near},
	})
}

func TestLabels(t *testing.T) {
	checkFixtures(t, []fixture{
		{name: "results", want: uneven, content: rowsOf("", uneven, func(_ int, r stamps) string {
			return fmt.Sprintf("%s host sync offset %s delay %s", isoDate(r[0]), in(second, offsetOf(r)), in(second, tripOf(r)))
		})},
		{name: "seconds and nanoseconds", want: uneven, content: rowsOf("", uneven, func(_ int, r stamps) (line string) {
			for k, ns := range r {
				line += fmt.Sprintf("T%d: %d s %d ns, ", k+1, ns/second, ns%second)
			}
			return line
		})},
		{name: "stamps", want: uneven, notes: []string{"unit-from-size"}, content: rowsOf("", uneven, func(_ int, r stamps) string {
			return fmt.Sprintf("t4,%d,t3,%d,t2,%d,t1,%d", r[3], r[2], r[1], r[0])
		})},
	})
}

func TestWhatDoesNotChangeIsNotTheTime(t *testing.T) {
	var fixtures []fixture
	for header, other := range map[string]func(i int) string{
		"poll_s,t_s":            func(int) string { return "64" },
		"poll,time":             func(i int) string { return fmt.Sprint(64 << (i / 10)) },
		"start_time,timestamp":  func(int) string { return "1700000000" },
		"date,time":             func(int) string { return "1700000000.123456789" },
		"request,wann":          func(i int) string { return fmt.Sprint(i + 1) },
		"date,wann":             func(int) string { return "2020-01-01" },
		"request_time,ref_time": func(int) string { return "0" },
	} {
		content := rowsOf(header+",delay_ms,offset_ms\n", uneven, func(i int, r stamps) string {
			return fmt.Sprint(other(i), ",", r[0]/second, ",", in(millisecond, tripOf(r)), ",", in(millisecond, offsetOf(r)))
		})
		fixtures = append(fixtures, fixture{name: header, content: content, want: uneven})
	}
	checkFixtures(t, fixtures)
}

func TestAPrefixThatCountsIsNoSource(t *testing.T) {
	for _, prefix := range []string{"<burst %d, pair %d> ", "run %d try %d: ", "[b%d/p%d] "} {
		file := readContent(t, rowsOf("", uneven, func(i int, r stamps) string { return fmt.Sprintf(prefix, i/8, i%8) + cellsOf(r) }), logfile.Options{})
		checkStamps(t, file.Sources[0].Log, uneven)
	}
	// Numbered tags are sources after all if they name a party, or if the offset goes with them.
	for tag, apart := range map[string]int64{"node": 0, "kanal": 9 * second} {
		far := stepped(uneven, 0, true, apart)
		content := rowsOf("", uneven, func(i int, r stamps) string { return tag + " 1: " + cellsOf(r) + "\n" + tag + " 2: " + cellsOf(far[i]) })
		sources := readContent(t, content, logfile.Options{}).Sources
		checkStamps(t, sources[0].Log, uneven)
		checkStamps(t, sources[len(sources)-1].Log, far)
	}
}

// amongOtherRows puts 60 shorter rows before an exchange.
func amongOtherRows(i int, r stamps) string {
	return strings.Repeat(fmt.Sprintf("m,%d,%d.5,%d.25\nd,%[1]d,3\n", r[0]-second, i%7, i%5), 30) + "r," + cellsOf(r)
}

func TestRareWideRows(t *testing.T) {
	content := rowsOf("", uneven, amongOtherRows)
	checkFixtures(t, []fixture{
		{name: "found", content: content, want: uneven, notes: []string{"columns-assumed!", "skipped!", "unit-from-size"}},
		{name: "chosen", content: content, options: choose("2=t1", "3=t2", "4=t3", "5=t4"), want: uneven},
		{name: "between blanks", content: replaced(content, ",", " "), want: uneven},
		{name: "far down", content: strings.Repeat("m,1,2\n", 3000) + content, want: uneven},
	})
	if skipped := readContent(t, content, logfile.Options{}).Skipped; len(skipped) != 1 || skipped[0].Count != 60*len(uneven) {
		t.Errorf("skipped %+v", skipped)
	}
}

func TestRecordsKeyedByID(t *testing.T) {
	record := func(r stamps) string {
		return fmt.Sprintf(`{"client":{"send":%d,"receive":%d},"server":{"receive":%d,"send":%d}}`, r[0], r[3], r[1], r[2])
	}
	members := func(rows []stamps, key func(i int, r stamps) string, value func(stamps) string) string {
		return "{" + strings.TrimSuffix(rowsOf("", rows, func(i int, r stamps) string { return fmt.Sprintf("%q:%s,", key(i, r), value(r)) }), ",\n") + "}"
	}
	id := func(i int, _ stamps) string { return fmt.Sprintf("%c:%d", 'a'+i%26, i) }
	results := func(r stamps) string { return fmt.Sprintf(`{"offset_ns":%d,"rtt_ns":%d}`, offsetOf(r), tripOf(r)) }
	many := pings(4000, today, second, 0)
	checkFixtures(t, []fixture{
		{name: "at the top", content: members(uneven, id, record), want: uneven},
		{name: "more than the head holds", content: members(many, id, record), want: many},
		{name: "in a wrapper", content: `{"about":{"site":{"id":1}},"results":` + members(uneven, id, record) + "}", want: uneven},
		{name: "a line each", content: rowsOf("", uneven, func(i int, r stamps) string { return fmt.Sprintf("{%q:%s}", id(i, r), record(r)) }), want: uneven},
		{name: "keyed by time", content: members(uneven, func(_ int, r stamps) string { return isoDate(r[0]) }, results), want: uneven},
	})
	for _, content := range []string{
		`{"a.example.org":` + members(uneven, id, record) + `,"b.example.org":` + members(uneven[:1], id, record) + "}",
		members(uneven[:2], func(i int, _ stamps) string { return string(rune('a'+i)) + ".example.org" }, record),
	} {
		if sources := readContent(t, content, logfile.Options{}).Sources; len(sources) != 2 || sources[1].Name != "b.example.org" {
			t.Errorf("the sources are %v", sources)
		}
	}
}

// hexNTP writes a time that is a whole number of 1/512 s exactly.
func hexNTP(ns int64) string {
	return fmt.Sprintf("%08x.%08x", uint32(ns/second), ns%second<<32/second)
}

func TestHexStampsOfAnyEra(t *testing.T) {
	const tick = second / 512
	var fixtures []fixture
	for name, start := range map[string]int64{"1975": 0x8d000000, "2024": 0xe9970000, "across 2036": 1<<32 - 10, "2040": 0x07520000, "2037, with hardly a letter": 0x02000000} {
		rows := changed(pings(20, start*second, second, 0), func(i int, r *stamps) {
			*r = stamps{r[0], r[0] + 3*second + tick, r[0] + 3*second + 2*tick, r[0] + int64(3+i%4)*tick + tick}
		})
		rows[7][3] = rows[7][0] + 20*tick // .0a000000
		prefixed := func(ns int64) string { return "0x" + hexNTP(ns) }
		fixtures = append(fixtures, fixture{name: name + " with 0x", content: csvOf(bare, rows, prefixed, prefixed), want: rows})
		if joined := func(ns int64) string { return strings.ToUpper(replaced(hexNTP(ns), ".", "")) }; start > 0xa0000000 {
			fixtures = append(fixtures, fixture{name: name + " without the point", content: csvOf(bare, rows, joined, joined), want: rows})
		}
		fixtures = append(fixtures, fixture{name: name, content: csvOf(bare, rows, hexNTP, hexNTP), want: rows})
	}
	checkFixtures(t, fixtures)
}
