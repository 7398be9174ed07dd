package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/combine"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// describeVote gives each source its status, and rewords the summary for a result that has no one remote clock.
func (r *Result) describeVote(last combine.Decision) {
	t := r.combined
	for i, fit := range t.fits {
		switch v := t.Verdicts[i]; {
		case v.Outvoted:
			r.setStatus(fit.Source, statusOutvoted, whyOutvoted(v))
		case !last.Majority:
			r.setStatus(fit.Source, statusUnusable, "no majority confirms it")
		default:
			r.setStatus(fit.Source, statusUsed, "")
		}
	}
	var counts []string
	for _, status := range []string{statusUsed, statusOutvoted, statusUnusable} {
		if n := len(r.sourcesThatAre(status)); n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", n, status))
		}
	}
	r.Combined = &Combined{last.Majority, last.Agreeing, words.List(counts) + ", of " + words.Count(r.SourceCount, "source")}
	r.summarizeVote(last)
	r.noteVote(last)
	r.noteUsedSources()
}

func (r *Result) sourcesThatAre(status string) []Source {
	return slices.DeleteFunc(slices.Clone(r.Sources), func(s Source) bool { return s.Status != status })
}

func whyOutvoted(v combine.Verdict) string {
	var clauses []string
	if v.LoneSteps > 0 {
		clauses = append(clauses, "its clock made "+words.Count(v.LoneSteps, "step")+" that the others did not see")
	}
	if side := "ahead of"; v.Contradicted > 0 {
		if v.Distance < 0 {
			side = "behind"
		}
		clause := fmt.Sprintf("it is %s %s the majority", words.Span(math.Abs(v.Distance)), side)
		if v.Contradicted < 0.9 {
			clause += fmt.Sprintf(" for %.0f%% of its rows", 100*v.Contradicted)
		}
		clauses = append(clauses, clause)
	}
	return strings.Join(clauses, ", and ")
}

func (r *Result) summarizeVote(last combine.Decision) {
	s, margin := &r.Summary, finite(last.Margin)
	s.Methods = "Only auto applies: the other methods give no interval to combine the sources by."
	between := fmt.Sprintf("between %s and %s", words.Signed(last.Offset.Sub(duration(margin)), margin), words.Signed(last.Offset.Add(duration(margin)), margin))
	agreeing := words.Count(last.Agreeing, "source")
	s.Skew.Sentence = strings.Replace(s.Skew.Sentence, "The remote clock", "The sources' time", 1)
	if !last.Majority {
		s.Ahead, s.Offset.Sentence = "unclear", "The sources contradict each other, and there is no majority: the log cannot tell how wrong the local clock is."
		s.Certainty = fmt.Sprintf("At the last %s the %s put the offset anywhere %s. The figure is only the middle of that range.", r.rowName(), agreeing, between)
		if !r.offsetsOnly() {
			s.Asymmetry.Sentence = "Unequal delays cannot explain how far the sources lie apart, so at least one of them keeps wrong time."
		}
		return
	}
	size := words.Size(last.Offset, margin)
	switch s.Ahead {
	case "remote":
		s.Offset.Sentence = fmt.Sprintf("The local clock is %s behind the time of %s.", size, agreeing)
	case "local":
		s.Offset.Sentence = fmt.Sprintf("The local clock is %s ahead of the time of %s.", size, agreeing)
	default:
		s.Offset.Sentence = fmt.Sprintf("The local clock agrees with %s to within %s.", agreeing, words.Margin(words.RoundUp(math.Abs(r.Offset)+margin), 0))
	}
	if r.offsetsOnly() {
		s.Certainty = fmt.Sprintf("At the last row the offset is %s, if it lies within the spread of the sources. Offsets alone give no bound.", between)
		return
	}
	s.Certainty = fmt.Sprintf("At the last exchange the offset is %s, with 95%% confidence. This allows for unequal delays, which the interval of a single source does not.", between)
	s.Asymmetry.Sentence = fmt.Sprintf("However unequal the delays are, the offset is out by at most %s, if the sources that were used keep right time.", words.Seconds(r.AsymmetryBound))
}

