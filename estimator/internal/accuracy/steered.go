package main

import (
	"math"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// servo is a PI controller of the local clock. Its gains are the shares of each raw offset by which it
// corrects the clock before the next poll, and before every later one.
type servo struct{ proportional, integral float64 }

func steeredKinds() []kind {
	polling := func(r *random.Source) simulate.Options {
		o := ordinary(r, 500, 32)
		o.Skew /= 10 // a daemon has learnt most of it on earlier runs
		return o
	}
	hardware := func(r *random.Source) simulate.Options {
		return simulate.Options{
			Rows: 500, Interval: 1, Turnaround: 1 * ms, Offset: 2 * us * r.Normal(), Skew: 0.1 * r.Normal(), Wander: 0.002,
			Delay: 5 * us, Law: simulate.Gaussian, Lambda: 1 / us,
		}
	}
	return []kind{
		simulated("set-each-poll", 1, polling).changed(servo{1, 0}.steer),
		simulated("eager-servo", 1, polling).changed(servo{0.5, 0.05}.steer),
		simulated("gentle-servo", 1, polling).changed(servo{0.05, 0.001}.steer),
		simulated("pi-servo", 1, hardware).changed(servo{0.7, 0.3}.steer), // the gains of ptp4l with hardware stamps
	}
}

// steer returns the log that a free-running clock would have given under the servo.
func (s servo) steer(free trial) trial {
	log := new(estimator.Log)
	steered := trialOf(log)
	var correction, perPoll float64
	for row := range free.log().Len() {
		shift := estimator.Nanoseconds(int64(math.Round(correction * 1e9)))
		e := free.log().At(row)
		e.T1, e.T4 = e.T1.Add(shift), e.T4.Add(shift)
		truth, _ := free.log().Truth(row)
		log.Append(e)
		log.SetTruth(row, truth.Sub(shift))

		seen := e.RawOffset().Seconds()
		perPoll += s.integral * seen
		correction += s.proportional*seen + perPoll
		if s.proportional == 1 { // a clock that is set really does step
			steered.jumps = append(steered.jumps, estimator.Event{Kind: estimator.ClockStep, Row: row + 1})
		}
	}
	return steered
}
