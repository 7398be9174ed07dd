package logfile_test

import (
	"fmt"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

func TestSourcesAreKeptApart(t *testing.T) {
	near, far := pings(40, today, second, 0), pings(20, today, 2*second, 9*second)
	for header, names := range map[string][2]string{
		"peer": {"a.example", "=1+1"}, "server_ip": {"192.168.100.101", "192.168.100.102"}, "node": {"7", "3"}, "capteur": {"nord", "sud"},
	} {
		content := rowsOf(header+",t1,t2,t3,t4\n", near, func(i int, r stamps) string {
			if i%2 == 1 {
				return names[0] + "," + picked(r, 0, 1, 2, 3)
			}
			return names[1] + "," + picked(far[i/2], 0, 1, 2, 3) + "\n" + names[0] + "," + picked(r, 0, 1, 2, 3)
		})
		sources := readContent(t, content, logfile.Options{}).Sources
		if len(sources) != 2 || sources[0].Name != names[0] || sources[1].Name != names[1] {
			t.Fatalf("%s: sources are %v", header, sources)
		}
		checkStamps(t, sources[0].Log, near)
		checkStamps(t, sources[1].Log, far)
	}
}

func TestAddressesNameSourcesWithoutAHeader(t *testing.T) {
	content := rowsOf("", everyday, func(i int, r stamps) string { return fmt.Sprintf("192.0.2.%d,%s", i/20, picked(r, 0, 1, 2, 3)) })
	sources := readContent(t, content, logfile.Options{}).Sources
	checkStamps(t, sources[0].Log, everyday[:20])
	checkStamps(t, sources[1].Log, everyday[20:])
}

func TestListsOfJSONRecordsAreKeptApart(t *testing.T) {
	both, one := "["+firstRecord+","+secondRecord+"]", "["+firstRecord+"]"
	for content, names := range map[string][2]string{
		`{"a.example":` + both + `,"events":[{"at":5}],"b":` + one + "}":                 {"a.example", "b"},
		`[{"server":"a","samples":` + both + `},{"server":"b","samples":` + one + "}]":   {"a", "b"},
		`{"peer":"a","samples":` + both + "}\n" + `{"peer":"b","samples":` + one + "}\n": {"a", "b"},
		`[{"samples":` + both + `,"server":"a"},{"samples":` + one + `,"server":"b"}]`:   {"list 1", "list 2"},
	} {
		sources := readContent(t, content, logfile.Options{}).Sources
		if len(sources) != 2 || sources[0].Name != names[0] || sources[1].Name != names[1] {
			t.Fatalf("%s: sources are %v", content, sources)
		}
		checkStamps(t, sources[0].Log, plainWant)
	}
}