func (r *Result) noteVote(last combine.Decision) {
	const most = 5
	t := r.combined
	switch {
	case !last.Majority:
		r.notes().Warn(note.NoMajority, "There is no majority among the %s at the end of the log, so none can be outvoted, and the interval spans them all. "+
			"Add a source, or pick one that you trust with the {source option}.", words.Count(last.Present, "source"))
	case t.Undecided > 0.01:
		r.notes().Warn(note.NoMajorityAtTimes, "For %.0f%% of the log no majority of the sources agrees. There the interval spans them all.", 100*t.Undecided)
	}
	if last.Majority && last.Agreeing == 1 {
		r.notes().Add(note.OneSource, "At the end of the log the answer rests on one source, and no other confirms it.")
	}
	outvoted := r.sourcesThatAre(statusOutvoted)
	for i, s := range outvoted[:min(most, len(outvoted))] {
		others := ""
		if i == most-1 && len(outvoted) > most {
			others = fmt.Sprintf(" In all, %s were outvoted.", words.Count(len(outvoted), "source"))
		}
		r.notes().Add(note.Outvoted, "%q was outvoted: %s.%s", s.Name, s.Reason, others)
	}
	if t.Rivals != nil {
		r.notes().Add(note.RivalSources, "%q and %q often contradict each other, and the rest cannot tell which is right. So the bound allows for any one source being wrong.",
			t.fits[t.Rivals[0]].Source, t.fits[t.Rivals[1]].Source)
	}
	if r.SourceCount > len(r.Sources) {
		r.notes().Add(note.ManySources, "Of %s, the %d with the most rows were combined.", words.Count(r.SourceCount, "source"), len(r.Sources))
	}
	if r.source.Epoch == logfile.EpochNone && r.Exchanges > len(t.fits) {
		r.notes().Warn(note.CombinedByRow, "The log has no times, so the first rows of all sources were taken to be of the same moment, and so on.")
	}
}

// noteUsedSources passes on, once for each code, how the used sources were read and what their fits warn of.
func (r *Result) noteUsedSources() {
	var notes []estimator.Note
	names, used := map[estimator.Note][]string{}, 0
	for i, fit := range r.combined.fits {
		if r.combined.Verdicts[i].Outvoted {
			continue
		}
		used++
		for _, n := range fit.Notes {
			if !n.Warning && !slices.Contains(fit.source.Notes, n) {
				continue
			}
			if names[n] = append(names[n], fit.Source); !slices.ContainsFunc(notes, func(other estimator.Note) bool { return other.Code == n.Code }) {
				notes = append(notes, n)
			}
		}
	}
	for _, n := range notes {
		if len(names[n]) < used {
			n = note.Prefixed(fmt.Sprintf("For %q: ", names[n][0]), n)
		}
		r.Notes = append(r.Notes, n)
	}
}

// eventRow returns the exchange at which an event was seen.
func (r *Result) eventRow(e estimator.Event) estimator.Exchange {
	if r.combined == nil {
		return r.Log().At(e.Row)
	}
	seen := r.combined.events[e]
	return r.combined.fits[seen.Source].Log().At(seen.SourceRow)
}

// attribute adds to an event of a combined result which sources saw it.
func (r *Result) attribute(d *Event, e estimator.Event) {
	if r.combined == nil {
		return
	}
	seen := r.combined.events[e]
	name := r.combined.fits[seen.Source].Source
	switch {
	case seen.Witnesses > 1:
		d.Text += fmt.Sprintf(" It was seen by %s.", words.Count(seen.Witnesses, "source"))
	case e.Kind == estimator.ClockStep && !seen.MovesOffset && e.Clock == "remote":
		d.Source, d.Text = name, strings.Replace(d.Text, "), the remote clock", fmt.Sprintf("), the clock of %q", name), 1)+" The other sources did not see it."
	default:
		d.Source, d.Text = name, d.Text+fmt.Sprintf(" It was seen by %q.", name)
	}
}
