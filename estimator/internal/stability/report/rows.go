package report

import (
	"context"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/stability/grid"
	"github.com/clockfit/clockfit/estimator/internal/stability/packet"
	"github.com/clockfit/clockfit/estimator/internal/track"
)

// measurements are the rows of a log that stability can use.
type measurements struct {
	times, offsets    []float64 // each offset is less the base of its level
	forward, backward []float64 // the delays; nil for an offset log
	levels            []offsetLevel
	drift             float64

	unlocked, badStamps int // left out
	outliers            int // kept
	allUnlocked         bool
}

// offsetLevel is the rows between two steps. Each has a base of its own, so that a step of years costs no digits.
type offsetLevel struct {
	first int
	base  estimator.Time
}

// readMeasurements leaves out unlocked rows, unless there are no others, and exchanges with a bad stamp.
// It keeps the outliers of an offset log, which nothing shows to be wrong and which MTIE is meant to catch.
func readMeasurements(ctx context.Context, f *fit.Fit, o Options, progress func(float64)) (*measurements, error) {
	log := f.Log
	from, to := o.span()
	first := sort.Search(f.Log.Len(), func(row int) bool { return f.Axis.At(row) >= from })
	end := sort.Search(f.Log.Len(), func(row int) bool { return f.Axis.At(row) > to })
	m := &measurements{times: make([]float64, 0, end-first), offsets: make([]float64, 0, end-first), drift: f.Drift.Slope, allUnlocked: first < end}
	for row := first; row < end && m.allUnlocked; row++ {
		m.allUnlocked = log.Unlocked(row)
	}
	secondsPerTime := 1.0
	if !f.Axis.Timed {
		secondsPerTime = o.Interval
		m.drift /= o.Interval
	}
	if !log.OffsetsOnly() {
		m.forward, m.backward = make([]float64, 0, end-first), make([]float64, 0, end-first)
	}

	events, stepped := f.Events.In(first, end), true
	var base estimator.Time
	return m, f.EachChunk(first, end, func(c *track.Chunk) error {
		f.Axis.Place(c)
		for i := range c.Exchanges {
			isBad := false
			for ; len(events) > 0 && events[0].Row == c.From+i; events = events[1:] {
				isBad = isBad || events[0].Kind == estimator.BadStamp
				stepped = stepped || events[0].Kind != estimator.BadStamp
			}
			switch {
			case log.OffsetsOnly() && !m.allUnlocked && log.Unlocked(c.From+i):
				m.unlocked++
				continue
			case isBad && !log.OffsetsOnly():
				m.badStamps++
				continue
			case isBad:
				m.outliers++
			}
			e := &c.Exchanges[i]
			raw := e.RawOffset()
			if stepped {
				base, stepped = raw, false
				m.levels = append(m.levels, offsetLevel{len(m.times), raw.Sub(estimator.Seconds(f.Asymmetry / 2))})
			}
			m.times, m.offsets = append(m.times, c.Times[i]*secondsPerTime), append(m.offsets, raw.Sub(base).Seconds())
			if fitted := c.Points[i].Offset; m.forward != nil {
				m.forward, m.backward = append(m.forward, e.Forward().Sub(fitted).Seconds()), append(m.backward, e.Backward().Add(fitted).Seconds())
			}
		}
		progress(float64(c.From-first) / float64(end-first))
		return ctx.Err()
	})
}

// stretches returns the rows of each level.
func (m *measurements) stretches() []grid.Stretch {
	stretches, end := make([]grid.Stretch, len(m.levels)), len(m.times)
	for k, level := range slices.Backward(m.levels) {
		stretches[k], end = grid.Stretch{Times: m.times[level.first:end], Offsets: m.offsets[level.first:end]}, level.first
	}
	return stretches
}

func (m *measurements) stepTimes() (times []float64) {
	for _, level := range m.levels[1:] {
		times = append(times, m.times[level.first])
	}
	return times
}

// join makes one level of all, with the steps left in, and returns its base.
func (m *measurements) join() float64 {
	last := m.levels[len(m.levels)-1].base
	for k, stretch := range m.stretches() {
		shift := m.levels[k].base.Sub(last).Seconds()
		for i := range stretch.Offsets {
			stretch.Offsets[i] += shift
		}
	}
	m.levels = []offsetLevel{{0, last}}
	return last.Seconds()
}

// keepSelected replaces the rows by the packet-selected ones, which have no delays.
func (m *measurements) keepSelected(selector packet.Selector) {
	roundTrips := m.forward
	for i, backward := range m.backward {
		roundTrips[i] += backward
	}
	kept := measurements{drift: m.drift}
	for k, stretch := range m.stretches() {
		if selected := selector.Select(stretch, roundTrips[m.levels[k].first:]); len(selected.Times) > 0 {
			kept.levels = append(kept.levels, offsetLevel{len(kept.times), m.levels[k].base})
			kept.times, kept.offsets = append(kept.times, selected.Times...), append(kept.offsets, selected.Offsets...)
		}
	}
	*m = kept
}
