package fit

import (
	"context"
	"fmt"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Model holds the paper's parameters, as given or as fitted to the log.
type Model struct {
	LambdaForward, LambdaBackward, Sigma float64
	Fitted                               []string // the names of those that were not given
	Text                                 string
}

// MaxLambda stands for delays that do not vary at all.
const MaxLambda = 1e15

func (f *Fit) usesModel() bool { return f.Method == "map" || f.Method == "fge" }

func (f *Fit) runPaper(ctx context.Context, o Options) (*track.Estimate, error) {
	var model estimator.Model
	if f.usesModel() {
		if err := f.chooseModel(ctx, o); err != nil {
			return nil, err
		}
		model = estimator.Model{LambdaForward: f.Model.LambdaForward, LambdaBackward: f.Model.LambdaBackward, Sigma: f.Model.Sigma}
	}
	return track.Paper(ctx, f.Source.Log, estimator.Method(f.Method), model, o.Options)
}

// chooseModel takes the parameters that are given and fits the others.
func (f *Fit) chooseModel(ctx context.Context, o Options) error {
	var fitted estimator.Model
	if o.LambdaForward == nil || o.LambdaBackward == nil || o.Sigma == nil {
		var err error
		if fitted, err = estimator.FitModel(ctx, f.Source.Log); err != nil {
			return err
		}
	}
	m := &Model{Fitted: []string{}}
	choose := func(name string, given *float64, fitted float64) (value float64, origin string) {
		if given != nil {
			return *given, "given"
		}
		m.Fitted = append(m.Fitted, name)
		return fitted, "fitted"
	}
	var origins [3]string
	m.LambdaForward, origins[0] = choose("lambdaForward", o.LambdaForward, fitted.LambdaForward)
	m.LambdaBackward, origins[1] = choose("lambdaBackward", o.LambdaBackward, fitted.LambdaBackward)
	m.Sigma, origins[2] = choose("sigma", o.Sigma, fitted.Sigma)
	m.Text = fmt.Sprintf("λ = %s/s forward (%s) and %s/s backward (%s); σ = %s per exchange (%s).",
		rateText(m.LambdaForward), origins[0], rateText(m.LambdaBackward), origins[1], words.Seconds(m.Sigma), origins[2])
	f.Model = m
	if len(m.Fitted) > 0 && f.Source.Log.Len() < 20 {
		f.Notes.Warn(note.RoughModel, "A fit of λ and σ to %s is little more than a guess. Set the {lambda|lambda} and {sigma|sigma options} if you know them.", words.Count(f.Source.Log.Len(), "exchange"))
	}
	return nil
}

func rateText(lambda float64) string {
	if lambda >= MaxLambda {
		return "∞"
	}
	return words.Number(lambda)
}
