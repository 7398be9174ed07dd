package logfile_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// In nanoseconds.
const (
	microsecond int64 = 1e3
	millisecond int64 = 1e6
	second      int64 = 1e9
	today             = 1_710_000_000 * second // 2024-03-09 16:00:00 UTC
)

func epochSeconds(ns int64) string { return fmt.Sprintf("%d.%09d", ns/second, ns%second) }
func isoDate(ns int64) string      { return time.Unix(0, ns).UTC().Format("2006-01-02T15:04:05.000000000Z") }

// stamps is t1 to t4 in nanoseconds.
type stamps = [4]int64

// pings returns n exchanges, spacing apart from start, with round trips of 12 to 16 ms.
// Every stamp is a whole number of milliseconds if the arguments are.
func pings(n int, start, spacing, offset int64) []stamps {
	rows := make([]stamps, n)
	for i := range int64(n) {
		t1 := start + i*spacing
		t2 := t1 + offset + (6+i%3)*millisecond
		rows[i] = stamps{t1, t2, t2 + millisecond, t2 - offset + (7+i*i%3)*millisecond}
	}
	return rows
}

// A writer is how one clock's times are written.
type writer func(ns int64) string

func countsOf(unit int64) writer { return func(ns int64) string { return fmt.Sprint(ns / unit) } }

func dated(layout string) writer {
	return func(ns int64) string { return time.Unix(0, ns).UTC().Format(layout) }
}

func (w writer) modulo(period int64) writer { return func(ns int64) string { return w(ns % period) } }
func (w writer) plus(shift int64) writer    { return func(ns int64) string { return w(ns + shift) } }

// csvOf writes the rows under a header.
func csvOf(header string, rows []stamps, local, remote writer) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for _, r := range rows {
		fmt.Fprintf(&b, "%s,%s,%s,%s\n", local(r[0]), remote(r[1]), remote(r[2]), local(r[3]))
	}
	return b.String()
}

// fixture is a file with what must be read from it.
type fixture struct {
	name    string
	content string
	options logfile.Options
	want    []stamps
	// notes are the codes of all the notes, with "!" after that of a warning. They go unchecked if nil.
	notes []string
}

var noNotes = []string{}

func readContent(t testing.TB, content string, options logfile.Options) *logfile.File {
	t.Helper()
	file, err := logfile.Read(t.Context(), strings.NewReader(content), options)
	if err != nil {
		t.Fatalf("%v\n%.400s", err, content)
	}
	return file
}

func checkFixtures(t *testing.T, fixtures []fixture) {
	for _, f := range fixtures {
		t.Run(f.name, func(t *testing.T) {
			file := readContent(t, f.content, f.options)
			checkStamps(t, file.Sources[0].Log, f.want)
			notes := slices.Concat(file.Notes, file.Sources[0].Notes)
			var codes []string
			for _, note := range notes {
				codes = append(codes, note.Code+map[bool]string{true: "!"}[note.Warning])
			}
			slices.Sort(codes)
			if f.notes != nil && !slices.Equal(slices.Compact(codes), slices.Sorted(slices.Values(f.notes))) {
				t.Errorf("notes are %v, want %v", notes, f.notes)
			}
		})
	}
}

func checkStamps(t testing.TB, log *estimator.Log, want []stamps) {
	t.Helper()
	if log.Len() != len(want) {
		t.Fatalf("%d exchanges, want %d", log.Len(), len(want))
	}
	for i, row := range want {
		e := log.At(i)
		for k, got := range []estimator.Time{e.T1, e.T2, e.T3, e.T4} {
			if got != estimator.Nanoseconds(row[k]) {
				t.Fatalf("t%d of exchange %d is %v, want %dns", k+1, i, got, row[k])
			}
		}
	}
}

// checkRefused returns the refusal, which must mention every one of the phrases.
func checkRefused(t *testing.T, content string, options logfile.Options, phrases ...string) *logfile.Error {
	t.Helper()
	_, err := logfile.Read(t.Context(), strings.NewReader(content), options)
	refusal, ok := errors.AsType[*logfile.Error](err)
	if !ok {
		t.Fatalf("got %v, want a refusal", err)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("%q does not mention %q", err, phrase)
		}
	}
	return refusal
}
