package analysis

import (
	"context"
	"fmt"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// measureErrors compares the estimates with the true offsets, if the log has any.
func measureErrors(ctx context.Context, f *fit.Fit, hasInterval bool, progress func(float64)) (*Errors, error) {
	var e Errors
	var sum, squares, held, marginSquares float64
	log := f.Log
	if !log.HasTruth() {
		progress(1)
		return nil, ctx.Err()
	}
	err := f.EachChunk(0, f.Log.Len(), func(c *track.Chunk) error {
		for i, p := range c.Points {
			truth, known := log.Truth(c.From + i)
			if !known || !f.Counts(c.From+i) {
				continue
			}
			miss := p.Offset.Sub(truth).Seconds()
			e.Rows, e.Last, e.Largest = e.Rows+1, miss, max(e.Largest, math.Abs(miss))
			sum, squares = sum+miss, squares+miss*miss
			marginSquares += p.Margin * p.Margin
			if math.Abs(miss) <= p.Margin {
				held++
			}
		}
		progress(float64(c.From+len(c.Points)) / float64(log.Len()))
		return ctx.Err()
	})
	if err != nil || e.Rows == 0 {
		return nil, err
	}
	rows := float64(e.Rows)
	e.Mean, e.RMS = sum/rows, math.Sqrt(squares/rows)
	e.RMSText = words.Seconds(e.RMS)
	e.Text = fmt.Sprintf("Against the true offset, the error is %s RMS and at most %s.", e.RMSText, words.Seconds(e.Largest))
	if hasInterval {
		e.Coverage = new(held / rows)
		e.Text += fmt.Sprintf(" The interval held the truth at %.1f%% of the %ss.", 100*held/rows, f.RowName())
		e.Text += explainMisses(f, &e, math.Sqrt(marginSquares/rows))
	}
	return &e, nil
}

// explainMisses returns what to add when the intervals miss the truth only by a constant that no log can show.
// margin is their RMS half-width.
func explainMisses(f *fit.Fit, e *Errors, margin float64) string {
	const poorCoverage = 0.8
	spread := math.Sqrt(max(0, e.RMS*e.RMS-e.Mean*e.Mean))
	if *e.Coverage >= poorCoverage || spread > max(margin, math.Abs(e.Mean)/10) || spread > math.Abs(e.Mean) {
		return ""
	}
	constant := fmt.Sprintf(" That is because of a nearly constant error of %s", words.Seconds(e.Mean))
	switch {
	case f.Log.OffsetsOnly():
		return constant + " in the logged offsets themselves, which they cannot show and the interval leaves out."
	case math.Abs(e.Mean+f.Asymmetry/2) <= f.AsymmetryBound:
		return constant + fmt.Sprintf(", within the worst case from asymmetry of %s. Unequal delays cause such an error. "+
			"No log can show them, so the interval leaves them out.", words.Seconds(f.AsymmetryBound))
	}
	return ""
}
