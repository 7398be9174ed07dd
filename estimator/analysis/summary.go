package analysis

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// summarizer puts a result's figures into words.
type summarizer struct {
	*Result
	last estimator.Point
}

func (s summarizer) summary() (summary Summary) {
	summary.Ahead, summary.Offset = s.offsetFigure()
	summary.Certainty, summary.Skew, summary.Start = s.certainty(), s.skewFigure(), startText(s.fit)
	if s.offsetsOnly() {
		summary.Scatter, summary.Extent = s.scatterFigure(), words.Count(s.Exchanges, "offset")
		summary.Methods = "Only auto applies: " + fit.WhyOnlyAuto + "."
	} else {
		summary.Asymmetry, summary.LeastRoundTrip = s.asymmetryFigure(summary.Ahead), words.Seconds(s.LeastRoundTrip)
		summary.Extent = words.Count(s.Exchanges, "exchange")
	}
	if s.Duration > 0 {
		summary.Duration = words.Span(s.Duration)
		summary.Extent += " over " + summary.Duration
	}
	if s.combined != nil {
		s.rewordForVote(&summary)
	}
	return summary
}

// precision returns the size below which the offset's digits are left out.
func (s summarizer) precision() float64 {
	switch {
	case s.Interval != nil:
		return s.Interval.Margin
	case s.fit.HasIntervals:
		return min(math.Abs(s.Offset)/1e4, 1e-6)
	}
	return cmp.Or(s.fit.Noise/3, s.LeastRoundTrip/1000)
}

// between writes the interval.
func (s summarizer) between() string {
	margin := numeric.Finite(s.last.Margin)
	low, high := track.Interval(s.last.Offset, margin)
	return fmt.Sprintf("between %s and %s", words.Signed(low, margin), words.Signed(high, margin))
}

func (s summarizer) offsetFigure() (ahead string, f Figure) {
	offset, precision := s.last.Offset, s.precision()
	f.Value = words.Signed(offset, precision)
	size := words.Size(offset, precision)
	if seconds := math.Abs(s.Offset); seconds >= 600 {
		size += " (about " + words.Span(seconds) + ")"
	}
	if s.Interval != nil {
		f.Margin = "± " + words.Margin(precision, s.Offset)
	}
	switch {
	case s.Interval != nil && math.Abs(s.Offset) <= precision:
		ahead = "unclear"
		f.Sentence = fmt.Sprintf("The clocks seem to agree within %s: the log cannot tell which is ahead.", words.Margin(words.RoundUp(math.Abs(s.Offset)+precision), 0))
	case !strings.ContainsAny(size, "123456789"):
		ahead, f.Sentence = "unclear", "The clocks agree, as far as this method can tell."
	case s.Offset > 0:
		ahead, f.Sentence = "remote", fmt.Sprintf("The remote clock is %s ahead of the local clock.", size)
	default:
		ahead, f.Sentence = "local", fmt.Sprintf("The remote clock is %s behind the local clock.", size)
	}
	return ahead, f
}

func (s summarizer) certainty() string {
	if s.Interval == nil && s.offsetsOnly() {
		return "So few rows cannot show how far this offset may be out."
	}
	if s.Interval == nil {
		return fmt.Sprintf("The %s method gives no interval. The auto method does.", s.Method)
	}
	condition := "both directions have the same least delay"
	switch {
	case s.Asymmetry != 0:
		condition = "the given asymmetry is right"
	case s.offsetsOnly():
		condition = "the logged offsets are right on average"
	}
	row := s.fit.RowName()
	if s.Unlocked > 0 && s.fit.Last < s.Exchanges-1 {
		row = "locked row"
	}
	return fmt.Sprintf("At the last %s the offset is %s, with 95%% confidence, if %s.", row, s.between(), condition)
}

// widestUsefulSkew is how far apart two ordinary crystals can run. A wider interval says nothing that was not known.
const widestUsefulSkew = 200e-6

const unknownSkew = "unknown"

