package main

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite "+recordPath)

const (
	recordPath    = "testdata/record.txt"
	recordHeading = "# table, log and method; RMS error in s; share held; margin in s; found; invented\n"
	recordSeeds   = 2
)

// entry is what the record keeps of a score. Without an interval, held and margin are 0.
type entry struct {
	rms, held, margin float64
	found, invented   int // of events, or of outvoted sources
}

// worseThan names what is clearly worse. The slack lets a refactoring or another processor's rounding pass, but no NaN.
func (e entry) worseThan(was entry) (worse []string) {
	for what, fine := range map[string]bool{
		"error":    e.rms <= 1.2*was.rms,
		"coverage": e.held >= was.held-0.05,
		"margin":   e.margin <= 1.5*was.margin, // or else a wider interval would always pass
		"found":    e.found >= was.found-was.found/10,
		"invented": e.invented <= was.invented+was.invented/4+2,
	} {
		if !fine {
			worse = append(worse, what)
		}
	}
	slices.Sort(worse)
	return worse
}

func TestNoMethodIsWorseThanRecorded(t *testing.T) {
	now := measureProducts(t)
	if *update {
		writeRecord(t, now)
	}
	record := readRecord(t)
	for _, name := range slices.Sorted(maps.Keys(now)) {
		if was, known := record[name]; !known {
			t.Errorf("%s is not in the record", name)
		} else if worse := now[name].worseThan(was); worse != nil {
			t.Errorf("%s is worse in %v: got %+v, recorded %+v", name, worse, now[name], was)
		}
		delete(record, name)
	}
	for name := range record {
		t.Errorf("%s is recorded, but no longer measured", name)
	}
	if t.Failed() {
		t.Log("If that is intended, run this test with -update, and renew docs/accuracy.md with make accuracy.")
	}
}

func TestWhatCountsAsWorse(t *testing.T) {
	was := entry{1, 0.95, 2, 20, 4}
	for now, want := range map[entry]string{
		{1.19, 0.91, 2.9, 18, 7}:     "",
		{0.1, 1, 0.2, 25, 0}:         "",
		{1.21, 0.89, 3.1, 17, 8}:     "coverage error found invented margin",
		{math.NaN(), 0.95, 2, 20, 4}: "error",
	} {
		if got := strings.Join(now.worseThan(was), " "); got != want {
			t.Errorf("%v: got %q, want %q", now, got, want)
		}
	}
}

// measureProducts leaves out the references, which no change of the product can move.
func measureProducts(t *testing.T) map[string]entry {
	entries := map[string]entry{}
	for _, table := range simulatedTables() {
		table.methods = slices.DeleteFunc(slices.Clone(table.methods), func(m method) bool { return m.reference != nil })
		rows, err := table.measure(t.Context(), recordSeeds)
		if err != nil {
			t.Fatal(err)
		}
		for i, row := range rows {
			for j, s := range row {
				e := entry{rms: s.rms(), found: s.events.found + s.outvoted.found, invented: s.events.invented + s.outvoted.invented}
				if len(s.coverages) > 0 {
					e.held, e.margin = s.coverage(), s.margin()
				}
				entries[strings.ReplaceAll(table.title+" / "+table.kinds[i].name+" / "+table.methods[j].name, "`", "")] = e
			}
		}
	}
	return entries
}

func writeRecord(t *testing.T, entries map[string]entry) {
	text := recordHeading
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		e := entries[name]
		text += fmt.Sprintf("%-54q %.2e %.3f %.2e %2d %3d\n", name, e.rms, e.held, e.margin, e.found, e.invented)
	}
	if err := os.WriteFile(recordPath, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func readRecord(t *testing.T) map[string]entry {
	text, err := os.ReadFile(recordPath)
	if err != nil {
		t.Fatal(err)
	}
	entries := map[string]entry{}
	for line := range strings.Lines(strings.TrimPrefix(string(text), recordHeading)) {
		var name string
		var e entry
		if _, err := fmt.Sscanf(line, "%q %g %g %g %d %d", &name, &e.rms, &e.held, &e.margin, &e.found, &e.invented); err != nil {
			t.Fatalf("%s: %v in %q", recordPath, err, line)
		}
		entries[name] = e
	}
	return entries
}
