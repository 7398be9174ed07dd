package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/combine"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// listSources fills in r.Sources, and returns the file's sources that have rows, those with the most first.
func (r *Result) listSources(file *logfile.File) (filled []logfile.Source) {
	for _, s := range file.Sources {
		if s.Log = cmp.Or(s.Log, new(estimator.Log)); len(r.Sources) < maxSources {
			r.Sources = append(r.Sources, Source{Name: s.Name, Exchanges: s.Log.Len()})
		}
		if s.Log.Len() > 0 {
			filled = append(filled, s)
		}
	}
	r.SourceCount = len(file.Sources)
	sort.SliceStable(filled, func(a, b int) bool { return filled[a].Log.Len() > filled[b].Log.Len() })
	return filled
}

var errNoRows = errors.New("the log has no exchanges")

// chooseSource takes the source of that name, or else the best.
func (r *Result) chooseSource(file *logfile.File, name string) error {
	sources := r.listSources(file)
	named := slices.IndexFunc(sources, func(s logfile.Source) bool { return s.Name == name })
	switch {
	case len(sources) == 0:
		return errNoRows
	case name == "" && r.SourceCount > 1:
		p := newPanel(file.Format, sources)
		var why string
		r.source, why = p.best()
		r.notes().Add(note.SeveralSources, "The file holds %s: %s. This result is for %q. The {source option} picks another%s.",
			words.Count(r.SourceCount, "source"), nameSources(sources), r.source.Name, p.offerToCombine())
		r.notes().Add(note.DefaultSource, "%q was chosen because %s.", r.source.Name, why)
		if findings := p.findings(); findings != "" {
			r.notes().Add(note.SourcesDiffer, "%s", findings)
		}
	case name == "" || named >= 0:
		r.source = sources[max(0, named)]
	case r.SourceCount == 1 && sources[0].Name == "":
		return note.Errorf("the {source option} asks for %q, but the file names no sources", name)
	default:
		return note.Errorf("the {source option} asks for %q, but the file has only %s", name, nameSources(sources))
	}
	r.Source, r.Exchanges = r.source.Name, r.source.Log.Len()
	return nil
}

// nameSources names the first few sources, with their numbers of rows.
func nameSources(sources []logfile.Source) string {
	const most = 6
	var names []string
	for _, s := range sources[:min(most, len(sources))] {
		names = append(names, fmt.Sprintf("%q (%s)", s.Name, words.Count(s.Log.Len(), rowName(s.Log.OffsetsOnly()))))
	}
	if len(sources) > most {
		names = append(names, strconv.Itoa(len(sources)-most)+" more")
	}
	return words.List(names)
}

// peers returns the sources that can be set against each other: those of the same kind and with the
// same kind of times as the longest. Exchanges go before offsets, since only they bound the error.
func peers(format logfile.Format, sources []logfile.Source) []logfile.Source {
	if format == logfile.FormatLinuxPTP { // its sources are different local clocks, or different boots
		return sources[:1]
	}
	lead := sources[max(0, slices.IndexFunc(sources, func(s logfile.Source) bool { return !s.Log.OffsetsOnly() }))]
	return slices.DeleteFunc(slices.Clone(sources), func(s logfile.Source) bool {
		return s.Log.OffsetsOnly() != lead.Log.OffsetsOnly() || s.Epoch != lead.Epoch
	})
}

// panel compares sources by their fastest exchanges, which takes no fit.
type panel struct {
	*combine.Overview
	longest  logfile.Source
	peers    []logfile.Source // those of the overview
	farApart float64          // a distance from the median that stands out
}

func newPanel(format logfile.Format, sources []logfile.Source) *panel {
	p := &panel{longest: sources[0], peers: peers(format, sources)}
	logs := make([]*estimator.Log, len(p.peers))
	for i, s := range p.peers {
		logs[i] = s.Log
	}
	p.Overview = combine.Survey(logs)
	var distances []float64
	for _, s := range p.Sources {
		distances = append(distances, math.Abs(s.Distance)+s.Scatter/3)
	}
	p.farApart = 10 * numeric.Median(distances)
	return p
}

