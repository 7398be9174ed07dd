package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

func (r *Report) describe(series stability.Series, curves map[stability.Statistic][]stability.Point, request stability.Request) {
	thing := map[string]string{seriesRaw: "measured offset", seriesSelected: "packet-selected offset", "phase": "phase reading", "frequency": "frequency reading"}[r.Series]
	r.Extent = fmt.Sprintf("%s, %s apart, over %s", words.Count(r.Counts.Samples, thing), words.Span(r.Interval), words.Span(r.To-r.From))
	if r.Series == "frequency" {
		r.Sentence = frequencySentence(curves[stability.ADEV])
	} else {
		r.Sentence = timeSentence(curves[stability.TDEV])
	}
	if r.FloorPackets != nil && r.Series == seriesRaw {
		r.Notes.Add(note.StabilityNetwork, "Raw offsets include the changes in the network's delays, which at short τ usually hide the clocks' own noise. "+
			"The packet-selected series has less of them.")
	}
	r.noteGaps(curves[stability.MDEV])
	r.noteDrift(series, curves[stability.MTIE])
	if request.KeepSparse {
		r.noteSparse(curves, len(request.Factors))
	}
}

// timeSentence reads the time deviation's curve. A rise or fall counts only where the bounds do not overlap.
func timeSentence(points []stability.Point) string {
	if len(points) == 0 {
		return "There are too few samples in a row for a time deviation at any τ."
	}
	at := func(p stability.Point) string { return words.Seconds(p.Value) + " over " + words.Span(p.Tau) }
	first, last, best, worst := landmarks(points)
	switch {
	case worst.Value == 0:
		return "The offset does not vary at all, within the resolution of the readings."
	case len(points) == 1:
		return fmt.Sprintf("The time deviation is %s.", at(first))
	case worst.Low < 2*best.High && len(points) > 4:
		return fmt.Sprintf("The offset varies about as much over any time from %s to %s, so averaging gains little: the time deviation stays near %s.",
			words.Span(first.Tau), words.Span(last.Tau), words.Seconds(math.Sqrt(best.Value*worst.Value)))
	case worst.Low > 1.5*first.High && worst.Low > 1.5*last.High:
		return fmt.Sprintf("The offset wanders most, by about %s, and less over longer times, as when a servo pulls it back: "+
			"the time deviation is %s and %s.", at(worst), at(first), at(last))
	case best.High < first.Low && best.High < last.Low:
		return fmt.Sprintf("Averaging helps up to about %s: the time deviation falls from %s to %s there, and then wander takes over and reaches %s.",
			words.Span(best.Tau), at(first), words.Seconds(best.Value), at(last))
	case best.High < first.Low:
		return fmt.Sprintf("The offset's noise averages away, with no clear wander: the time deviation falls from %s to %s.", at(first), at(best))
	case worst.Low > first.High:
		return fmt.Sprintf("The offset wanders more the longer you wait, so averaging does not help: the time deviation grows from %s to %s.", at(first), at(worst))
	}
	return fmt.Sprintf("The record shows no clear trend with τ: the time deviation is %s and %s.", at(first), at(last))
}

// frequencySentence reads the Allan deviation's curve.
func frequencySentence(points []stability.Point) string {
	if len(points) == 0 {
		return "There are too few readings in a row for an Allan deviation at any τ."
	}
	at := func(p stability.Point) string { return ValueText(false, p.Value) + " over " + words.Span(p.Tau) }
	first, last, best, worst := landmarks(points)
	switch {
	case worst.Value == 0:
		return "The frequency does not vary at all, within the resolution of the readings."
	case len(points) == 1:
		return fmt.Sprintf("The Allan deviation is %s.", at(first))
	case best.High < first.Low && best.High < last.Low:
		return fmt.Sprintf("The frequency is steadiest when averaged over about %s: the Allan deviation falls from %s to %s there, and then rises to %s.",
			words.Span(best.Tau), at(first), ValueText(false, best.Value), at(last))
	case best.High < first.Low:
		return fmt.Sprintf("The frequency is steadier the longer it is averaged: the Allan deviation falls from %s to %s.", at(first), at(best))
	}
	return fmt.Sprintf("Averaging does not make the frequency steadier: the Allan deviation is %s and %s.", at(first), at(last))
}

