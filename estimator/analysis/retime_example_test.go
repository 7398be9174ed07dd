package analysis_test

import (
	"context"
	"os"
	"strings"

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func ExampleResult_Retime() {
	// The remote clock is 250 ms ahead.
	const log = `t1,t2,t3,t4
1700000000.000,1700000000.260,1700000000.260,1700000000.020
1700000060.000,1700000060.260,1700000060.260,1700000060.020
`
	const events = `when,what
2023-11-14T23:13:29.900+01:00,door opened
`
	ctx := context.Background()
	file, err := logfile.Read(ctx, strings.NewReader(log), logfile.Options{})
	if err != nil {
		panic(err)
	}
	result, err := analysis.Analyze(ctx, file, analysis.Options{Method: "ml"})
	if err != nil {
		panic(err)
	}
	if _, err := result.Retime(ctx, os.Stdout, strings.NewReader(events), analysis.RetimeOptions{To: "remote"}); err != nil {
		panic(err)
	}
	// Output:
	// when,what
	// 2023-11-14T23:13:30.150+01:00,door opened
}
