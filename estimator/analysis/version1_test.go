package analysis

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// testdata/version1 holds a log and its exports as the first release wrote them. Never rewrite
// them: users' programs read such files. Exports may gain fields and columns, but must keep these.

func version1(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile("testdata/version1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestExportsStillMatchVersion1(t *testing.T) {
	file, err := logfile.Read(t.Context(), bytes.NewReader(version1(t, "log.csv")), logfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []Options{{Method: "auto"}, {Method: "map", Lambda: new(1e4), Sigma: new(1e-5)}} {
		t.Run(options.Method, func(t *testing.T) {
			r := analyzed(t, file, options)
			var text bytes.Buffer
			if err := r.WriteJSON(&text); err != nil {
				t.Fatal(err)
			}
			var got, stored any
			if json.Unmarshal(text.Bytes(), &got) != nil || json.Unmarshal(version1(t, options.Method+".json"), &stored) != nil {
				t.Fatal("an export is not JSON")
			}
			match := storedMatch{t, options.Method == "auto"}
			match.json("", got, stored)
			match.csv(exported(t, r), byColumn(t, version1(t, options.Method+".csv")))
		})
	}
}

// storedMatch compares an export with a stored one.
type storedMatch struct {
	*testing.T
	// improvable is set for a method whose estimates may get better, so that only the chief ones are compared, roughly.
	improvable bool
}

var (
	// freeFields are for people or for drawing: only their type is fixed.
	freeFields = regexp.MustCompile(`(?i)text$|^\.(summary|notes|delays|chart)|reason$`)
	// chiefFields are those whose value an improvable method must keep.
	chiefFields = regexp.MustCompile(`^\.(version|method|exchanges|offset(Ns)?|delay|interval\.\w+Ns|skew\.ppm|eventCounts\.\w+|events\.\d+\.(kind|row|line|size|sizeNs))$|^(offset|low|high|floor)_ns|^skew_ppm`)
)

func (m storedMatch) json(path string, got, stored any) {
	if reflect.TypeOf(got) != reflect.TypeOf(stored) {
		m.Errorf("%s is %#v, but was %#v", path, got, stored)
		return
	}
	switch stored := stored.(type) {
	case map[string]any:
		for name, value := range stored {
			if field, ok := got.(map[string]any)[name]; ok {
				m.json(path+"."+name, field, value)
			} else {
				m.Errorf("%s.%s is gone", path, name)
			}
		}
	case []any:
		list := got.([]any)
		if len(list) != len(stored) && !freeFields.MatchString(path) {
			m.Errorf("%s has %d entries, but had %d", path, len(list), len(stored))
		}
		for i := range min(len(list), len(stored)) {
			m.json(path+"."+strconv.Itoa(i), list[i], stored[i])
		}
	default:
		if !freeFields.MatchString(path) && (!m.improvable || chiefFields.MatchString(path)) {
			m.value(path, fmt.Sprint(got), fmt.Sprint(stored), m.improvable)
		}
	}
}

func (m storedMatch) csv(got, stored map[string][]string) {
	for name, cells := range stored {
		if len(got[name]) != len(cells) {
			m.Errorf("the column %s has %d cells, but had %d", name, len(got[name]), len(cells))
			continue
		}
		for i, cell := range cells {
			m.value(fmt.Sprintf("%s[%d]", name, i), got[name][i], cell, m.improvable && chiefFields.MatchString(name))
		}
	}
}

// value allows a number the last digits in which processors differ. Roughly, it allows
// a fraction 2%, which still tells a change of sign, unit or meaning.
func (m storedMatch) value(path, got, stored string, roughly bool) {
	tolerance := 0.0
	if strings.Contains(stored, ".") {
		tolerance = 1e-9
		if roughly {
			tolerance = 0.02
		}
	}
	x, errX := strconv.ParseFloat(got, 64)
	y, errY := strconv.ParseFloat(stored, 64)
	if got != stored && (errX != nil || errY != nil || !(math.Abs(x-y) < tolerance*math.Abs(y))) {
		m.Errorf("%s is %q, but was %q", path, got, stored)
	}
}
