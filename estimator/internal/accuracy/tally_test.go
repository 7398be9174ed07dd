package main

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
)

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

func TestReportsAtUnlistedJumpsAreNotInvented(t *testing.T) {
	log := trial{
		events: []estimator.Event{{Kind: estimator.ClockStep, Row: 50}, {Kind: estimator.ClockStep, Row: 150}},
		jumps:  []estimator.Event{{Kind: estimator.RouteChange, Row: 300}, {Kind: estimator.RouteChange, Row: 600}},
	}
	var got tally
	got.addEvents(log, &analysis.Result{
		Events:      []analysis.Event{{Kind: "clock-step", Row: 60}, {Kind: "route-change", Row: 302}, {Kind: "route-change", Row: 611}},
		EventCounts: analysis.EventCounts{ClockSteps: 1, RouteChanges: 2},
	})
	if want := (tally{real: 2, found: 1, invented: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOutvotingARightServerIsCounted(t *testing.T) {
	var got tally
	got.addOutvoted(trial{wrong: []string{"a", "b", "c"}}, &analysis.Result{Sources: []analysis.Source{
		{Name: "a", Status: "outvoted"}, {Name: "b", Status: "outvoted"}, {Name: "c", Status: "used"}, {Name: "d", Status: "outvoted"}, {Name: "e", Status: "used"},
	}})
	if want := (tally{real: 3, found: 2, invented: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
