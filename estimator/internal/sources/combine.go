package sources

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/combine"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Combined is one fit from all sources of a file.
type Combined struct {
	*fit.Fit // of the rows of the sources that were not outvoted
	Vote     *combine.Combination
	Voters   []*fit.Fit       // by the vote's index of a source
	Final    combine.Decision // at the row that the figures are for
	Entries  []Entry          // with each source's status

	sourceCount int
}

// Combine fits each source, and then all together. The options are the auto method's.
func Combine(ctx context.Context, file *logfile.File, o fit.Options) (*Combined, error) {
	const fitShare = 0.9
	sources, err := WithRows(file)
	switch {
	case err != nil:
		return nil, err
	case len(sources) > 1 && file.Format == logfile.FormatLinuxPTP:
		return nil, note.Errorf("the sources of a linuxptp log are different local clocks or different boots, so they cannot be combined: pick one with the {source option}")
	}
	c := &Combined{Entries: List(file), sourceCount: len(file.Sources)}
	for i := range c.Entries {
		c.Entries[i].Status, c.Entries[i].Reason = unusable, "it has another kind of rows or of times than the others"
	}
	if err := c.fitVoters(ctx, peers(file.Format, sources[:min(len(sources), MostListed)]), fit.Stage(o.Progress, 0, fitShare)); err != nil {
		return nil, err
	}
	tracks := make([]combine.Source, len(c.Voters))
	for i, f := range c.Voters {
		tracks[i] = combine.Source{Log: f.Log, Track: f.Track.(*estimator.Track)}
	}
	if c.Vote, err = combine.Combine(ctx, tracks, fit.Stage(o.Progress, fitShare, 1)); err != nil {
		return nil, err
	}
	lead := c.Voters[0].Source
	c.Final = c.Vote.Decision(c.Vote.Log.Len() - 1)
	c.Fit = fit.Of(file, logfile.Source{Log: c.Vote.Log, Epoch: lead.Epoch, RemoteEpoch: lead.RemoteEpoch}, c.estimate(), o)
	c.setStatuses()
	return c, nil
}

// fitVoters keeps the fits of the sources that can vote.
func (c *Combined) fitVoters(ctx context.Context, sources []logfile.Source, progress func(float64)) error {
	var total, done float64
	for _, s := range sources {
		total += float64(s.Log.Len())
	}
	for _, s := range sources {
		share := float64(s.Log.Len()) / total
		f, err := fit.Run(ctx, new(logfile.File), s, fit.Options{Method: "auto", Options: track.Options{Progress: fit.Stage(progress, done, done+share)}})
		if err != nil {
			return err
		}
		done += share
		if !f.Log.OffsetsOnly() && f.AsymmetryBound <= 0 || f.Notes.Has(note.NoFit) {
			c.setStatus(s.Name, unusable, "its stamps fit no pair of clocks, so they bound nothing")
		} else {
			c.Voters = append(c.Voters, f)
		}
	}
	if c.Voters == nil {
		return errors.New("no source has stamps that fit a pair of clocks, so there is nothing to combine: check the role and the unit of each column")
	}
	return nil
}

// used returns the fits of the sources that were not outvoted.
func (c *Combined) used() (fits []*fit.Fit) {
	for i, f := range c.Voters {
		if !c.Vote.Verdicts[i].Outvoted {
			fits = append(fits, f)
		}
	}
	return fits
}

// estimate keeps the events in the vote's order, so that one index serves both.
func (c *Combined) estimate() *track.Estimate {
	found := &track.Estimate{Track: c.Vote, Log: c.Vote.Log, HasIntervals: true}
	var forward, backward mixture
	least := math.Inf(1)
	for _, f := range c.used() {
		share := float64(f.Log.Len()) / float64(found.Log.Len())
		forward, backward, least = append(forward, weighted{f.Laws[0], share}), append(backward, weighted{f.Laws[1], share}), min(least, f.LeastRoundTrip)
	}
	if found.Laws = [2]track.Law{forward, backward}; !found.Log.OffsetsOnly() {
		found.AsymmetryBound, found.LeastRoundTrip = numeric.Finite(c.Final.Bound), least
	}
	for _, e := range c.Vote.Events {
		if found.Events = append(found.Events, e.Event); e.MovesOffset {
			found.Steps = append(found.Steps, e.Event)
		}
	}
	found.Flags = found.Events
	return found
}

// mixture is the law of delays that come from several paths.
type mixture []weighted

type weighted struct {
	track.Law
	share float64
}

func (m mixture) CDF(x float64) (p float64) {
	for _, part := range m {
		p += part.share * part.CDF(x)
	}
	return p
}

// Nearest returns the fit of the source that is used and leaves the least room for error.
func (c *Combined) Nearest() *fit.Fit {
	fits := c.used()
	longest := slices.MaxFunc(fits, func(a, b *fit.Fit) int { return a.Log.Len() - b.Log.Len() }).Log.Len()
	fits = slices.DeleteFunc(fits, func(f *fit.Fit) bool { return f.Log.Len() < longest/4 })
	risk := func(f *fit.Fit) float64 { return f.AsymmetryBound + f.Row(f.Last).Margin }
	return slices.MinFunc(fits, func(a, b *fit.Fit) int { return cmp.Compare(risk(a), risk(b)) })
}
