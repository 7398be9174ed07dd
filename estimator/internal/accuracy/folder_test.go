package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// The raw offsets are out by 1 and 7 ms, which is 5 ms RMS, or 3 ms about their mean. The last has no truth.
const exchanges = `t1_ms,t2_ms,t3_ms,t4_ms,true_offset_ms
0,61,62,21,50
1000,1067,1068,1021,50
2000,2060,2061,2021,
`

func TestFolderIsScoredWithAndWithoutTheConstantError(t *testing.T) {
	text, err := report(t.Context(), folderOf(t, map[string]string{
		"a|b.csv":     exchanges,
		"offsets.csv": "time_s,offset_ms,true_offset_ms,server\n0,52,50,x\n1,64,50,x\n2,9,,y\n",
		".hidden":     "no log", "sub/notes.txt": "no log",
	}), "", 20)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		title, log string
		column     int // that of No filter
		want       string
	}{
		{"`auto`", `a\|b.csv`, 4, "5.00 ms"}, {"`auto`, without the constant error", `a\|b.csv`, 4, "3.00 ms"},
		{"`live`", `a\|b.csv`, 4, "5.00 ms"}, {"`live`, without the constant error", `a\|b.csv`, 4, "3.00 ms"},
		{"Offset logs", "offsets.csv x", 3, "10.0 ms"}, {"Offset logs, without the constant error", "offsets.csv x", 3, "6.00 ms"},
	} {
		_, table, _ := strings.Cut(text, "### "+c.title+"\n\n")
		lines := strings.Split(table, "\n")
		if len(lines) < 3 || !strings.HasPrefix(lines[2], "| "+c.log+" | ") || strings.Split(lines[2], " | ")[c.column] != c.want {
			t.Errorf("%s: want %s for %s in\n%s", c.title, c.want, c.log, text)
		}
	}
	// Two offsets get no interval.
	if strings.Contains(text, "NaN") || !strings.Contains(text, "- offsets.csv y: This source holds no true offset") {
		t.Errorf("got\n%s", text)
	}
}

func TestEveryBadFileIsNamed(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"good.csv": exchanges, "empty.csv": "", "prose.txt": "These logs were taken on a Monday.\n",
		"plain.csv": strings.Replace(exchanges, "true_offset_ms", "other", 1),
	})
	_, err := report(t.Context(), folder, "", 1)
	if err == nil || strings.Contains(err.Error(), "good.csv") {
		t.Fatalf("got %v", err)
	}
	for _, want := range []string{"empty.csv: ", "prose.txt: ", "plain.csv: the log holds no true offset"} {
		if !strings.Contains(err.Error(), filepath.Join(folder, want)) {
			t.Errorf("want %q in\n%v", want, err)
		}
	}
}

func TestAFolderWithoutLogsIsNamed(t *testing.T) {
	for _, folder := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing")} {
		if _, err := report(t.Context(), folder, "", 1); err == nil || !strings.Contains(err.Error(), folder) {
			t.Errorf("%s: got %v", folder, err)
		}
	}
}
