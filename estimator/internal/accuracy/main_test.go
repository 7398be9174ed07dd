package main

import (
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestTableGivesRawItsKnownError(t *testing.T) {
	// Half the difference of two exponential delays has an RMS of 1/(λ√2), here 1.00 ms.
	preset := simulate.Preset{Name: "plain", Options: simulate.Options{Rows: 5000, Interval: 1, Delay: 0.01, Lambda: 707.1}}
	var table strings.Builder
	if err := writeTable(t.Context(), &table, []simulate.Preset{preset}, 2); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(table.String(), "\n")
	heading, cell := strings.Split(lines[0], " | ")[5], strings.Split(lines[2], " | ")[5]
	if heading != "`raw`" || !(cell >= "1.00 ms" && cell <= "1.03 ms" || cell >= "970 µs" && cell <= "999 µs") {
		t.Errorf("got\n%s", table.String())
	}
}

func TestEachReportedEventMatchesOnce(t *testing.T) {
	truth := []estimator.Event{
		{Kind: estimator.ClockStep, Row: 100}, {Kind: estimator.ClockStep, Row: 104},
		{Kind: estimator.RouteChange, Row: 200}, {Kind: estimator.BadStamp, Row: 300}, {Kind: estimator.BadStamp, Row: 400},
	}
	reported := []analysis.Event{{Kind: "clock-step", Row: 102}, {Kind: "clock-step", Row: 200}, {Kind: "bad-stamp", Row: 301}, {Kind: "bad-stamp", Row: 400}}
	if got := matches(truth, reported); got != 2 {
		t.Errorf("got %d matches, want 2", got)
	}
}
