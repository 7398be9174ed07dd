package estimator_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	folderHeading = regexp.MustCompile("^### In `(.+)`$")
	firstCells    = regexp.MustCompile(`^\|[^|]*`)
	quoted        = regexp.MustCompile("`([^`]+)`")
)

// describedFolders returns the first column of the tables of folders. A heading such as "In `site`" gives their parent.
func describedFolders(page string) (folders []string) {
	parent, inTable := "", false
	for line := range strings.SplitSeq(page, "\n") {
		if heading := folderHeading.FindStringSubmatch(line); heading != nil {
			parent = heading[1]
		}
		if inTable = strings.HasPrefix(line, "| Folder |") || inTable && line != ""; inTable {
			for _, match := range quoted.FindAllStringSubmatch(firstCells.FindString(line), -1) {
				folders = append(folders, path.Join(parent, match[1]))
			}
		}
	}
	return folders
}

func TestTheArchitectureNamesEveryFolderOfCode(t *testing.T) {
	page, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	described := describedFolders(string(page))
	found := map[string]bool{}
	err = fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if base := entry.Name(); entry.IsDir() && (base[0] == '.' || base == "node_modules" || base == "testdata" || name == "dist") {
			return fs.SkipDir
		}
		folder, kind := path.Dir(name), path.Ext(name)
		if kind == ".go" || strings.HasPrefix(folder, "site/") && slices.Contains([]string{".ts", ".tsx", ".js", ".css"}, kind) {
			found[folder] = true
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for folder := range found {
		if !slices.Contains(described, folder) {
			t.Errorf("docs/architecture.md does not name %s", folder)
		}
	}
	for _, folder := range described {
		if !found[folder] {
			t.Errorf("docs/architecture.md names %s, which holds no code", folder)
		}
	}
}
