package estimator

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// No log should reach the cap of rounds, so this sets the fit's flag itself.
func TestAnUnsettledFitGetsAWarning(t *testing.T) {
	var log Log
	random := rand.New(rand.NewPCG(1, 0))
	for i := range int64(100) {
		remote := i*1e9 + 200_000 + random.Int64N(50_000)
		log.Append(Exchange{T1: Nanoseconds(i * 1e9), T2: Nanoseconds(remote), T3: Nanoseconds(remote), T4: Nanoseconds(remote + 200_000 + random.Int64N(50_000))})
	}
	track, err := Auto(t.Context(), &log, AutoOptions{})
	if err != nil {
		t.Fatal(err)
	}
	warns := func(n Note) bool { return n.Code == "unsettled-fit" && n.Warning }
	if slices.ContainsFunc(track.Notes, warns) {
		t.Errorf("a settled fit has the notes %v", track.Notes)
	}
	track.fit.Converged = false
	if notes := track.findNotes(); !slices.ContainsFunc(notes, warns) {
		t.Errorf("an unsettled fit has the notes %v", notes)
	}
}
