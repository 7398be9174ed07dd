package logfile_test

import (
	"fmt"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// Without a header, a number that clings to other text must not leave three columns to be taken for all the stamps.
func TestTextAroundRows(t *testing.T) {
	rows := pings(12, 5*second, second, 250*millisecond)
	for name, c := range map[string]struct {
		line   func(i int, r stamps) string
		source string
	}{
		"tag":           {func(_ int, r stamps) string { return "[SYNC] " + cellsOf(r) }, "SYNC"},
		"ESP-IDF":       {func(_ int, r stamps) string { return fmt.Sprintf("I (%d) sync: %s", r[3]/millisecond, cellsOf(r)) }, "sync"},
		"Zephyr":        {func(i int, r stamps) string { return fmt.Sprintf("[00:00:%02d.015,250] <inf> sync: %s", i, cellsOf(r)) }, "inf> sync"},
		"uptime":        {func(i int, r stamps) string { return fmt.Sprintf("[%5d.0150] %s", i, cellsOf(r)) }, ""},
		"counted tag":   {func(i int, r stamps) string { return fmt.Sprintf("Round %d: %s", i/2, cellsOf(r)) }, ""},
		"angle bracket": {func(_ int, r stamps) string { return "<" + cellsOf(r) + ">" }, ""},
		"colour":        {func(_ int, r stamps) string { return "\x1b[32m" + cellsOf(r) + "\x1b[0m" }, ""},
		"checksum":      {func(i int, r stamps) string { return fmt.Sprintf("$SYNC,%s*%02X", cellsOf(r), 21*i) }, ""},
		"semicolon":     {func(_ int, r stamps) string { return cellsOf(r) + ";" }, ""},
	} {
		t.Run(name, func(t *testing.T) {
			file := readContent(t, rowsOf("", rows, c.line), logfile.Options{Unit: "ns"})
			checkStamps(t, file.Sources[0].Log, rows)
			if got := file.Sources[0].Name; got != c.source {
				t.Errorf("the source is %q, want %q", got, c.source)
			}
		})
	}
}

func TestTagsAreNeverMixed(t *testing.T) {
	near, far := pings(6, 5*second, second, 0), pings(6, 5*second+millisecond, second, 9*second)
	lines := rowsOf("", near, func(i int, r stamps) string {
		return fmt.Sprintf("[12:00:%02d] node 1: %s\n[12:00:%02d] node 2: %s", i, cellsOf(r), i, cellsOf(far[i]))
	})
	for _, header := range []string{"", "node 1: " + bare + "\nnode 2: " + bare + "\n"} {
		file := readContent(t, header+lines, logfile.Options{Unit: "ns"})
		if len(file.Sources) != 2 || file.Sources[0].Name != "node 1" || file.Sources[1].Name != "node 2" {
			t.Fatalf("the sources are %v", file.Sources)
		}
		checkStamps(t, file.Sources[0].Log, near)
		checkStamps(t, file.Sources[1].Log, far)
	}
}

func TestTagsLeaveSourceColumnsAlone(t *testing.T) {
	near, far := pings(12, 5*second, second, 0), pings(12, 5*second+millisecond, second, 90*second)
	lines := rowsOf("", near, func(i int, r stamps) string { return "[sync] " + cellsOf(r) + ",a\n[sync] " + cellsOf(far[i]) + ",b" })
	for _, name := range []string{"server", "which"} {
		file := readContent(t, bare+","+name+"\n"+lines+"[wifi] lost\n", logfile.Options{Unit: "ns"})
		checkStamps(t, file.Sources[0].Log, near)
		checkStamps(t, file.Sources[len(file.Sources)-1].Log, far)
	}
}

func TestNumbersInNamesAreNotTags(t *testing.T) {
	rows := pings(12, 5*second, second, 0)
	counted := func(i int, r stamps) string { return fmt.Sprintf("run %d,%s", i, cellsOf(r)) }
	for name, content := range map[string]string{
		"known header":   rowsOf("label,"+bare+"\n", rows, counted),
		"unknown header": rowsOf("label,a,b,c,d\n", rows, counted),
		"repeated name":  rowsOf("", rows, func(_ int, r stamps) string { return "node 7," + cellsOf(r) }),
	} {
		file := readContent(t, content, logfile.Options{Unit: "ns"})
		checkStamps(t, file.Sources[0].Log, rows)
		if columns := file.Layout.Columns; len(columns) != 5 {
			t.Errorf("%s: the columns are %v", name, columns)
		}
	}
}
