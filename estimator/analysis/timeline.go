package analysis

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
		latest = max(latest, finite(time))
		setback = max(setback, latest-time)
		t.knots = append(t.knots, latest)
	}
	return t, setback <= 0.02*latest
}

// read fills times with those of the rows that start at from.
func (t timeline) read(from int, times []float64) {
	end := from + len(times)
	for knot := from / t.stride; knot*t.stride < end; knot++ {
		time, limit := t.knots[knot], t.knots[min(knot+1, len(t.knots)-1)]
		first := knot * t.stride
		for row := first; row < min(first+t.stride, end); row++ {
			if own := t.elapsed(row); row > first && own > time {
				if time = own; own > limit {
					time = limit
				}
			}
			if row >= from {
				times[row-from] = time
			}
		}
	}
}

func (t timeline) at(row int) float64 {
	var time [1]float64
	t.read(row, time[:])
	return time[0]
}

func (t timeline) span() float64 { return t.knots[len(t.knots)-1] }

// slowestStretch returns the rows of the two neighbouring knots that are furthest apart.
func (t timeline) slowestStretch() (from, to int) {
	slowest := 0
	for k := range len(t.knots) - 1 {
		if t.knots[k+1]-t.knots[k] > t.knots[slowest+1]-t.knots[slowest] {
			slowest = k
		}
	}
	return slowest * t.stride, min((slowest+1)*t.stride, t.rows-1)
}
