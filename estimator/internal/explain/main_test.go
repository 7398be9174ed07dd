package main

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestExplainGivesTheScoresAndTheChanges(t *testing.T) {
	o, err := simulate.PresetOptions("office")
	if err != nil {
		t.Fatal(err)
	}
	o.Rows, o.Changes = 1000, []simulate.Change{{Kind: simulate.ForwardRoute, At: 0.5, Size: 1e-3}}
	run, err := simulate.Generate(t.Context(), o, nil)
	if err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	if err := run.WriteCSV(t.Context(), &log, nil); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := explain(t.Context(), &out, &log, ""); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`score +\+0\.0: .*forward swing`, `trying a forward route change`, `result: forward route change at row 500:`} {
		if !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("no %q in:\n%s", want, out.String())
		}
	}
}
