package main

import (
	"context"
	"fmt"

	"github.com/clockfit/clockfit/estimator/simulate"
)

// studyTable gives some points of the paper's first figure, where fge and map part ways.
func studyTable(ctx context.Context, seeds int) (string, error) {
	study := simulate.StudyOfRows()
	study.Rows, study.Trials = []int{5, 10, 25, 100}, 1000*seeds
	points, err := simulate.MonteCarlo(ctx, study)
	text := tableHead("The paper's model", "N", "`ml`", "`fge`", "`map`", "Bayesian bound")
	mse := func(m simulate.MSE) string { return fmt.Sprintf("%.2e ± %.1f%%", m.Mean, 100*m.StandardError/m.Mean) }
	for _, p := range points {
		text += tableRow(fmt.Sprint(p.Rows), mse(p.ML), mse(p.FGE), mse(p.MAP), fmt.Sprintf("%.2e", p.BayesianBound))
	}
	return text, err
}
