package fit

import "github.com/clockfit/clockfit/estimator/internal/numeric"

// timeline gives each row a time that never decreases, as charts need, without storing them all.
// Every stride-th row and the last are knots, and the rows between are held between their knots.
type timeline struct {
	elapsed      func(row int) float64
	rows, stride int
	knots        []float64
}

// newTimeline also tells whether the times were in order, but for single rows and slight overlaps.
func newTimeline(rows int, elapsed func(row int) float64) (t timeline, ordered bool) {
	t = timeline{elapsed: elapsed, rows: rows, stride: 1 + rows/8192}
	var latest, setback float64
	for row := 0; row < rows-1+t.stride; row += t.stride {
		time := elapsed(min(row, rows-1))
		if row > 0 && row < rows-1 {
			// The median of three ignores a wrong stamp.
			before, after := elapsed(row-1), elapsed(row+1)
			time = max(min(before, after), min(time, max(before, after)))
		}
		latest = max(latest, numeric.Finite(time))
		setback = max(setback, latest-time)
		t.knots = append(t.knots, latest)
	}
	return t, setback <= 0.02*latest
}

// At returns the time of one row.
func (t *timeline) At(row int) float64 {
	knot := row / t.stride
	time := t.knots[knot]
	for later := knot*t.stride + 1; later <= row; later++ {
		time = t.advance(time, t.elapsed(later), knot)
	}
	return time
}

// order replaces the elapsed times of the rows that start at from with what At gives for them.
func (t *timeline) order(from int, times []float64) {
	if len(times) == 0 {
		return
	}
	times[0] = t.At(from)
	knot := from / t.stride
	for i := 1; i < len(times); i++ {
		if from+i == (knot+1)*t.stride {
			knot++
			times[i] = t.knots[knot]
		} else {
			times[i] = t.advance(times[i-1], times[i], knot)
		}
	}
}

// advance moves on to a row's own time, but neither backwards nor past the knot that follows.
func (t *timeline) advance(time, own float64, knot int) float64 {
	if limit := t.knots[knot+1]; own > limit {
		return limit
	}
	if own > time {
		return own
	}
	return time
}

func (t *timeline) span() float64 { return t.knots[len(t.knots)-1] }

// slowestStretch returns the rows of the two neighbouring knots that are furthest apart.
func (t *timeline) slowestStretch() (from, to int) {
	slowest := 0
	for k := range len(t.knots) - 1 {
		if t.knots[k+1]-t.knots[k] > t.knots[slowest+1]-t.knots[slowest] {
			slowest = k
		}
	}
	return slowest * t.stride, min((slowest+1)*t.stride, t.rows-1)
}
