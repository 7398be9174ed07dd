package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/sources"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Comparison sets the sources of a file side by side. Numbers are in seconds.
type Comparison struct {
	Summary    string `json:"summary"`    // whole sentences on the sources that stand out
	CanCombine bool   `json:"canCombine"` // at least two sources measure the same local clock alike

	Times     []float64 `json:"times"` // evenly spaced, from the start of the log
	AxisLabel string    `json:"axisLabel"`
	BaseText  string    `json:"baseText"` // what has been subtracted from all Offsets, if anything

	Sources []ComparedSource `json:"sources"` // those that stand out first, and then those with the most rows
}

// ComparedSource describes one source by its fastest exchanges. Its figures
// are nil if it cannot be set against the others, or does not show them.
type ComparedSource struct {
	Name           string   `json:"name"`
	Exchanges      int      `json:"exchanges"`
	Distance       *float64 `json:"distance"`       // its usual offset, less the median of all sources
	Scatter        *float64 `json:"scatter"`        // how far it strays from that distance, nine times in ten
	Jump           *float64 `json:"jump"`           // the furthest that it strays, if no delay can explain that
	LeastRoundTrip *float64 `json:"leastRoundTrip"` // among the rows sampled
	Remark         string   `json:"remark"`         // how it stands out, such as "jumps by up to 7.23 s"

	// Offsets are its offsets at Times[From:], and Distances are those less the median. Only the first 100 sources have them.
	From      int       `json:"from"`
	Offsets   []float64 `json:"offsets"`
	Distances []float64 `json:"distances"`
}

// CompareSources fits nothing and samples long logs, so it is quick for any file.
func CompareSources(file *logfile.File) (*Comparison, error) {
	all, err := sources.WithRows(file)
	if err != nil {
		return nil, err
	}
	p := sources.NewComparison(file.Format, all)
	c := &Comparison{Summary: cmp.Or(p.Findings(), "No source stands out from the rest."), CanCombine: len(p.Peers) > 1}
	compared := map[string]bool{}
	if c.CanCombine {
		shift := c.setAxes(p)
		for _, i := range p.ByProminence() {
			c.Sources, compared[p.Peers[i].Name] = append(c.Sources, describeSource(p, i, len(c.Sources) < sources.MostListed, shift)), true
		}
	} else {
		c.Summary = "The sources measure different clocks, or have different kinds of times, so they cannot be set against each other."
	}
	for _, s := range all {
		if !compared[s.Name] {
			c.Sources = append(c.Sources, ComparedSource{Name: s.Name, Exchanges: s.Log.Len()})
		}
	}
	return c, nil
}

// setAxes returns what to add to the sources' offsets.
func (c *Comparison) setAxes(p *sources.Comparison) (shift float64) {
	c.Times, c.AxisLabel = p.Times, "Time since the first row"
	if start := fit.ClockText(p.Peers[0].Epoch, p.Start); start != "" {
		c.AxisLabel = "Time since " + start
	} else if p.Peers[0].Epoch == logfile.EpochNone {
		c.AxisLabel = "Rows since the first"
	}
	known := slices.DeleteFunc(slices.Clone(p.Median), math.IsNaN)
	last := known[len(known)-1]
	if level := p.Base.Add(estimator.Seconds(last)); math.Abs(level.Seconds()) > 1000*(p.FarApart+slices.Max(known)-slices.Min(known)) {
		c.BaseText = words.Signed(level, p.FarApart/100)
		return -last
	}
	return p.Base.Seconds()
}

func describeSource(p *sources.Comparison, i int, drawn bool, shift float64) ComparedSource {
	s, log := &p.Sources[i], p.Peers[i].Log
	c := ComparedSource{Name: p.Peers[i].Name, Exchanges: log.Len(), Distance: new(numeric.Finite(s.Distance)), Scatter: new(numeric.Finite(s.Scatter)), Remark: p.Remark(i)}
	if p.Jumps(i) {
		c.Jump = new(numeric.Finite(s.Jump))
	}
	if !log.OffsetsOnly() {
		c.LeastRoundTrip = new(numeric.Finite(s.LeastRoundTrip))
	}
	for k := 0; drawn && k < len(s.Offsets); k++ {
		if offset := s.Offsets[k]; !math.IsNaN(offset) {
			c.Offsets, c.Distances = append(c.Offsets, offset+shift), append(c.Distances, offset-p.Median[k])
		} else if c.Offsets == nil {
			c.From++
		}
	}
	return c
}
