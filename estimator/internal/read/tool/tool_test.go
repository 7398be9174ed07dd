package tool_test

import (
	"context"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/readtest"
	"github.com/clockfit/clockfit/estimator/logfile"
)

var (
	toolReading, checkTool    = readtest.ToolReading, readtest.CheckTool
	readContent, checkRefused = readtest.ReadContent, readtest.CheckRefused
)

func checkToolRefusal(t *testing.T, content string, want ...string) {
	t.Helper()
	got := toolReading(content)
	for _, words := range want {
		if len(got) != 1 || !strings.Contains(got[0], words) {
			t.Errorf("got %q, want a refusal with %q", got, words)
		}
	}
}

// fuzzTool checks that any input in the given format is refused, or read in file order.
func fuzzTool(f *testing.F, format logfile.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := logfile.Read(context.Background(), strings.NewReader(content), logfile.Options{Format: format})
		if err != nil || file.Layout != nil {
			return
		}
		for _, s := range file.Sources {
			for i, last := 0, 1; i < s.Log.Len(); i++ {
				line := s.Log.At(i).Line
				if line < last || line > len(content) {
					t.Fatalf("exchange %d of %q is on line %d, after line %d", i, s.Name, line, last)
				}
				last = line
			}
		}
	})
}
