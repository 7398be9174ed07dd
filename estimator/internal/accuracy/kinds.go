package main

import (
	"context"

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
	varied      bool // its logs are so unlike that the references are tuned for each
}

// trial is a log that holds its true offset, and what happened in it.
type trial struct {
	sources []logfile.Source
	events  []estimator.Event // those that a method should report
	jumps   []estimator.Event // those that it may report
	wrong   []string          // the sources that should be outvoted
}

// trials returns the logs of the first seeds.
func (k kind) trials(ctx context.Context, seeds int) (trials []trial, err error) {
	trials = make([]trial, seeds*k.logsPerSeed)
	for i := range trials {
		if trials[i], err = k.draw(ctx, uint64(i+1)); err != nil {
			return nil, err
		}
	}
	return trials, nil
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
