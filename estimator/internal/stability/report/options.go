package report

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/stability/mask"
)

// The values of Report.Series that a log can have.
const (
	seriesRaw      = "raw"
	seriesSelected = "selected"
)

const maxTaus = 1000

// Options mirrors analysis.StabilityOptions, which describes them.
type Options struct {
	Taus             []float64
	From, To         *float64
	Series           string
	Window, Interval float64
	KeepSteps        bool
	Mask, MaskText   string
	Progress         func(done float64)
}

// Check returns an error that names the first impossible option, or the fault in the mask file.
func (o Options) Check() error {
	isTime := func(s float64) bool { return s >= 1e-12 && s <= 1e10 }
	for _, tau := range o.Taus {
		if !isTime(tau) {
			return note.Errorf("the {taus option} must hold times from 1e-12 to 1e10 seconds, not %g", tau)
		}
	}
	from, to := o.span()
	switch {
	case len(o.Taus) > maxTaus:
		return note.Errorf("the {taus option} may hold at most %d times, not %d", maxTaus, len(o.Taus))
	case !(from < to):
		return note.Errorf("the {from option} must be less than the {to option}")
	case o.Series != "" && o.Series != seriesRaw && o.Series != seriesSelected:
		return note.Errorf("the {series option} must be raw or selected, not %q", o.Series)
	case o.Window != 0 && !isTime(o.Window):
		return note.Errorf("the {window option} must be from 1e-12 to 1e10 seconds, not %g", o.Window)
	case o.Window != 0 && o.Series != seriesSelected:
		return note.Errorf("the {window option} applies only if the {series option} is selected")
	case o.Interval != 0 && !isTime(o.Interval):
		return note.Errorf("the {interval option} must be from 1e-12 to 1e10 seconds, not %g", o.Interval)
	}
	_, err := o.mask()
	return err
}

func (o Options) span() (from, to float64) {
	from, to = math.Inf(-1), math.Inf(1)
	if o.From != nil {
		from = *o.From
	}
	if o.To != nil {
		to = *o.To
	}
	return from, to
}

// mask returns nil if none is asked for.
func (o Options) mask() (*mask.Mask, error) {
	switch {
	case o.Mask != "" && o.MaskText != "":
		return nil, errors.New("give a mask's name or a mask file, not both")
	case o.MaskText != "":
		m, err := mask.Parse(o.MaskText)
		if err != nil {
			return nil, fmt.Errorf("the mask file cannot be read: %w", err)
		}
		return &m, nil
	case o.Mask == "":
		return nil, nil
	}
	var names []string
	for _, m := range mask.Builtin() {
		if names = append(names, m.Name); strings.EqualFold(m.Name, o.Mask) {
			return &m, nil
		}
	}
	return nil, note.Errorf("the {mask option} must be one of %s, not %q", strings.Join(names, ", "), o.Mask)
}
