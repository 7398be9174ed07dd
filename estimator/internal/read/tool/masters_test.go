package tool_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func TestPTP4LNamesItsMasters(t *testing.T) {
	for selected, want := range map[string]string{
		"aa":        `The PTP master of ptp4l was "aa".`,
		"aa aa bb":  `The PTP master of ptp4l was "aa" from line 1 and "bb" from line 5.`,
		"a b a b c": `The PTP master of ptp4l changed 4 times. The last was "c".`,
	} {
		var log strings.Builder
		for i, master := range strings.Fields(selected) {
			fmt.Fprintf(&log, "ptp4l[1%d.000]: selected best master clock %s\nptp4l[1%[1]d.500]: master offset 5 s2 freq +1 path delay 800\n", i, master)
		}
		file, err := logfile.Read(context.Background(), strings.NewReader(log.String()), logfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Contains(file.Notes, estimator.Note{Code: "ptp-master", Text: want}) {
			t.Errorf("got %+v, want %q", file.Notes, want)
		}
	}
}
