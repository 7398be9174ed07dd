package main

import (
	"gonum.org/v1/gonum/stat"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// cleanLog is a log less its true steps, route changes, stamp errors and mean drift.
type cleanLog struct {
	time              []float64 // in seconds since the first exchange
	forward, backward []float64 // U and V
	truth             []float64
}

func clean(run *simulate.Run) (c cleanLog) {
	start := run.Log.At(0).Middle()
	base, _ := run.Log.Truth(0)
	var forwardRoute, backwardRoute float64
	events := run.Events
	for row := range run.Log.Len() {
		var forwardError, backwardError float64
		for ; len(events) > 0 && events[0].Row == row; events = events[1:] {
			switch event := events[0]; event.Kind {
			case estimator.ClockStep:
				if base = base.Add(event.Size); event.Clock == "local" {
					start = start.Sub(event.Size)
				}
			case estimator.RouteChange:
				forwardRoute, backwardRoute = forwardRoute+event.Forward, backwardRoute+event.Backward
			case estimator.BadStamp:
				forwardError, backwardError = event.Forward, event.Backward
			}
		}
		e := run.Log.At(row)
		truth, _ := run.Log.Truth(row)
		c.time = append(c.time, e.Middle().Sub(start).Seconds())
		c.forward = append(c.forward, e.Forward().Sub(base).Seconds()-forwardRoute-forwardError)
		c.backward = append(c.backward, e.Backward().Add(base).Seconds()-backwardRoute-backwardError)
		c.truth = append(c.truth, truth.Sub(base).Seconds())
	}
	_, drift := stat.LinearRegression(c.time, c.truth, nil, false)
	for i, time := range c.time {
		c.forward[i] -= drift * time
		c.backward[i] += drift * time
		c.truth[i] -= drift * time
	}
	return c
}
