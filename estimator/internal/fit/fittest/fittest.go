// Package fittest makes the files that the tests of a fit and of its uses start from.
package fittest

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// Plain keeps all of the paper's assumptions.
func Plain(rows int) simulate.Options {
	return simulate.Options{Seed: 1, Rows: rows, Start: 1_767_225_600, Interval: 1, Offset: 0.25, Delay: 0.002, Lambda: 10_000}
}

// FileOf makes a log with Unix times the one source of a table.
func FileOf(log *estimator.Log) *logfile.File {
	return &logfile.File{Format: logfile.FormatTable, Sources: []logfile.Source{{Log: log, Epoch: logfile.EpochUnix}}}
}

// Simulated returns the file of a simulated log.
func Simulated(t testing.TB, o simulate.Options) *logfile.File {
	t.Helper()
	run, err := simulate.Generate(t.Context(), o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return FileOf(run.Log)
}
