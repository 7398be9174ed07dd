package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/combine"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Combined tells how a result came from all sources. Each of Result.Sources then has a status.
type Combined struct {
	// Majority tells whether most of the sources present at the last row agree. If not, the interval spans them all.
	Majority bool   `json:"majority"`
	Agreeing int    `json:"agreeing"` // the sources that the estimate at the last row rests on
	Text     string `json:"text"`     // "17 used and 3 outvoted, of 20 sources"
}

// The values of Source.Status.
const (
	statusUsed     = "used"
	statusOutvoted = "outvoted"
	statusUnusable = "unusable"
)

// combinedTrack is the estimate from all sources.
type combinedTrack struct {
	*combine.Combination
	fits   []*Result // of the sources that voted
	events map[estimator.Event]combine.Event
}

func (t *combinedTrack) read(c *chunk) {
	for i := range c.exchanges {
		c.points[i], c.times[i] = t.Row(c.from+i), t.Elapsed(c.from+i)
	}
}

// checkCombine names an option that cannot go with combining.
func (o Options) checkCombine() error {
	switch {
	case !o.Combine:
	case o.Source != "":
		return note.Errorf("the {combine option} uses all sources, so leave out the {source option}")
	case o.Method != "" && o.Method != "auto":
		return note.Errorf("the {combine option} needs the auto method, not %s", o.Method)
	case o.Asymmetry != 0:
		return note.Errorf("the {asymmetry option} describes one path, so it cannot go with the {combine option}")
	}
	return nil
}

// combineSources fits each source, and makes the rows of those that are not outvoted the result's source.
func (r *Result) combineSources(ctx context.Context, file *logfile.File, progress func(float64)) error {
	const fitShare = 0.9
	sources := r.listSources(file)
	switch {
	case len(sources) == 0:
		return errNoRows
	case len(sources) > 1 && file.Format == logfile.FormatLinuxPTP:
		return note.Errorf("the sources of a linuxptp log are different local clocks or different boots, so they cannot be combined: pick one with the {source option}")
	}
	for i := range r.Sources {
		r.Sources[i].Status, r.Sources[i].Reason = statusUnusable, "it has another kind of rows or of times than the others"
	}
	voters := peers(file.Format, sources[:min(len(sources), maxSources)])
	fits, err := r.fitEach(ctx, voters, part(progress, 0, fitShare))
	if err != nil {
		return err
	}
	tracks := make([]combine.Source, len(fits))
	for i, fit := range fits {
		tracks[i] = combine.Source{Log: fit.Log(), Track: fit.track.(autoTrack).Track}
	}
	c, err := combine.Combine(ctx, tracks, part(progress, fitShare, 1))
	if err != nil {
		return err
	}
	r.combined = &combinedTrack{Combination: c, fits: fits, events: map[estimator.Event]combine.Event{}}
	lead := fits[0].source
	r.source, r.Exchanges = logfile.Source{Log: c.Log, Epoch: lead.Epoch, RemoteEpoch: lead.RemoteEpoch}, c.Log.Len()
	return nil
}

// fitEach returns the results of the sources that can vote.
func (r *Result) fitEach(ctx context.Context, sources []logfile.Source, progress func(float64)) (fits []*Result, err error) {
	var total, done float64
	for _, s := range sources {
		total += float64(s.Log.Len())
	}
	for _, s := range sources {
		share := float64(s.Log.Len()) / total
		fit, err := Analyze(ctx, &logfile.File{Sources: []logfile.Source{s}}, Options{Progress: part(progress, done, done+share)})
		if err != nil {
			return nil, err
		}
		done += share
		if !fit.offsetsOnly() && fit.AsymmetryBound <= 0 || slices.ContainsFunc(fit.Notes, func(n estimator.Note) bool { return n.Code == string(note.NoFit) }) {
			r.setStatus(s.Name, statusUnusable, "its stamps fit no pair of clocks, so they bound nothing")
		} else {
			fits = append(fits, fit)
		}
	}
	if fits == nil {
		return nil, errors.New("no source has stamps that fit a pair of clocks, so there is nothing to combine: check the role and the unit of each column")
	}
	return fits, nil
}

func (r *Result) setStatus(name, status, reason string) {
	if i := slices.IndexFunc(r.Sources, func(s Source) bool { return s.Name == name }); i >= 0 {
		r.Sources[i].Status, r.Sources[i].Reason = status, reason
	}
}

// fitCombined describes the combined track.
func (r *Result) fitCombined(context.Context, Options) error {
	t := r.combined
	last := t.Decision(r.last)
	var forward, backward mixture
	least := math.Inf(1)
	for i, fit := range t.fits {
		if track := fit.track.(autoTrack); !t.Verdicts[i].Outvoted {
			share := float64(fit.Exchanges) / float64(r.Exchanges)
			forward, backward, least = append(forward, weighted{track.Forward, share}), append(backward, weighted{track.Backward, share}), min(least, fit.LeastRoundTrip)
		}
	}
	if !r.offsetsOnly() {
		r.AsymmetryBound, r.LeastRoundTrip = finite(last.Bound), least
	}
	// The drift is fitted across the steps of the offset, which a server's own are not.
	for _, e := range t.Events {
		if e.MovesOffset {
			r.events = append(r.events, e.Event)
		}
	}
	r.adopt(t, forward, backward)
	r.events = nil
	for _, e := range t.Events {
		r.events, t.events[e.Event] = append(r.events, e.Event), e
	}
	r.describeVote(last)
	return nil
}

// mixture is the law of delays that come from several paths.
type mixture []weighted

type weighted struct {
	law
	share float64
}

func (m mixture) CDF(x float64) (p float64) {
	for _, part := range m {
		p += part.share * part.CDF(x)
	}
	return p
}

// nearestUsed returns the result of the source that is used and leaves the least room for error.
func (t *combinedTrack) nearestUsed() (nearest *Result) {
	longest := 0
	for i, fit := range t.fits {
		if !t.Verdicts[i].Outvoted {
			longest = max(longest, fit.Exchanges)
		}
	}
	risk := func(r *Result) float64 { return r.AsymmetryBound + r.track.Row(r.last).Margin }
	for i, fit := range t.fits {
		if !t.Verdicts[i].Outvoted && fit.Exchanges >= longest/4 && (nearest == nil || risk(fit) < risk(nearest)) {
			nearest = fit
		}
	}
	return nearest
}

// stability measures one source, since the rows of several differ by their asymmetries, which would pass for noise.
func (t *combinedTrack) stability(ctx context.Context, whole *Result, options StabilityOptions) (*Stability, error) {
	source := t.nearestUsed()
	s, err := source.Stability(ctx, options)
	if err == nil {
		s.LogNotes = slices.Clone(whole.Notes)
		s.notes().Add(note.StabilityOneSource, "The statistics are for %q, the nearest of the sources that were not outvoted. "+
			"The rows of several sources differ by their paths, which would pass for noise.", source.Source)
	}
	return s, err
}
