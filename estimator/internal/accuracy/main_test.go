package main

import (
	"math"
	"strings"
	"testing"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9 }

func TestOnlyKeepsTheNamedKinds(t *testing.T) {
	text, err := report(t.Context(), "", "rows-3,even-paths", 1)
	if err != nil || strings.Count(text, "\n| rows-3 |") != 2 || strings.Count(text, "\n| even-paths |") != 1 || strings.Count(text, "###") != 3 {
		t.Errorf("got %v and\n%s", err, text)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for _, c := range []struct{ folder, only, want string }{{"", "office,ofice", `"ofice"`}, {"logs", "office", "cannot go with -folder"}} {
		if _, err := report(t.Context(), c.folder, c.only, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
