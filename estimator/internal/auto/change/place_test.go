package change

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// newPlacer returns a placer of noiseless rows under a Gaussian law, so that each likelihood is known.
func newPlacer(truth, fitted stagetest.Truth) *Placer {
	law := delay.Law{Jitter: noise * noise, Parts: []delay.Part{{Kind: delay.Atom, Weight: 1}}}
	return &Placer{stagetest.Series(rows, truth, stagetest.Gaussian(0), 1), stagetest.Curve(rows, fitted, 0), [2]delay.Law{law, law}, stagetest.Job()}
}

func TestPlace(t *testing.T) {
	// A row on the wrong side of a step of k standard deviations costs k² nats.
	for name, c := range map[string]struct {
		size                  float64
		origin                Origin
		from                  int
		row, earliest, latest int
	}{
		"right":  {3, Inferred, middle, middle, middle, middle},
		"early":  {3, Inferred, middle - 7, middle, middle, middle},
		"late":   {3, Evident, middle + 7, middle, middle, middle},
		"faint":  {0.9, Inferred, middle + 7, middle, middle - 3, middle + 3},
		"a leap": {3, Leap, middle + 7, middle + 7, middle + 7, middle + 7},
	} {
		changes := List{At(c.from, step, c.origin, smoother.State{c.size * noise})}
		moved := newPlacer(stairs(middle, c.size*noise), truthOf(changes)).Place(changes)
		if got := changes[0]; got.Row != c.row || got.Earliest != c.earliest || got.Latest != c.latest || moved != (c.row != c.from) {
			t.Errorf("%s: row %d in [%d, %d], moved %t", name, got.Row, got.Earliest, got.Latest, moved)
		}
	}
}

func TestSupportIsWhatTheShorterSideWouldLose(t *testing.T) {
	const side, tolerance = 5, 1e-3
	for _, row := range []int{side, rows - side} {
		changes := List{At(row, step, Inferred, smoother.State{2 * noise})}
		newPlacer(truthOf(changes), truthOf(changes)).Place(changes)
		stagetest.Close(t, "the support", changes[0].Support, side*2*2, tolerance)
	}
}

func TestSplitSlews(t *testing.T) {
	for _, each := range []float64{20 * noise, -20 * noise} {
		for between, want := range map[int][]mark{
			0:                    {{middle, Inferred}},
			tuning.LeastSlew - 1: {{middle, Inferred}},
			6:                    {{middle - 3, Slew}, {middle + 3, Slew}},
		} {
			changes := List{At(middle, step, Inferred, smoother.State{each * float64(between+1)})}
			truth := stairs(middle-between/2, slices.Repeat([]float64{each}, between+1)...)
			if got, found := newPlacer(truth, truthOf(changes)).SplitSlews(changes); !slices.Equal(marks(got), want) || found != (len(want) == 2) {
				t.Errorf("%d rows between the levels: got %v, %t", between, got, found)
			}
		}
	}
}