// isFar tells whether a source lies much further from the median than the others do.
func (p *panel) isFar(i int) bool {
	s := &p.Sources[i]
	apart := !s.Brief && math.Abs(s.Distance) > max(p.farApart, s.Scatter)
	if p.peers[i].Log.OffsetsOnly() { // whose ranges are no bounds
		return apart && s.Contradicted
	}
	return apart || s.Contradicted
}

// jumps tells whether a source jumps. Of two, each strays from their median as much as the other.
func (p *panel) jumps(i int) bool { return p.Sources[i].Jump > 0 && len(p.Sources) > 2 }

// best returns the sound source whose offset can be least wrong, and a clause on why.
func (p *panel) best() (source logfile.Source, why string) {
	const enoughRows, clearlyBetter = 32, 0.8
	var span float64
	for _, s := range p.Sources {
		span = max(span, s.Span)
	}
	best, least := -1, math.Inf(1)
	for i, s := range p.Sources {
		risk := s.LeastRoundTrip/2 + s.Scatter
		if p.peers[i].Log.OffsetsOnly() {
			risk = s.Jitter
		}
		long := s.Span >= span/2 && p.peers[i].Log.Len() >= min(enoughRows, p.peers[0].Log.Len()/2)
		if long && !p.isFar(i) && !p.jumps(i) && risk < clearlyBetter*least {
			best, least = i, risk
		}
	}
	if best < 0 || len(p.peers) == 1 {
		return p.longest, "it has the most " + rowName(p.longest.Log.OffsetsOnly()) + "s"
	}
	agrees := "it agrees with most others, covers the log well, and"
	if !p.Majority {
		agrees = "it covers the log well, and"
	}
	if source = p.peers[best]; source.Log.OffsetsOnly() {
		return source, "it does not stand out from the others, covers the log well, and is about the steadiest from row to row"
	}
	return source, fmt.Sprintf("%s with its round trip of %s leaves about the least room for error", agrees, words.Seconds(p.Sources[best].LeastRoundTrip))
}

func (p *panel) offerToCombine() note.Text {
	if len(p.peers) < 2 {
		return ""
	}
	return ", and the {combine option} uses them all"
}

// remark says how a source stands out, as a clause that follows its name, or is empty.
func (p *panel) remark(i int) string {
	s := &p.Sources[i]
	var clauses []string
	if p.jumps(i) {
		clauses = append(clauses, "jumps by up to "+words.Span(s.Jump))
	}
	if side := "ahead of"; p.isFar(i) {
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

// byProminence returns the indexes of the sources, those that stand out most first.
func (p *panel) byProminence() []int {
	size := make([]float64, len(p.Sources))
	for i, s := range p.Sources {
		if p.isFar(i) || p.jumps(i) {
			size[i] = max(s.Jump, math.Abs(s.Distance))
		}
	}
	order := numeric.Spread(len(size), len(size))
	sort.SliceStable(order, func(a, b int) bool { return size[order[a]] > size[order[b]] })
	return order
}

// findings describes the sources that stand out, in whole sentences. It is empty if all agree.
func (p *panel) findings() (text string) {
	const most = 3
	if !p.Majority && !p.peers[0].Log.OffsetsOnly() {
		text = " The sources contradict each other, and no majority agrees."
	}
	count := 0
	for _, i := range p.byProminence() {
		remark := p.remark(i)
		if remark == "" {
			break
		}
		if count++; count <= most {
			text += fmt.Sprintf(" %q %s.", p.peers[i].Name, remark)
		}
	}
	if count > most {
		text += fmt.Sprintf(" In all, %s stand out.", words.Count(count, "source"))
	}
	return text[min(1, len(text)):]
}
