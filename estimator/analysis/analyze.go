// Package analysis turns a log into everything that clockfit shows: the offset in figures and
// in words, events, notes, series to draw, and exports. The page, the JavaScript module and
// the command all call it, and add no logic of their own.
package analysis

import (
	"cmp"
	"context"
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Analyze estimates the offset for one source of a file, or from all of them.
// The result refers to the source's log, which must not change afterwards.
func Analyze(ctx context.Context, file *logfile.File, options Options) (*Result, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	r := &Result{Version: Version, Method: cmp.Or(options.Method, Methods()[0]), Asymmetry: options.Asymmetry, Notes: []estimator.Note{}}
	const fitShare = 0.95
	progress := options.Progress
	options.Progress = part(progress, 0, fitShare)
	if options.Combine {
		if err := r.combineSources(ctx, file, options.Progress); err != nil {
			return nil, err
		}
	} else if err := r.chooseSource(file, options.Source); err != nil {
		return nil, err
	}
	r.layout, r.Files = file.Layout, file.Parts
	r.describeReading(file)
	if err := r.describeKind(); err != nil {
		return nil, err
	}
	r.noteUnusedParameters(options)

	fit := r.fitPaper
	switch {
	case options.Combine:
		fit = r.fitCombined
	case r.Method == "auto":
		fit = r.fitAuto
	case r.Method == "live":
		fit = r.fitLive
	}
	if err := fit(ctx, options); err != nil {
		return nil, err
	}
	r.describeEvents()
	if err := r.measureErrors(ctx, part(progress, fitShare, 1)); err != nil {
		return nil, err
	}
	r.Chart.Columns = r.columns()
	return r, nil
}

// Log returns the exchanges that were analysed.
func (r *Result) Log() *estimator.Log { return r.source.Log }

// AtLocal returns the estimate when the local clock read local. The remote clock then read local + Offset.
// The live method extrapolates from the exchange before. The paper's methods interpolate between exchanges, hold their estimate beyond the ends, and give no margin or skew.
func (r *Result) AtLocal(local estimator.Time) estimator.Point { return r.track.AtLocal(local) }

// AtRemote returns the estimate when the remote clock read remote. The local clock then read remote - Offset.
func (r *Result) AtRemote(remote estimator.Time) estimator.Point { return r.track.AtRemote(remote) }

// track is what all methods can tell. Its exported methods are those of estimator.Track.
type track interface {
	// read gives Row and Elapsed for the exchanges of a chunk.
	read(c *chunk)
	Row(i int) estimator.Point
	Excess(i int) (forward, backward float64)
	Elapsed(i int) float64
	AtLocal(local estimator.Time) estimator.Point
	AtRemote(remote estimator.Time) estimator.Point
}

type autoTrack struct{ *estimator.Track }

func (t autoTrack) read(c *chunk) {
	for i := range c.exchanges {
		c.points[i], c.times[i] = t.Row(c.from+i), t.Elapsed(c.from+i)
	}
}

func (r *Result) fitAuto(ctx context.Context, options Options) error {
	t, err := estimator.Auto(ctx, r.Log(), estimator.AutoOptions{Asymmetry: estimator.Seconds(options.Asymmetry), Progress: options.Progress})
	if err != nil {
		return err
	}
	r.AsymmetryBound, r.LeastRoundTrip = finite(t.AsymmetryBound), finite(t.LeastRoundTrip)
	r.Notes = append(r.Notes, t.Notes...)
	r.events = t.Events
	r.adopt(autoTrack{t}, t.Forward, t.Backward)
	return nil
}

// adopt describes a track that has intervals, given the laws of its delays.
func (r *Result) adopt(t track, forward, backward law) {
	last := r.setTrack(t)
	// A line passes through any two offsets, and without a round trip nothing else limits their error.
	precision := min(math.Abs(r.Offset)/1e4, 1e-6) // without an interval, this only limits the digits shown
	if margin := duration(last.Margin); !r.offsetsOnly() || r.Exchanges > 2 {
		precision = finite(last.Margin)
		r.Interval = &Interval{precision, nanoseconds(last.Offset.Sub(margin)), nanoseconds(last.Offset.Add(margin))}
	}
	if r.Interval != nil && r.Duration > 0 && last.SkewMargin < 1 {
		r.Skew = &Skew{finite(last.Skew * 1e6), finite(last.SkewMargin * 1e6)}
	}
	r.setDrift(r.trackDrift())
	if !r.offsetsOnly() {
		r.countDelays(forward, backward)
	}
	r.summarize(last, precision)
}

// setTrack adopts a fitted track, and returns its estimate at the last exchange.
func (r *Result) setTrack(t track) estimator.Point {
	r.track = t
	last := t.Row(r.last)
	r.Offset, r.OffsetNs, r.Delay = last.Offset.Seconds(), nanoseconds(last.Offset), finite(last.Floor)
	r.ForwardFloor, r.BackwardFloor = finite(last.ForwardFloor), finite(last.BackwardFloor)
	r.setAxis()
	r.setBase(last.Offset)
	if bound := r.LeastRoundTrip; bound > 0 && math.Abs(r.Asymmetry) > bound {
		r.notes().Warn(note.AsymmetryTooLarge, "The {asymmetry option}, %s, is more than the least round trip of %s, so one direction would take less than no time.",
			words.Seconds(r.Asymmetry), words.Seconds(bound))
	}
	return last
}

func (r *Result) describeReading(file *logfile.File) {
	r.Format, r.Skipped = file.Format, append([]logfile.Skipped{}, file.Skipped...)
	if file.Layout != nil {
		// The preview may hold other columns of the user's file, which do not belong in an export.
		r.Layout = new(*file.Layout)
		r.Layout.Preview = []logfile.Row{}
	}
	r.Notes = append(append(r.Notes, file.Notes...), r.source.Notes...)
}

func (r *Result) noteUnusedParameters(o Options) {
	given := cmp.Or(o.Lambda, o.LambdaForward, o.LambdaBackward, o.Sigma) != nil
	if given && !r.usesModel() {
		r.notes().Add(note.UnusedOption, "The {lambda|lambda} and {sigma|sigma options} have no effect on the %s method. Only map and fge use them.", r.Method)
	}
}

func (r *Result) usesModel() bool { return r.Method == "map" || r.Method == "fge" }

// part maps the progress of one stage onto its part of the whole. It never returns nil.
func part(progress func(float64), from, to float64) func(float64) {
	if progress == nil {
		return func(float64) {}
	}
	return func(done float64) { progress(from + done*(to-from)) }
}

func (r *Result) notes() *note.List[estimator.Note] { return (*note.List[estimator.Note])(&r.Notes) }