func (s summarizer) skewFigure() (f Figure) {
	switch {
	case s.Interval == nil:
		return f
	case !s.fit.Axis.Timed:
		f.Sentence = "The log has no usable times, so the drift can be given only as " + s.Chart.DriftText + "."
		return f
	case s.Skew == nil:
		return Figure{Value: unknownSkew, Sentence: "The log is too short to show how fast the clocks drift."}
	}
	skew, margin := numeric.Finite(s.last.Skew), numeric.Finite(s.last.SkewMargin)
	if math.Abs(skew) <= margin && margin > widestUsefulSkew {
		f = Figure{Value: unknownSkew, Sentence: "The log is too short or too noisy to show how fast the clocks drift."}
		if mean := s.meanDrift(); mean != "" {
			f.Sentence = "The log cannot show the drift at its end. " + mean
		}
		return f
	}
	value, marginText := words.Skew(skew, margin)
	f.Value, f.Margin = value, "± "+marginText
	if !s.fit.NeverLocked() && s.fit.Notes.Has(note.ServoOffset) {
		f.Sentence = "This is how fast the offset was changing while the daemon steered the clock. It is not the oscillator's own drift."
		return f
	}
	if math.Abs(skew) <= margin {
		_, most := words.Skew(0, words.RoundUp(math.Abs(skew)+margin))
		f.Sentence = fmt.Sprintf("No drift shows: the clocks' rates agree to within %s.", most)
		if mean := s.meanDrift(); mean != "" {
			f.Sentence = fmt.Sprintf("At the end the clocks' rates agree to within %s. %s", most, mean)
		}
		return f
	}
	pace, verb := "fast", "gains"
	if skew < 0 {
		pace, verb = "slow", "loses"
	}
	const day = 86400
	daily := words.Size(estimator.Seconds(skew*day), max(margin, math.Abs(skew)/30)*day)
	f.Sentence = fmt.Sprintf("The remote clock runs %s %s: it %s about %s a day on the local clock.", strings.TrimLeft(value, "+−"), pace, verb, daily)
	return f
}

// meanDrift is a sentence on the drift over the whole log, which can be clear where that at the end is not. Otherwise it is "".
func (s summarizer) meanDrift() string {
	if len(s.fit.Steps) > 0 || math.Abs(s.Chart.DriftSlope)*s.Duration <= 5*s.Interval.Margin {
		return ""
	}
	mean, _ := words.Skew(s.Chart.DriftSlope, 4*s.Interval.Margin/s.Duration)
	return fmt.Sprintf("Over the whole log the drift averages about %s.", mean)
}

func (s summarizer) asymmetryFigure(ahead string) (f Figure) {
	if s.AsymmetryBound <= 0 {
		f.Sentence = "The least round trip is not above zero, so the log cannot bound the error from unequal delays."
		return f
	}
	bound := words.Seconds(s.AsymmetryBound)
	f.Value = "± " + bound
	reason := bound + ", half the least round trip"
	if bound != words.Seconds(s.LeastRoundTrip/2) {
		reason = bound + ", the most that the least delays allow"
	}
	if s.Asymmetry != 0 {
		f.Sentence = fmt.Sprintf("The given asymmetry of %s has moved the offset by %s. The log itself allows any move of up to %s.",
			words.Seconds(s.Asymmetry), words.Seconds(-s.Asymmetry/2), reason)
		return f
	}
	f.Sentence = fmt.Sprintf("If one direction is always slower than the other, which no log can show, the offset is out by up to %s.", reason)
	if ahead != "unclear" && math.Abs(s.Offset) < s.AsymmetryBound {
		f.Sentence += " That could change which clock is ahead."
	}
	return f
}

// scatterFigure tells how far the rows lie from the estimate, and how far they range.
func (s summarizer) scatterFigure() (f Figure) {
	const leastRows, mostRows = 12, 1 << 14
	var distances []float64
	for _, row := range s.fit.Sample(mostRows) {
		distances = append(distances, math.Abs(s.Log().At(row).RawOffset().Sub(s.fit.Row(row).Offset).Seconds()-s.Asymmetry/2))
	}
	if len(distances) < leastRows {
		return f
	}
	low, high := s.fit.OffsetRange()
	kind := "logged"
	if s.Unlocked > 0 && !s.fit.NeverLocked() {
		kind = "locked"
	}
	if low == high {
		return Figure{Value: "None", Sentence: fmt.Sprintf("Every %s offset is %s.", kind, words.Signed(low, 0))}
	}
	scatter, precision := words.Seconds(numeric.Quantile(distances, 0.95)), high.Sub(low).Seconds()/100
	f.Value = "± " + scatter
	f.Sentence = fmt.Sprintf("95%% of the rows lie within %s of the estimate. The %s offsets run from %s to %s.",
		scatter, kind, words.Signed(low, precision), words.Signed(high, precision))
	return f
}
