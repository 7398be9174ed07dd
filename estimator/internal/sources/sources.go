// Package sources chooses among the sources of a file, compares them, and makes one fit of them all.
// It words what package combine finds.
package sources

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// MostListed is the number of sources that a result lists, and that can be combined.
const MostListed = 100

// Entry describes a source for a result's list.
type Entry struct {
	Name           string
	Exchanges      int
	Status, Reason string // only after combining
}

// List describes the first sources of a file.
func List(file *logfile.File) (entries []Entry) {
	for _, s := range file.Sources[:min(MostListed, len(file.Sources))] {
		entries = append(entries, Entry{Name: s.Name, Exchanges: cmp.Or(s.Log, new(estimator.Log)).Len()})
	}
	return entries
}

// WithRows returns the sources of a file that have rows, those with the most first. It fails if there are none.
func WithRows(file *logfile.File) ([]logfile.Source, error) {
	filled := slices.DeleteFunc(slices.Clone(file.Sources), func(s logfile.Source) bool { return s.Log == nil || s.Log.Len() == 0 })
	if len(filled) == 0 {
		return nil, errors.New("the log has no exchanges")
	}
	slices.SortStableFunc(filled, func(a, b logfile.Source) int { return b.Log.Len() - a.Log.Len() })
	return filled, nil
}

// Choose takes the source of that name, or else the best, with notes on why.
func Choose(file *logfile.File, name string) (chosen logfile.Source, notes note.List[estimator.Note], err error) {
	sources, err := WithRows(file)
	named := slices.IndexFunc(sources, func(s logfile.Source) bool { return s.Name == name })
	switch {
	case err != nil:
	case name == "" && len(file.Sources) > 1:
		c := NewComparison(file.Format, sources)
		var why string
		chosen, why = c.best()
		notes.Add(note.SeveralSources, "The file holds %s: %s. This result is for %q. The {source option} picks another%s.",
			words.Count(len(file.Sources), "source"), nameSources(sources), chosen.Name, c.offerToCombine())
		notes.Add(note.DefaultSource, "%q was chosen because %s.", chosen.Name, why)
		if findings := c.Findings(); findings != "" {
			notes.Add(note.SourcesDiffer, "%s", findings)
		}
	case name == "" || named >= 0:
		chosen = sources[max(0, named)]
	case len(file.Sources) == 1 && sources[0].Name == "":
		err = note.Errorf("the {source option} asks for %q, but the file names no sources", name)
	default:
		err = note.Errorf("the {source option} asks for %q, but the file has only %s", name, nameSources(sources))
	}
	return chosen, notes, err
}

// nameSources names the first few sources, with their numbers of rows.
func nameSources(sources []logfile.Source) string {
	const most = 6
	var names []string
	for _, s := range sources[:min(most, len(sources))] {
		names = append(names, fmt.Sprintf("%q (%s)", s.Name, words.Count(s.Log.Len(), fit.RowName(s.Log))))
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
