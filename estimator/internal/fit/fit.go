// Package fit runs a method on one source of a file, and finds what every use of the estimate needs:
// which rows count, their axis of time, and the steady drift. Package analysis describes the outcome.
package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/internal/words"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Fit is a method's estimate for one source. Start at [Run].
type Fit struct {
	*track.Estimate
	Rows
	Places Places
	Source logfile.Source
	Layout *logfile.Layout // of the file, if it is a table

	Method    string
	Asymmetry float64
	Model     *Model // nil except for map and fge

	Axis  Axis
	Base  estimator.Time // a round offset to take from all others, if they are large against their changes
	Drift numeric.Line   // of the offset less Base along the axis, steps left out
	Noise float64        // of the offset, for a method without intervals

	Notes note.List[estimator.Note] // all, from the reading on. They include those of the Estimate
}

// Options chooses a method and its parameters. Those left nil are fitted to the log.
type Options struct {
	track.Options
	Method                               string
	LambdaForward, LambdaBackward, Sigma *float64
}

// Run fits one source of a file.
func Run(ctx context.Context, file *logfile.File, source logfile.Source, o Options) (*Fit, error) {
	if source.Log.OffsetsOnly() && o.Method != "auto" {
		return nil, fmt.Errorf("the %s method does not apply: %s, so use auto", o.Method, WhyOnlyAuto)
	}
	f := start(file, source, o)
	var found *track.Estimate
	var err error
	switch o.Method {
	case "auto":
		found, err = track.Auto(ctx, source.Log, o.Options)
	case "live":
		found, err = track.Live(ctx, source.Log, o.Options)
	default:
		found, err = f.runPaper(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	f.adopt(found)
	return f, nil
}

// Of is Run for an estimate that is already made, of a source that is not in the file as such.
func Of(file *logfile.File, source logfile.Source, found *track.Estimate, o Options) *Fit {
	f := start(file, source, o)
	f.adopt(found)
	return f
}

// WhyOnlyAuto says why live and the paper's methods refuse an offset log.
const WhyOnlyAuto = "the other methods work on the delay in each direction, and this log holds only offsets"

func start(file *logfile.File, source logfile.Source, o Options) *Fit {
	f := &Fit{
		Rows: countRows(source.Log), Places: Places{file.Format, file.Parts}, Source: source, Layout: file.Layout,
		Method: o.Method, Asymmetry: o.Asymmetry, Notes: slices.Concat(file.Notes, source.Notes),
	}
	f.noteUnlocked()
	if cmp.Or(o.LambdaForward, o.LambdaBackward, o.Sigma) != nil && !f.usesModel() {
		f.Notes.Add(note.UnusedOption, "The {lambda|lambda} and {sigma|sigma options} have no effect on the %s method. Only map and fge use them.", f.Method)
	}
	return f
}

func (f *Fit) adopt(found *track.Estimate) {
	f.Estimate = found
	f.Notes.Append(found.Notes...)
	f.setAxis()
	f.setBase()
	if bound := f.LeastRoundTrip; bound > 0 && math.Abs(f.Asymmetry) > bound {
		f.Notes.Warn(note.AsymmetryTooLarge, "The {asymmetry option}, %s, is more than the least round trip of %s, so one direction would take less than no time.",
			words.Seconds(f.Asymmetry), words.Seconds(bound))
	}
	if f.HasIntervals {
		f.setDrift(f.trackDrift())
		return
	}
	s := f.survey()
	f.setDrift(s.drift)
	if f.Noise = s.noise; f.Method != "raw" {
		f.checkAssumptions(s)
	}
}

// Stage maps the progress of one stage onto its part of the whole. It never returns nil.
func Stage(progress func(float64), from, to float64) func(float64) {
	if progress == nil {
		return func(float64) {}
	}
	return func(done float64) { progress(from + done*(to-from)) }
}
