package simulate_test

import (
	"context"
	"fmt"
	"os"

	"github.com/clockfit/clockfit/estimator/simulate"
)

func ExampleGenerate() {
	options, err := simulate.PresetOptions("paper")
	if err != nil {
		panic(err)
	}
	options.Rows = 2
	ctx := context.Background()
	run, err := simulate.Generate(ctx, options, nil)
	if err != nil {
		panic(err)
	}
	if err := run.WriteCSV(ctx, os.Stdout, nil); err != nil {
		panic(err)
	}
	// Output:
	// t1_ns,t2_ns,t3_ns,t4_ns,true_offset_ns
	// 0,1389746850,1389746850,2164235006,300000000
	// 1000000000,2431877780,2431877780,3181950735,301202095.872409
}

func ExampleMonteCarlo() {
	study := simulate.Study{Seed: 1, Trials: 20_000, Lambda: 10, Rows: []int{25}, Sigmas: []float64{0.01}}
	points, err := simulate.MonteCarlo(context.Background(), study)
	if err != nil {
		panic(err)
	}
	p := points[0]
	fmt.Printf("ml %.1e, fge %.1e, map %.1e, bound %.1e\n", p.ML.Mean, p.FGE.Mean, p.MAP.Mean, p.BayesianBound)
	// Output: ml 4.9e-04, fge 3.7e-04, map 2.0e-04, bound 8.5e-05
}
