package analysis

import (
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/note"
)

// Methods returns the names of the methods. The first is the default.
func Methods() []string { return []string{"auto", "live", "map", "fge", "ml", "raw"} }

// Options chooses what to estimate and how. The zero value suits any log.
type Options struct {
	Method string `json:"method"` // one of Methods
	Source string `json:"source"` // a source's name; by default a sound one with a short round trip
	// Combine asks for one answer from all sources. It needs the auto method, and no Source or Asymmetry.
	Combine bool `json:"combine"`

	// The paper's parameters. Those left nil are fitted to the log.
	Lambda         *float64 `json:"lambda"` // rate of the exponential delays in both directions, per second
	LambdaForward  *float64 `json:"lambdaForward"`
	LambdaBackward *float64 `json:"lambdaBackward"`
	Sigma          *float64 `json:"sigma"` // standard deviation of ξ's and ψ's step per exchange, in seconds

	// Asymmetry is the known forward minus backward delay in seconds. It lowers the offset by half of it.
	Asymmetry float64 `json:"asymmetry"`

	// Progress, if not nil, is called often with the share of the work done, from 0 to 1.
	Progress func(done float64) `json:"-"`
}

// These limits are far beyond any real clock or network, and keep all arithmetic in range.
const (
	maxSeconds = 1e6
	minLambda  = 1 / maxSeconds
	maxLambda  = fit.MaxLambda
)

// Check returns an error that names the first impossible option. Analyze calls it too.
func (o Options) Check() error {
	if o.Method != "" && !slices.Contains(Methods(), o.Method) {
		return note.Errorf("the {method option} must be one of %s, not %q", strings.Join(Methods(), ", "), o.Method)
	}
	names := []note.Text{"{lambda option}", "{lambdaForward|forward lambda option}", "{lambdaBackward|backward lambda option}"}
	for i, rate := range []*float64{o.Lambda, o.LambdaForward, o.LambdaBackward} {
		if rate != nil && !(*rate >= minLambda && *rate <= maxLambda) {
			return note.Errorf("the %s must be a positive rate, from %g to %g per second, not %g", names[i], minLambda, maxLambda, *rate)
		}
	}
	if o.Sigma != nil && !(*o.Sigma >= 0 && *o.Sigma <= maxSeconds) {
		return note.Errorf("the {sigma option} must be from 0 to %g seconds, not %g", maxSeconds, *o.Sigma)
	}
	if !(math.Abs(o.Asymmetry) <= maxSeconds) {
		return note.Errorf("the {asymmetry option} must be within ±%g seconds, not %g", maxSeconds, o.Asymmetry)
	}
	return o.checkCombine()
}

// checkCombine names an option that cannot go with combining.
func (o Options) checkCombine() error {
	switch {
	case !o.Combine:
	case o.Source != "":
		return note.Errorf("the {combine option} uses all sources, so leave out the {source option}")
	case o.Method != "" && o.Method != "auto":
		return note.Errorf("the {combine option} needs the auto method, not %s", o.Method)
	case o.Asymmetry != 0:
		return note.Errorf("the {asymmetry option} describes one path, so it cannot go with the {combine option}")
	}
	return nil
}
