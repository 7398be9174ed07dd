package estimator_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/clockfit/clockfit/estimator"
)

func ExampleAuto() {
	// The remote clock starts 250 ms ahead and gains 20 ppm. A message takes 2 ms and a little more.
	remote := func(local float64) estimator.Time { return estimator.Seconds(local + 0.25 + 20e-6*local) }
	random := rand.New(rand.NewPCG(1, 2))
	delay := func() float64 { return 2e-3 + 1e-4*random.ExpFloat64() }

	log := new(estimator.Log)
	for sent := 0.0; sent < 600; sent++ {
		arrived := sent + delay()
		log.Append(estimator.Exchange{
			T1: estimator.Seconds(sent), T2: remote(arrived), T3: remote(arrived), T4: estimator.Seconds(arrived + delay()),
		})
	}

	track, err := estimator.Auto(context.Background(), log, estimator.AutoOptions{})
	if err != nil {
		panic(err)
	}
	p := track.AtLocal(estimator.Seconds(300))
	fmt.Printf("offset %.1f ms, skew %.0f ppm, %d events\n", 1e3*p.Offset.Seconds(), 1e6*p.Skew, len(track.Events))
	// Output: offset 256.0 ms, skew 20 ppm, 0 events
}
