package simulate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/random"
)

// Study asks for the errors of the paper's estimators under the paper's model,
// at every pair of a log length and a σ. The estimators are given the true λ and σ.
type Study struct {
	Seed           uint64    `json:"seed"`
	Trials         int       `json:"trials"`
	Lambda         float64   `json:"lambda"`         // per second
	LambdaBackward float64   `json:"lambdaBackward"` // 0 means the same as Lambda
	Rows           []int     `json:"rows"`           // the values of N
	Sigmas         []float64 `json:"sigmas"`         // the values of σ, in seconds

	// Progress, if not nil, is called often with the share of the work done, from 0 to 1.
	Progress func(done float64) `json:"-"`
	// OnPoint, if not nil, is given each point as soon as it is known.
	OnPoint func(Point) `json:"-"`
}

// StudyOfRows returns the study behind the paper's first figure: the error against N.
func StudyOfRows() Study {
	return Study{Seed: 1, Trials: 10_000, Lambda: 10, Sigmas: []float64{0.01},
		Rows: []int{1, 2, 3, 5, 7, 10, 15, 20, 25, 35, 50, 70, 100}}
}

// StudyOfSigma returns the study behind the paper's second figure: the error against σ at N = 25.
func StudyOfSigma() Study {
	return Study{Seed: 1, Trials: 10_000, Lambda: 10, Rows: []int{25},
		Sigmas: []float64{1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2, 2e-2, 5e-2, 1e-1}}
}

// Point holds mean squared errors of the last offset of a log, in square seconds.
type Point struct {
	Rows  int     `json:"rows"`
	Sigma float64 `json:"sigma"`

	Raw MSE `json:"raw"`
	ML  MSE `json:"ml"`
	FGE MSE `json:"fge"`
	MAP MSE `json:"map"`

	BayesianBound  float64 `json:"bayesianBound"`  // Chapman-Robbins, for an offset that walks
	ClassicalBound float64 `json:"classicalBound"` // Chapman-Robbins, for a constant offset
	ConstantOffset float64 `json:"constantOffset"` // the exact error of ml for a constant offset
}

// MSE is a mean squared error as measured.
type MSE struct {
	Mean          float64 `json:"mean"`
	StandardError float64 `json:"standardError"`
}

const (
	maxTrials      = 1_000_000
	maxStudyRows   = 100_000
	maxStudyPoints = 10_000
)

func (s Study) check() error {
	if len(s.Rows) == 0 || len(s.Sigmas) == 0 {
		return note.Errorf("the {rows|rows} and {sigmas|sigmas options} each need at least one value")
	}
	limits := []limit{
		{"trials", float64(s.Trials), 2, maxTrials},
		{"lambda", s.Lambda, minLambda, maxLambda},
		limit{"backward lambda", s.LambdaBackward, minLambda, maxLambda}.ifUsed(false),
	}
	for _, rows := range s.Rows {
		limits = append(limits, limit{"rows", float64(rows), 1, maxStudyRows})
	}
	for _, sigma := range s.Sigmas {
		limits = append(limits, limit{"sigma", sigma, 0, 1e3})
	}
	if len(s.Rows)*len(s.Sigmas) > maxStudyPoints {
		return note.Errorf("the {rows|rows} and {sigmas|sigmas options} ask for more than 10,000 points")
	}
	return checkLimits(limits...)
}

// MonteCarlo runs a study. It returns the points for each σ in turn, by rising N.
//
// All points share their random draws, so the curves are smoother than their standard errors suggest.
func MonteCarlo(ctx context.Context, study Study) ([]Point, error) {
	if err := study.check(); err != nil {
		return nil, err
	}
	lengths := slices.Compact(slices.Sorted(slices.Values(study.Rows)))
	longest := lengths[len(lengths)-1]
	rates := [2]float64{study.Lambda, cmp.Or(study.LambdaBackward, study.Lambda)}
	trials := make([][2]trial, study.Trials)
	var points []Point
	for i, sigma := range study.Sigmas {
		source := random.New(study.Seed, 0)
		for age, next := 0, 0; age < longest; age++ {
			if err := report(ctx, study.Progress, float64(i*longest+age)/float64(len(study.Sigmas)*longest)); err != nil {
				return nil, err
			}
			lengthen(trials, age, rates, sigma, source)
			if age+1 == lengths[next] {
				points = append(points, measure(trials, age+1, rates, sigma))
				if next++; study.OnPoint != nil {
					study.OnPoint(points[len(points)-1])
				}
			}
		}
	}
	return points, report(ctx, study.Progress, 1)
}

// trial is one direction of one log, relative to its last floor ξ_N. The log grows into the
// past: a random walk looks the same backwards, and each estimate is then a running minimum.
type trial struct {
	floor  float64    // at the oldest exchange
	errors [4]float64 // of raw, ml, fge and map
}

// lengthen adds an exchange of the given age to every trial.
func lengthen(trials [][2]trial, age int, rates [2]float64, sigma float64, source *random.Source) {
	for side, lambda := range rates {
		mean := 1 / lambda
		linear := mul(float64(age), lambda*sigma*sigma)
		triangular := mul(linear, float64(age+1)/2)
		for i := range trials {
			t := &trials[i][side]
			delay := mul(mean, source.Exponential())
			if age == 0 {
				*t = trial{errors: [4]float64{delay, delay, delay, delay}}
				continue
			}
			t.floor += mul(sigma, source.Normal())
			u := t.floor + delay
			t.errors[1] = numeric.AtMost(t.errors[1], u)
			t.errors[2] = numeric.AtMost(t.errors[2], u+linear)
			t.errors[3] = numeric.AtMost(t.errors[3], u+triangular)
		}
	}
}

func measure(trials [][2]trial, rows int, rates [2]float64, sigma float64) Point {
	p := Point{Rows: rows, Sigma: sigma}
	n := float64(len(trials))
	for method, mse := range []*MSE{&p.Raw, &p.ML, &p.FGE, &p.MAP} {
		var squares, fourths float64
		for i := range trials {
			e := (trials[i][0].errors[method] - trials[i][1].errors[method]) / 2
			squares += mul(e, e)
			fourths += mul(e*e, e*e)
		}
		mse.Mean = squares / n
		mse.StandardError = math.Sqrt(max(0, fourths/n-mul(mse.Mean, mse.Mean)) / (n - 1))
	}
	for _, lambda := range rates {
		p.BayesianBound += bayesianBound(rows, lambda, sigma) / 4
		p.ClassicalBound += classicalBound(rows, lambda) / 4
	}
	// Each minimum is exponential, and unequal rates add a bias to the two variances.
	a, b := 1/(rates[0]*float64(rows)), 1/(rates[1]*float64(rows))
	p.ConstantOffset = (mul(a, a) + mul(b, b) + mul(a-b, a-b)) / 4
	return p
}
