//go:build js && wasm

package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestTypeScriptTypesMatchJSON(t *testing.T) {
	declared := readDeclarations(t)
	// Where JavaScript is the sender, it may leave any field out.
	for name, value := range map[string]any{
		"ReadOptions":      logfile.Options{},
		"FitOptions":       analysis.Options{},
		"StabilityOptions": analysis.StabilityOptions{},
		"TrackerOptions":   trackerOptions{},
		"BareOptions":      logfile.BareOptions{},
		"RetimeOptions":    analysis.RetimeOptions{},
	} {
		shapeCheck{t, declared, true}.compare(name, name, reflect.TypeOf(value))
	}
	for name, value := range map[string]any{
		"Catalog":          choices{},
		"Detected":         detected{},
		"Report":           analysis.Result{},
		"SourceComparison": analysis.Comparison{},
		"TrackerEstimate":  trackerEstimate{},
		"TrackerEvent":     trackerEvent{},
		"Moment":           moment{},
		"RetimeReport":     analysis.RetimeReport{},
		"RetimePreview":    analysis.RetimePreview{},
		"StabilityReport":  analysis.Stability{},
		"MaskChoice":       analysis.MaskChoice{},
		"StudyPoint":       simulate.Point{},
		"TrueEvent":        trueEvent{},
	} {
		shapeCheck{t, declared, false}.compare(name, name, reflect.TypeOf(value))
	}
}

func TestTypeScriptListsEveryChoice(t *testing.T) {
	declared := readDeclarations(t)
	var laws []string
	for _, law := range simulate.Laws() {
		laws = append(laws, string(law))
	}
	for name, choices := range map[string][]string{"Method": analysis.Methods(), "Law": laws} {
		if got, want := declared.aliases[name], `"`+strings.Join(choices, `" | "`)+`"`; got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

// declarations holds the exported types of site/module/types, as text.
type declarations struct {
	interfaces map[string]map[string]string // the type of each field; an optional field's name ends in "?"
	aliases    map[string]string
}

// readDeclarations relies on the layout that Biome gives the files.
func readDeclarations(t *testing.T) declarations {
	d := declarations{map[string]map[string]string{}, map[string]string{}}
	field := regexp.MustCompile(`(?m)^  (?:readonly )?(\w+\??): (.+);$`)
	paths, _ := filepath.Glob("../site/module/types/*.ts")
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range regexp.MustCompile(`(?s)export interface (\w+) \{(.*?)\n\}`).FindAllStringSubmatch(string(source), -1) {
			d.interfaces[m[1]] = map[string]string{}
			for _, f := range field.FindAllStringSubmatch(m[2], -1) {
				d.interfaces[m[1]][f[1]] = f[2]
			}
		}
		for _, m := range regexp.MustCompile(`export type (\w+) =\s+(?:\| )?([^;]+);`).FindAllStringSubmatch(string(source), -1) {
			d.aliases[m[1]] = strings.Join(strings.Fields(m[2]), " ")
		}
	}
	return d
}

type shapeCheck struct {
	*testing.T
	declarations
	isInput bool
}

func (c shapeCheck) compare(path, declared string, t reflect.Type) {
	c.Helper()
	switch t.Kind() {
	case reflect.Pointer:
		inner, nullable := strings.CutSuffix(declared, " | null")
		if !nullable && !c.isInput {
			c.Errorf("%s is %s, but it can be null", path, declared)
		}
		c.compare(path, inner, t.Elem())
	case reflect.Slice:
		element, isArray := strings.CutSuffix(declared, "[]")
		if !isArray {
			c.Errorf("%s is %s, want an array", path, declared)
		}
		c.compare(path+"[]", element, t.Elem())
	case reflect.Struct:
		c.compareFields(path, maps.Clone(c.interfaces[declared]), t)
	default:
		if c.isInput && strings.Contains(path, ".column") {
			declared = strings.TrimSuffix(declared, " | number") // the module sends it as a string
		}
		if want := primitiveName(t); c.widen(declared) != want {
			c.Errorf("%s is %s, want %s", path, declared, want)
		}
	}
}

func (c shapeCheck) compareFields(path string, fields map[string]string, t reflect.Type) {
	for field := range t.Fields() {
		name, flags, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || name == "-" {
			continue
		}
		if _, optional := fields[name+"?"]; optional && c.isInput || !c.isInput && (flags == "omitempty" || slices.Contains(lackedByOffsets(), path+"."+name)) {
			name += "?"
		}
		if declared, ok := fields[name]; ok {
			c.compare(path+"."+name, declared, field.Type)
		} else {
			c.Errorf("%s lacks %q, for Go's %s", path, name, field.Name)
		}
		delete(fields, name)
	}
	if len(fields) > 0 {
		c.Errorf("%s has fields that Go lacks: %v", path, slices.Sorted(maps.Keys(fields)))
	}
}

// lackedByOffsets returns the paths of the fields that the report on an offset log leaves out.
var lackedByOffsets = sync.OnceValue(func() []string {
	paths := func(kind analysis.Kind) (found []string) {
		var report map[string]any
		text, _ := json.Marshal(analysis.Result{Kind: kind, Events: make([]analysis.Event, 1)})
		json.Unmarshal(text, &report)
		for path, object := range map[string]any{"Report": report, "Report.eventCounts": report["eventCounts"], "Report.events[]": report["events"].([]any)[0]} {
			for name := range object.(map[string]any) {
				found = append(found, path+"."+name)
			}
		}
		return found
	}
	kept := paths(analysis.KindOffsets)
	return slices.DeleteFunc(paths(analysis.KindExchanges), func(path string) bool { return slices.Contains(kept, path) })
})

// widen returns "string" for a union of strings, and other types as they are.
func (c shapeCheck) widen(declared string) string {
	for member := range strings.SplitSeq(declared, " | ") {
		if alias, ok := c.aliases[member]; ok {
			member = c.widen(alias)
		}
		if member != "string" && !strings.HasPrefix(member, `"`) && !strings.HasPrefix(member, "keyof ") {
			return declared
		}
	}
	return "string"
}

func primitiveName(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "string"
	case reflect.Bool:
		return "boolean"
	default:
		return "number"
	}
}
