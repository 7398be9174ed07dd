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
	kinds   []kind
	methods []method
	columns []column
	scoring
}

// liveScoring keeps the first poor guesses from making up a long log's whole error. The short logs measure those.
var liveScoring = scoring{warmUp: 0.1}

func withRules(windows shape, first ...method) []method {
	return append(first, tuned("Least round trip", leastRoundTrip, windows), tuned("Least delays", leastDelays, windows), noFilter)
}

var offsetMethods = []method{product("auto"), tuned("Moving mean", movingMean, centred), noFilter}

func simulatedTables() []table {
	all := slices.Concat(presetKinds(), shortKinds(), steeredKinds(), mixtureKinds())
	return []table{{
		title: "`auto`", kinds: all, methods: withRules(centred, product("auto"), baseline),
		columns: slices.Concat(ratio("÷ baseline", 1, 2), ratio("÷ best rule", 2, 5), intervalColumns, eventColumns),
	}, {
		title: "`live`", kinds: all, methods: withRules(trailing, product("live")), scoring: liveScoring,
		columns: slices.Concat(ratio("÷ best rule", 1, 4), intervalColumns, eventColumns),
	}, {
		title: "Offset logs", kinds: offsetKinds(), methods: offsetMethods,
		columns: slices.Concat(ratio("÷ best rule", 1, 3), intervalColumns, eventColumns),
	}, {
		title: "Combined sources", kinds: serverKinds(),
		methods: []method{{name: "`-combine`", options: analysis.Options{Combine: true}}, {name: "Default source"}},
		columns: slices.Concat(ratio("÷ default", 1, 2), intervalColumns, voteColumns),
	}, {
		title: "The paper's methods", kinds: presetKinds(), methods: []method{product("map"), product("fge"), product("ml")},
	}}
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

func (t table) measureKind(ctx context.Context, k kind, seeds int) ([]score, error) {
	trials, err := k.trials(ctx, seeds)
	row := make([]score, len(t.methods))
	for i := 0; i < len(row) && err == nil; i++ {
		row[i], err = t.methods[i].measure(ctx, k, trials, t.scoring)
	}
	return row, err
}
