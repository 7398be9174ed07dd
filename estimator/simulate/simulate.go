// Package simulate makes logs whose true offset is known, from the paper's model or from real
// clocks and networks, and measures the paper's estimators against their bounds.
//
// The same options give the same log on every platform.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/random"
)

// Run is a simulated log and what really happened in it.
type Run struct {
	Log    *estimator.Log    // with the true offset of every exchange, and the lines that WriteCSV gives them
	Events []estimator.Event // in the order of the log; handovers and slot wraps are not among them
}

// Each effect has its own random stream, so that changing one option leaves the other effects as they were.
const (
	streamSchedule = iota
	streamWander
	streamWalk
	streamFaults
	streamDelays // and the next, for the backward direction
	_
	streamBursts // likewise
	_
	streamSlots // likewise
	_
	streamHandovers // likewise
)

const rowsPerReport = 1 << 13

// Generate simulates a log. It calls progress, unless that is nil, with the share of the work done.
func Generate(ctx context.Context, options Options, progress func(done float64)) (*Run, error) {
	w, err := newWorld(options)
	if err != nil {
		return nil, err
	}
	for row := range options.Rows {
		if row%rowsPerReport == 0 {
			if err := report(ctx, progress, float64(row)/float64(options.Rows)); err != nil {
				return nil, err
			}
		}
		if err := w.addRow(row); err != nil {
			return nil, err
		}
	}
	return &w.run, report(ctx, progress, 1)
}

func report(ctx context.Context, progress func(float64), done float64) error {
	if progress != nil {
		progress(done)
	}
	return ctx.Err()
}

// world is the state of a simulation. True time runs at the rate of the local clock.
type world struct {
	Options
	run     Run
	pending []Change // in order

	local             estimator.Time // the local clock's reading
	elapsed           estimator.Time // since the first exchange, whatever steps the clocks took
	remote            *oscillator
	resolution        resolution
	forward, backward *path

	schedule, walk, faults *random.Source
}

func newWorld(o Options) (*world, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	forward, backward, err := newPaths(o)
	if err != nil {
		return nil, err
	}
	pending := slices.Clone(o.Changes)
	slices.SortStableFunc(pending, func(a, b Change) int { return cmp.Compare(a.At, b.At) })
	return &world{
		Options: o, run: Run{Log: new(estimator.Log)}, pending: pending,
		local: estimator.Seconds(o.Start), remote: newOscillator(o), resolution: newResolution(o),
		forward: forward, backward: backward,
		schedule: random.New(o.Seed, streamSchedule), walk: random.New(o.Seed, streamWalk), faults: random.New(o.Seed, streamFaults),
	}, nil
}

func (w *world) addRow(row int) error {
	wait := 0.0
	if row > 0 {
		gap, err := w.applyChanges(row)
		if err != nil {
			return err
		}
		wait = gap + w.nextWait()
		w.advance(wait)
	}
	stamps, truth := w.exchange(wait)
	if w.BadStamps != 0 && w.faults.Chance(w.BadStamps) {
		w.spoil(row, &stamps)
	}
	for i, stamp := range stamps {
		if ns, _ := stamp.Parts(); ns < -2*maxReading*1e9 || ns > 2.5*maxReading*1e9 {
			return errors.New("the simulated clocks run out of range: lower the rows, interval, start or offset option")
		}
		stamps[i] = w.resolution.read(stamp)
	}
	w.run.Log.Append(estimator.Exchange{T1: stamps[0], T2: stamps[1], T3: stamps[2], T4: stamps[3], Line: row + 2})
	w.run.Log.SetTruth(row, truth)
	return nil
}

// nextWait returns the time until the next exchange that is not lost.
func (w *world) nextWait() float64 {
	wait := 0.0
	for lost := true; lost; lost = w.schedule.Chance(w.Loss) {
		wait += mul(w.Interval, 1+mul(w.Uneven, w.schedule.Exponential()-1))
	}
	return wait
}

