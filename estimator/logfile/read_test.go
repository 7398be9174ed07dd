package logfile_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/jsonscan"
	"github.com/clockfit/clockfit/estimator/internal/read/readtest"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func TestRefusals(t *testing.T) {
	var manySources strings.Builder
	for i := range collect.MaxSources + 1 {
		fmt.Fprintf(&manySources, "host%d,1,2,3,4\n", i)
	}
	for name, c := range map[string]struct{ content, phrase string }{
		"empty":               {"", "empty"},
		"blank":               {"\ufeff \r\n", "empty"},
		"binary":              {strings.Repeat("\x01\x02\xfe\x00abc", 99), "binary"},
		"prose":               {"Dear all,\nthe clocks are fine, mostly.\n", "t1, t2, t3 and t4"},
		"another table":       {"item,price,stock\nnut,0.5,12\nbolt,0.7,3\nrivet,0.2,40\n", "cannot tell which"},
		"one column":          {"1.5\n2.5\n", "only one column"},
		"bare column":         {"1.5e-9\n2.5e-9\n", "clockfit stability"},
		"header only":         {bare + "\n", "no rows"},
		"every packet lost":   {bare + "\n1.5,,,\n2.5,,,\n", "replies"},
		"every packet zeroed": {bare + "\n1710000000.5,0,0,0\n1710000001.5,0,0,0\n", "replies"},
		"text for a stamp":    {bare + "\n1,soon,3,4\n", `line 2: column "t2" (t2) holds "soon"`},
		"bare decimal commas": {bare + "\n1,5,2,5,3,5,4,5\n", "semicolons or quotes"},
		"header changes":      {plain + "t1_ms,t2_ms,t3_ms,t4_ms\n1,2,3,4\n", "line 4: a second header"},
		"JSON of settings":    {`{"name":"x","debug":true}`, "t1, t2, t3 and t4"},
		"JSON not valid":      {"[\n" + firstRecord + ",\n{]", "line 3: the JSON is not valid"},
		"damaged gzip":        {gzipped(plain)[:len(gzipped(plain))-8] + "12345678", "gzip"},
		"gzip within gzip":    {gzipped(gzipped(gzipped(plain))), "unpack it first"},
		"long line":           {plain + strings.Repeat("1", text.MaxLineBytes+1), "line 4: the line is longer than the limit"},
		"long JSON value":     {`[{"t1":"` + strings.Repeat("1", 3*text.MaxLineBytes), "longer than the limit"},
		"deep JSON":           {strings.Repeat("[", jsonscan.MaxDepth+1), "nests deeper than the limit"},
		"many sources":        {"server," + bare + "\n" + manySources.String(), "limit of 10000 sources"},
	} {
		t.Run(name, func(t *testing.T) { checkRefused(t, c.content, logfile.Options{}, c.phrase) })
	}
}

func TestGzipBomb(t *testing.T) {
	comments := gzipped(strings.Repeat("#"+strings.Repeat("a", 1<<16)+"\n", 16))
	checkRefused(t, gzipped(plain)+strings.Repeat(comments, 1000), logfile.Options{}, "200 times its size")
}

func TestImpossibleOptions(t *testing.T) {
	for phrase, options := range map[string]logfile.Options{
		"format option":              {Format: "xml"},
		"encoding option":            {Encoding: "ebcdic"},
		"unit option":                {Unit: "fortnights"},
		"from 0.001Hz":               {Unit: "0Hz"},
		"wrap bits option":           {WrapBits: 65},
		"delimiter option":           {Delimiter: ",,"},
		"decimal option":             {Decimal: "x"},
		"date order option":          {DateOrder: "dym"},
		"header line option":         {HeaderLine: -2},
		"role in the columns option": {Columns: []logfile.ColumnOption{{Column: "1", Role: "t5"}}},
		"too far down":               {HeaderLine: 9},
		`names "t9"`:                 {Columns: []logfile.ColumnOption{{Column: "t9", Role: "t1"}}},
	} {
		if _, err := logfile.Read(t.Context(), strings.NewReader(plain), options); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%+v: got %v, want an error about the %s", options, err, phrase)
		}
	}
}

