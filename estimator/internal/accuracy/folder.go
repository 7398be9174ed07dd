package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// folderTables scores each source of each file in a folder twice: as it is, and without its mean error.
// A real path's constant asymmetry, which no method can see, would otherwise hide all that tells the methods apart.
func folderTables(ctx context.Context, folder string) (tables []table, err error) {
	exchanges, offsets, err := readFolder(ctx, folder)
	if err != nil {
		return nil, err
	}
	for _, t := range []table{
		{title: "`auto`", methods: autoAndRules, kinds: exchanges},
		{title: "`live`", methods: liveAndRules, kinds: exchanges, scoring: liveScoring},
		{title: "Offset logs", methods: autoAndRaw, kinds: offsets},
	} {
		tables = append(tables, t)
		t.title, t.lessMean = t.title+", without the constant error", true
		tables = append(tables, t)
	}
	return tables, nil
}

// readFolder reads all but hidden files and subfolders, and reports every file that cannot be scored.
func readFolder(ctx context.Context, folder string) (exchanges, offsets []kind, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		sources, problem := readWithTruth(ctx, path)
		if problem != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", path, problem))
		}
		for _, source := range sources {
			k := kind{name: strings.TrimSpace(entry.Name() + " " + source.Name), logsPerSeed: 1, fromFile: true}
			k.draw = func(context.Context, uint64) (trial, error) { return trialOf(source.Log), nil }
			if source.Log.OffsetsOnly() {
				offsets = append(offsets, k)
			} else {
				exchanges = append(exchanges, k)
			}
		}
	}
	if err == nil && len(exchanges)+len(offsets) == 0 {
		err = fmt.Errorf("%s holds no files", folder)
	}
	return exchanges, offsets, err
}

// readWithTruth returns the sources of a file that hold their true offset.
func readWithTruth(ctx context.Context, path string) ([]logfile.Source, error) {
	input, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err) // the caller names the file
	}
	defer input.Close()
	file, err := logfile.Read(ctx, input, logfile.Options{})
	if err != nil {
		return nil, err
	}
	sources := slices.DeleteFunc(file.Sources, func(s logfile.Source) bool { return !s.Log.HasTruth() })
	if len(sources) == 0 {
		return nil, errors.New("the log holds no true offset: it needs a column such as true_offset_ns")
	}
	return sources, nil
}
