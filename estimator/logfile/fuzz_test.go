package logfile_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"
	"unicode/utf8"

	"github.com/clockfit/clockfit/estimator/logfile"
)

func FuzzTable(f *testing.F) {
	for _, content := range silentDialects {
		f.Add([]byte(content), uint8(0))
	}
	wrapping := pings(9, microsWrap-4*second, second, second)
	for choice := range uint8(len(fuzzOptions)) {
		f.Add([]byte(csvOf(bare, wrapping, micros.Modulo(microsWrap), clockTime)), choice)
		f.Add([]byte(csvOf("", everyday[:9], isoDate, dated("2/1/06 3:04:05.000 PM"))), choice)
		f.Add([]byte("peer,time,u,v,truth\na,0,5,-2,1\nb,1,0,0,\na,2,6,-1,1\n"), choice)
		f.Add([]byte("t1_sec,t1_nsec,t2,t4_sec,t4_nsec,offset\n1,5,0,1,9,0\n2,5,7,2,9,1\n3,5,8,3,9,1\n"), choice)
	}
	for _, content := range strangers() {
		f.Add([]byte(content), uint8(0))
	}
	f.Fuzz(func(t *testing.T, content []byte, choice uint8) {
		checkSound(t, content, fuzzOptions[int(choice)%len(fuzzOptions)])
	})
}

// strangers has a short file of each shape and guess.
func strangers() []string {
	rows := uneven[:9]
	return []string{
		rowsOf("", rows, withOwnResults), rowsOf("", rows, amongOtherRows), rowsOf(twampHeader, rows, twampRow), rowsOf(px4Header, rows, px4Row),
		csvOf(bare, rows, hexNTP, hexNTP), rowsOf("", rows, func(i int, r stamps) string { return fmt.Sprintf("<pair %d> %s", i%3, cellsOf(r)) }),
		"time,offset_est,delay\n1,5,0.2\n2,7,0.3\n3,4,0.1\n", "a_time,b_time\n0,5.5\n1,6.5\n2,7.5\n", "10:00:01 offset=1ms\n10:00:02 offset=2ms\n",
	}
}

var fuzzOptions = []logfile.Options{
	{},
	{Unit: "ps", WrapBits: 64},
	{Unit: "32768Hz", WrapBits: 8},
	{Format: logfile.FormatTable, Delimiter: " ", HeaderLine: 2, Decimal: ","},
	{HeaderLine: -1, DateOrder: "ymd", Encoding: "windows-1252"},
	{Columns: []logfile.ColumnOption{{Column: "1", Role: logfile.RoleT4}, {Column: "2", Role: logfile.RoleT4, Unit: "ns"}, {Column: "3", Role: logfile.RoleT1}}},
	{Columns: []logfile.ColumnOption{{Column: "1", Role: logfile.RoleSource}, {Column: "2", Role: logfile.RoleForward}, {Column: "3", Role: logfile.RoleBackward}}},
	{Columns: []logfile.ColumnOption{{Column: "2", Role: logfile.RoleRemoteTime}}},
	{Columns: []logfile.ColumnOption{{Column: "2", Role: logfile.RoleOffset}}},
}

func FuzzJSON(f *testing.F) {
	for name, content := range silentDialects {
		if name[:min(len(name), 4)] == "JSON" {
			f.Add([]byte(content))
		}
	}
	f.Add([]byte(`{"a:1":` + firstRecord + `,"192.0.2.1":` + secondRecord + "}"))
	f.Add([]byte("[1,2,3,4]\n[5,6,7,8]\n[9,"))
	f.Fuzz(func(t *testing.T, content []byte) {
		checkSound(t, content, logfile.Options{Format: logfile.FormatJSON})
	})
}

// checkSound holds for any input: it is refused with a printable cause, or every source has exchanges.
func checkSound(t *testing.T, content []byte, options logfile.Options) {
	file, err := logfile.Read(t.Context(), bytes.NewReader(content), options)
	if err != nil {
		if _, ok := errors.AsType[*logfile.Error](err); !ok || !utf8.ValidString(err.Error()) {
			t.Fatalf("the error is %#v", err)
		}
		return
	}
	for _, s := range file.Sources {
		if s.Log.Len() == 0 || s.Log.At(0).Line < 1 || !utf8.ValidString(s.Name) {
			t.Fatalf("source %q has %d exchanges", s.Name, s.Log.Len())
		}
	}
}
