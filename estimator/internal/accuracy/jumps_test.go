package main

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestJumpsAreHandoversAndSlotWraps(t *testing.T) {
	for name, c := range map[string]struct {
		move func(*simulate.Options)
		rows []int
	}{
		"handovers": {func(o *simulate.Options) { o.HandoverForward, o.HandoverBackward, o.HandoverInterval = 0.005, 0.002, 7 }, []int{7, 14, 21}},
		"slots":     {func(o *simulate.Options) { o.SlotBackward, o.SlotPeriod = 0.005, 7.3/0.618 }, []int{8, 15, 22}},
		"slide":     {func(o *simulate.Options) { o.SlideForward, o.SlidePeriod = 0.005, 7 }, nil},
	} {
		o := simulate.Options{Seed: 1, Rows: 25, Interval: 1, Delay: 0.01, Lambda: 100, Tick: 0.001}
		c.move(&o)
		jumps, err := delayJumps(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		var rows []int
		for _, jump := range jumps {
			// The first row lies on a wrap, so its jitter decides whether the second follows one.
			if jump.Kind == estimator.RouteChange && jump.Row > 1 {
				rows = append(rows, jump.Row)
			}
		}
		if !slices.Equal(rows, c.rows) {
			t.Errorf("%s: got the rows %v, want %v", name, rows, c.rows)
		}
	}
}
