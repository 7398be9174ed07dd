package sources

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

// The values of Entry.Status.
const (
	used     = "used"
	outvoted = "outvoted"
	unusable = "unusable"
)

func (c *Combined) setStatuses() {
	for i, f := range c.Voters {
		switch v := c.Vote.Verdicts[i]; {
		case v.Outvoted:
			c.setStatus(f.Source.Name, outvoted, whyOutvoted(v))
		case !c.Final.Majority:
			c.setStatus(f.Source.Name, unusable, "no majority confirms it")
		default:
			c.setStatus(f.Source.Name, used, "")
		}
	}
}

func (c *Combined) setStatus(name, status, reason string) {
	if i := slices.IndexFunc(c.Entries, func(e Entry) bool { return e.Name == name }); i >= 0 {
		c.Entries[i].Status, c.Entries[i].Reason = status, reason
	}
}

func (c *Combined) withStatus(status string) []Entry {
	return slices.DeleteFunc(slices.Clone(c.Entries), func(e Entry) bool { return e.Status != status })
}

// Tally writes how the sources fared, such as "17 used and 3 outvoted, of 20 sources".
func (c *Combined) Tally() string {
	var counts []string
	for _, status := range []string{used, outvoted, unusable} {
		if n := len(c.withStatus(status)); n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return words.List(counts) + ", of " + words.Count(c.sourceCount, "source")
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

// VoteNotes returns the notes that follow those of the fit.
func (c *Combined) VoteNotes() (notes note.List[estimator.Note]) {
	const most = 5
	last, vote := c.Final, c.Vote
	switch {
	case !last.Majority:
		notes.Warn(note.NoMajority, "There is no majority among the %s at the end of the log, so none can be outvoted, and the interval spans them all. "+
			"Add a source, or pick one that you trust with the {source option}.", words.Count(last.Present, "source"))
	case vote.Undecided > 0.01:
		notes.Warn(note.NoMajorityAtTimes, "For %.0f%% of the log no majority of the sources agrees. There the interval spans them all.", 100*vote.Undecided)
	}
	if last.Majority && last.Agreeing == 1 {
		notes.Add(note.OneSource, "At the end of the log the answer rests on one source, and no other confirms it.")
	}
	losers := c.withStatus(outvoted)
	for i, s := range losers[:min(most, len(losers))] {
		others := ""
		if i == most-1 && len(losers) > most {
			others = fmt.Sprintf(" In all, %s were outvoted.", words.Count(len(losers), "source"))
		}
		notes.Add(note.Outvoted, "%q was outvoted: %s.%s", s.Name, s.Reason, others)
	}
	if vote.Rivals != nil {
		notes.Add(note.RivalSources, "%q and %q often contradict each other, and the rest cannot tell which is right. So the bound allows for any one source being wrong.",
			c.Voters[vote.Rivals[0]].Source.Name, c.Voters[vote.Rivals[1]].Source.Name)
	}
	if c.sourceCount > len(c.Entries) {
		notes.Add(note.ManySources, "Of %s, the %d with the most rows were combined.", words.Count(c.sourceCount, "source"), len(c.Entries))
	}
	if c.Source.Epoch == logfile.EpochNone && c.Log.Len() > len(c.Voters) {
		notes.Warn(note.CombinedByRow, "The log has no times, so the first rows of all sources were taken to be of the same moment, and so on.")
	}
	return append(notes, c.usedNotes()...)
}

// usedNotes passes on, once for each code, how the used sources were read and what their fits warn of.
func (c *Combined) usedNotes() (notes note.List[estimator.Note]) {
	names, fits := map[estimator.Note][]string{}, c.used()
	for _, f := range fits {
		for _, n := range f.Notes {
			if !n.Warning && !slices.Contains(f.Source.Notes, n) {
				continue
			}
			if names[n] = append(names[n], f.Source.Name); !notes.Has(note.Code(n.Code)) {
				notes.Append(n)
			}
		}
	}
	for i, n := range notes {
		if len(names[n]) < len(fits) {
			notes[i] = note.Prefixed(fmt.Sprintf("For %q: ", names[n][0]), n)
		}
	}
	return notes
}
