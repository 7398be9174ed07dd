package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/clockfit/clockfit/estimator/simulate"
)

const monteCarloHelp = `clockfit montecarlo measures the mean squared error of the paper's estimators under the paper's
model, in square seconds. It writes CSV: a row for each N and σ, with standard errors and bounds.

Usage:
  clockfit montecarlo [options]

Examples:
  clockfit montecarlo                                    the error against N
  clockfit montecarlo -rows 25 -sigma 1e-4,1e-3,1e-2     the error against σ
`

func runMonteCarlo(ctx context.Context, c *console, args []string) error {
	study := simulate.StudyOfRows()
	f := newFlagSet(monteCarloHelp)
	f.heading("Options")
	parsed(f, &study.Seed, "seed", "`N` chooses the random numbers (default: 1)", parseSeed)
	parsed(f, &study.Trials, "trials", "`N` logs for each row (default: 10000)", parseCount)
	parsed(f, &study.Rows, "rows", "`LIST` of the values of N (default: 1 to 100)", listOf(parseCount))
	parsed(f, &study.Sigmas, "sigma", "`LIST` of the values of σ (default: 0.01)", listOf(parseSeconds))
	parsed(f, &study.Lambda, "lambda", "`RATE` of the delays, per second (default: 10)", parseNumber)
	parsed(f, &study.LambdaBackward, "lambda-backward", "the backward `RATE`, if it differs", parseNumber)
	if err := parseOnlyFlags(c, f, args); err != nil {
		return err
	}
	points, err := simulate.MonteCarlo(ctx, study)
	if err != nil {
		return usageError{err}
	}
	_, err = io.WriteString(c.stdout, studyCSV(points))
	return err
}

// studyVersion changes only if a column's meaning does.
const studyVersion = 1

func studyCSV(points []simulate.Point) string {
	var text strings.Builder
	text.WriteString("rows,sigma,raw,raw_se,ml,ml_se,fge,fge_se,map,map_se,bayesian_bound,classical_bound,constant_offset,version\n")
	for _, p := range points {
		fmt.Fprintf(&text, "%d,%g", p.Rows, p.Sigma)
		for _, mse := range []simulate.MSE{p.Raw, p.ML, p.FGE, p.MAP} {
			fmt.Fprintf(&text, ",%.3e,%.1e", mse.Mean, mse.StandardError)
		}
		fmt.Fprintf(&text, ",%.3e,%.3e,%.3e,%d\n", p.BayesianBound, p.ClassicalBound, p.ConstantOffset, studyVersion)
	}
	return text.String()
}
