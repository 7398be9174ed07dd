package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

const (
	ms = 1e-3
	us = 1e-6

	optionStream = 100 // of random numbers, apart from the simulator's own
	manyLogs     = 5   // for each seed, where one log says little about its kind
)

// kind is a family of logs, and a row of a table.
type kind struct {
	name        string
	logsPerSeed int
	draw        func(ctx context.Context, seed uint64) (trial, error)
	fromFile    bool // it is one log, whose true events are unknown
}

// trial is a log that holds its true offset, and what happened in it.
type trial struct {
	sources []logfile.Source
	events  []estimator.Event // those that a method should report
	jumps   []estimator.Event // those that it may report
}

func trialOf(log *estimator.Log) trial { return trial{sources: []logfile.Source{{Log: log}}} }

func (t trial) log() *estimator.Log { return t.sources[0].Log }

// simulated returns a kind whose options may be drawn anew for each log.
func simulated(name string, logsPerSeed int, options func(r *random.Source) simulate.Options) kind {
	return kind{name: name, logsPerSeed: logsPerSeed, draw: func(ctx context.Context, seed uint64) (trial, error) {
		o := options(random.New(seed, optionStream))
		o.Seed = seed
		run, err := simulate.Generate(ctx, o, nil)
		if err != nil {
			return trial{}, err
		}
		t := trialOf(run.Log)
		t.events = run.Events
		t.jumps, err = delayJumps(ctx, o)
		return t, err
	}}
}

// changed returns k with each of its logs passed through change.
func (k kind) changed(change func(trial) trial) kind {
	draw := k.draw
	k.draw = func(ctx context.Context, seed uint64) (trial, error) {
		t, err := draw(ctx, seed)
		if err != nil {
			return t, err
		}
		return change(t), nil
	}
	return k
}

func presetKinds() (kinds []kind) {
	for _, p := range simulate.Presets() {
		kinds = append(kinds, simulated(p.Name, 1, func(*random.Source) simulate.Options { return p.Options }))
	}
	return kinds
}

// ordinary describes a computer's crystal, and a path of a few hops to its server.
func ordinary(r *random.Source, rows int, interval float64) simulate.Options {
	return simulate.Options{
		Rows: rows, Interval: interval, Uneven: 0.02, Turnaround: 100 * us,
		Offset: 20 * ms * r.Normal(), Skew: 15 * r.Normal(), Wander: 0.0005,
		Delay: 8 * ms, Law: simulate.Gamma, Shape: 1.3, Lambda: 1 / ms,
	}
}

// shortKinds are the logs of programs that make a few exchanges, once or now and then.
func shortKinds() (kinds []kind) {
	for _, rows := range []int{3, 8, 40} {
		kinds = append(kinds, simulated(fmt.Sprint("rows-", rows), manyLogs, func(r *random.Source) simulate.Options { return ordinary(r, rows, 0.5) }))
	}
	return append(kinds, simulated("bursts", manyLogs, func(r *random.Source) simulate.Options {
		const bursts, rowsEach, pause = 20, 6, 300
		o := ordinary(r, bursts*rowsEach, 0.25)
		o.Cycle, o.CyclePeriod = 0.3, 3000
		for i := 1; i < bursts; i++ {
			o.Changes = append(o.Changes, simulate.Change{Kind: simulate.Gap, At: float64(i) / bursts, Size: pause})
		}
		return o
	}))
}

// offsetKinds are some of the other kinds, as a daemon would log them.
func offsetKinds() (kinds []kind) {
	chosen := []string{"paper", "office", "wireless", "sensor", "faults", "rows-8", "rows-40"}
	free := slices.DeleteFunc(slices.Concat(presetKinds(), shortKinds()), func(k kind) bool { return !slices.Contains(chosen, k.name) })
	for _, k := range slices.Concat(free, steeredKinds()) {
		kinds = append(kinds, k.changed(offsetsOnly))
	}
	return kinds
}

// offsetsOnly keeps only the time and the raw offset of each exchange. Such a log shows no route changes.
func offsetsOnly(t trial) trial {
	log := new(estimator.Log)
	for row := range t.log().Len() {
		e := t.log().At(row)
		truth, _ := t.log().Truth(row)
		log.AppendSamples(estimator.Sample{Local: e.Middle(), Offset: e.RawOffset(), Line: e.Line})
		log.SetTruth(row, truth)
	}
	t.sources = []logfile.Source{{Log: log}}
	t.events = slices.DeleteFunc(t.events, func(e estimator.Event) bool { return e.Kind == estimator.RouteChange })
	return t
}
