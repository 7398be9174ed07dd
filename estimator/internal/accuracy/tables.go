package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/clockfit/clockfit/estimator/analysis"
)

// table compares some methods on some kinds of log.
type table struct {
	title   string
	methods []method // the first is compared with the best of the rest
	kinds   []kind
	scoring
}

// liveScoring keeps the first poor guesses from making up a long log's whole error. The short logs measure those.
var liveScoring = scoring{warmUp: 0.1}

var (
	autoAndRules = []method{product("auto"), windowRule("Least round trip", leastRoundTrip, centred), windowRule("Least delays", leastDelays, centred), rawOffsets}
	liveAndRules = []method{product("live"), windowRule("Least round trip", leastRoundTrip, trailing), windowRule("Least delays", leastDelays, trailing), rawOffsets}
	autoAndRaw   = []method{product("auto"), rawOffsets}
)

func simulatedTables() []table {
	others := slices.Concat(shortKinds(), steeredKinds(), mixtureKinds())
	combining := []method{{name: "`-combine`", options: analysis.Options{Combine: true}}, {name: "Default source"}}
	return []table{
		{title: "`auto` on the presets", methods: []method{product("auto"), baseline, autoAndRules[1], autoAndRules[2]}, kinds: presetKinds()},
		{title: "`auto` on other logs", methods: autoAndRules, kinds: others},
		{title: "`live`", methods: liveAndRules, kinds: slices.Concat(presetKinds(), others), scoring: liveScoring},
		{title: "Offset logs", methods: autoAndRaw, kinds: offsetKinds()},
		{title: "Combined sources", methods: combining, kinds: serverKinds()},
		{title: "The paper's methods", methods: []method{product("map"), product("fge"), product("ml"), product("raw")}, kinds: presetKinds()},
	}
}

// keepKinds takes all but the named kinds out of the tables.
func keepKinds(tables []table, names []string) error {
	known := map[string]bool{}
	for i, t := range tables {
		tables[i].kinds = nil
		for _, k := range t.kinds {
			if known[k.name] = true; slices.Contains(names, k.name) {
				tables[i].kinds = append(tables[i].kinds, k)
			}
		}
	}
	for _, name := range names {
		if !known[name] {
			return fmt.Errorf("no kind of log is called %q: docs/accuracy.md lists them", name)
		}
	}
	return nil
}

// measure returns a row for each kind, with a score for each method. The kinds share the cores.
func (t table) measure(ctx context.Context, seeds int) ([][]score, error) {
	rows, errs := make([][]score, len(t.kinds)), make([]error, len(t.kinds))
	busy := make(chan struct{}, runtime.GOMAXPROCS(0))
	var all sync.WaitGroup
	for i, k := range t.kinds {
		busy <- struct{}{}
		all.Go(func() {
			if rows[i], errs[i] = t.measureKind(ctx, k, seeds); errs[i] != nil {
				errs[i] = fmt.Errorf("%s: %w", k.name, errs[i])
			}
			<-busy
		})
	}
	all.Wait()
	return rows, errors.Join(errs...)
}

func (t table) measureKind(ctx context.Context, k kind, seeds int) (row []score, err error) {
	trials := make([]trial, seeds*k.logsPerSeed)
	for i := range trials {
		if trials[i], err = k.draw(ctx, uint64(i+1)); err != nil {
			return nil, err
		}
	}
	for _, m := range t.methods {
		s, err := m.measure(ctx, trials, t.scoring)
		if err != nil {
			return nil, err
		}
		row = append(row, s)
	}
	return row, nil
}
