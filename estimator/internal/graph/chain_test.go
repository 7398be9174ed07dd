package graph

import (
	"math"
	"math/rand/v2"
	"testing"

	dense "gonum.org/v1/gonum/mat"
)

// randomChain returns a small chain with a knot for each row, random sites and a change of each sort.
func randomChain(t *testing.T) *chain {
	const rows = 12
	random := rand.New(rand.NewPCG(5, 6))
	c := &chain{
		Series: &Series{Tick: 1e-9}, pace: &pace{ctx: t.Context()},
		wander: Wander{Skew: 1e-5, Offset: 0.02, Floor: 0.01}, spread: 0.01, precision: 1, symmetric: 2,
	}
	now := 0.0
	for range rows {
		now += 0.2 + 3*random.Float64()
		c.Rows = append(c.Rows, Row{Time: now, Span: random.Float32(), Delay: [2]float64{random.NormFloat64(), random.NormFloat64()}})
		c.sites = append(c.sites, [2]site{{0.2 + random.Float32(), random.Float32()}, {0.2 + random.Float32(), random.Float32()}})
	}
	c.add([]Change{{Row: 4, kind: kind{path: forwardOnly}}, {Row: 8, kind: kind{clock: step}, leap: true}})
	c.lay(1, func(int) state { return state{} })
	return c
}

// denseModel writes the same model as one Gaussian over all states, and conditions it on all sites at once.
// It returns the posterior mean and covariance, and the log evidence up to a constant.
func denseModel(c *chain, w Wander) (mean *dense.VecDense, covariance *dense.Dense, evidence float64) {
	size := 4 * len(c.Rows)
	// The states are mix times independent noises.
	mix, noise := dense.NewDense(size, size, nil), dense.NewDense(size, size, nil)
	loose := math.Pow(1e3*c.spread, 2)
	for i, variance := range []float64{loose, mostSkew * mostSkew, loose, loose} {
		noise.Set(i, i, variance)
	}
	for k, r := range c.Rows {
		for j := range k + 1 {
			for i := range 4 {
				mix.Set(4*k+i, 4*j+i, 1)
			}
			mix.Set(4*k, 4*j+1, r.Time-c.Rows[j].Time)
		}
		if k == 0 {
			continue
		}
		dt := r.Time - c.Rows[k-1].Time
		offset, route := w.Skew*dt*dt*dt/3+w.Offset*dt, 0.0
		switch width := 100 * c.spread; k {
		case 4:
			route = width * width
		case 8:
			offset += width*width + 100*offset
		}
		noise.Slice(4*k, 4*k+4, 4*k, 4*k+4).(*dense.Dense).Copy(dense.NewDense(4, 4, []float64{
			offset, w.Skew * dt * dt / 2, 0, 0,
			w.Skew * dt * dt / 2, w.Skew * dt, 0, 0,
			0, 0, w.Floor*dt + route, route,
			0, 0, route, route,
		}))
	}

	count := 2*len(c.Rows) + 1
	sees, seen, total := dense.NewDense(count, size, nil), dense.NewVecDense(count, nil), dense.NewDense(count, count, nil)
	for k, r := range c.Rows {
		for d, along := range [][]float64{{1, 0, 1, 1}, {-1, -float64(r.Span), 1, -1}} {
			s := c.sites[k][d]
			copy(sees.RawRowView(2*k + d)[4*k:], along)
			seen.SetVec(2*k+d, r.Delay[d]-float64(s.pull)/float64(s.precision))
			total.Set(2*k+d, 2*k+d, 1/float64(s.precision))
		}
	}
	sees.Set(count-1, 4*c.symmetric+3, 1)
	total.Set(count-1, count-1, 1/(1e3*float64(len(c.Rows))))

	var prior, predicted, inverse, gain, shrink dense.Dense
	prior.Product(mix, noise, mix.T())
	predicted.Product(sees, &prior, sees.T())
	total.Add(total, &predicted)
	if err := inverse.Inverse(total); err != nil {
		panic(err)
	}
	gain.Product(&prior, sees.T(), &inverse)
	shrink.Product(&gain, sees, &prior)
	prior.Sub(&prior, &shrink)
	mean = dense.NewVecDense(size, nil)
	mean.MulVec(&gain, seen)
	logDet, _ := dense.LogDet(total)
	return mean, &prior, -(logDet + dense.Inner(seen, &inverse, seen)) / 2
}

func requireClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-7*(math.Abs(want)+1e-3)) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

func TestMessagesMatchADenseCalculation(t *testing.T) {
	c := randomChain(t)
	other := Wander{Skew: 1e-3, Offset: 0.3}
	mean, covariance, evidence := denseModel(c, c.wander)
	_, _, otherEvidence := denseModel(c, other)
	all := len(c.knots)
	requireClose(t, "the gain in evidence", c.pieceEvidence(0, all, other)-c.pieceEvidence(0, all, c.wander), otherEvidence-evidence)

	c.smooth()
	for k, n := range c.knots {
		for i, got := range []float64{n.state.clock.x, n.state.clock.y, n.state.path.x, n.state.path.y} {
			requireClose(t, "a mean", got, mean.AtVec(4*k+i))
		}
		requireClose(t, "the offset's variance", n.covariance.xx, covariance.At(4*k, 4*k))
		requireClose(t, "the skew's variance", n.covariance.yy, covariance.At(4*k+1, 4*k+1))
	}
}

// A knot whose sites say nothing must come out where interpolation puts it.
func TestInterpolationMatchesAnEmptyKnot(t *testing.T) {
	for _, w := range []Wander{{Skew: 1}, {Skew: 0.5, Offset: 0.3}} {
		c := randomChain(t)
		c.wander, c.sites[6] = w, [2]site{}
		c.gather(6)
		c.smooth()
		got, want := interpolate(&c.knots[5].Knot, &c.knots[7].Knot, c.knots[6].time, w), c.knots[6]
		requireClose(t, "the offset", got.state.clock.x, want.state.clock.x)
		requireClose(t, "the skew", got.state.clock.y, want.state.clock.y)
		// The knots do not keep their covariance with each other, so the variance is approximate.
		if ratio := got.covariance.xx / want.covariance.xx; ratio < 0.8 || ratio > 1.6 {
			t.Errorf("the variance is %g times the exact one", ratio)
		}
	}
}
