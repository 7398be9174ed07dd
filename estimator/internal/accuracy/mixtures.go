package main

import (
	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// mixtureKinds are logs drawn at random, by the number of delay floors that move.
func mixtureKinds() (kinds []kind) {
	for moving, name := range []string{"mixed-steady", "mixed-one-moves", "mixed-both-move"} {
		k := simulated(name, manyLogs, func(r *random.Source) simulate.Options { return mixture(r, moving) })
		k.varied = true
		kinds = append(kinds, k)
	}
	return kinds
}

// mixture draws a clock and a network. The mean wait is always the same, so that the logs' errors can be pooled.
func mixture(r *random.Source, movingFloors int) simulate.Options {
	const wait = 200 * us
	logUniform := func(low, high float64) float64 { return low * random.Exp(r.Uniform()*random.Log(high/low)) }
	index := func(n int) int { return int(r.Uniform() * float64(n)) }
	laws := simulate.Laws()
	o := simulate.Options{
		Rows: int(logUniform(100, 2000)), Interval: logUniform(0.1, 30), Uneven: logUniform(0.01, 1), Turnaround: wait, Loss: logUniform(0.001, 0.2),
		Offset: r.Normal(), Skew: 25 * r.Normal(), Wander: logUniform(0.0001, 0.003),
		Delay: wait * logUniform(2, 50), Law: laws[index(len(laws))], Lambda: 1 / wait,
	}
	span := float64(o.Rows) * o.Interval
	if r.Chance(0.5) {
		o.LawBackward = laws[index(len(laws))]
	}
	if r.Chance(0.25) {
		o.BurstShare, o.BurstLength, o.BurstForward, o.BurstBackward = 0.2, span/50, wait*logUniform(1, 30), wait*logUniform(1, 30)
	}
	if r.Chance(0.2) {
		o.Cycle, o.CyclePeriod = logUniform(0.01, 0.5), span/2
	}
	if r.Chance(0.2) {
		o.Tick = 100 * us
	}
	if r.Chance(0.2) {
		o.Changes = []simulate.Change{{Kind: simulate.RemoteStep, At: 0.2 + 0.6*r.Uniform(), Size: float64(2*index(2)-1) * wait * logUniform(50, 1e4)}}
	}
	o.SlidePeriod, o.SlotPeriod, o.HandoverInterval = span/logUniform(3, 20), span/logUniform(3, 20), span/logUniform(10, 80)
	motions := [2][]*float64{{&o.SlideForward, &o.SlotForward, &o.HandoverForward}, {&o.SlideBackward, &o.SlotBackward, &o.HandoverBackward}}
	first := index(2)
	for i := range movingFloors {
		*motions[(first+i)%2][index(3)] = wait * logUniform(2, 15)
	}
	return o
}
