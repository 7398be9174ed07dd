package smoother_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

const (
	nodes    = 12
	jumpNode = 5
	parts    = len(smoother.State{})
	scale    = 0.1
)

// reading is one noisy delay, dt after its node.
type reading struct {
	node, direction     int
	dt, value, variance float64
}

// problem is a chain together with the readings that its data sum.
type problem struct {
	*smoother.Chain
	readings []reading
}

// newProblem returns unevenly spaced nodes with arbitrary means. Every third has no readings.
func newProblem(model smoother.Model, jump smoother.Jump, directions ...int) problem {
	random, time := stagetest.Random(1), 0.0
	p := problem{Chain: &smoother.Chain{Model: model, Scale: scale, Job: stagetest.Job()}}
	for k := range nodes {
		if time += 1 + 9*random.Float64(); k == 8 {
			time = p.Nodes[k-1].Time + 0.1 // short enough for the series in a swing's step
		}
		node := smoother.Node{First: k, Time: time}
		for i := range node.Mean {
			node.Mean[i] = scale * random.NormFloat64()
		}
		node.Mean[smoother.Skew] /= 20
		for _, d := range directions {
			for range k % 3 * 2 {
				r := reading{k, d, random.Float64() - 0.5, scale * random.NormFloat64(), scale * scale * (0.5 + random.Float64())}
				node.Data[d].Add(1/r.variance, (r.value-node.Mean.Delay(d, r.dt))/r.variance, r.dt)
				p.readings = append(p.readings, r)
			}
		}
		p.Nodes = append(p.Nodes, node)
	}
	p.Nodes[jumpNode].Jump = jump
	return p
}

// dense is the joint posterior of all states, found by conditioning their full covariance matrix.
type dense struct {
	mean        mat.VecDense
	covariance  mat.Dense
	logEvidence float64
}

// solve conditions the prior on the readings. shock is a known jump before jumpNode.
func (p problem) solve(t *testing.T, shock smoother.State) *dense {
	t.Helper()
	const n = nodes * parts
	const offset, skew, floor, swing = smoother.Offset, smoother.Skew, smoother.Floor, smoother.Swing
	// The states x satisfy steps·x = drive + noise.
	m, steps, noise, drive := p.Model, mat.NewDense(n, n, nil), mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for k, node := range p.Nodes {
		at := k * parts
		set := func(i, j int, v float64) { noise.Set(at+i, at+j, v); noise.Set(at+j, at+i, v) }
		keep := func(i, j int, v float64) { steps.Set(at+i, at-parts+j, -v) }
		for i := range parts {
			if steps.Set(at+i, at+i, 1); k == jumpNode {
				drive.SetVec(at+i, shock[i])
			}
		}
		if k == 0 {
			for i, sd := range [...]float64{offset: scale * tuning.VagueScales, skew: tuning.MostSkew, floor: scale / tuning.VagueScales, floor + 1: scale * tuning.VagueScales} {
				if set(i, i, sd*sd); i != skew {
					drive.SetVec(i, node.Mean[i])
				}
			}
			for d, g := range m.Swings {
				set(swing+d, swing+d, g.Walk*g.Memory/2)
			}
			continue
		}
		dt, jump := node.Time-p.Nodes[k-1].Time, node.Jump
		for i := range swing {
			keep(i, i, 1)
		}
		keep(offset, skew, dt)
		set(offset, offset, m.FrequencyWalk*dt*dt*dt/3+m.PhaseWalk*dt+jump.Offset)
		set(offset, skew, m.FrequencyWalk*dt*dt/2)
		set(skew, skew, m.FrequencyWalk*dt+jump.Skew)
		common := m.CommonWalk*dt + jump.Common
		set(floor, floor+1, common)
		for d, g := range m.Swings {
			if set(floor+d, floor+d, common+jump.Floors[d]); g.Walk > 0 {
				keep(swing+d, swing+d, math.Exp(-dt/g.Memory))
				set(swing+d, swing+d, g.Walk*g.Memory/2*(1-math.Exp(-2*dt/g.Memory)))
			}
		}
	}
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	var spread, prior, cross, total, gain, explained mat.Dense
	var priorMean, surprise, weighted mat.VecDense
	must(spread.Inverse(steps))
	prior.Product(&spread, noise, spread.T())
	priorMean.MulVec(&spread, drive)

	design, values := mat.NewDense(len(p.readings), n, nil), mat.NewVecDense(len(p.readings), nil)
	for i, r := range p.readings {
		sign, row := [2]float64{1, -1}[r.direction], design.RawRowView(i)[r.node*parts:]
		row[offset], row[skew], row[floor+r.direction], row[swing+r.direction] = sign, sign*r.dt, 1, 1
		values.SetVec(i, r.value)
	}
	cross.Mul(design, &prior)
	total.Mul(&cross, design.T())
	for i, r := range p.readings {
		total.Set(i, i, total.At(i, i)+r.variance)
	}
	surprise.MulVec(design, &priorMean)
	surprise.SubVec(values, &surprise)
	must(weighted.SolveVec(&total, &surprise))
	must(gain.Solve(&total, &cross))
	explained.Mul(cross.T(), &gain)

	logDeterminant, _ := mat.LogDet(&total)
	d := &dense{logEvidence: -(mat.Dot(&surprise, &weighted) + logDeterminant) / 2}
	d.mean.MulVec(cross.T(), &weighted)
	d.mean.AddVec(&d.mean, &priorMean)
	d.covariance.Sub(&prior, &explained)
	return d
}

// function is a linear function of the states: its gradient at each node that it reads.
type function = map[int]smoother.State

func (d *dense) between(f, g function) float64 {
	vector := func(f function) *mat.VecDense {
		v := make([]float64, nodes*parts)
		for k, gradient := range f {
			copy(v[k*parts:], gradient[:])
		}
		return mat.NewVecDense(len(v), v)
	}
	return mat.Inner(vector(f), &d.covariance, vector(g))
}

func (d *dense) variance(k int, gradient smoother.State) float64 {
	return d.between(function{k: gradient}, function{k: gradient})
}
