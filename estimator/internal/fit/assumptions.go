package fit

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// checkAssumptions notes where the log breaks the model behind ml, fge or map.
func (f *Fit) checkAssumptions(s survey) {
	const advice = " The auto method allows for this."
	steady, moves := s.movement()
	switch {
	case steady:
		f.Notes.Warn(note.AssumesNoSkew, "The %s method assumes that both clocks run at the same rate, but the offset drifts by about %s, so the estimate lags behind."+advice,
			f.Method, f.DriftText())
	case moves && f.Method == "ml" && len(s.steps) == 0:
		f.Notes.Warn(note.AssumesConstantOffset, "The ml method assumes a constant offset, but this one wanders. The map and auto methods follow it.")
	}
	if len(s.steps) > 0 {
		first, others := s.steps[0], ""
		if len(s.steps) > 1 {
			others = fmt.Sprintf(", and %s after that", words.Count(len(s.steps)-1, "more time"))
		}
		f.Notes.Warn(note.AssumesNoSteps, "The %s method assumes that no clock is stepped, but the offset jumps by about %s between %s%s."+advice,
			f.Method, words.Seconds(first.size.Seconds()), f.Places.nameBoth(s.probes[first.after].line, s.probes[first.after+1].line), others)
	}
	if short, long := f.waits(); f.usesModel() && long > 1.5*short {
		f.Notes.Add(note.AssumesEvenSpacing, "The %s method assumes evenly spaced exchanges, but the time between these ranges from %s to %s."+advice,
			f.Method, words.Span(short), words.Span(long))
	}
	forward := tailShape(f.Log, estimator.Exchange.Forward)
	backward := tailShape(f.Log, estimator.Exchange.Backward)
	if finding := describeTails(forward, backward); finding != "" {
		f.Notes.Add(note.AssumesExponentialDelays, "The %s method assumes exponential delays, but %s."+advice, f.Method, finding)
	}
}

// waits returns a short and a long time between exchanges, leaving out the rarest.
func (f *Fit) waits() (short, long float64) {
	var waits []float64
	for _, row := range numeric.Spread(f.Log.Len()-1, 2000) {
		if wait := f.Log.At(row + 1).T1.Sub(f.Log.At(row).T1).Seconds(); wait >= 0 {
			waits = append(waits, wait)
		}
	}
	sorted := numeric.SortedCopy(waits)
	short, long = sorted.Nearest(0.05), sorted.Nearest(0.95)
	if gap := f.longestGap(); gap > 20*long {
		long = gap
	}
	return short, long
}

// longestGap returns the longest wait in the stretch of the log that takes the most time.
func (f *Fit) longestGap() (gap float64) {
	from, to := f.Axis.slowestStretch()
	for row := from; row < to; row++ {
		before, after := f.Log.At(row), f.Log.At(row+1)
		// A step is a long wait on one clock only.
		gap = max(gap, min(after.T1.Sub(before.T1).Seconds(), after.T2.Sub(before.T2).Seconds()))
	}
	return gap
}

// tailShape compares one direction's delays with an exponential law. It returns "" if they may be exponential.
//
// What exponentials exceed their minimum by is exponential again, so short windows need no estimate of the floor.
func tailShape(log *estimator.Log, leg func(estimator.Exchange) estimator.Time) string {
	const window, maxWindows, minWindows = 8, 400, 12
	if log.Len() < window*minWindows {
		return ""
	}
	var excesses, near, far []float64
	for _, start := range numeric.Spread(log.Len()-window+1, min(maxWindows, log.Len()/window)) {
		var delays [window]float64
		first := leg(log.At(start))
		for i := range delays {
			e := log.At(start + i)
			delays[i] = leg(e).Sub(first).Seconds()
		}
		near, far = append(near, math.Abs(delays[1])), append(far, math.Abs(delays[window-1]))
		slices.Sort(delays[:])
		for _, delay := range delays[1:] {
			excesses = append(excesses, delay-delays[0])
		}
	}
	sorted := numeric.SortedCopy(excesses)
	if sorted.Nearest(0.5) == 0 || numeric.SortedCopy(far).Nearest(0.5) > 1.3*numeric.SortedCopy(near).Nearest(0.5) {
		return "" // the ticks or the floor's movement hide the delays
	}
	const exponentialRatio = math.Ln10 / math.Ln2 // of the 90th percentile to the median
	misfit := math.Log(sorted.Nearest(0.9) / sorted.Nearest(0.5) / exponentialRatio)
	switch limit := 0.12 + 5/math.Sqrt(float64(len(sorted))); {
	case misfit > limit:
		return "a heavier tail"
	case misfit < -limit:
		return "a shorter tail"
	}
	return ""
}

func describeTails(forward, backward string) string {
	if forward == backward && forward != "" {
		return "those of both directions have " + forward
	}
	var findings []string
	if forward != "" {
		findings = append(findings, "the forward ones have "+forward)
	}
	if backward != "" {
		findings = append(findings, "the backward ones have "+backward)
	}
	return words.List(findings)
}
