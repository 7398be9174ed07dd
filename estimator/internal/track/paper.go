package track

import (
	"context"
	"math"

	"github.com/clockfit/clockfit/estimator"
)

// Paper runs one of the paper's methods. The model is zero for those that need none.
func Paper(ctx context.Context, log *estimator.Log, method estimator.Method, model estimator.Model, o Options) (*Estimate, error) {
	floors, err := estimator.Paper(ctx, log, estimator.PaperOptions{Method: method, Model: model, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	t := &paperTrack{log: log, floors: floors, shift: estimator.Seconds(o.Asymmetry / 2), start: log.At(0).Middle()}
	t.Lookup = NewLookup(log, t.segments)
	trip := floors.LeastRoundTrip.Seconds()
	found := &Estimate{Track: t, Log: log, LeastRoundTrip: trip, AsymmetryBound: trip / 2}
	if model != (estimator.Model{}) {
		found.Laws = [2]Law{Exponential(model.LambdaForward), Exponential(model.LambdaBackward)}
	}
	return found, nil
}

// Exponential is the paper's law, given by its rate.
type Exponential float64

// CDF returns the probability of a wait of at most x.
func (rate Exponential) CDF(x float64) float64 { return -math.Expm1(-float64(rate) * max(0, x)) }

type paperTrack struct {
	Lookup
	log    *estimator.Log
	floors *estimator.PaperTrack
	shift  estimator.Time // half the known asymmetry
	start  estimator.Time
}

func (t *paperTrack) Row(i int) estimator.Point { return t.point(t.floors.Row(i)) }

func (t *paperTrack) point(floors estimator.Floors) estimator.Point {
	floor, shift := floors.Delay().Seconds(), t.shift.Seconds()
	return estimator.Point{Offset: floors.Offset().Sub(t.shift), Floor: floor, ForwardFloor: floor + shift, BackwardFloor: floor - shift}
}

func (t *paperTrack) read(c *Chunk) {
	t.floors.Read(c.From, c.Floors)
	var point estimator.Point
	for i, floors := range c.Floors {
		if i == 0 || floors != c.Floors[i-1] {
			point = t.point(floors)
		}
		c.Points[i] = point
		c.Times[i] = t.elapsed(&c.Exchanges[i])
	}
}

func (t *paperTrack) Excess(i int) (forward, backward float64) {
	e, floors := t.log.At(i), t.floors.Row(i)
	return e.Forward().Sub(floors.Forward).Seconds(), e.Backward().Sub(floors.Backward).Seconds()
}

func (t *paperTrack) Elapsed(i int) float64 { return t.elapsed(new(t.log.At(i))) }

func (t *paperTrack) elapsed(e *estimator.Exchange) float64 {
	return e.T1.Sub(t.start).Add(e.T4.Sub(t.start)).Seconds() / 2
}

// restarts returns the rows before which a clock went back. The paper's methods know of no other steps.
// If that happens all the time, the log is out of order instead, and its clocks may be sound.
func (t *paperTrack) restarts() (rows []int, unordered bool) {
	before := t.log.At(0)
	for i := 1; i < t.log.Len(); i++ {
		e := t.log.At(i)
		back := max(before.T1.Sub(e.T1).Seconds(), before.T2.Sub(e.T2).Seconds())
		// Overlapping exchanges can pass each other by up to their duration.
		if back > 0 && back > math.Abs(before.T4.Sub(before.T1).Seconds()) {
			rows = append(rows, i)
		}
		before = e
	}
	if len(rows) > t.log.Len()/4 {
		return nil, true
	}
	return rows, false
}

func (t *paperTrack) segments() (local, remote []estimator.Segment) {
	restarts, unordered := t.restarts()
	at := func(r run, remote bool, reading estimator.Time) estimator.Point {
		p := t.interpolate(r, remote, reading)
		p.Ambiguous = unordered
		return p
	}
	rows := run{log: t.log, offset: func(row int) estimator.Time { return t.Row(row).Offset }}
	for _, end := range append(restarts, t.log.Len()) {
		rows.first, rows.end = rows.end, end
		start, before := t.log.At(rows.first), t.log.At(max(0, rows.first-1))
		l, r := rows.segments(max(0, start.T1.Sub(before.T4).Seconds(), start.T2.Sub(before.T3).Seconds()), at)
		local, remote = append(local, l), append(remote, r)
	}
	return local, remote
}

// interpolate holds the estimate beyond the ends of a run.
func (t *paperTrack) interpolate(r run, remote bool, reading estimator.Time) estimator.Point {
	next := r.after(remote, reading)
	if next == r.first || next == r.end {
		return t.Row(max(r.first, next-1))
	}
	p, after, from := t.Row(next-1), t.Row(next), r.reading(remote, next-1)
	share := reading.Sub(from).Seconds() / r.reading(remote, next).Sub(from).Seconds()
	p.Offset = p.Offset.Add(estimator.Seconds(share * after.Offset.Sub(p.Offset).Seconds()))
	p.Floor += share * (after.Floor - p.Floor)
	p.ForwardFloor += share * (after.ForwardFloor - p.ForwardFloor)
	p.BackwardFloor += share * (after.BackwardFloor - p.BackwardFloor)
	return p
}
