package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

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

func TestTableSumsUpTheRatios(t *testing.T) {
	presets := []simulate.Preset{
		{Name: "steady", Options: simulate.Options{Rows: 300, Interval: 1, Delay: 0.01, Lambda: 1000}},
		{Name: "walking", Options: simulate.Options{Rows: 300, Interval: 1, Delay: 0.01, Lambda: 1000, Sigma: 1e-4}},
	}
	var table strings.Builder
	if err := writeTable(t.Context(), &table, presets, 2); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(table.String()), "\n")
	var ratios []float64
	for _, line := range lines[2:4] {
		cells := strings.Split(line, " | ")
		auto, errAuto := time.ParseDuration(strings.ReplaceAll(cells[1], " ", ""))
		baseline, errBaseline := time.ParseDuration(strings.ReplaceAll(cells[6], " ", ""))
		ratio, errRatio := strconv.ParseFloat(cells[7], 64)
		if errors.Join(errAuto, errBaseline, errRatio) != nil || math.Abs(auto.Seconds()/baseline.Seconds()/ratio-1) > 0.02 {
			t.Fatalf("the ratio is not auto's error over the baseline's in %s", line)
		}
		ratios = append(ratios, ratio)
	}
	var mean, worst float64
	var name string
	_, err := fmt.Sscanf(lines[len(lines)-1], "`auto` ÷ baseline has a geometric mean of %f, and is at worst %f, on %s", &mean, &worst, &name)
	if err != nil || math.Abs(mean-math.Sqrt(ratios[0]*ratios[1])) > 0.015 || worst != slices.Max(ratios) ||
		name != "`"+presets[slices.Index(ratios, worst)].Name+"`." {
		t.Errorf("got %v and\n%s", err, table.String())
	}
}

func TestRouteChangesAtHandoversAreNotInvented(t *testing.T) {
	o := simulate.Options{Seed: 1, Rows: 900, Interval: 1, Delay: 0.01, Lambda: 1e5, HandoverForward: 0.005, HandoverInterval: 300}
	s := score{meanSquares: map[string]float64{}}
	if err := s.add(t.Context(), o); err != nil || s.events != 0 || s.found != 0 || s.invented != 0 {
		t.Errorf("got %v, with %d of %d events found and %d invented", err, s.found, s.events, s.invented)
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
