package report

import (
	"fmt"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/stability/mask"
	"github.com/clockfit/clockfit/estimator/internal/stability/packet"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// TimeError describes the measured offsets.
type TimeError struct {
	Mean, Median, P5, P95, AbsoluteP95, AbsoluteP99, Largest, LargestTime, PeakToPeak float64
	Text                                                                              string
}

// FloorPackets is G.8261.1's floor packet percentage.
type FloorPackets struct {
	Forward, Backward, Worst packet.FloorShare
	Verdict                  mask.Verdict
	Text                     string
}

// measureTimeError takes offsets less a base, of which some may be NaN.
func measureTimeError(offsets []float64, base float64, timeOf func(i int) float64) *TimeError {
	values := make([]float64, 0, len(offsets))
	sum, low, high, largest, largestAt := 0.0, math.Inf(1), math.Inf(-1), 0.0, 0
	for i, x := range offsets {
		if math.IsNaN(x) {
			continue
		}
		values, sum, low, high = append(values, x), sum+x, numeric.AtMost(low, x), numeric.AtLeast(high, x)
		if size := math.Abs(base + x); size > largest {
			largest, largestAt = size, i
		}
	}
	e := &TimeError{
		Mean: base + sum/float64(len(values)), Largest: largest, LargestTime: timeOf(largestAt), PeakToPeak: high - low,
		Median: base + numeric.Median(values), P5: base + numeric.Quantile(values, 0.05), P95: base + numeric.Quantile(values, 0.95),
	}
	for i, x := range values {
		values[i] = math.Abs(base + x)
	}
	e.AbsoluteP95, e.AbsoluteP99 = numeric.Quantile(values, 0.95), numeric.Quantile(values, 0.99)
	if math.Abs(e.Mean) > 100*e.PeakToPeak { // three digits would show the same figure throughout
		e.Text = fmt.Sprintf("The offsets have a mean of %s and span %s. 90%% lie between %s and %s from the mean.",
			words.Seconds(e.Mean), words.Seconds(e.PeakToPeak), words.Seconds(e.P5-e.Mean), words.Seconds(e.P95-e.Mean))
		return e
	}
	e.Text = fmt.Sprintf("The offsets have a mean of %s and a median of %s, and span %s. 95%% are within %s of zero and 99%% within %s. The largest is %s from zero, at %s.",
		words.Seconds(e.Mean), words.Seconds(e.Median), words.Seconds(e.PeakToPeak),
		words.Seconds(e.AbsoluteP95), words.Seconds(e.AbsoluteP99), words.Seconds(e.Largest), momentText(e.LargestTime))
	return e
}

func measureFloorPackets(rows *measurements, spacing float64) *FloorPackets {
	forward, backward := packet.MeasureFloor(rows.times, rows.forward, spacing), packet.MeasureFloor(rows.times, rows.backward, spacing)
	worst := forward
	if backward.Least < forward.Least {
		worst = backward
	}
	window, verdict := words.Number(packet.FloorWindow)+" s", mask.Pass
	text := fmt.Sprintf("%s of the forward packets and %s of the backward ones are within %s of the least delay.",
		percentText(forward.Overall), percentText(backward.Overall), words.Seconds(packet.FloorRange))
	if worst.Whole {
		text += fmt.Sprintf(" In the worst %s, from %s, it is %s.", window, momentText(worst.From), percentText(worst.Least))
	}
	text += fmt.Sprintf(" G.8261.1 asks for %s in every %s", percentText(packet.FloorPercent), window)
	switch {
	case !worst.Whole:
		verdict, text = mask.CannotTell, text+", but there is no whole window"
	case packet.FloorWindow/spacing*packet.FloorPercent < 99.5:
		verdict, text = mask.CannotTell, text+", but under 100 packets a window are too few to tell"
	case worst.Least < packet.FloorPercent:
		verdict = mask.Fail
	}
	return &FloorPackets{forward, backward, worst, verdict, text + "."}
}
