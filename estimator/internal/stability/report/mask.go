package report

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/internal/stability/mask"
	"github.com/clockfit/clockfit/estimator/internal/stability/packet"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// MaskResult compares a clock with a mask.
type MaskResult struct {
	Name, Title string
	Verdict     mask.Verdict // the worst of the limits'
	Text        string
	Limits      []LimitResult
}

// LimitResult compares a clock with one limit of a mask.
type LimitResult struct {
	Limit   mask.Limit
	Finding mask.Finding
	Margin  float64 // the room that is left; negative beyond the limit
	Text    string
}

// applyMask judges the record with its steps left in, since a clock that steps has not met a limit on its time error.
func (r *Report) applyMask(ctx context.Context, m mask.Mask, record phaseRecord, progress func(float64)) error {
	samples := float64(r.Counts.Samples)
	clock := mask.Clock{Series: record.whole, Base: record.base, Absolute: r.TimeError != nil}
	clock.Coverage = samples / (samples + float64(max(r.Counts.Missing, r.Counts.Crowded)))
	if clock.Absolute {
		clock.Largest, clock.LargestTime = r.TimeError.Largest, r.TimeError.LargestTime
	}
	verdict, names := mask.Pass, map[mask.Verdict][]string{}
	r.Mask = &MaskResult{Name: m.Name, Title: m.Title}
	for i, limit := range m.Limits {
		progress(float64(i) / float64(len(m.Limits)))
		result, err := r.applyLimit(ctx, limit, clock)
		if err != nil {
			return err
		}
		own := result.Finding.Verdict
		r.Mask.Limits, verdict, names[own] = append(r.Mask.Limits, result), mask.Worse(verdict, own), append(names[own], limit.Name)
	}
	switch r.Mask.Verdict = verdict; verdict {
	case mask.Pass:
		r.Mask.Text = fmt.Sprintf("Passes %s, as far as this record shows.", m.Title)
	case mask.Fail:
		r.Mask.Text = fmt.Sprintf("Fails %s, on %s.", m.Title, words.List(names[verdict]))
	default:
		r.Mask.Text = fmt.Sprintf("Cannot tell for %s: nothing clearly fails, but this record does not settle %s.", m.Title, words.List(names[verdict]))
	}
	if r.Counts.Steps > 0 {
		r.Mask.Text += " Steps count against a mask."
	}
	r.Mask.Text += " This is a guide, and not a conformance test."
	return nil
}

func (r *Report) applyLimit(ctx context.Context, limit mask.Limit, clock mask.Clock) (LimitResult, error) {
	switch floor := r.FloorPackets; {
	case limit.Measure != mask.FloorPackets:
		f, err := limit.Judge(ctx, clock)
		return LimitResult{limit, f, f.Limit - f.Value, findingText(limit, f)}, err
	case floor == nil:
		return LimitResult{limit, mask.Finding{Verdict: mask.CannotTell}, 0, "It needs the delays of a log of exchanges."}, nil
	default:
		f := mask.Finding{
			Verdict: floor.Verdict, Measured: true, Value: floor.Worst.Least, Limit: packet.FloorPercent,
			HasWindow: true, From: floor.Worst.From, To: floor.Worst.To,
		}
		return LimitResult{limit, f, f.Value - f.Limit, floor.Text}, nil
	}
}

func findingText(limit mask.Limit, f mask.Finding) string {
	var sentences []string
	if f.Measured {
		isTime := limit.Pieces == nil || limit.Measure.IsTime()
		text := ValueText(isTime, f.Value)
		if limit.Pieces != nil {
			text += " at τ = " + words.Span(f.Tau)
		}
		margin := ValueText(isTime, math.Abs(f.Limit-f.Value))
		switch {
		case f.Value > 10*f.Limit:
			margin = words.Number(f.Value/f.Limit) + " times"
		case f.Value > f.Limit:
			margin += " over"
		default:
			margin += " under"
		}
		text += fmt.Sprintf(" is %s the limit of %s", margin, ValueText(isTime, f.Limit))
		if f.HasWindow && f.From == f.To {
			text += ", at " + momentText(f.From)
		} else if f.HasWindow {
			text += ", in the window that starts at " + momentText(f.From)
		}
		sentences = append(sentences, text+".")
	}
	if len(f.Points) > 1 {
		sentences = append(sentences, checkedText(limit, f.Points))
	}
	if f.Doubt != "" {
		sentences = append(sentences, "It is not settled, since "+f.Doubt+".")
	}
	return strings.Join(sentences, " ")
}

func checkedText(limit mask.Limit, points []stability.Point) string {
	first, last := points[0], points[len(points)-1]
	text := fmt.Sprintf("Checked from τ = %s to %s", words.Span(first.Tau), words.Span(last.Tau))
	if _, end := limit.Span(); end > last.Tau*(1+1/float64(last.Factor)) {
		return text + ", and the limit goes further."
	}
	return text + "."
}
