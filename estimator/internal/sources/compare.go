package sources

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/combine"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Comparison compares sources by their fastest exchanges, which takes no fit.
type Comparison struct {
	*combine.Overview
	longest  logfile.Source
	Peers    []logfile.Source // those of the overview
	FarApart float64          // a distance from the median that stands out
}

// NewComparison takes sources with rows, those with the most first.
func NewComparison(format logfile.Format, sources []logfile.Source) *Comparison {
	c := &Comparison{longest: sources[0], Peers: peers(format, sources)}
	logs := make([]*estimator.Log, len(c.Peers))
	for i, s := range c.Peers {
		logs[i] = s.Log
	}
	c.Overview = combine.Survey(logs)
	var distances []float64
	for _, s := range c.Sources {
		distances = append(distances, math.Abs(s.Distance)+s.Scatter/3)
	}
	c.FarApart = 10 * numeric.Median(distances)
	return c
}

// isFar tells whether a source lies much further from the median than the others do.
func (c *Comparison) isFar(i int) bool {
	s := &c.Sources[i]
	apart := !s.Brief && math.Abs(s.Distance) > max(c.FarApart, s.Scatter)
	if c.Peers[i].Log.OffsetsOnly() { // whose ranges are no bounds
		return apart && s.Contradicted
	}
	return apart || s.Contradicted
}

// Jumps tells whether a source jumps. Of two, each strays from their median as much as the other.
func (c *Comparison) Jumps(i int) bool { return c.Sources[i].Jump > 0 && len(c.Sources) > 2 }

// best returns the sound source whose offset can be least wrong, and a clause on why.
func (c *Comparison) best() (source logfile.Source, why string) {
	const enoughRows, clearlyBetter = 32, 0.8
	var span float64
	for _, s := range c.Sources {
		span = max(span, s.Span)
	}
	best, least := -1, math.Inf(1)
	for i, s := range c.Sources {
		risk := s.LeastRoundTrip/2 + s.Scatter
		if c.Peers[i].Log.OffsetsOnly() {
			risk = s.Jitter
		}
		long := s.Span >= span/2 && c.Peers[i].Log.Len() >= min(enoughRows, c.Peers[0].Log.Len()/2)
		if long && !c.isFar(i) && !c.Jumps(i) && risk < clearlyBetter*least {
			best, least = i, risk
		}
	}
	if best < 0 || len(c.Peers) == 1 {
		return c.longest, "it has the most " + fit.RowName(c.longest.Log) + "s"
	}
	agrees := "it agrees with most others, covers the log well, and"
	if !c.Majority {
		agrees = "it covers the log well, and"
	}
	if source = c.Peers[best]; source.Log.OffsetsOnly() {
		return source, "it does not stand out from the others, covers the log well, and is about the steadiest from row to row"
	}
	return source, fmt.Sprintf("%s with its round trip of %s leaves about the least room for error", agrees, words.Seconds(c.Sources[best].LeastRoundTrip))
}

func (c *Comparison) offerToCombine() note.Text {
	if len(c.Peers) < 2 {
		return ""
	}
	return ", and the {combine option} uses them all"
}

// Remark says how a source stands out, as a clause that follows its name, or is empty.
func (c *Comparison) Remark(i int) string {
	s := &c.Sources[i]
	var clauses []string
	if c.Jumps(i) {
		clauses = append(clauses, "jumps by up to "+words.Span(s.Jump))
	}
	if side := "ahead of"; c.isFar(i) {
		if s.Distance < 0 {
			side = "behind"
		}
		clause := fmt.Sprintf("is %s %s the rest", words.Span(math.Abs(s.Distance)), side)
		if !s.Contradicted && math.Abs(s.Distance) < s.LeastRoundTrip/2 {
			clause += ", which unequal delays could explain"
		}
		clauses = append(clauses, clause)
	}
	return words.List(clauses)
}

// ByProminence returns the indexes of the sources, those that stand out most first.
func (c *Comparison) ByProminence() []int {
	size := make([]float64, len(c.Sources))
	for i, s := range c.Sources {
		if c.isFar(i) || c.Jumps(i) {
			size[i] = max(s.Jump, math.Abs(s.Distance))
		}
	}
	order := numeric.Spread(len(size), len(size))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(size[b], size[a]) })
	return order
}

// Findings describes the sources that stand out, in whole sentences. It is empty if all agree.
func (c *Comparison) Findings() (text string) {
	const most = 3
	if !c.Majority && !c.Peers[0].Log.OffsetsOnly() {
		text = " The sources contradict each other, and no majority agrees."
	}
	count := 0
	for _, i := range c.ByProminence() {
		remark := c.Remark(i)
		if remark == "" {
			break
		}
		if count++; count <= most {
			text += fmt.Sprintf(" %q %s.", c.Peers[i].Name, remark)
		}
	}
	if count > most {
		text += fmt.Sprintf(" In all, %s stand out.", words.Count(count, "source"))
	}
	return text[min(1, len(text)):]
}
