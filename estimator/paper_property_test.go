package estimator_test

import (
	"flag"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/clockfit/clockfit/estimator"
)

// drawnCase is any log, however unlike the model, with ties and stamps finer than a nanosecond.
type drawnCase struct {
	u, v   []estimator.Time
	model  estimator.Model
	method estimator.Method
}

func checkPaperProperty(t *testing.T, property func(*rapid.T, drawnCase)) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			t.Fatal(err)
		}
	}
	delay := rapid.Map(rapid.Int64Range(-1e13, 1e13), func(n int64) estimator.Time { return estimator.NewTime(0, 2*n) })
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 60).Draw(t, "rows")
		property(t, drawnCase{
			u: rapid.SliceOfN(delay, rows, rows).Draw(t, "u"),
			v: rapid.SliceOfN(delay, rows, rows).Draw(t, "v"),
			model: estimator.Model{
				LambdaForward:  rapid.Float64Range(1e-6, 1e15).Draw(t, "λξ"),
				LambdaBackward: rapid.Float64Range(1, 1e4).Draw(t, "λψ"),
				Sigma:          rapid.Float64Range(0, 0.01).Draw(t, "σ"),
			},
			method: rapid.SampledFrom(paperMethods).Draw(t, "method"),
		})
	})
}

func (c drawnCase) run(t *rapid.T) *estimator.PaperTrack {
	return runPaper(t, logOfDelays(c.u, c.v), c.method, c.model)
}

func TestVanishingSigmaGivesML(t *testing.T) {
	checkPaperProperty(t, func(t *rapid.T, c drawnCase) {
		c.method = estimator.ML
		want := c.run(t)
		c.model.Sigma = rapid.SampledFrom([]float64{0, 1e-20, 1e-160}).Draw(t, "tiny σ")
		for _, c.method = range []estimator.Method{estimator.FGE, estimator.MAP} {
			got := c.run(t)
			for i := range c.u {
				if got.Row(i) != want.Row(i) {
					t.Fatalf("%s, row %d: got %v, want %v", c.method, i, got.Row(i), want.Row(i))
				}
			}
		}
	})
}

func TestShiftingTheRemoteClockShiftsPaperOffsetsExactly(t *testing.T) {
	checkPaperProperty(t, func(t *rapid.T, c drawnCase) {
		before := c.run(t)
		shift := estimator.NewTime(rapid.Int64Range(-18e17, 18e17).Draw(t, "ns"), rapid.Int64Range(0, 999_999).Draw(t, "fs"))
		for i := range c.u {
			c.u[i], c.v[i] = c.u[i].Add(shift), c.v[i].Sub(shift)
		}
		after := c.run(t)
		for i := range c.u {
			if got := after.Row(i).Offset().Sub(before.Row(i).Offset()); got != shift || after.Row(i).Delay() != before.Row(i).Delay() {
				t.Fatalf("row %d moved by %v, want %v", i, got, shift)
			}
		}
	})
}

func TestSwappingDirectionsNegatesPaperOffsets(t *testing.T) {
	checkPaperProperty(t, func(t *rapid.T, c drawnCase) {
		before := c.run(t)
		c.u, c.v = c.v, c.u
		c.model.LambdaForward, c.model.LambdaBackward = c.model.LambdaBackward, c.model.LambdaForward
		after := c.run(t)
		for i := range c.u {
			// Halving an odd number of femtoseconds rounds down both times.
			if sum := before.Row(i).Offset().Add(after.Row(i).Offset()); math.Abs(sum.Seconds()) > 1.1e-15 {
				t.Fatalf("row %d: the offsets add up to %v", i, sum)
			}
		}
	})
}
