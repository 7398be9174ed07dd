package live

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestEventIsReportedOnceWithItsRowAndSize(t *testing.T) {
	const size = 20 * meanWait
	for _, c := range []struct {
		name string
		jump smoother.State
		want Event
	}{
		{"a step forward", smoother.State{smoother.Offset: size}, Event{Kind: Step, Size: size}},
		{"a step back", smoother.State{smoother.Offset: -size}, Event{Kind: Step, Size: -size}},
		{"a longer way out", smoother.State{forwardFloor: size}, Event{Kind: Route, Size: size, Parts: [2]float64{size, 0}}},
		{"a longer way back", smoother.State{backwardFloor: size}, Event{Kind: Route, Size: size, Parts: [2]float64{0, size}}},
		{"a shorter way back", smoother.State{backwardFloor: -size}, Event{Kind: Route, Size: -size, Parts: [2]float64{0, -size}}},
		{"two shorter ways", smoother.State{forwardFloor: -size, backwardFloor: -2 * size}, Event{Kind: Route, Size: -3 * size, Parts: [2]float64{-size, -2 * size}}},
		{"an early t2", smoother.State{forwardFloor: -5 * size}, Event{Kind: BadStamp, Size: -5 * size, Parts: [2]float64{-5 * size, 0}}},
		{"an early t4", smoother.State{backwardFloor: -5 * size}, Event{Kind: BadStamp, Size: -5 * size, Parts: [2]float64{0, -5 * size}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			// The first rows are filtered again and again, and the later ones once.
			for _, at := range []int{70, 160} {
				rows := queued(at+40, drifting.Jumping(at, c.jump), 1)
				if c.want.Kind == BadStamp {
					copy(rows[at+1:], queued(at+40, drifting, 1)[at+1:])
				}
				f := filterRows(rows)
				if len(f.events) != 1 || f.events[0].Kind != c.want.Kind {
					t.Fatalf("at row %d: got %+v", at, f.events)
				}
				e := f.events[0]
				// A floor that rises shows only as a run of long waits, which may have begun by chance.
				stagetest.Close(t, "the ID", float64(e.ID), float64(firstID+at), max(0, c.want.Parts[0]+c.want.Parts[1])/size*8)
				stagetest.Close(t, "the size", e.Size, c.want.Size, 6*math.Sqrt(e.Variance))
				stagetest.Close(t, "the size's deviation", math.Sqrt(e.Variance), 0, 2*meanWait)
				for d, part := range c.want.Parts {
					stagetest.Close(t, "a part", e.Parts[d], part, meanWait+math.Abs(part)/20)
				}
				if c.want.Kind == BadStamp {
					stagetest.Close(t, "the offset at the bad stamp", f.estimates[at].Offset, drifting(at)[smoother.Offset], meanWait/2)
				}
			}
		})
	}
}

func TestNeitherNoiseNorAChangeOfRateIsAnEvent(t *testing.T) {
	truth := drifting.Jumping(300, smoother.State{smoother.Skew: 10 * meanWait})
	for name, wait := range map[string]stagetest.Wait{"queues": stagetest.Exponential(meanWait), "noise": stagetest.Gaussian(meanWait)} {
		if f := filterRows(stagetest.Series(400, truth, wait, 1).Rows); f.events != nil {
			t.Errorf("%s: got %+v", name, f.events)
		}
	}
}
