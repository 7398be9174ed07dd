package analysis_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func ExampleAnalyze() {
	const table = `t1_ms,t2_ms,t3_ms,t4_ms
0,264,265,25
1000,1260,1261,1027
2000,2262,2263,2023
`
	ctx := context.Background()
	file, err := logfile.Read(ctx, strings.NewReader(table), logfile.Options{})
	if err != nil {
		panic(err)
	}
	result, err := analysis.Analyze(ctx, file, analysis.Options{Method: "ml"})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.OffsetNs)
	fmt.Println(result.Summary.Offset.Sentence)
	// Output:
	// 250000000
	// The remote clock is 250.000 ms ahead of the local clock.
}
