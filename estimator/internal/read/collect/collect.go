// Package collect gathers what the reader of a format finds: exchanges by source, skipped rows and notes.
//
// Start at [Collector], which also keeps the limits of one file.
package collect

import (
	"fmt"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
)

// The limits of one file.
const (
	MaxExchanges = 12_000_000
	MaxSources   = 10_000
)

// Epoch tells what a clock's times count from. The values are those of logfile.Epoch.
type Epoch string

// The epochs.
const (
	Unix      Epoch = "unix"
	NTP       Epoch = "ntp"
	TimeOfDay Epoch = "time-of-day"
	Arbitrary Epoch = "arbitrary"
	Untimed   Epoch = "none"
)

// Collector holds the findings in one file.
type Collector struct {
	// Item is what the file's line numbers count: "line", unless it is set to "packet".
	Item string
	// Notes are about the whole file.
	Notes note.List[estimator.Note]

	byName    map[string]*Source
	sources   []*Source
	exchanges int
	skipped   []*Skipped
	err       error
}

// Source holds the findings about one pair of clocks.
type Source struct {
	Name        string
	Log         *estimator.Log
	Epoch       Epoch // Arbitrary until set
	RemoteEpoch Epoch // empty if the same as Epoch
	Notes       note.List[estimator.Note]

	owner *Collector
}

// New returns an empty Collector.
func New() *Collector { return &Collector{Item: "line", byName: map[string]*Source{}} }

// Err reports a limit that was passed.
func (c *Collector) Err() error { return c.err }

// Source returns the source of that name, which is created on first use.
// Past the limit it returns one whose Add fails.
func (c *Collector) Source(name string) *Source {
	if s := c.byName[name]; s != nil {
		return s
	}
	s := &Source{Name: name, Log: new(estimator.Log), Epoch: Arbitrary, owner: c}
	if len(c.sources) == MaxSources {
		c.err = fmt.Errorf("the file has more than the limit of %d sources", MaxSources)
		return s
	}
	c.byName[name], c.sources = s, append(c.sources, s)
	return s
}

// Adopt returns a new source that holds log, for a reader that can name its sources only at the
// end of the file. That reader must itself keep to the limits.
func (c *Collector) Adopt(name string, log *estimator.Log) *Source {
	s := c.Source(name)
	s.Log = log
	c.exchanges += log.Len()
	return s
}

// Add appends exchanges to the source's log. It fails once a limit is passed.
func (s *Source) Add(exchanges ...estimator.Exchange) error {
	if s.owner.admit(len(exchanges)) {
		s.Log.Append(exchanges...)
	}
	return s.owner.err
}

// AddSample is like [Source.Add], for an offset log.
func (s *Source) AddSample(sample estimator.Sample) error {
	if s.owner.admit(1) {
		s.Log.AppendSamples(sample)
	}
	return s.owner.err
}

func (c *Collector) admit(rows int) bool {
	if c.exchanges += rows; c.exchanges > MaxExchanges {
		c.err = fmt.Errorf("the file has more than the limit of %d million exchanges: split it", MaxExchanges/1_000_000)
	}
	return c.err == nil
}

// Sources returns the sources that have exchanges, those with the most first.
func (c *Collector) Sources() []*Source {
	filled := slices.DeleteFunc(slices.Clone(c.sources), func(s *Source) bool { return s.Log.Len() == 0 })
	slices.SortStableFunc(filled, func(a, b *Source) int { return b.Log.Len() - a.Log.Len() })
	return filled
}

// AllNotes returns the notes about the whole file, with one for each reason to skip.
func (c *Collector) AllNotes() []estimator.Note {
	all := slices.Clone(c.Notes)
	for _, s := range c.skipped {
		// Losing more than is kept suggests a misunderstanding rather than a lossy network.
		all.WarnIf(s.Count > c.exchanges, note.Skipped, "Skipped %s.", s.describe(c.Item))
	}
	return all
}