// Readers may hand over any number of bytes at a time, and buffers may end anywhere in a line.
func TestLongFiles(t *testing.T) {
	rows := pings(5000, today, second, 0)
	table := csvOf(bare, rows, epochSeconds, epochSeconds)
	records := rowsOf("", rows, func(_ int, r stamps) string {
		return fmt.Sprintf(`{"t1":%d,"t2":"%d","t3":%d,"t4":%d}`, r[0], r[1], r[2], r[3])
	})
	quotedBreaks := around("", table, ",\"a\r\nb\"")
	for _, content := range []string{table, replaced(table, "\n", "\r\n"), replaced(table, "\n", "\r"), replaced(quotedBreaks, "t4,\"a\r\nb\"", "t4,note"), records, "[" + replaced(records, "}\n{", "},{") + "]"} {
		file, err := logfile.Read(t.Context(), iotest.DataErrReader(iotest.HalfReader(strings.NewReader(content))), logfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		checkStamps(t, file.Sources[0].Log, rows)
		if line := file.Sources[0].Log.At(4999).Line; len(file.Skipped) > 0 || content[0] == 't' && line != 5001 && line != 10000 {
			t.Errorf("the last line is %d, and skipped are %v", line, file.Skipped)
		}
	}
}

func TestProgressAndCancel(t *testing.T) {
	content := csvOf(bare, pings(20_000, today, second, 0), epochSeconds, epochSeconds)
	var shares []float64
	options := logfile.Options{Size: int64(len(content)), Progress: func(done float64) { shares = append(shares, done) }}
	readContent(t, content, options)
	if len(shares) < 5 || !slices.IsSorted(shares) || shares[0] > 0.3 || shares[len(shares)-1] != 1 {
		t.Errorf("progress went %v", shares)
	}

	ctx, cancel := context.WithCancel(t.Context())
	options.Progress = func(done float64) {
		if done > 0.4 {
			cancel()
		}
	}
	r := strings.NewReader(content)
	if _, err := logfile.Read(ctx, r, options); err != context.Canceled || r.Len() == 0 {
		t.Errorf("got %v with %d bytes left", err, r.Len())
	}
}

func TestReadErrorsAreNotTakenForTheEnd(t *testing.T) {
	broken := errors.New("the disk is gone")
	for _, rows := range []int{2, 5000} {
		r := io.MultiReader(strings.NewReader(csvOf(bare, pings(rows, today, second, 0), epochSeconds, epochSeconds)), iotest.ErrReader(broken))
		if _, err := logfile.Read(t.Context(), r, logfile.Options{}); !errors.Is(err, broken) {
			t.Errorf("after %d rows: got %v", rows, err)
		}
	}
}

func TestTheGeneralRefusalListsWhatWouldDo(t *testing.T) {
	phrases := []string{"t1, t2, t3 and t4", "u and v", "an offset with its time", "two clocks"}
	for _, format := range logfile.Formats()[2:] {
		phrases = append(phrases, string(format))
	}
	checkRefused(t, "item,price,stock\nnut,0.5,12\nbolt,0.7,3\nrivet,0.2,40\n", logfile.Options{}, phrases...)
}

func TestCaptureIsRecognised(t *testing.T) {
	readtest.CheckTool(t, readtest.NTPCapture(), "pcap", "192.0.2.9 line 2 at unix 1700000000100000000ns: 150000000ns 100000000ns", "capture-clock")
}

func TestTheFormatOptionForAnotherKindOfFile(t *testing.T) {
	ntpq := logfile.Options{Format: logfile.FormatNtpq}
	checkRefused(t, "ptp4l[5.001]: master offset -12 s2 freq +100 path delay 700\n", ntpq, `"ntpq"`, `looks like "linuxptp"`)
	checkRefused(t, plain, ntpq, `"ntpq"`, "no line has the shape")
}
