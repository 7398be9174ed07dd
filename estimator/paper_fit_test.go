package estimator_test

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func fitSimulated(t *testing.T, options simulate.Options) (*estimator.Log, estimator.Model) {
	t.Helper()
	options.Interval, options.Delay = 1, 1/options.Lambda
	run, err := simulate.Generate(t.Context(), options, nil)
	if err != nil {
		t.Fatal(err)
	}
	model, err := estimator.FitModel(t.Context(), run.Log)
	if err != nil {
		t.Fatal(err)
	}
	return run.Log, model
}

func TestFitModelRecoversTheParameters(t *testing.T) {
	const rateTolerance, sigmaTolerance = 0.08, 0.25
	for name, o := range map[string]simulate.Options{
		"the paper's":   {Rows: 5000, Lambda: 10, LambdaBackward: 10, Sigma: 0.01},
		"unequal rates": {Rows: 5000, Lambda: 5, LambdaBackward: 20, Sigma: 0.003},
		"picoseconds":   {Rows: 5000, Lambda: 1e11, LambdaBackward: 1e11, Sigma: 1e-12},
		"a slow walk":   {Rows: 100_000, Lambda: 10, LambdaBackward: 10, Sigma: 1e-5},
		"steps and bad stamps": {Rows: 5000, Lambda: 10, LambdaBackward: 10, Sigma: 0.01, BadStamps: 0.002, BadStampSize: 100,
			Changes: []simulate.Change{{Kind: simulate.RemoteStep, At: 0.5, Size: 1.7e9}}},
	} {
		for o.Seed = range uint64(3) {
			_, got := fitSimulated(t, o)
			if math.Abs(got.LambdaForward/o.Lambda-1) > rateTolerance || math.Abs(got.LambdaBackward/o.LambdaBackward-1) > rateTolerance ||
				math.Abs(got.Sigma/o.Sigma-1) > sigmaTolerance {
				t.Errorf("%s, seed %d: got %+v, want %v, %v and %v", name, o.Seed, got, o.Lambda, o.LambdaBackward, o.Sigma)
			}
		}
	}
}

func TestFittedModelIsNearlyAsGoodAsTheTrueOne(t *testing.T) {
	for _, c := range []struct {
		rows            int
		sigma, mostLoss float64
	}{{25, 0.01, 1.35}, {200, 0.01, 1.15}, {200, 0.001, 1.25}, {200, 0.1, 1.15}, {200, 0, 2}} {
		var squares [2]float64
		for seed := range uint64(200) {
			log, fitted := fitSimulated(t, simulate.Options{Seed: seed, Rows: c.rows, Lambda: 10, Sigma: c.sigma})
			for m, model := range []estimator.Model{fitted, {LambdaForward: 10, LambdaBackward: 10, Sigma: c.sigma}} {
				track := runPaper(t, log, estimator.MAP, model)
				for i := c.rows / 2; i < c.rows; i++ {
					truth, _ := log.Truth(i)
					squares[m] += math.Pow(track.Row(i).Offset().Sub(truth).Seconds(), 2)
				}
			}
		}
		loss := math.Sqrt(squares[0] / squares[1])
		t.Logf("N = %d, σ = %g: fitting multiplies the RMS error by %.2f", c.rows, c.sigma, loss)
		if loss > c.mostLoss {
			t.Errorf("want at most %v", c.mostLoss)
		}
	}
}

func TestFitModelIsUsableOnTinyAndNoiselessLogs(t *testing.T) {
	for _, rows := range []int{1, 2, 3, 5, 100} {
		for _, tick := range []float64{0, 1000} {
			log, model := fitSimulated(t, simulate.Options{Rows: rows, Lambda: 10, Tick: tick})
			if got := runPaper(t, log, estimator.MAP, model).Row(rows - 1).Offset().Seconds(); math.Abs(got) > 0.5 {
				t.Errorf("%d rows, tick %v: offset %v from %+v", rows, tick, got, model)
			}
		}
	}
}