// landmarks judges the lowest and highest point by their bounds, so that an uncertain one at a long τ is not taken for either.
func landmarks(points []stability.Point) (first, last, lowest, highest stability.Point) {
	lowest, highest = points[0], points[0]
	for _, p := range points {
		if p.High < lowest.High {
			lowest = p
		}
		if p.Low > highest.Low {
			highest = p
		}
	}
	return points[0], points[len(points)-1], lowest, highest
}

func (r *Report) noteGaps(modified []stability.Point) {
	if c := r.Counts; c.Missing > 0 {
		share := float64(c.Missing) / float64(c.Missing+c.Samples)
		effect := "Terms that need a missing sample are left out, and nothing is interpolated."
		if r.Series == "frequency" {
			effect = "The phase is unknown across a missing frequency, so no term spans one."
		}
		r.Notes.WarnIf(share > 0.1, note.StabilityGaps, "%s (%s) %s missing, in %s. %s", words.Count(c.Missing, "sample"), percentText(100*share), isOrAre(c.Missing), words.Count(c.Gaps, "gap"), effect)
	}
	if i := slices.IndexFunc(modified, func(p stability.Point) bool { return p.Partial }); i >= 0 {
		r.Notes.Add(note.StabilityPartialTerms, "From τ = %s, gaps leave few complete terms of MDEV and TDEV, so terms that are three quarters complete count too. "+
			"That reads up to 15%% high for white phase noise, and more for a clock that a fast servo steers.", words.Span(modified[i].Tau))
	}
}

func (r *Report) noteSteps(times []float64) {
	if r.Counts.Steps += len(times); len(times) > 0 {
		r.Notes.Add(note.StabilitySteps, "No term of the curves spans the %s at %s. The {keep steps option} leaves steps in.", words.Count(len(times), "step"), listTimes(times))
	}
}

// noteDrift tells when MTIE shows little more than a steady difference of frequency.
func (r *Report) noteDrift(series stability.Series, mtie []stability.Point) {
	phase := series.Longest().Phase
	drift := (phase[len(phase)-1] - phase[0]) / (float64(len(phase)-1) * series.Interval)
	if last := len(mtie) - 1; last > 0 && math.Abs(drift)*mtie[last].Tau > 0.8*mtie[last].Value {
		rate, _ := words.Skew(drift, 0)
		r.Notes.Add(note.StabilityDrift, "A steady drift of %s makes up most of MTIE and TIE rms at long τ. It does not affect the four deviations.", rate)
	}
}

// noteSparse warns of the taus that were asked for and that the default would have left out.
func (r *Report) noteSparse(curves map[stability.Statistic][]stability.Point, factors int) {
	var lacking []string
	sparseFrom := math.Inf(1)
	for _, statistic := range stability.Statistics {
		if len(curves[statistic]) < factors {
			lacking = append(lacking, statistic.Abbreviation())
		}
		if i := slices.IndexFunc(curves[statistic], func(p stability.Point) bool { return p.Sparse }); i >= 0 {
			sparseFrom = min(sparseFrom, curves[statistic][i].Tau)
		}
	}
	if !math.IsInf(sparseFrom, 1) {
		r.Notes.Warn(note.TausSparse, "From τ = %s, some values rest on so few independent terms that they may be far too low.", words.Span(sparseFrom))
	}
	if lacking != nil {
		r.Notes.Add(note.TausWithoutTerms, "At some τ the record is too short or too broken to give any term of %s.", words.List(lacking))
	}
}

// ValueText writes a time with its unit, or a fractional frequency, to three digits.
func ValueText(isTime bool, value float64) string {
	switch {
	case isTime && (value == 0 || value >= 1e-15):
		return words.Seconds(value)
	case isTime:
		return strconv.FormatFloat(value, 'e', 2, 64) + " s"
	}
	return strconv.FormatFloat(value, 'e', 2, 64)
}

// momentText writes a moment of the record finely enough to find it again.
func momentText(time float64) string {
	if time < 3600 {
		return words.Span(time)
	}
	return fmt.Sprintf("%s (%.0f s)", words.Span(time), time)
}

func percentText(percent float64) string { return strconv.FormatFloat(percent, 'g', 3, 64) + "%" }

func isOrAre(count int) string {
	if count == 1 {
		return "is"
	}
	return "are"
}

// listTimes names the first few times.
func listTimes(times []float64) string {
	const most = 4
	var texts []string
	for _, time := range times[:min(most, len(times))] {
		texts = append(texts, words.Span(time))
	}
	if len(times) > most {
		texts = append(texts, strconv.Itoa(len(times)-most)+" more")
	}
	return words.List(texts)
}
