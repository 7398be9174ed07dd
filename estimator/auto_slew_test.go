package estimator_test

import (
	"math"
	"regexp"
	"strconv"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

// slewed returns logs whose remote clock gains at an extra rate for some seconds, from the 400th on.
func slewed(t *testing.T, seconds, rate float64) func(seed uint64) *estimator.Log {
	plain := seeded(t, lan())
	return func(seed uint64) *estimator.Log {
		return rewritten(plain(seed), func(_ int, e *estimator.Exchange, truth *estimator.Time) {
			gained := estimator.Seconds(rate * min(max(e.T1.Seconds()-lan().Start-400, 0), seconds))
			e.T2, e.T3, *truth = e.T2.Add(gained), e.T3.Add(gained), truth.Add(gained)
		})
	}
}

func TestAutoSaysWhenTheRateChanged(t *testing.T) {
	log := slewed(t, 200, 500e-6)(1)
	note := noteText(auto(t, log), "rate-changes")
	moments := regexp.MustCompile(`after [^(]+ \(exchange (\d+)\)`).FindAllStringSubmatch(note, -1)
	if len(moments) != 2 {
		t.Fatalf("the note is %q, want two moments", note)
	}
	for i, want := range []float64{400, 600} {
		number, _ := strconv.Atoi(moments[i][1])
		if got := log.At(number-1).T1.Seconds() - lan().Start; math.Abs(got-want) > 2 {
			t.Errorf("%q names an exchange after %.0f s, want %g s", note, got, want)
		}
	}
}

// A slew within a block or two first looks like a step.
func TestAutoTakesAShortSlewForNoStep(t *testing.T) {
	pooled(t, 6, slewed(t, 12, 100e-6), noEvents(t)).require(t, 4*us, 2*us)
}
