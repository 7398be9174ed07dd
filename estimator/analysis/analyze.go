// Package analysis turns a log into everything that clockfit shows: the offset in figures and
// in words, events, notes, series to draw, and exports. The page, the JavaScript module and
// the command all call it, and add no logic of their own.
package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/sources"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Analyze estimates the offset for one source of a file, or from all of them.
// The result refers to the source's log, which must not change afterwards.
func Analyze(ctx context.Context, file *logfile.File, options Options) (*Result, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	const fitShare = 0.95
	r, err := fitFile(ctx, file, options, fit.Stage(options.Progress, 0, fitShare))
	if err != nil {
		return nil, err
	}
	r.describeReading(file)
	r.describeEstimate()
	r.Chart, r.Delays = newChart(r.fit), countDelays(r.fit)
	r.Summary = summarizer{r, r.fit.Row(r.fit.Last)}.summary()
	r.describeEvents()
	if r.Errors, err = measureErrors(ctx, r.fit, r.Interval != nil, fit.Stage(options.Progress, fitShare, 1)); err != nil {
		return nil, err
	}
	r.Chart.Columns = r.columns()
	return r, nil
}

// fitFile returns a result that has its fit, its sources and the notes on them.
func fitFile(ctx context.Context, file *logfile.File, o Options, progress func(float64)) (*Result, error) {
	settings := fit.Options{
		Options: track.Options{Asymmetry: o.Asymmetry, Progress: progress}, Method: cmp.Or(o.Method, Methods()[0]),
		LambdaForward: cmp.Or(o.LambdaForward, o.Lambda), LambdaBackward: cmp.Or(o.LambdaBackward, o.Lambda), Sigma: o.Sigma,
	}
	if o.Combine {
		c, err := sources.Combine(ctx, file, settings)
		if err != nil {
			return nil, err
		}
		return &Result{
			fit: c.Fit, combined: c, Sources: listed(c.Entries), Notes: joined(c.Notes, c.VoteNotes()),
			Combined: &Combined{c.Final.Majority, c.Final.Agreeing, c.Tally()},
		}, nil
	}
	source, why, err := sources.Choose(file, o.Source)
	if err != nil {
		return nil, err
	}
	f, err := fit.Run(ctx, file, source, settings)
	if err != nil {
		return nil, err
	}
	return &Result{fit: f, Sources: listed(sources.List(file)), Notes: joined(why, f.Notes)}, nil
}

func listed(entries []sources.Entry) (list []Source) {
	for _, e := range entries {
		list = append(list, Source(e))
	}
	return list
}

// joined gives JSON an empty list rather than null.
func joined(notes ...[]estimator.Note) []estimator.Note {
	return append([]estimator.Note{}, slices.Concat(notes...)...)
}

func (r *Result) describeReading(file *logfile.File) {
	r.Format, r.Files, r.SourceCount, r.Skipped = file.Format, file.Parts, len(file.Sources), append([]logfile.Skipped{}, file.Skipped...)
	if file.Layout != nil {
		// The preview may hold other columns of the user's file, which do not belong in an export.
		r.Layout = new(*file.Layout)
		r.Layout.Preview = []logfile.Row{}
	}
}

func (r *Result) describeEstimate() {
	f, last := r.fit, r.fit.Row(r.fit.Last)
	r.Version, r.Method, r.Source, r.Model = Version, f.Method, f.Source.Name, (*Model)(f.Model)
	r.Kind, r.Exchanges, r.Unlocked, r.Duration = KindExchanges, f.Log.Len(), f.Unlocked, f.Axis.Duration
	if f.Log.OffsetsOnly() {
		r.Kind = KindOffsets
	}
	r.Offset, r.OffsetNs = last.Offset.Seconds(), nanoseconds(last.Offset)
	r.Delay, r.ForwardFloor, r.BackwardFloor = numeric.Finite(last.Floor), numeric.Finite(last.ForwardFloor), numeric.Finite(last.BackwardFloor)
	r.Asymmetry, r.AsymmetryBound, r.LeastRoundTrip = f.Asymmetry, f.AsymmetryBound, f.LeastRoundTrip
	// A line passes through any two offsets, and without a round trip nothing else limits their error.
	if !f.HasIntervals || r.offsetsOnly() && r.Exchanges <= 2 {
		return
	}
	low, high := track.Interval(last.Offset, last.Margin)
	r.Interval = &Interval{numeric.Finite(last.Margin), nanoseconds(low), nanoseconds(high)}
	if r.Duration > 0 && last.SkewMargin < 1 {
		r.Skew = &Skew{numeric.Finite(last.Skew * 1e6), numeric.Finite(last.SkewMargin * 1e6)}
	}
}

func nanoseconds(t estimator.Time) string { return string(t.AppendNanoseconds(nil)) }

// errNoFit is the answer of a result that was decoded from JSON, to whatever needs the rows.
var errNoFit = errors.New("this result holds no rows, as when it is decoded from JSON: analyse the log again")

// Log returns the exchanges that were analysed.
func (r *Result) Log() *estimator.Log {
	if r.fit == nil {
		return new(estimator.Log)
	}
	return r.fit.Log
}

// AtLocal returns the estimate when the local clock read local. The remote clock then read local + Offset.
// The live method extrapolates from the exchange before. The paper's methods interpolate between exchanges, hold their estimate beyond the ends, and give no margin or skew.
func (r *Result) AtLocal(local estimator.Time) estimator.Point {
	if r.fit == nil {
		return r.unfitted()
	}
	return r.fit.AtLocal(local)
}

// AtRemote returns the estimate when the remote clock read remote. The local clock then read remote - Offset.
func (r *Result) AtRemote(remote estimator.Time) estimator.Point {
	if r.fit == nil {
		return r.unfitted()
	}
	return r.fit.AtRemote(remote)
}

func (r *Result) unfitted() estimator.Point {
	p := estimator.Point{Margin: math.Inf(1), SkewMargin: math.Inf(1), Outside: true}
	_ = p.Offset.UnmarshalText([]byte(r.OffsetNs)) // under such a margin, 0 will do as well
	return p
}
