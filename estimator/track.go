package estimator

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto"
	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/lookup"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Track is what [Auto] learnt from a log. What concerns delays is zero for an offset log.
type Track struct {
	Events            []Event // in the order of the log
	Forward, Backward DelayLaw
	AsymmetryBound    float64 // the most that unequal delay floors can move the offset: half the least round trip, or a little more
	LeastRoundTrip    float64 // or the clocks' resolution, if that is more
	Wander            float64 // standard deviation of the skew's change over one second, as a ratio
	Notes             []Note

	log           *Log
	line          *timeline
	fit           *auto.Result
	segments      []segment
	local, remote *lookup.Index
	correction    Time       // added to every offset
	floorShifts   [2]float64 // added to every floor
	tickVariance  float64    // added to every offset's variance
}

// Point is the estimate at one moment.
type Point struct {
	Offset     Time
	Margin     float64 // half the width of the offset's 95% interval, which assumes equal delay floors
	Skew       float64 // the offset's rate of change, as a ratio: 1e-6 is 1 ppm
	SkewMargin float64 // half the width of the skew's 95% interval
	Floor      float64 // the least one-way delay, as the mean of both directions
	Outside    bool    // the moment lies before or after the log, so this is extrapolated
	Ambiguous  bool    // a clock step made this reading occur twice or never, or may fall on either side of it

	ForwardFloor, BackwardFloor float64 // the least delay of each direction
}

// DelayLaw is the learnt distribution of one direction's delay above its floor.
// Where no delay has been seen, as in the zero value, all lie on the floor.
type DelayLaw struct{ law delay.Law }

// CDF returns the probability that the delay exceeds the floor by at most x.
// Timestamp noise gives slightly negative x some probability.
func (l DelayLaw) CDF(x float64) float64 {
	if len(l.law.Parts) == 0 {
		return float64(numeric.OneIf(x >= 0))
	}
	return l.law.CDF(x)
}

// Quantile returns the x at which CDF(x) is p, for p between 0 and 1.
func (l DelayLaw) Quantile(p float64) float64 { return l.law.Quantile(p) }

// Row returns the estimate at the middle of exchange i.
func (t *Track) Row(i int) Point {
	position := t.line.Position(i)
	middle := t.line.Series.Rows[position].Middle()
	return t.point(position, middle, t.fit.Beside(position, middle))
}

// Excess returns how far the forward and backward delays of exchange i lay above their floors.
func (t *Track) Excess(i int) (forward, backward float64) {
	if t.log.OffsetsOnly() {
		return 0, 0
	}
	excess := t.fit.Excess(t.line.Position(i))
	return excess[0], excess[1]
}

// Elapsed returns the time from the start of the log to the middle of exchange i,
// with the local clock's leaps taken out.
func (t *Track) Elapsed(i int) float64 {
	return t.line.Series.Rows[t.line.Position(i)].Middle() - t.line.Series.Rows[0].Middle()
}

// margin returns half the width of the 95% interval of a Gaussian.
func margin(variance float64) float64 { return 1.96 * math.Sqrt(variance) }

// point completes an estimate for a time on the axis, next to a position.
func (t *Track) point(position int, at float64, e auto.Estimate) Point {
	forward, backward := e.Floors[0]+t.floorShifts[0], e.Floors[1]+t.floorShifts[1]
	p := Point{
		Offset:     t.line.offset(t.line.originOf(position), at, e.Offset).Add(t.correction),
		Margin:     numeric.AtMost(e.MostError, margin(e.OffsetVariance+t.tickVariance)),
		Skew:       t.line.Drift + e.Skew,
		SkewMargin: margin(e.SkewVariance),
		Floor:      (forward + backward) / 2,

		ForwardFloor: forward, BackwardFloor: backward,
	}
	if size, near := t.fit.UnsureStep(position); near {
		p.Margin, p.Ambiguous = p.Margin+math.Abs(size), true
	}
	return p
}
