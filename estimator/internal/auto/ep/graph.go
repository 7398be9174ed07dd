package ep

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/auto/change"
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// site is exp(pull·x - precision·x²/2), the Gaussian that stands in for a delay's law at its excess x.
type site struct{ precision, pull float32 }

// graph ties the rows to a chain through their sites. Rows so close that the clock cannot wander between them share a node.
type graph struct {
	*series.Series
	chain        *smoother.Chain
	sites        [][2]site // by row and direction
	mostNodeRows int
	precision    [2]float64 // the mean of each direction's sites
	laws         [2]delay.Law
	tables       [2]*delay.Table
	calibration  calibration
	cavities     cavities
}

// newGraph returns a graph whose sites hold the estimate where it starts.
func newGraph(s *series.Series, chain *smoother.Chain, start Start) graph {
	g := graph{Series: s, chain: chain, sites: make([][2]site, len(s.Rows)), precision: start.Precision, calibration: uncalibrated}
	g.mostNodeRows = min(tuning.MostNodeRows, 1+len(s.Rows)/tuning.MostNodeRows)
	chain.Scale = 1 / math.Sqrt(min(g.precision[0], g.precision[1]))
	for p, rows := range start.Curve.Runs(s.Rows) {
		state := withoutSwings(p.State)
		for i := range rows {
			var excess [2]float64
			excess[0], excess[1] = state.Excess(&rows[i], p.Time)
			for d, precision := range g.precision {
				if rows[i].Usable(d) {
					g.sites[p.First+i][d] = site{float32(precision), float32(precision * excess[d])}
				}
			}
		}
		chain.Job.Work(len(rows))
	}
	return g
}

// end returns the row after node k's last.
func (g *graph) end(k int) int {
	if k+1 < len(g.chain.Nodes) {
		return g.chain.Nodes[k+1].First
	}
	return len(g.Rows)
}

// lay places new nodes for the chain's model, starts them on a curve, and gathers their sites.
func (g *graph) lay(changes change.List, curve *smoother.Curve) {
	nodes := g.chain.Nodes[:0]
	for i := range len(changes) + 1 {
		from, to := changes.Stretch(i, len(g.Rows))
		for first, end := from, from; first < to; first = end {
			// A stretch's end rows are nodes of their own, so that no estimate reaches across a change.
			if end = first + 1; first > from && end < to-1 {
				end = g.sharingEnd(first, to-1)
			}
			middle := (first + end - 1) / 2
			node := smoother.Node{First: first, Time: g.Rows[middle].Time}
			node.Mean = withoutSwings(curve.At(middle, node.Time).State)
			if first == from && i > 0 {
				node.Jump = changes[i-1].Jump(g.chain.Scale)
			}
			g.gather(&node, end)
			nodes = append(nodes, node)
			g.chain.Job.Work(end - first)
		}
	}
	g.chain.Nodes = nodes
}

// sharingEnd returns the end of the longest run of rows from first, and before limit, that can share a node.
func (g *graph) sharingEnd(first, limit int) int {
	m, least, most := &g.chain.Model, 1+len(g.Rows)/tuning.MostNodes, g.mostNodeRows
	tooFar := func(last int) bool {
		half, count := (g.Rows[last].Time-g.Rows[first].Time)/2, last-first+1
		wander := (m.OffsetVariance(half) + m.CommonWalk*half) * (g.precision[0] + g.precision[1])
		return !(wander*float64(count) < tuning.NodeCoarseness)
	}
	earliest, latest := min(first+least, limit), min(first+max(least, most), limit)
	if !tooFar(latest - 1) {
		return latest
	}
	return earliest + sort.Search(latest-earliest, func(more int) bool { return tooFar(earliest + more) })
}

// gather multiplies the sites of a node's rows into its data.
func (g *graph) gather(node *smoother.Node, end int) {
	var forward, backward smoother.Observation
	rows, sites := g.Rows[node.First:end], g.sites[node.First:end]
	for i := range rows {
		if r, s := &rows[i], &sites[i]; !r.Bad {
			there, home := node.Mean.Excess(r, node.Time)
			dt, p, q := r.Time-node.Time, float64(s[0].precision), float64(s[1].precision)
			forward.Add(p, p*there-float64(s[0].pull), dt)
			backward.Add(q, q*home-float64(s[1].pull), dt+float64(r.Span))
		}
	}
	node.Data = [2]smoother.Observation{forward, backward}
}

// withoutSwings returns s with its floors at their lasting levels. Here a swing counts as waiting.
func withoutSwings(s smoother.State) smoother.State {
	clear(s[smoother.Swing:])
	return s
}
