package change

import (
	"cmp"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Penalty is the log likelihood ratio that a change must reach, since it could have been at any of so many rows.
func Penalty(rows int) float64 { return math.Log(float64(rows)) + tuning.ChangePenalty }

// Scanner judges changes by the generalised likelihood ratio (Willsky and Jones, 1976).
type Scanner struct {
	Series *series.Series
	Chain  *smoother.Chain // with a jump for each change, at the node whose first row is the change's
	// LeastStretch is the fewest rows between a new change and another, or an end of the log.
	LeastStretch int
	ClockOnly    bool    // leave the floors' jumps to their swings
	Kinds        []Kind  // the only ones to consider, unless nil
	Loyalty      float64 // the nats by which another kind must beat a change's own
}

// Propose returns new changes. If none pays its penalty it returns the few that come closest: an
// unnoticed change inflates the walks, which then hide it, so it shows its worth only once allowed for.
func (s *Scanner) Propose(known List) (found List) {
	nodes, rows, last := s.Chain.Nodes, len(s.Series.Rows), 0
	free := func(k int) bool {
		from, to := known.Stretch(known.Search(nodes[k].First+1), rows)
		return min(nodes[k].First-from, to-nodes[k].First) >= s.LeastStretch
	}
	roaming := s.roaming(known)
	s.Chain.Shocks(free, func(k int, shock *smoother.Shock) {
		if simpleRatio(shock) < (Penalty(rows)-tuning.TrialDiscount)/2 {
			return
		}
		c := At(nodes[k].First, Kind{}, Inferred, smoother.State{})
		from, to := known.Stretch(known.Search(c.Row), rows)
		if s.judge(&c, shock, setting{from, to, roaming.leastStep(&c)}); c.Gain < -tuning.TrialDiscount {
			return
		}
		// A change makes a whole run of links suspect, of which the best stands for it.
		if len(found) == 0 || c.Row > last+s.LeastStretch {
			found = append(found, c)
		} else if best := &found[len(found)-1]; c.Gain > best.Gain {
			*best = c
		}
		last = c.Row
	})
	slices.SortStableFunc(found, func(a, b Change) int { return cmp.Compare(b.Gain, a.Gain) })
	count := min(tuning.TrialChanges, len(found))
	for count < len(found) && found[count].Gain > 0 {
		count++
	}
	return found[:count]
}

// Retest judges each change afresh, as if it had not been allowed for, and updates its kind, size and gain.
func (s *Scanner) Retest(known List) {
	s.each(known, func(c *Change, shock *smoother.Shock, around setting) { s.judge(c, shock, around) })
}

// Measure updates the variances of each change, widened by a factor. It keeps its kind.
func (s *Scanner) Measure(known List, widening float64) {
	s.each(known, func(c *Change, shock *smoother.Shock, _ setting) {
		own := *c
		own.fit(shock)
		c.OffsetVariance, c.RoundTripVariance = widening*own.OffsetVariance, widening*own.RoundTripVariance
	})
}

// WeighRivals sets each change's RivalVariance. A step moves both directions, so
// where one of them is too restless to show it, it looks like a route change in the other.
func (s *Scanner) WeighRivals(known List) {
	s.each(known, func(c *Change, shock *smoother.Shock, _ setting) {
		own := *c
		ratio := own.fit(shock)
		for _, kind := range [...]Kind{{PhaseStep, SamePath}, {SameClock, ForwardOnly}, {SameClock, BackwardOnly}} {
			if rival := (Change{Kind: kind}); c.Origin == Inferred && c.Clock != FrequencyStep && rival.Clock != c.Clock {
				behind := ratio - rival.fit(shock)
				apart := rival.Size[smoother.Offset] - own.Size[smoother.Offset]
				c.RivalVariance = max(c.RivalVariance, tuning.Cover(behind)*apart*apart)
			}
		}
	})
}

func (s *Scanner) each(known List, visit func(*Change, *smoother.Shock, setting)) {
	if len(known) == 0 {
		return
	}
	nodes, roaming := s.Chain.Nodes, s.roaming(known)
	s.Chain.Shocks(func(k int) bool { return nodes[k].Jump != smoother.Jump{} }, func(k int, shock *smoother.Shock) {
		i := known.Search(nodes[k].First)
		from, to := known.around(i, len(s.Series.Rows))
		around := setting{from, to, roaming.leastStep(&known[i])}
		if known.besideSlew(i) {
			around.leastStep = math.Inf(1)
		}
		visit(&known[i], shock, around)
	})
}
