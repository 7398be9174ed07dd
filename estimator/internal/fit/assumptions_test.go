package fit

import (
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestBrokenAssumptionsAreNamedAndNoOthers(t *testing.T) {
	change := func(kind simulate.ChangeKind, size float64) func(*simulate.Options) {
		return func(o *simulate.Options) { o.Changes = []simulate.Change{{Kind: kind, At: 0.4, Size: size}} }
	}
	for _, c := range []struct {
		name, method string
		alter        func(*simulate.Options)
		code, text   string
	}{
		{"constant offset", "ml", func(*simulate.Options) {}, "", ""},
		{"the paper's walk", "map", func(o *simulate.Options) { o.Sigma = 1e-5 }, "", ""},
		{"a fast walk", "map", func(o *simulate.Options) { o.Sigma = 1e-4 }, "", ""},
		{"a few losses", "map", func(o *simulate.Options) { o.Loss = 0.01 }, "", ""},
		{"a route change", "map", change(simulate.Route, 0.01), "", ""},
		{"skew for raw", "raw", func(o *simulate.Options) { o.Skew = 20 }, "", ""},
		{"uneven for ml", "ml", func(o *simulate.Options) { o.Uneven = 1 }, "", ""},
		{"a walk for ml", "ml", func(o *simulate.Options) { o.Sigma = 1e-5 }, "assumes-constant-offset", "wanders"},
		{"skew", "map", func(o *simulate.Options) { o.Skew = -2 }, "assumes-no-skew", "−2.00 ppm"},
		{"remote step", "fge", change(simulate.RemoteStep, 0.5), "assumes-no-steps", "about 500 ms between"},
		{"local step", "ml", change(simulate.LocalStep, 1.7e9), "assumes-no-steps", "−1,700,000,000 s"},
		{"uneven", "map", func(o *simulate.Options) { o.Uneven = 0.5 }, "assumes-even-spacing", "ranges from"},
		{"a gap", "map", change(simulate.Gap, 599), "assumes-even-spacing", "1.00 s to 10 min"},
		{"uniform", "ml", func(o *simulate.Options) { o.Law = simulate.Uniform }, "assumes-exponential-delays", "both directions have a shorter tail"},
		{"pareto", "map", func(o *simulate.Options) { o.LawBackward = simulate.Pareto }, "assumes-exponential-delays", "but the backward ones have a heavier"},
	} {
		for seed := range uint64(10) {
			o := fittest.Plain(2000)
			o.Seed = seed
			c.alter(&o)
			r := fitted(t, o, c.method)
			if len(r.Notes) != len(strings.Fields(c.code)) || c.code != "" && (r.Notes[0].Code != c.code || !strings.Contains(r.Notes[0].Text, c.text)) {
				t.Errorf("%s, seed %d: got %v, want %q", c.name, seed, r.Notes, c.code)
			}
		}
	}
}

func TestShortLogsFromThePapersModelSeldomGetANote(t *testing.T) {
	for _, rows := range []int{25, 60, 200} {
		noted := 0
		for seed := range uint64(200) {
			o := simulate.Options{Seed: seed, Rows: rows, Interval: 1, Delay: 1, Lambda: 10, Sigma: 0.01}
			if r := fitted(t, o, "map"); len(r.Notes) > 0 {
				noted++
			}
		}
		if noted > 4 {
			t.Errorf("%d of 200 logs of %d rows got a note", noted, rows)
		}
	}
}
