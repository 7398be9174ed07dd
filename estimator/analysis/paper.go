package analysis

import (
	"cmp"
	"context"
	"fmt"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

func (r *Result) fitPaper(ctx context.Context, options Options) error {
	paper := estimator.PaperOptions{Method: estimator.Method(r.Method), Progress: options.Progress}
	if r.usesModel() {
		if err := r.chooseModel(ctx, options); err != nil {
			return err
		}
		paper.Model = estimator.Model{LambdaForward: r.Model.LambdaForward, LambdaBackward: r.Model.LambdaBackward, Sigma: r.Model.Sigma}
	}
	floors, err := estimator.Paper(ctx, r.Log(), paper)
	if err != nil {
		return err
	}
	r.LeastRoundTrip = floors.LeastRoundTrip.Seconds()
	r.AsymmetryBound = r.LeastRoundTrip / 2
	last := r.setTrack(newPaperTrack(r.Log(), floors, options.Asymmetry))

	s := r.survey()
	r.setDrift(s.drift)
	if r.Method != "raw" {
		r.countDelays(exponentialLaw(paper.Model.LambdaForward), exponentialLaw(paper.Model.LambdaBackward))
		r.checkAssumptions(s)
	}
	r.summarize(last, s.noise/3)
	return nil
}

// chooseModel takes the parameters that are given and fits the others.
func (r *Result) chooseModel(ctx context.Context, o Options) error {
	forward, backward := cmp.Or(o.LambdaForward, o.Lambda), cmp.Or(o.LambdaBackward, o.Lambda)
	var fitted estimator.Model
	if forward == nil || backward == nil || o.Sigma == nil {
		var err error
		if fitted, err = estimator.FitModel(ctx, r.Log()); err != nil {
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
	m.LambdaForward, origins[0] = choose("lambdaForward", forward, fitted.LambdaForward)
	m.LambdaBackward, origins[1] = choose("lambdaBackward", backward, fitted.LambdaBackward)
	m.Sigma, origins[2] = choose("sigma", o.Sigma, fitted.Sigma)
	m.Text = fmt.Sprintf("λ = %s/s forward (%s) and %s/s backward (%s); σ = %s per exchange (%s).",
		rateText(m.LambdaForward), origins[0], rateText(m.LambdaBackward), origins[1], words.Seconds(m.Sigma), origins[2])
	r.Model = m
	if len(m.Fitted) > 0 && r.Exchanges < 20 {
		r.notes().Warn(note.RoughModel, "A fit of λ and σ to %s is little more than a guess. Set the {lambda|lambda} and {sigma|sigma options} if you know them.", words.Count(r.Exchanges, "exchange"))
	}
	return nil
}

func rateText(lambda float64) string {
	if lambda >= maxLambda {
		return "∞" // the delays did not vary
	}
	return words.Number(lambda)
}
