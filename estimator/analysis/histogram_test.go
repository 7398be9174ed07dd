package analysis

import "testing"

func TestDelaysOnTheFloorAreNotSaidToBeWithinNoTime(t *testing.T) {
	for _, c := range []struct {
		median, p95 float64
		want        string
	}{
		{0, 0, "Nearly all of the delays lie on the floor."},
		{-1e-6, 2e-3, "Half of the delays lie on the floor, and 95% within 2.00 ms of it."},
		{1e-3, 2e-3, "Half of the delays are within 1.00 ms of the floor, and 95% within 2.00 ms."},
	} {
		if got := describeDelays(c.median, c.p95); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
