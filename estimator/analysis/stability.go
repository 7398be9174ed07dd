package analysis

import (
	"context"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/internal/stability/mask"
	"github.com/clockfit/clockfit/estimator/internal/stability/packet"
	"github.com/clockfit/clockfit/estimator/internal/stability/report"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// StabilityOptions chooses what stability is computed from. The zero value suits any log that has times.
type StabilityOptions struct {
	// Taus are the averaging times, each rounded to a multiple of the interval. The default is octaves, as far as they can be trusted.
	Taus []float64 `json:"taus"`
	// From and To limit the measurements to a part of the axis of [ColumnTime].
	From *float64 `json:"from"`
	To   *float64 `json:"to"`
	// Series is "raw" for each row's own offset, or "selected" for one from the fastest packets of each Window.
	Series string  `json:"series"`
	Window float64 `json:"window"` // in seconds; by default that of 16 exchanges
	// Interval is the spacing of the grid that a log's rows are put on. By default it is found from their times.
	Interval  float64 `json:"interval"`
	KeepSteps bool    `json:"keepSteps"` // lets the terms span clock steps and route changes

	Mask     string `json:"mask"`     // the name of one of Masks
	MaskText string `json:"maskText"` // or the content of a mask file

	// Progress, if not nil, is called often with the share of the work done, from 0 to 1.
	Progress func(done float64) `json:"-"`
}

// MaskChoice is a mask that is built in.
type MaskChoice struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

// Masks lists the masks that are built in.
func Masks() (choices []MaskChoice) {
	for _, m := range mask.Builtin() {
		choices = append(choices, MaskChoice{m.Name, m.Title})
	}
	return choices
}

// Check returns an error that names the first impossible option, or the fault in the mask file.
func (o StabilityOptions) Check() error { return report.Options(o).Check() }

// Stability computes the stability of the log's own measurements, and not of the fitted curve, which would flatter
// short τ. The fit supplies only the time axis, the steps, the bad stamps, the steady drift and the packets' delays.
func (r *Result) Stability(ctx context.Context, options StabilityOptions) (*Stability, error) {
	f := r.fit
	if f == nil {
		return nil, errNoFit
	} else if r.combined != nil {
		f = r.combined.Nearest()
	}
	found, err := report.OfFit(ctx, f, report.Options(options))
	if err != nil {
		return nil, err
	}
	if r.combined != nil {
		found.Notes.Add(note.StabilityOneSource, "The statistics are for %q, the nearest of the sources that were not outvoted. "+
			"The rows of several sources differ by their paths, which would pass for noise.", f.Source.Name)
	}
	s := exportStability(found)
	s.Source, s.LogNotes = f.Source.Name, joined(r.Notes)
	return s, nil
}

// BareStability computes the stability of a bare column, whose first reading is at time 0.
func BareStability(ctx context.Context, column *logfile.BareColumn, options StabilityOptions) (*Stability, error) {
	found, err := report.OfColumn(ctx, column, report.Options(options))
	if err != nil {
		return nil, err
	}
	return exportStability(found), nil
}

func exportStability(r *report.Report) *Stability {
	s := &Stability{
		Version: StabilityVersion, Series: r.Series, Interval: r.Interval, From: r.From, To: r.To, Sentence: r.Sentence, Extent: r.Extent,
		TimeError: (*TimeError)(r.TimeError), Counts: StabilityCounts(r.Counts), Notes: joined(r.Notes), LogNotes: joined(),
	}
	for _, statistic := range stability.Statistics {
		curve := StabilityCurve{string(statistic), statistic.Abbreviation(), "", exportPoints(statistic, r.Curves[statistic])}
		if statistic.IsTime() {
			curve.Unit = "s"
		}
		s.Curves = append(s.Curves, curve)
	}
	if f := r.FloorPackets; f != nil {
		export := func(s packet.FloorShare) FloorPacketShare { return FloorPacketShare{s.Overall, s.Least, s.From, s.To} }
		s.FloorPackets = &FloorPackets{export(f.Forward), export(f.Backward), string(f.Verdict), f.Text}
	}
	if m := r.Mask; m != nil {
		s.Mask = &MaskResult{Name: m.Name, Title: m.Title, Verdict: string(m.Verdict), Text: m.Text}
		for _, limit := range m.Limits {
			s.Mask.Limits = append(s.Mask.Limits, exportLimit(limit, r))
		}
	}
	return s
}

func exportPoints(statistic stability.Statistic, points []stability.Point) []StabilityPoint {
	exported := make([]StabilityPoint, len(points))
	for i, p := range points {
		e := &exported[i]
		*e = StabilityPoint{Tau: p.Tau, Value: p.Value, Terms: p.Terms, Text: report.ValueText(statistic.IsTime(), p.Value)}
		if statistic.HasBounds() {
			e.Low, e.High, e.Alpha, e.Noise, e.NoiseAssumed = &p.Low, &p.High, &p.Noise.Alpha, p.Noise.String(), p.Noise.Assumed
		}
	}
	return exported
}

func exportLimit(l report.LimitResult, r *report.Report) LimitResult {
	limit, f := l.Limit, l.Finding
	result := LimitResult{
		Name: limit.Name, Measure: string(limit.Measure), Filter: limit.Filter.String(), Verdict: string(f.Verdict), Text: l.Text,
		Points: []StabilityPoint{}, Outline: []LimitPoint{},
	}
	if f.Measured {
		result.Worst = &LimitMargin{Value: f.Value, Limit: f.Limit, Margin: l.Margin}
		if f.HasWindow {
			result.Worst.From, result.Worst.To = &f.From, &f.To
		}
		if limit.Pieces != nil {
			result.Worst.Tau, result.Points = &f.Tau, exportPoints(limit.Measure, f.Points)
		}
	}
	taus, limits := limit.Outline(r.Interval, r.To-r.From)
	for i, tau := range taus {
		result.Outline = append(result.Outline, LimitPoint{tau, limits[i]})
	}
	return result
}
