// Explain fits a log with the auto method, and prints why each model and change was chosen.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func main() {
	source := flag.String("source", "", "the pair of clocks, if the log has several (default the longest)")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: explain [-source NAME] FILE")
		os.Exit(2)
	}
	log, err := os.Open(flag.Arg(0))
	if err == nil {
		err = explain(context.Background(), os.Stdout, log, *source)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "explain:", err)
		os.Exit(1)
	}
}

func explain(ctx context.Context, w io.Writer, log io.Reader, source string) error {
	file, err := logfile.Read(ctx, log, logfile.Options{})
	if err != nil {
		return err
	}
	_, err = analysis.Analyze(job.WithTrace(ctx, w), file, analysis.Options{Source: source})
	return err
}
