package bare

import (
	"errors"
	"math"
	"strconv"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

// Phase converts readings of phase to seconds, less a base.
type Phase struct {
	// Base is the first reading if that is so large that a float64 would lose the last digits of each, and else 0.
	Base estimator.Time

	unit    stamp.Unit
	seconds float64 // in a unit
	started bool
}

// NewPhase takes the unit of numbers that have none written after them. It may be unknown.
func NewPhase(unit stamp.Unit) *Phase { return &Phase{unit: unit, seconds: unit.Seconds()} }

// Convert is a [Converter].
func (p *Phase) Convert(n stamp.Number) (float64, error) {
	const mostSeconds = 4e9 // the difference of two such still fits a Time
	scale := p.seconds
	if n.Suffix.Known() {
		scale = n.Suffix.Seconds()
	} else if !p.unit.Known() {
		return 0, note.Errorf("has no unit: set the {unit option} to s, ms, us, ns or ps")
	}
	seconds := n.Float() * scale
	if !(math.Abs(seconds) < mostSeconds) {
		return 0, note.Errorf("is over a hundred years of phase: check the {unit option}")
	}
	if !p.started && math.Abs(seconds) >= 1 {
		p.Base, _ = n.Time(p.unit)
	}
	if p.started = true; p.Base == (estimator.Time{}) {
		return seconds, nil
	}
	exact, _ := n.Time(p.unit)
	return exact.Sub(p.Base).Seconds(), nil
}

var errTimeAsFrequency = errors.New("is a time, and not a frequency")

// Fractional converts readings of fractional frequency, of which 1 stands for scale.
func Fractional(scale float64) Converter {
	const most = 1e4 // test sets reach the hundreds, and the slowest oscillators start above this
	return func(n stamp.Number) (float64, error) {
		value := n.Float() * scale
		switch {
		case n.Suffix.Known():
			return 0, errTimeAsFrequency
		case math.Abs(value) > most:
			return 0, note.Errorf("is too large for a fractional frequency: for readings in Hz, set the {nominal option}")
		}
		return value, nil
	}
}

// Hertz converts readings in Hz to fractional frequency. A reading of 0 is a gap, as counters write it.
//
// A float64 holds 10 MHz to only 2 nHz, so the nominal frequency is subtracted exactly first. A Time does
// that to 22 digits or more, once the readings are taken as a count of units that puts them near 1e8 seconds.
func Hertz(nominal float64) Converter {
	unit := stamp.Second.Shifted(7 - int(math.Floor(math.Log10(nominal))))
	exactNominal, _ := stamp.Parse(strconv.AppendFloat(nil, nominal, 'e', -1, 64), unit)
	divisor := exactNominal.Seconds()
	return func(n stamp.Number) (float64, error) {
		if n.IsZero() {
			return math.NaN(), nil
		}
		if n.Suffix.Known() {
			return 0, errTimeAsFrequency
		}
		reading, fits := n.Time(unit)
		value := reading.Sub(exactNominal).Seconds() / divisor
		if !fits || math.Abs(value) > 0.5 {
			return 0, note.Errorf("is far from the nominal frequency of %s Hz: check the {nominal option}", strconv.FormatFloat(nominal, 'f', -1, 64))
		}
		return value, nil
	}
}
