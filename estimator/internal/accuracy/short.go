package main

import (
	"fmt"

	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/simulate"
)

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
