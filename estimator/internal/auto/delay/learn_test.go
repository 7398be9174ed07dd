package delay

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type draw func(*rand.Rand) float64

func exponential(mean float64) draw {
	return func(r *rand.Rand) float64 { return mean * r.ExpFloat64() }
}

func sumOf(draws ...draw) draw {
	return func(r *rand.Rand) (sum float64) {
		for _, d := range draws {
			sum += d(r)
		}
		return sum
	}
}

func sometimes(share, extra float64) draw {
	return func(r *rand.Rand) float64 {
		if r.Float64() < share {
			return extra
		}
		return 0
	}
}

func TestLearnFindsLawsAndFloors(t *testing.T) {
	const rows, forwardFloor, backwardFloor = 3000, 7, -2
	noise := func(r *rand.Rand) float64 { return 0.02 * r.NormFloat64() }
	uniform := func(r *rand.Rand) float64 { return 3 * r.Float64() }
	for name, c := range map[string]struct {
		waits  [2]draw
		shared bool
	}{
		"the same":          {[2]draw{exponential(1), exponential(1)}, true},
		"two scales":        {[2]draw{exponential(1), exponential(5)}, false},
		"uniform":           {[2]draw{uniform, exponential(1)}, false},
		"a gradual start":   {[2]draw{sumOf(exponential(1), exponential(1), exponential(1)), exponential(1)}, false},
		"a rare fast route": {[2]draw{sumOf(exponential(1), sometimes(0.92, 20)), exponential(1)}, false},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(3, 4))
			var samples [2]Sample
			var sorted [2][]float64
			for d, floor := range []float64{forwardFloor, backwardFloor} {
				for range rows {
					sorted[d] = append(sorted[d], floor+c.waits[d](random)+noise(random))
				}
				slices.Sort(sorted[d])
				samples[d] = NewSample(slices.Clone(sorted[d]), 1e-5)
			}
			m := Learn(samples, 1e-6, Learn(samples, 1e-6, nil, Sketch), Rethink)
			for d := range sorted {
				for i := 0; i < rows; i += 100 {
					requireClose(t, "the CDF", m.Laws[d].CDF(sorted[d][i]), float64(i)/rows, 0.03)
				}
			}
			floors, variance := m.Floors(Limits{Depth: [2]float64{1, 1}, Jitter: math.Inf(1)})
			if (variance < 0.005*0.005) != c.shared || variance > 0.15*0.15 {
				t.Errorf("the floors' difference has variance %g", variance)
			}
			requireClose(t, "the floors' difference", floors[0]-floors[1], forwardFloor-backwardFloor, 0.015+2.5*math.Sqrt(variance))
		})
	}
}
