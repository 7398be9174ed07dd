package estimator_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestAutoTakesCongestionForNoMovingFloor(t *testing.T) {
	for _, c := range []struct {
		name                             string
		share, length, forward, backward float64
		mostError, mostMargin            float64
	}{
		{"long, one way", 0.5, 250, 3 * ms, 0, 2 * us, 5 * us},
		{"short, both ways", 0.3, 30, 3 * ms, 3 * ms, 1 * us, 3 * us},
		{"slight, both ways", 0.5, 150, 0.1 * ms, 0.1 * ms, 6 * us, 8 * us},
	} {
		t.Run(c.name, func(t *testing.T) {
			pooled(t, 6, seeded(t, lanWith(func(o *simulate.Options) {
				o.BurstShare, o.BurstLength, o.BurstForward, o.BurstBackward = c.share, c.length, c.forward, c.backward
			})), noEvents(t)).require(t, c.mostError, c.mostMargin)
		})
	}
}
