package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// literalSpline solves (W + λ Q R⁻¹ Qᵀ) f = W y, where Q takes second differences and fᵀ Q R⁻¹ Qᵀ f is ∫ f″².
func literalSpline(t *testing.T, time, y, w []float64, bandwidth float64) []float64 {
	t.Helper()
	n := len(y)
	interval := (time[n-1] - time[0]) / float64(n-1)
	q, r := mat.NewDense(n, n-2, nil), mat.NewSymDense(n-2, nil)
	for j := range n - 2 {
		left, right := (time[j+1]-time[j])/interval, (time[j+2]-time[j+1])/interval
		q.Set(j, j, 1/left)
		q.Set(j+1, j, -1/left-1/right)
		q.Set(j+2, j, 1/right)
		if r.SetSym(j, j, (left+right)/3); j < n-3 {
			r.SetSym(j, j+1, right/6)
		}
	}
	var bends, system mat.Dense
	if err := bends.Solve(r, q.T()); err != nil {
		t.Fatal(err)
	}
	system.Mul(q, &bends)
	system.Scale(stat.Mean(w, nil)*math.Pow(bandwidth, 4), &system)
	system.Add(&system, mat.NewDiagDense(n, w))
	var f mat.VecDense
	if err := f.SolveVec(&system, mat.NewVecDense(n, floats.MulTo(make([]float64, n), w, y))); err != nil {
		t.Fatal(err)
	}
	return f.RawVector().Data
}

func noisySine(rows int) (time, y, w []float64) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range rows {
		time = append(time, 3*(float64(i)+0.8*r.Float64()))
		y, w = append(y, math.Sin(time[i]/20)+r.NormFloat64()), append(w, math.Exp(2*r.NormFloat64()))
	}
	return time, y, w
}

func TestSplineSolvesItsNormalEquations(t *testing.T) {
	time, y, w := noisySine(60)
	for _, bandwidth := range []float64{0.25, 2, 15} {
		got, want := spline(time, y, w, bandwidth), literalSpline(t, time, y, w, bandwidth)
		if !floats.EqualApprox(got, want, 1e-7) {
			t.Errorf("bandwidth %v: got\n%v, want\n%v", bandwidth, got, want)
		}
	}
}

func TestStiffSplineOfALongLogIsTheWeightedLine(t *testing.T) {
	time, y, w := noisySine(10_000)
	intercept, slope := stat.LinearRegression(time, y, w, false)
	for i, got := range spline(time, y, w, 1e6) {
		if want := intercept + slope*time[i]; !(math.Abs(got-want) < 1e-7) {
			t.Fatalf("row %d is %v, want %v", i, got, want)
		}
	}
}
