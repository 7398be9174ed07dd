package mask

import "testing"

func TestEachFilterHasItsOwnCurveThroughThePoints(t *testing.T) {
	m, err := Parse("\ufeffMTIE;2;10ns\nfilter high-pass\nmtie 4 7ns\nfilter none\nmtie 8 40ns\nmtie 32 80ns\nhdev 1 1e-11")
	if err != nil || len(m.Limits) != 3 || m.Limits[1].Filter != HighPass || m.Limits[2].Measure != "ohdev" {
		t.Fatalf("%+v, %v", m, err)
	}
	// The limit grows as τ up to 8 s, and then as √τ.
	for tau, want := range map[float64]float64{1: 0, 2: 10, 4: 20, 8: 40, 18: 60, 32: 80, 33: 0} {
		if got, ok := m.Limits[0].At(tau); ok != (want > 0) || !near(got, want*ns, 1e-12) {
			t.Errorf("at %g: %g s, want %g ns", tau, got, want)
		}
	}
}
