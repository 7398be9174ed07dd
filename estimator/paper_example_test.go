package estimator_test

import (
	"context"
	"fmt"

	"github.com/clockfit/clockfit/estimator"
)

func ExamplePaper() {
	ns := estimator.Nanoseconds
	var log estimator.Log
	log.Append(estimator.Exchange{T1: ns(0), T2: ns(640), T3: ns(650), T4: ns(250)})
	log.Append(estimator.Exchange{T1: ns(1000), T2: ns(1600), T3: ns(1610), T4: ns(1290)})

	track, err := estimator.Paper(context.Background(), &log, estimator.PaperOptions{Method: estimator.ML})
	if err != nil {
		panic(err)
	}
	for i := range log.Len() {
		fmt.Println("offset", track.Row(i).Offset(), "delay", track.Row(i).Delay())
	}
	// Output:
	// offset 520ns delay 120ns
	// offset 500ns delay 100ns
}
