package tool_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const loopstats = `60262 80000.031 -0.000100001 12.500 0.000200000 0.010000 6
60263 0.500 0.000000002 -12.500 0.000200000 0.010000 10
60263 64.500 0.0000`

const peerstats = `60262 80000.031 192.0.2.7 961a 0.000100000 0.020000000 0.001000000 0.000200000
60262 80001.000 192.0.2.8 8011 0.000000000 0.000000000 15.937500000 0.000000060
60262 80002.000 SHM(0) 971b -0.000000003 0.000000000 0.000100000 0.000001000
`

func TestLoopstats(t *testing.T) {
	checkTool(t, loopstats, "loopstats", "local clock line 1 at unix 1700000000031000000ns: offset -100001ns",
		"local clock line 2 at unix 1700006400500000000ns: offset 2ns", "servo-offset", "the line is not a whole loopstats row[3]")
}

func TestPeerstats(t *testing.T) {
	checkTool(t, peerstats, "peerstats", "192.0.2.7 line 1 at unix 1700000000031000000ns: offset 100000ns",
		"SHM(0) line 3 at unix 1700000002000000000ns: offset -3ns", "servo-offset", "filtered-offsets", "the peer had not been reached[2]")
}

func FuzzLoopstats(f *testing.F) { fuzzFormat(f, logfile.FormatLoopstats) }

func FuzzPeerstats(f *testing.F) { fuzzFormat(f, logfile.FormatPeerstats) }
