package track

import (
	"math"
	"sort"

	"github.com/clockfit/clockfit/estimator"
)

// liveTrack holds what a tracker said after each exchange of a log.
type liveTrack struct {
	Lookup
	log  *estimator.Log
	rows []liveRow
	runs []liveRun
}

// liveRow is a point without what can be worked out again.
type liveRow struct {
	offset             estimator.Time
	skew               float64
	forward, backward  float64
	margin, skewMargin float32
	ambiguous          bool
}

// liveRun is the rows between two clock steps.
type liveRun struct {
	run
	start estimator.Time // what the local clock would have read at the log's start, had it always been set as it is here
}

func newLiveRow(p estimator.Point) liveRow {
	narrow := func(x float64) float32 { return float32(min(x, math.MaxFloat32)) }
	return liveRow{p.Offset, p.Skew, p.ForwardFloor, p.BackwardFloor, narrow(p.Margin), narrow(p.SkewMargin), p.Ambiguous}
}

// cut divides the rows at the clock steps.
func (t *liveTrack) cut(steps Events) {
	s := liveRun{run{log: t.log, offset: func(row int) estimator.Time { return t.rows[row].offset }}, t.log.At(0).Middle()}
	for _, e := range steps {
		if e.Row == s.first {
			continue
		}
		s.end = e.Row
		t.runs = append(t.runs, s)
		s.first = e.Row
		if gap := t.log.At(e.Row).T1.Sub(t.log.At(e.Row - 1).T1); e.Clock == "local" {
			s.start = s.start.Sub(e.Size)
		} else if gap.Seconds() < 0 {
			s.start = s.start.Add(gap)
		}
	}
	s.end = len(t.rows)
	t.runs = append(t.runs, s)
	t.Lookup = NewLookup(t.log, t.segments)
}

func (t *liveTrack) Row(i int) estimator.Point {
	r := &t.rows[i]
	return estimator.Point{
		Offset: r.offset, Margin: float64(r.margin), Skew: r.skew, SkewMargin: float64(r.skewMargin), Ambiguous: r.ambiguous,
		Floor: (r.forward + r.backward) / 2, ForwardFloor: r.forward, BackwardFloor: r.backward,
	}
}

func (t *liveTrack) Excess(i int) (forward, backward float64) {
	e, r := t.log.At(i), &t.rows[i]
	drift := r.skew * e.T4.Sub(e.T1).Seconds() / 2 // the offset is that at the middle
	return e.Forward().Sub(r.offset).Seconds() + drift - r.forward, e.Backward().Add(r.offset).Seconds() + drift - r.backward
}

// badStampAt describes an exchange that the tracker refused as impossible, by the delay that is too short.
func (t *liveTrack) badStampAt(row int) estimator.Event {
	forward, backward := t.Excess(row)
	if forward < backward {
		return estimator.Event{Kind: estimator.BadStamp, Row: row, Size: estimator.Seconds(forward), Forward: forward}
	}
	return estimator.Event{Kind: estimator.BadStamp, Row: row, Size: estimator.Seconds(backward), Backward: backward}
}

func (t *liveTrack) Elapsed(i int) float64 {
	s := &t.runs[sort.Search(len(t.runs), func(k int) bool { return t.runs[k].end > i })]
	return t.log.At(i).Middle().Sub(s.start).Seconds()
}

func (t *liveTrack) segments() (local, remote []estimator.Segment) {
	for _, s := range t.runs {
		l, r := s.segments(max(0, t.Elapsed(s.first)-t.Elapsed(max(0, s.first-1))), t.extrapolate)
		local, remote = append(local, l), append(remote, r)
	}
	return local, remote
}

// extrapolate carries on the last estimate that is not after the reading.
func (t *liveTrack) extrapolate(r run, remote bool, reading estimator.Time) estimator.Point {
	row := max(r.first, r.after(remote, reading)-1)
	p, passed := t.Row(row), reading.Sub(r.reading(remote, row)).Seconds()
	if remote {
		passed /= max(0.5, 1+p.Skew)
	}
	p.Offset, p.Margin = p.Offset.Add(estimator.Seconds(p.Skew*passed)), p.Margin+p.SkewMargin*math.Abs(passed)
	return p
}
