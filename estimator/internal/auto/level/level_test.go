package level

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/ep"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

const stretch, wait = 100, 1e-4

// routed returns a fit that lies on the truth, whose forward floor takes each level for a stretch of rows.
func routed(waits stagetest.Wait, levels ...float64) *ep.Fit {
	rows := stretch * len(levels)
	truth := func(row int) smoother.State { return smoother.State{smoother.Floor: levels[row/stretch]} }
	f := &ep.Fit{Curve: *stagetest.Curve(rows, truth, 0), Chain: smoother.Chain{Job: stagetest.Job()}, Laws: &delay.Model{}}
	f.Series = stagetest.Series(rows, truth, waits, 1)
	for i := 1; i < len(levels); i++ {
		c := change.At(i*stretch, change.Kind{Path: change.ForwardOnly}, change.Inferred, smoother.State{smoother.Floor: levels[i] - levels[i-1]})
		c.RoundTripVariance = 0.01 * 0.01
		f.Changes = append(f.Changes, c)
	}
	return f
}

func TestFindRoutes(t *testing.T) {
	r := findRoutes(routed(stagetest.Gaussian(0), 3, 1, 2, 1.02, 1.05))
	if !slices.Equal(r.lowest[0], []bool{false, true, false, true, false}) || slices.Contains(r.lowest[1], false) || r.node[0]/stretch != 1 {
		t.Errorf("got %+v", r)
	}
	f := routed(stagetest.Gaussian(0), 3, 1)
	f.Curve.Model.CommonWalk = 1
	if r := findRoutes(f); r.node[0] != r.node[1] || r.node[0]/stretch != 1 {
		t.Errorf("floors that walk together are compared at nodes %v", r.node)
	}
}

func TestOnlyARestlessFloorPaysVisits(t *testing.T) {
	for name, c := range map[string]struct {
		levels []float64
		want   visits
	}{
		"a few routes":          {[]float64{3, 1, 2, 5}, nil},
		"returns to its lowest": {[]float64{1, 3, 2, 5, 1}, nil},
		"restless":              {[]float64{3, 1, 2, 5, 4}, visits{1, 2, 3, 4, 5}},
	} {
		f := routed(stagetest.Gaussian(0), c.levels...)
		f.Rows[7] = series.Row{Time: 7, Bad: true}
		r := findRoutes(f)
		if got, other := lowVisits(f, &r, series.Forward), lowVisits(f, &r, series.Backward); !slices.Equal(got, c.want) || other != nil {
			t.Errorf("%s: got %v and %v", name, got, other)
		}
	}
}

func TestEachTroughOfASwingIsOneVisit(t *testing.T) {
	swing := []float64{9, 2, 1, 9, 9, 3, 9, 9, 4, 2, 9, 8, 5, 6}
	truth := func(row int) smoother.State {
		return smoother.State{smoother.Offset: 16, smoother.Swing + 1: swing[row]}
	}
	f := &ep.Fit{Curve: *stagetest.Curve(len(swing), truth, 0), Chain: smoother.Chain{Job: stagetest.Job()}}
	f.Series, f.Curve.Model.Swings[1].Walk = stagetest.Series(len(swing), truth, stagetest.Gaussian(0), 1), 1
	if got := lowVisits(f, new(findRoutes(f)), series.Backward); !slices.Equal(got, visits{1, 2, 3, 5}) {
		t.Errorf("got %v", got)
	}
}

func TestUnseenGoesByTheSpacingOfTheLowestVisits(t *testing.T) {
	for name, c := range map[string]struct {
		visits
		seen, spacing float64
	}{
		"one visit":       {visits{1}, 1, 0},
		"one level":       {visits{1, 1, 1, 1, 9}, 1, 0},
		"two visits":      {visits{1, 5}, 1, 4},
		"far apart":       {visits{1, 2, 5, 7, 90}, 1, 2},
		"noise below it":  {visits{-2, -1, 0, 1}, 1, 0},
		"partly below it": {visits{-2, 2, 3, 4}, 1, 1},
	} {
		depth, unsure := c.unseen(c.seen)
		stagetest.Close(t, name+": the depth", depth, c.spacing/2, 1e-12)
		stagetest.Close(t, name+": its deviation", unsure, tuning.UnseenSpacings*c.spacing, 1e-12)
	}
}

func TestTheLowestRouteMayHaveLawsOfItsOwn(t *testing.T) {
	for _, slower := range []float64{1, 10} {
		f := routed(stagetest.Exponential(wait), 0, 0, 1, 1)
		for i := 2 * stretch; i < len(f.Rows); i++ {
			f.Rows[i].Delay[0] = 1 + slower*(f.Rows[i].Delay[0]-1)
		}
		for d := range f.Samples {
			f.Samples[d] = delay.NewSample(f.Sample(func(row int, r *series.Row) (float64, bool) { return f.Curve.Excess(row, r)[d], true }), wait*wait/1e4)
		}
		r := findRoutes(f)
		if laws := r.laws(f); (laws != f.Laws) != (slower > 1) {
			t.Errorf("a route that is %g times slower: own laws is %t", slower, laws != f.Laws)
		} else if slower > 1 {
			stagetest.Within(t, "the upper quartile", laws.Laws[0].Quantile(0.75), wait*math.Log(4), 1.3)
		}
	}
}

func TestAnchorMakesTheLowestFloorsEqual(t *testing.T) {
	const rows, offset, floor, detour = 400, 7 * wait, 30 * wait, 20 * wait
	const tolerance = wait / 10
	// The first floors are unequal, so the offset that they suggest is out by half the detour.
	back := change.At(rows/2, change.Kind{Path: change.ForwardOnly}, change.Inferred, smoother.State{smoother.Floor: -detour})
	truth := stagetest.Jump(0, smoother.State{offset, 0, floor + detour, floor}).Jumping(back.Row, back.Size)
	s := stagetest.Series(rows, truth, stagetest.Exponential(wait), 1)
	chain, start := stagetest.Chain(s, smoother.Model{FrequencyWalk: 1e-18}, wait), &smoother.Curve{}
	chain.Nodes[back.Row].Jump = back.Jump(wait)
	chain.Smooth(start)
	f := ep.Run(s, ep.Start{Curve: start, Changes: change.List{back}, Precision: [2]float64{1 / (wait * wait), 1 / (wait * wait)}}, tuning.MostRounds, stagetest.Job())
	laws := Anchor(f, 2*floor)
	for _, row := range []int{0, rows / 2, rows - 1} {
		p, want := f.Curve.At(row, float64(row)), truth(row)
		for i := range want {
			stagetest.Close(t, "a part of the state", p.State[i], want[i], tolerance)
		}
		if sd := math.Sqrt(p.Clock.Value); sd > tolerance || math.Abs(p.State[smoother.Offset]-offset) > tuning.Outlier*sd {
			t.Errorf("row %d: the offset is %g ± %g", row, p.State[smoother.Offset], sd)
		}
	}
	for _, law := range laws {
		stagetest.Close(t, "the median wait", law.Quantile(0.5), wait*math.Ln2, 2*tolerance)
	}
}
