//go:build js && wasm

package main

import (
	"errors"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// detected is what was found in a file.
type detected struct {
	Format  logfile.Format    `json:"format"`
	Gzipped bool              `json:"gzipped"`
	Sources []analysis.Source `json:"sources"`
	Notes   []estimator.Note  `json:"notes"`
	Skipped []logfile.Skipped `json:"skipped"`
	Layout  *logfile.Layout   `json:"layout"`
	Files   []logfile.Part    `json:"files,omitempty"`
}

func open(c *call) (any, error) {
	var options logfile.Options
	if err := c.decodeOptions(&options); err != nil {
		return nil, err
	}
	file, err := read(c, options, c.progress(0, 1))
	if err != nil {
		return nil, err
	}
	return keep(c, file, describeFile(file)), nil
}

func read(c *call, options logfile.Options, progress func(float64)) (*logfile.File, error) {
	options.Progress = progress
	return logfile.ReadFiles(c.ctx, c.logInputs(), options)
}

func describeFile(file *logfile.File) detected {
	d := detected{Format: file.Format, Gzipped: file.Gzipped, Notes: file.Notes, Skipped: file.Skipped, Layout: file.Layout, Files: file.Parts}
	for _, source := range file.Sources {
		d.Sources = append(d.Sources, analysis.Source{Name: source.Name, Exchanges: source.Log.Len()})
	}
	return d
}

// failure is an error as JavaScript gets it.
type failure struct {
	Message string          `json:"message"`
	File    string          `json:"file,omitempty"`
	Line    int             `json:"line,omitempty"`
	Layout  *logfile.Layout `json:"layout,omitempty"`
	Markup  string          `json:"markup,omitempty"`
}

func errorStep(err error) step {
	f := failure{Message: err.Error(), Markup: estimator.ErrorMarkup(err)}
	if refusal, ok := errors.AsType[*logfile.Error](err); ok {
		f.File, f.Line, f.Layout = refusal.File, refusal.Line, refusal.Layout
	}
	return jsonStep(stepError, &f)
}
