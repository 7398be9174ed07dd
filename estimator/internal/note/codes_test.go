package note

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// listedIn returns what the tables of the pages have in code font in their first column.
func listedIn(t *testing.T, pattern string) (listed []string) {
	firstCells, quoted := regexp.MustCompile(`(?m)^\|[^|]*`), regexp.MustCompile("`([^`]+)`")
	paths, _ := filepath.Glob("../../../docs/" + pattern)
	for _, path := range paths {
		for _, cell := range firstCells.FindAllString(read(t, path), -1) {
			for _, match := range quoted.FindAllStringSubmatch(cell, -1) {
				listed = append(listed, match[1])
			}
		}
	}
	return listed
}

// source returns the product's Go code outside this package.
func source(t *testing.T) string {
	var all strings.Builder
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") && filepath.Base(filepath.Dir(path)) != "note" {
			all.WriteString(read(t, path))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all.String()
}

func TestEveryCodeIsUsedAndInTheManual(t *testing.T) {
	listed, used := listedIn(t, "*.md"), source(t)
	var codes []string
	for _, match := range regexp.MustCompile(`(\w+) +Code = "(.*)"`).FindAllStringSubmatch(read(t, "codes.go"), -1) {
		name, code := match[1], match[2]
		if slices.Contains(codes, code) {
			t.Errorf("%q has two names", code)
		}
		if codes = append(codes, code); !slices.Contains(listed, code) {
			t.Errorf("no table in the manual lists %q", code)
		}
		if !strings.Contains(used, "note."+name+",") {
			t.Errorf("no note has the code %q", code)
		}
	}
	for _, code := range listedIn(t, "notes.md") {
		if !slices.Contains(codes, code) {
			t.Errorf("docs/notes.md lists %q, which is no code", code)
		}
	}
}

func TestMessagesMarkTheOptionsThatTheyName(t *testing.T) {
	unmarked := regexp.MustCompile(`"[^"]*\b[Tt]he( [a-z'%]+){1,3} option(?: must| is| to| takes|[.:"])`)
	for line := range strings.Lines(source(t)) {
		if found := unmarked.FindString(line); found != "" && !strings.HasPrefix(strings.TrimSpace(line), "//") {
			t.Errorf("%s lacks braces", found)
		}
	}
}
