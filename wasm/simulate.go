//go:build js && wasm

package main

import (
	"encoding/json"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

type presetOption struct {
	Preset string `json:"preset"`
}

type simulation struct {
	Options simulate.Options `json:"options"`
	Events  []trueEvent      `json:"events"`
}

type trueEvent struct {
	Kind estimator.EventKind `json:"kind"`
	Row  int                 `json:"row"`
	Size float64             `json:"size"`
}

// simulateLog writes a simulated log as CSV.
func simulateLog(c *call) (any, error) {
	// The preset is read first, since the other options change it. Errors show on the second reading.
	var preset presetOption
	_ = json.Unmarshal(c.Options, &preset)
	options, err := simulate.PresetOptions(preset.Preset)
	if err != nil {
		return nil, err
	}
	if err := c.decodeOptions(&preset, &options); err != nil {
		return nil, err
	}
	run, err := simulate.Generate(c.ctx, options, c.progress(0, 0.5))
	if err != nil {
		return nil, err
	}
	reply := &simulation{Options: options}
	for _, event := range run.Events {
		reply.Events = append(reply.Events, trueEvent{event.Kind, event.Row, event.Size.Seconds()})
	}
	return reply, run.WriteCSV(c.ctx, c, c.progress(0.5, 1))
}

// monteCarlo runs a study, which is the paper's first unless the options change it.
func monteCarlo(c *call) (any, error) {
	study := simulate.StudyOfRows()
	if err := c.decodeOptions(&study); err != nil {
		return nil, err
	}
	study.Progress = c.progress(0, 1)
	study.OnPoint = func(point simulate.Point) { c.send(jsonStep(stepPartial, point)) }
	return simulate.MonteCarlo(c.ctx, study)
}
