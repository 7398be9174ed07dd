package main

import (
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// offsetKinds are some of the other kinds, as a daemon would log them.
func offsetKinds() (kinds []kind) {
	chosen := []string{"paper", "office", "wireless", "sensor", "faults", "rows-8", "rows-40", "bursts", "mixed-steady"}
	free := slices.DeleteFunc(slices.Concat(presetKinds(), shortKinds(), mixtureKinds()), func(k kind) bool { return !slices.Contains(chosen, k.name) })
	for _, k := range slices.Concat(free, steeredKinds()) {
		kinds = append(kinds, k.changed(offsetsOnly))
	}
	return kinds
}

// offsetsOnly keeps only the time and the raw offset of each exchange. Such a log shows no route changes.
func offsetsOnly(t trial) trial {
	log := new(estimator.Log)
	for row := range t.log().Len() {
		e := t.log().At(row)
		truth, _ := t.log().Truth(row)
		log.AppendSamples(estimator.Sample{Local: e.Middle(), Offset: e.RawOffset(), Line: e.Line})
		log.SetTruth(row, truth)
	}
	t.sources = []logfile.Source{{Log: log}}
	t.events = slices.DeleteFunc(t.events, func(e estimator.Event) bool { return e.Kind == estimator.RouteChange })
	return t
}
