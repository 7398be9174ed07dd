package main

import (
	"context"
	"fmt"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func serverKinds() []kind {
	return []kind{servers("even-paths", 0.45, 0.55), servers("uneven-paths", 0.05, 0.95), servers("lopsided-paths", 0.6, 0.9)}
}

// servers returns the logs of a host that polls six servers for an hour. One is always wrong, and one goes wrong midway.
// The forward direction's share of each least round trip lies between low and high.
func servers(name string, low, high float64) kind {
	const span = 3600
	faults := []struct{ from, size float64 }{{}, {}, {}, {}, {0, 90 * ms}, {span / 2, -70 * ms}}
	return kind{name: name, logsPerSeed: 1, draw: func(ctx context.Context, seed uint64) (t trial, err error) {
		r := random.New(seed, optionStream)
		// Each seed would give the host another wander, so its clock follows a temperature cycle instead.
		o := ordinary(r, 0, 0)
		o.Wander, o.Cycle, o.CyclePeriod = 0, 0.2, span
		for i, fault := range faults {
			trip, share := (10+30*r.Uniform())*ms, low+(high-low)*r.Uniform()
			o.Seed, o.Delay, o.Asymmetry = seed*uint64(len(faults))+uint64(i), trip/2, trip*(2*share-1)
			o.Interval = 16 + 48*r.Uniform()
			o.Rows = int(span / o.Interval)
			run, err := simulate.Generate(ctx, o, nil)
			if err != nil {
				return t, err
			}
			source := logfile.Source{Name: fmt.Sprint("server-", i), Log: wrongFrom(run.Log, fault.from, fault.size)}
			if t.sources = append(t.sources, source); fault.size != 0 {
				t.wrong = append(t.wrong, source.Name)
			}
		}
		return t, nil
	}}
}

// wrongFrom returns the log with the server out by size from a local time on. The truth stays the offset from right time.
func wrongFrom(right *estimator.Log, from, size float64) *estimator.Log {
	log := new(estimator.Log)
	for row := range right.Len() {
		e := right.At(row)
		if e.T1.Seconds() >= from {
			e.T2, e.T3 = e.T2.Add(estimator.Seconds(size)), e.T3.Add(estimator.Seconds(size))
		}
		truth, _ := right.Truth(row)
		log.Append(e)
		log.SetTruth(row, truth)
	}
	return log
}
