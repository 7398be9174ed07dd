//go:build js && wasm

package main

import (
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

// choices lists what a user interface can offer.
type choices struct {
	Formats []logfile.Format  `json:"formats"`
	Methods []string          `json:"methods"`
	Presets []simulate.Preset `json:"presets"`
	Laws    []simulate.Law    `json:"laws"`
	Studies studies           `json:"studies"`
}

type studies struct {
	Rows  simulate.Study `json:"rows"`
	Sigma simulate.Study `json:"sigma"`
}

func catalog(*call) (any, error) {
	return &choices{
		Formats: logfile.Formats(),
		Methods: analysis.Methods(),
		Presets: simulate.Presets(),
		Laws:    simulate.Laws(),
		Studies: studies{simulate.StudyOfRows(), simulate.StudyOfSigma()},
	}, nil
}
