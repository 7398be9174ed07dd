package change

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// FindEvident returns the series' leaps, and the jumps of the raw offset that neither the delays nor the nearby
// drift explain. It needs no model: a raw offset is out by at most its row's slack.
// Rows that jump out and straight back are marked bad instead.
func FindEvident(s *series.Series, slack series.Slack, j *job.Job) List {
	f := evidentFinder{Series: s, slack: slack}
	var leaps List
	for _, row := range s.Leaps {
		// The leap's size was taken from these two raw offsets, so about their error is left of it.
		a, b := &s.Rows[row-1], &s.Rows[row]
		left := math.Abs(b.RawOffset()-a.RawOffset()) + math.Abs(a.RoundTrip()) + math.Abs(b.RoundTrip())
		leaps = append(leaps, At(row, Kind{Clock: PhaseStep}, Leap, smoother.State{smoother.Offset: left}))
	}
	for i := range len(leaps) + 1 {
		first, end := leaps.Stretch(i, len(s.Rows))
		for from, to := first, first; from < end; from = to {
			if to += tuning.HopGroup; end-to < tuning.HopGroup {
				to = end
			}
			for f.search(first, from, to) {
			}
			j.Work(to - from)
		}
	}
	return leaps.With(joinSlews(f.steps, s)...)
}

// hop is the move of the raw offset from one good row to the next.
type hop struct {
	to              int
	dt, move, slack float64
}

type evidentFinder struct {
	*series.Series
	slack   series.Slack
	steps   List
	hops    []hop
	scratch []float64
}

// gather sets the hops to the rows in [from, to). They start no earlier than row first.
func (f *evidentFinder) gather(first, from, to int) {
	previous := from - 1
	for previous >= first && f.Rows[previous].Bad {
		previous--
	}
	f.hops = f.hops[:0]
	for i := from; i < to; i++ {
		if r := &f.Rows[i]; !r.Bad {
			if previous >= first {
				p := &f.Rows[previous]
				f.hops = append(f.hops, hop{i, numeric.AtLeast(f.Tick, r.Middle()-p.Middle()), r.RawOffset() - p.RawOffset(), f.slack.Of(r) + f.slack.Of(p)})
			}
			previous = i
		}
	}
}

// search judges neighbouring hops against each other. If it marks a row as bad, it asks to be called again.
func (f *evidentFinder) search(first, from, to int) (again bool) {
	if f.gather(first, from, to); len(f.hops) < tuning.LeastStretch {
		return false
	}
	drift := f.median(func(h *hop) float64 { return h.move / h.dt })
	least, standsOut := 2*(f.slack.Spread+f.Tick), false
	for i := range f.hops {
		h := &f.hops[i]
		h.move -= drift * h.dt
		standsOut = standsOut || math.Abs(h.move) > h.slack+least
	}
	if !standsOut {
		return false
	}
	// The slack covers the delays, but not the noise of the readings nor an error in the drift.
	noise := max(0, f.median(func(h *hop) float64 { return math.Abs(h.move) - h.slack }))
	driftError := f.median(func(h *hop) float64 { return math.Abs(h.move / h.dt) })
	known := len(f.steps)
	for _, h := range f.hops {
		allowed := least + tuning.EvidentScatters*(noise+driftError*h.dt/2)
		switch {
		case math.Abs(h.move) <= h.slack+allowed:
		case f.isSpike(h.to, drift, allowed):
			f.Rows[h.to].Bad, f.steps = true, f.steps[:known]
			return true
		default:
			f.steps = append(f.steps, At(h.to, Kind{Clock: PhaseStep}, Evident, smoother.State{smoother.Offset: h.move}))
		}
	}
	return false
}

// isSpike tells whether a row's raw offset lies far to one side of most of its neighbours', before and after.
func (f *evidentFinder) isSpike(row int, drift, allowed float64) bool {
	r := &f.Rows[row]
	side := func(direction int) int {
		votes, seen := 0, 0
		for i := row + direction; seen+1 < tuning.LeastStretch && i >= 0 && i < len(f.Rows); i += direction {
			if other := &f.Rows[i]; !other.Bad {
				seen++
				apart := r.RawOffset() - other.RawOffset() - drift*(r.Middle()-other.Middle())
				if math.Abs(apart) > allowed+f.slack.Of(r)+f.slack.Of(other) {
					votes += int(math.Copysign(1, apart))
				}
			}
		}
		return 2 * votes / (seen + 1) // ±1 for a majority
	}
	return side(-1)*side(+1) > 0
}

func (f *evidentFinder) median(of func(*hop) float64) float64 {
	f.scratch = numeric.Resized(f.scratch, len(f.hops))
	for i := range f.hops {
		f.scratch[i] = of(&f.hops[i])
	}
	return numeric.Quantile(f.scratch, 0.5)
}

// joinSlews turns each run of close steps of about one size into a slew.
func joinSlews(steps List, s *series.Series) (joined List) {
	for len(steps) > 0 {
		run := 1
		for ; run < len(steps) && steps[run].Row-steps[run-1].Row < tuning.LeastStretch; run++ {
			if steps[run].Size[smoother.Offset]*steps[0].Size[smoother.Offset] < 0 {
				break
			}
		}
		if first, last := steps[0].Row, steps[run-1].Row; run < tuning.LeastSlew {
			joined = append(joined, steps[:run]...)
		} else {
			joined = append(joined, slew(s, first, last+1, s.Rows[last].RawOffset()-s.Rows[first-1].RawOffset())...)
		}
		steps = steps[run:]
	}
	return joined
}

// slew returns the two frequency steps between which the rows in [from, to) gain so much offset.
func slew(s *series.Series, from, to int, gained float64) List {
	rate := gained / max(s.Tick, s.Rows[to-1].Time-s.Rows[from-1].Time)
	ends := List{
		At(from, Kind{Clock: FrequencyStep}, Slew, smoother.State{gained, rate}),
		At(to, Kind{Clock: FrequencyStep}, Slew, smoother.State{gained, -rate}),
	}
	return ends[:1+numeric.OneIf(to < len(s.Rows))]
}
