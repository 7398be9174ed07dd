package analysis

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestOneWayRouteChangeMovesOneFloor(t *testing.T) {
	const tolerance = 1e-5
	o := fittest.Plain(1000)
	o.Changes = []simulate.Change{{Kind: simulate.BackwardRoute, At: 0.6, Size: 0.003}}
	r := analyzed(t, fittest.Simulated(t, o), Options{})
	s, cells := seriesOf(t, r), exported(t, r)
	for row, backward := range map[int]float64{0: 0.002, 590: 0.002, 610: 0.005, 999: 0.005} {
		expectNear(t, "the forward series", s[ColumnForwardFloor][row], 0.002, tolerance)
		expectNear(t, "the backward series", s[ColumnBackwardFloor][row], backward, tolerance)
		expectNear(t, "the forward cell", minus(t, cells["forward_floor_ns"][row], "0")/1e9, 0.002, tolerance)
		expectNear(t, "the backward cell", minus(t, cells["backward_floor_ns"][row], "0")/1e9, backward, tolerance)
	}
	expectNear(t, "the last forward floor", r.ForwardFloor, 0.002, tolerance)
	expectNear(t, "the last backward floor", r.BackwardFloor, 0.005, tolerance)
}

func TestKnownAsymmetryPartsTheFloors(t *testing.T) {
	const tolerance = 1e-5
	o := fittest.Plain(1000)
	o.Asymmetry = 0.001
	for _, method := range []string{"auto", "map", "fge", "ml"} {
		r := analyzed(t, fittest.Simulated(t, o), Options{Method: method, Asymmetry: o.Asymmetry})
		cells, between := exported(t, r), r.AtLocal(r.Log().At(900).T1)
		for _, floors := range [][2]float64{
			{r.ForwardFloor, r.BackwardFloor},
			{between.ForwardFloor, between.BackwardFloor},
			{minus(t, cells["forward_floor_ns"][900], "0") / 1e9, minus(t, cells["backward_floor_ns"][900], "0") / 1e9},
		} {
			expectNear(t, method+" forward floor", floors[0], 0.0025, tolerance)
			expectNear(t, method+" backward floor", floors[1], 0.0015, tolerance)
		}
	}
}

func TestOnlyAutoAndLiveHaveSeriesOfEachFloor(t *testing.T) {
	for _, method := range Methods() {
		columns := analyzed(t, fittest.Simulated(t, fittest.Plain(50)), Options{Method: method}).Chart.Columns
		for _, name := range []Column{ColumnForwardFloor, ColumnBackwardFloor} {
			if slices.Contains(columns, name) != (method == "auto" || method == "live") {
				t.Errorf("%s has the series %v", method, columns)
			}
		}
	}
}
