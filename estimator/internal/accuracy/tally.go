package main

import (
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
)

// tally counts what a method should report, how much of that it found, and what else it reported.
type tally struct{ real, found, invented int }

func (c *tally) addEvents(t trial, result *analysis.Result) {
	counts := result.EventCounts
	c.real += len(t.events)
	c.found += matches(t.events, result.Events)
	c.invented += counts.ClockSteps + counts.RouteChanges + counts.BadStamps - matches(slices.Concat(t.events, t.jumps), result.Events)
}

func (c *tally) addOutvoted(t trial, result *analysis.Result) {
	c.real += len(t.wrong)
	for _, source := range result.Sources {
		switch {
		case source.Status != "outvoted":
		case slices.Contains(t.wrong, source.Name):
			c.found++
		default:
			c.invented++
		}
	}
}

// matches counts the true events that have a reported one of their own, of the same kind and nearby.
func matches(truth []estimator.Event, reported []analysis.Event) (found int) {
	reported = slices.Clone(reported)
	for _, event := range truth {
		slack := 10 // rows; a long delay can hide where a change began
		if event.Kind == estimator.BadStamp {
			slack = 0
		}
		i := slices.IndexFunc(reported, func(e analysis.Event) bool {
			return e.Kind == event.Kind && max(e.Row-event.Row, event.Row-e.Row) <= slack
		})
		if i >= 0 {
			found, reported = found+1, slices.Delete(reported, i, i+1)
		}
	}
	return found
}