func (w *world) advance(wait float64) {
	passed := estimator.Seconds(wait)
	w.local, w.elapsed = w.local.Add(passed), w.elapsed.Add(passed)
	w.remote.advance(wait)
	if w.Sigma != 0 {
		// The paper's ξ = d + θ and ψ = d - θ walk independently, so d walks as well as θ.
		xi, psi := mul(w.Sigma/2, w.walk.Normal()), mul(w.Sigma/2, w.walk.Normal())
		w.remote.offset = w.remote.offset.Add(estimator.Seconds(xi - psi))
		w.forward.floor += xi + psi
		w.backward.floor += xi + psi
	}
}

// exchange returns the four exact stamps of an exchange that starts now, and the offset at its middle.
func (w *world) exchange(wait float64) (stamps [4]estimator.Time, truth estimator.Time) {
	elapsed := w.elapsed.Seconds()
	arrives := w.forward.delay(wait, elapsed)
	leaves := arrives + mul(w.Turnaround, 0.5+w.schedule.Uniform())
	returns := leaves + w.backward.delay(wait, elapsed)
	stamps = [4]estimator.Time{
		w.local,
		w.local.Add(estimator.Seconds(arrives)).Add(w.remote.offsetAfter(arrives)),
		w.local.Add(estimator.Seconds(leaves)).Add(w.remote.offsetAfter(leaves)),
		w.local.Add(estimator.Seconds(returns)),
	}
	return stamps, w.remote.offsetAfter(returns / 2)
}

// spoil moves one of the stamps. The event's size is what that does to the round trip.
func (w *world) spoil(row int, stamps *[4]estimator.Time) {
	size := mul(w.BadStampSize, 0.5+w.faults.Uniform())
	if w.faults.Chance(0.5) {
		size = -size
	}
	event := estimator.Event{Kind: estimator.BadStamp, Row: row, Size: estimator.Seconds(size)}
	which := int(4 * w.faults.Uniform())
	if sent := which%2 == 0; sent {
		stamps[which] = stamps[which].Sub(event.Size)
	} else {
		stamps[which] = stamps[which].Add(event.Size)
	}
	if which < 2 {
		event.Forward = size
	} else {
		event.Backward = size
	}
	w.run.Events = append(w.run.Events, event)
}

// applyChanges makes the changes that are due before a row, and returns the length of any gap.
func (w *world) applyChanges(row int) (gap float64, err error) {
	for ; len(w.pending) > 0; w.pending = w.pending[1:] {
		c := w.pending[0]
		if row < min(int(math.Round(c.At*float64(w.Rows))), w.Rows-1) {
			break
		}
		switch {
		case c.Size == 0:
		case c.Kind == Gap:
			gap += c.Size
		case c.Kind == LocalStep || c.Kind == RemoteStep:
			w.step(row, c)
		default:
			if err := w.reroute(row, c); err != nil {
				return 0, err
			}
		}
	}
	return gap, nil
}

func (w *world) step(row int, c Change) {
	event := estimator.Event{Kind: estimator.ClockStep, Row: row, Size: estimator.Seconds(c.Size), Clock: "remote"}
	if c.Kind == LocalStep {
		w.local = w.local.Add(event.Size)
		event.Size, event.Clock = estimator.Time{}.Sub(event.Size), "local"
	}
	w.remote.offset = w.remote.offset.Add(event.Size)
	w.run.Events = append(w.run.Events, event)
}

func (w *world) reroute(row int, c Change) error {
	event := estimator.Event{Kind: estimator.RouteChange, Row: row}
	if c.Kind != BackwardRoute {
		event.Forward = c.Size
	}
	if c.Kind != ForwardRoute {
		event.Backward = c.Size
	}
	event.Size = estimator.Seconds(event.Forward + event.Backward)
	w.forward.floor += event.Forward
	w.backward.floor += event.Backward
	// Rounding may leave a floor a hair below zero when a change takes all of it.
	if c.Size < 0 && min(w.forward.floor, w.backward.floor) < 1e-9*c.Size {
		return note.Errorf("a route change makes a delay negative: raise the {delay option}")
	}
	w.run.Events = append(w.run.Events, event)
	return nil
}
