package estimator_test

import (
	"math"
	"regexp"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

// A servo that rings for a few blocks moves the offset far, and leaves the round trips alone.
func TestAutoDoesNotTakeARingingServoForBadStamps(t *testing.T) {
	const first, rows = 600, 24
	when := regexp.MustCompile(`exchange (59\d|60[0-2])\)`)
	plain := seeded(t, lan())
	for seed := range uint64(4) {
		log := rewritten(plain(seed), func(i int, e *estimator.Exchange, truth *estimator.Time) {
			if k := float64(i - first); k > 0 && k < rows {
				ring := estimator.Seconds(ms * math.Sin(2*math.Pi*k/12))
				e.T2, e.T3, *truth = e.T2.Add(ring), e.T3.Add(ring), truth.Add(ring)
			}
		})
		track := auto(t, log)
		if countEvents(track, estimator.BadStamp) > 0 || !when.MatchString(noteText(track, "wild-spell")) {
			t.Errorf("seed %d: notes %v and events %v", seed, track.Notes, track.Events)
		}
		for i := first; i < first+rows; i++ {
			if truth, _ := log.Truth(i); math.Abs(track.Row(i).Offset.Sub(truth).Seconds()) > track.Row(i).Margin {
				t.Errorf("seed %d, row %d: %+v, want it to hold %v", seed, i, track.Row(i), truth)
			}
		}
		if calm := track.Row(200).Margin; calm > 5*us {
			t.Errorf("seed %d: the margin is %.3g s far from the spell", seed, calm)
		}
	}
}
