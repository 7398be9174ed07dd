// Package readtest writes files whose exchanges are known, and checks what [logfile.Read] makes of them.
package readtest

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
	Microsecond int64 = 1e3
	Millisecond int64 = 1e6
	Second      int64 = 1e9
	Today             = 1_710_000_000 * Second // 2024-03-09 16:00:00 UTC
)

// EpochSeconds writes a time that is not negative, with nine decimals.
func EpochSeconds(ns int64) string { return fmt.Sprintf("%d.%09d", ns/Second, ns%Second) }

// ISODate writes a Unix time as a date in UTC.
func ISODate(ns int64) string { return time.Unix(0, ns).UTC().Format("2006-01-02T15:04:05.000000000Z") }

// Stamps is t1 to t4 in nanoseconds.
type Stamps = [4]int64

// Pings returns n exchanges, spacing apart from start, with round trips of 12 to 16 ms.
// Every stamp is a whole number of milliseconds if the arguments are.
func Pings(n int, start, spacing, offset int64) []Stamps {
	rows := make([]Stamps, n)
	for i := range int64(n) {
		t1 := start + i*spacing
		t2 := t1 + offset + (6+i%3)*Millisecond
		rows[i] = Stamps{t1, t2, t2 + Millisecond, t2 - offset + (7+i*i%3)*Millisecond}
	}
	return rows
}

// A Writer is how one clock's times are written.
type Writer func(ns int64) string

// CountsOf writes whole numbers of a unit.
func CountsOf(unit int64) Writer { return func(ns int64) string { return fmt.Sprint(ns / unit) } }

// Dated writes dates in a layout of package time.
func Dated(layout string) Writer {
	return func(ns int64) string { return time.Unix(0, ns).UTC().Format(layout) }
}

// Modulo makes the times wrap.
func (w Writer) Modulo(period int64) Writer { return func(ns int64) string { return w(ns % period) } }

// Plus moves the times.
func (w Writer) Plus(shift int64) Writer { return func(ns int64) string { return w(ns + shift) } }

// CSVOf writes the rows under a header.
func CSVOf(header string, rows []Stamps, local, remote Writer) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for _, r := range rows {
		fmt.Fprintf(&b, "%s,%s,%s,%s\n", local(r[0]), remote(r[1]), remote(r[2]), local(r[3]))
	}
	return b.String()
}

// ReadContent fails the test if the file is refused.
func ReadContent(t testing.TB, content string, options logfile.Options) *logfile.File {
	t.Helper()
	file, err := logfile.Read(t.Context(), strings.NewReader(content), options)
	if err != nil {
		t.Fatalf("%v\n%.400s", err, content)
	}
	return file
}

// Fixture is a file with what must be read from it.
type Fixture struct {
	Name    string
	Content string
	Options logfile.Options
	Want    []Stamps
	// Notes are the codes of all the notes, with "!" after that of a warning. They go unchecked if nil.
	Notes []string
}

// CheckFixtures reads each file in a subtest.
func CheckFixtures(t *testing.T, fixtures []Fixture) {
	for _, f := range fixtures {
		t.Run(f.Name, func(t *testing.T) {
			file := ReadContent(t, f.Content, f.Options)
			CheckStamps(t, file.Sources[0].Log, f.Want)
			notes := slices.Concat(file.Notes, file.Sources[0].Notes)
			var codes []string
			for _, note := range notes {
				codes = append(codes, note.Code+map[bool]string{true: "!"}[note.Warning])
			}
			slices.Sort(codes)
			if f.Notes != nil && !slices.Equal(slices.Compact(codes), slices.Sorted(slices.Values(f.Notes))) {
				t.Errorf("notes are %v, want %v", notes, f.Notes)
			}
		})
	}
}

// CheckStamps compares every stamp exactly.
func CheckStamps(t testing.TB, log *estimator.Log, want []Stamps) {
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

// CheckRefused returns the refusal, which must mention every one of the phrases.
func CheckRefused(t *testing.T, content string, options logfile.Options, phrases ...string) *logfile.Error {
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
