package fit

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// survey is a rough picture of a log from a few thousand of its rows. It gives the paper's
// methods a drift line and shows which of their assumptions fail, at almost no cost.
type survey struct {
	probes  []probe
	steps   []surveyStep
	levels  []float64 // each probe's offset less the chart's base, with the steps after it added
	weights []float64
	drift   numeric.Line
	noise   float64 // typical change from one probe to the next, beyond the drift
}

// probe is the exchange with the least round trip of a short window, whose raw offset is the best of them.
type probe struct {
	row, line     int
	local, offset estimator.Time
	time          float64 // on the chart's axis
	excess        float64 // how far its round trip is from the usual least one
}

type surveyStep struct {
	after int // the probe before it
	size  estimator.Time
}

const (
	maxProbes      = 256
	maxProbeWindow = 16
	minProbes      = 8 // fewer show nothing reliably
)

func (f *Fit) survey() survey {
	s := survey{probes: f.probes()}
	s.findSteps()

	times, excesses := make([]float64, len(s.probes)), make([]float64, len(s.probes))
	s.levels, s.weights = make([]float64, len(s.probes)), make([]float64, len(s.probes))
	origin, steps := f.Base.Add(estimator.Seconds(f.Asymmetry/2)), s.steps
	for i, p := range slices.Backward(s.probes) {
		if last := len(steps) - 1; last >= 0 && steps[last].after == i {
			origin, steps = origin.Sub(steps[last].size), steps[:last]
		}
		times[i], excesses[i], s.levels[i] = p.time, p.excess, p.offset.Sub(origin).Seconds()
	}
	usual := max(numeric.SortedCopy(excesses).Nearest(0.75), s.noise, 1e-15)
	for i, excess := range excesses {
		s.weights[i] = 1 / (1 + excess*excess/(usual*usual))
	}
	s.drift = numeric.FitLine(times, s.levels, s.weights)
	return s
}

func (f *Fit) probes() []probe {
	window := min(max(1, f.Log.Len()/32), maxProbeWindow)
	starts := numeric.Spread(f.Log.Len()-window+1, min(maxProbes, f.Log.Len()/window))
	probes, trips := make([]probe, len(starts)), make([]float64, len(starts))
	exchanges := make([]estimator.Exchange, window)
	for i, start := range starts {
		f.Log.Read(start, exchanges)
		e := slices.MinFunc(exchanges, func(a, b estimator.Exchange) int { return a.RoundTrip().Compare(b.RoundTrip()) })
		best := start + slices.Index(exchanges, e)
		probes[i] = probe{row: best, line: e.Line, local: e.T1, offset: e.RawOffset(), time: f.Axis.At(best)}
		trips[i] = e.RoundTrip().Seconds()
	}
	least := numeric.SortedCopy(trips).Nearest(0.1)
	for i := range probes {
		probes[i].excess = math.Abs(trips[i] - least)
	}
	return probes
}

// findSteps finds the jumps between probes that neither drift, nor noise, nor longer delays explain.
func (s *survey) findSteps() {
	if len(s.probes) < minProbes {
		return
	}
	var waits, changes, slopes, surprises []float64
	for i, p := range s.probes[1:] {
		wait, change := p.local.Sub(s.probes[i].local).Seconds(), p.offset.Sub(s.probes[i].offset).Seconds()
		// A step stretches the wait on one clock only.
		if remoteWait := wait + change; math.Abs(remoteWait) < math.Abs(wait)/2 || wait < 0 {
			wait = remoteWait
		}
		waits, changes = append(waits, wait), append(changes, change)
		if wait > 0 {
			slopes = append(slopes, change/wait)
		}
	}
	slope, usualWait := numeric.SortedCopy(slopes).Nearest(0.5), numeric.SortedCopy(waits).Nearest(0.5)
	for i := range changes {
		surprises = append(surprises, math.Abs(changes[i]-slope*waits[i]))
	}
	sorted := numeric.SortedCopy(surprises)
	if s.noise = sorted.Nearest(0.75); s.noise == 0 && len(sorted) > 50 {
		s.noise = sorted.Nearest(0.97) // coarse stamps make most changes zero
	}
	for i, surprise := range surprises {
		before, after := s.probes[i], s.probes[i+1]
		limit := max(8*s.noise, 1e-14)
		if usualWait > 0 && waits[i] > usualWait {
			limit *= math.Pow(waits[i]/usualWait, 1.5) // the skew wanders during a gap
		}
		if surprise > limit+before.excess+after.excess {
			s.steps = append(s.steps, surveyStep{i, after.offset.Sub(before.offset).Sub(estimator.Seconds(slope * waits[i]))})
		}
	}
}

// movement tells whether the offset, steps aside, goes steadily one way, and whether it moves at all.
// A random walk, which the paper allows, moves but is not steady.
func (s *survey) movement() (steady, moves bool) {
	if len(s.probes) < minProbes {
		return false, false
	}
	groups := min(16, len(s.probes)/2)
	var means, rates []float64
	var timeBefore float64
	for g := range groups {
		var level, time, total float64
		for i := g * len(s.probes) / groups; i < (g+1)*len(s.probes)/groups; i++ {
			level, time, total = level+s.weights[i]*s.levels[i], time+s.weights[i]*s.probes[i].time, total+s.weights[i]
		}
		level, time = level/total, time/total
		if g > 0 && time > timeBefore {
			rates = append(rates, (level-means[g-1])/(time-timeBefore))
		}
		means, timeBefore = append(means, level), time
	}
	rate, rateDeviation := meanAndDeviation(rates)
	_, spread := meanAndDeviation(means)
	moves = spread > max(s.noise, 1e-14)
	return moves && math.Abs(rate)*math.Sqrt(float64(len(rates))) > 5*rateDeviation, moves
}

func meanAndDeviation(values []float64) (mean, deviation float64) {
	for _, x := range values {
		mean += x / float64(len(values))
	}
	for _, x := range values {
		deviation += (x - mean) * (x - mean) / float64(max(1, len(values)-1))
	}
	return mean, math.Sqrt(deviation)
}
