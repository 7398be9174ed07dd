package analysis

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// The stored exports are of the nine frequencies of NBS Monograph 140, whose published deviations they hold.
func TestStabilityExportsOfVersion1(t *testing.T) {
	column := &logfile.BareColumn{Input: "frequency", Interval: 1, Values: []float64{892, 809, 823, 798, 671, 644, 883, 903, 677}}
	s, err := BareStability(t.Context(), column, StabilityOptions{MaskText: "oadev 1 50"})
	if err != nil || math.Abs(s.Curves[0].Points[0].Value-91.22945) > 1e-5 || math.Abs(s.Curves[0].Points[1].Value-85.95287) > 1e-5 {
		t.Fatalf("%+v, %v", s, err)
	}
	var csv, text bytes.Buffer
	s.WriteCSV(&csv)
	s.WriteJSON(&text)
	storedCSV, _ := os.ReadFile("testdata/stability-version1.csv")
	rows := strings.Split(csv.String(), "\n")
	for i, stored := range strings.Split(string(storedCSV), "\n") {
		if len(storedCSV) == 0 || !strings.HasPrefix(rows[i], stored) {
			t.Errorf("row %d is %q, and was %q", i, rows[i], stored)
		}
	}
	var stored, now any
	storedJSON, _ := os.ReadFile("testdata/stability-version1.json")
	if json.Unmarshal(storedJSON, &stored) != nil || json.Unmarshal(text.Bytes(), &now) != nil {
		t.Fatal("an export is not JSON")
	}
	wantFieldsKept(t, "", stored, now)
}

// wantFieldsKept lets fields be added and texts for people change.
func wantFieldsKept(t *testing.T, path string, stored, now any) {
	switch stored := stored.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for name, value := range stored {
			if _, kept := fields[name]; !kept {
				t.Errorf("%s.%s is gone", path, name)
			} else if !slices.Contains([]string{"text", "sentence", "extent", "notes"}, name) {
				wantFieldsKept(t, path+"."+name, value, fields[name])
			}
		}
	case []any:
		items, _ := now.([]any)
		if len(items) != len(stored) {
			t.Fatalf("%s has %d items, and had %d", path, len(items), len(stored))
		}
		for i, value := range stored {
			wantFieldsKept(t, path, value, items[i])
		}
	case float64:
		if x, _ := now.(float64); math.Abs(x-stored) > 1e-9*math.Abs(stored) {
			t.Errorf("%s is %v, and was %v", path, now, stored)
		}
	default:
		if stored != now {
			t.Errorf("%s is %v, and was %v", path, now, stored)
		}
	}
}
