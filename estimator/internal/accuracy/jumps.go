package main

import (
	"context"
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// delayJumps returns a route change for each row at which a handover or a slot wrap moved a delay.
// The simulator does not list them, so they are found against the same log without each effect.
func delayJumps(ctx context.Context, o simulate.Options) ([]estimator.Event, error) {
	o.Tick = 0 // rounding would look like small jumps
	moving, err := simulate.Generate(ctx, o, nil)
	if err != nil {
		return nil, err
	}
	jumped := make([]bool, o.Rows)
	// The least jump is a share of the effect's size: a slot's wait also moves a little between wraps.
	for size, least := range map[*float64]float64{
		&o.SlotForward: 0.5, &o.SlotBackward: 0.5, &o.HandoverForward: 0.001, &o.HandoverBackward: 0.001,
	} {
		full := *size
		if full == 0 {
			continue
		}
		*size = 0
		still, err := simulate.Generate(ctx, o, nil)
		if err != nil {
			return nil, err
		}
		*size = full
		added := func(row int) float64 {
			return moving.Log.At(row).RoundTrip().Sub(still.Log.At(row).RoundTrip()).Seconds()
		}
		for row := 1; row < o.Rows; row++ {
			jumped[row] = jumped[row] || math.Abs(added(row)-added(row-1)) > least*full
		}
	}
	var jumps []estimator.Event
	for row, isJump := range jumped {
		if isJump {
			jumps = append(jumps, estimator.Event{Kind: estimator.RouteChange, Row: row})
		}
	}
	return jumps, nil
}
