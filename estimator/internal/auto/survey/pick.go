package survey

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// pick is the fastest packet of a block of rows, in one direction.
type pick struct {
	row, stretch int
	time, delay  float64
	packets      int     // the usable ones of its block
	lead         float64 // over the third fastest of them
	variance     float64
}

// blockRows returns the length of a block. Longer ones reach the floor more surely, but show less detail.
func blockRows(rows int) int {
	length := min(int(math.Sqrt(float64(rows))/tuning.BlockDivisor+0.5), tuning.MostBlockRows)
	return max(1, length, rows/tuning.MostBlocks)
}

// pickPackets selects a packet from each block, in each direction. No block reaches across a change.
func (s *Survey) pickPackets() {
	s.picks = [2]picks{s.picks[0][:0], s.picks[1][:0]}
	for i := range len(s.Changes) + 1 {
		from, to := s.Changes.Stretch(i, len(s.Rows))
		// Even a short stretch needs a few picks, to show its skew.
		blocks := max((to-from)/s.block, min(to-from, tuning.LeastPicks))
		for b := range blocks {
			s.pickBlock(i, from+b*(to-from)/blocks, from+(b+1)*(to-from)/blocks)
		}
		s.job.Work(to - from)
	}
	for d := range s.picks {
		s.noise[d] = s.picks[d].weigh(s.block, s.Tick*s.Tick/4, s.queueing[d]) // rounding takes the least of a block up to half a tick either way
	}
}

// pickBlock picks the delays that lie lowest beside the curve, or before there is one, the least round trip.
func (s *Survey) pickBlock(stretch, from, to int) {
	rows, skew, other := s.Rows[from:to], 0.0, 1.0
	if s.Curve.Points != nil {
		middle := (from + to) / 2
		skew, other = s.Curve.At(middle, s.Rows[middle].Time).State[smoother.Skew], 0
	}
	for d := range 2 {
		best, slope := pick{stretch: stretch}, smoother.Sign(d)*skew
		least, second, third := math.Inf(1), math.Inf(1), math.Inf(1)
		for i := range rows {
			if r := &rows[i]; r.Usable(d) {
				best.packets++
				if x := r.Delay[d] + other*r.Delay[1-d] - slope*(r.Time-rows[0].Time); x < third {
					if x < least {
						best.row = from + i
					}
					least, second, third = numeric.AtMost(least, x), numeric.AtMost(second, numeric.AtLeast(least, x)), numeric.AtLeast(second, x)
				}
			}
		}
		if r := &s.Rows[best.row]; best.packets > 0 {
			best.time, best.delay = r.Time+r.Lag(d), r.Delay[d]
			if third < math.Inf(1) {
				best.lead = third - least
			}
			s.picks[d] = append(s.picks[d], best)
		}
	}
}

// layChain gives each pick a node at its own time, and each stretch a node at both ends.
func (s *Survey) layChain() {
	nodes, next := s.chain.Nodes[:0], s.picks
	s.chain.Scale = math.Sqrt(max(s.noise[0], s.noise[1]))
	nodeAt := func(row int) *smoother.Node {
		if len(nodes) == 0 || nodes[len(nodes)-1].First != row {
			nodes = append(nodes, smoother.Node{First: row, Time: s.Rows[row].Time, Mean: s.guess(row, nodes)})
		}
		return &nodes[len(nodes)-1]
	}
	for i := range len(s.Changes) + 1 {
		from, to := s.Changes.Stretch(i, len(s.Rows))
		if first := nodeAt(from); i > 0 {
			first.Jump = s.Changes[i-1].Jump(s.chain.Scale)
		}
		for {
			d := numeric.OneIf(len(next[0]) == 0 || len(next[1]) > 0 && next[1][0].row < next[0][0].row)
			if len(next[d]) == 0 || next[d][0].row >= to {
				break
			}
			p, node := &next[d][0], nodeAt(next[d][0].row)
			lag := p.time - node.Time
			node.Data[d].Add(1/p.variance, (p.delay-node.Mean.Delay(d, lag))/p.variance, lag)
			next[d] = next[d][1:]
		}
		nodeAt(to - 1)
	}
	s.chain.Nodes = nodes
}

// guess returns a state near the true one at a row.
func (s *Survey) guess(row int, before []smoother.Node) smoother.State {
	r := &s.Rows[row]
	switch {
	case s.Curve.Points != nil:
		return s.Curve.At(row, r.Time).State
	case r.Bad && len(before) > 0:
		return before[len(before)-1].Mean
	}
	for r.Bad && row+1 < len(s.Rows) {
		row++
		r = &s.Rows[row]
	}
	return smoother.RawState(r.RawOffset(), r.RoundTrip()/2)
}
