package live

import "testing"

func TestBestTrialIsMeasuredAgainstTheNewLeader(t *testing.T) {
	var all trials
	for kind, score := range map[jumpKind]float64{backwardRoute: 2, offsetStep: 5, frequencyStep: 9} {
		all.byKind[kind] = trial{hypothesis: hypothesis{score: score}, running: kind != frequencyStep}
	}
	all.charge(4)
	if best, kind := all.best(); kind != offsetStep || best.lead() != 5-4 {
		t.Errorf("kind %d leads by %g", kind, best.lead())
	}
}
