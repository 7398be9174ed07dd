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
func folderTables(ctx context.Context, folder string) (tables []table, notes string, err error) {
	var r recordings
	if err := r.readFolder(ctx, folder); err != nil {
		return nil, "", err
	}
	for _, t := range []table{
		{title: "`auto`", kinds: r.exchanges, methods: withRules(centred, product("auto"))},
		{title: "`live`", kinds: r.exchanges, methods: withRules(trailing, product("live")), scoring: liveScoring},
		{title: "Offset logs", kinds: r.offsets, methods: offsetMethods},
	} {
		t.columns = slices.Concat(ratio("÷ best rule", 1, len(t.methods)), intervalColumns)
		tables = append(tables, t)
		t.title, t.lessMean = t.title+", without the constant error", true
		tables = append(tables, t)
	}
	if r.notes != "" {
		notes = "\n### Notes on reading\n\n" + r.notes
	}
	return tables, notes, nil
}

// recordings are the logs of a folder, each a kind of its own.
type recordings struct {
	exchanges, offsets []kind
	notes              string // a Markdown list of what was assumed or left out
}

// readFolder reads all but hidden files and subfolders, and reports every file that cannot be scored.
func (r *recordings) readFolder(ctx context.Context, folder string) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		if problem := r.readFile(ctx, path); problem != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", path, problem))
		}
	}
	if err == nil && len(r.exchanges)+len(r.offsets) == 0 {
		err = fmt.Errorf("%s holds no files", folder)
	}
	return err
}

func (r *recordings) readFile(ctx context.Context, path string) error {
	input, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err) // the caller names the file
	}
	defer input.Close()
	file, err := logfile.Read(ctx, input, logfile.Options{})
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(file.Sources, func(s logfile.Source) bool { return s.Log.HasTruth() }) {
		return errors.New("the log holds no true offset: it needs a column such as true_offset_ns")
	}
	for _, note := range file.Notes {
		r.note(filepath.Base(path), note.Text)
	}
	for _, source := range file.Sources {
		r.add(strings.TrimSpace(filepath.Base(path)+" "+source.Name), source)
	}
	return nil
}

func (r *recordings) add(name string, source logfile.Source) {
	for _, note := range source.Notes {
		r.note(name, note.Text)
	}
	k := kind{name: name, logsPerSeed: 1, draw: func(context.Context, uint64) (trial, error) { return trialOf(source.Log), nil }}
	switch {
	case !source.Log.HasTruth():
		r.note(name, "This source holds no true offset, and is left out.")
	case source.Log.OffsetsOnly():
		r.offsets = append(r.offsets, k)
	default:
		r.exchanges = append(r.exchanges, k)
	}
}

func (r *recordings) note(name, text string) { r.notes += "- " + name + ": " + text + "\n" }
