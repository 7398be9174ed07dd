package tool_test

import (
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const (
	irttClient = `"client": {"receive": {"wall": 1700000000000000901, "monotonic": 5}, "send": {"wall": 1700000000000000001, "monotonic": 4}}`
	irttWhole  = `{"seqno": 0, "lost": "false", "timestamps": {` + irttClient +
		`, "server": {"receive": {"wall": 1700000000000000503}, "send": {"wall": 1700000000000000607}}}, "delay": {"send": 502}, "ipdv": {}}`
	irttLost = `{"seqno": 1, "lost": "true_down", "timestamps": {"client": {"receive": {}, "send": {"wall": 1700000001000000000}},` +
		` "server": {"receive": {}, "send": {}}}}`
	irttOneStamp  = `{"lost": "false", "timestamps": {` + irttClient + `, "server": {"receive": {}, "send": {"wall": 1700000000000000607}}}}`
	irttMonotonic = `{"lost": "false", "timestamps": {` + irttClient + `, "server": {"receive": {"monotonic": 1}, "send": {"monotonic": 2}}}}`
)

// irttRun puts the first round trip on line 2.
func irttRun(server string, trips ...string) string {
	return `{"version": {"irtt": "0.9.1", "json_format": 1}, "config": {"remote_address": "` + server +
		`", "supplied": {"remote_address": "name"}}, "stats": {"rtt": {"n": [1]}}, "round_trips": [` + "\n" + strings.Join(trips, ",\n") + "]}\n"
}

func TestIRTTRunsJoinedInOneFile(t *testing.T) {
	checkTool(t, irttRun("192.0.2.7:2112", irttLost, irttWhole)+irttRun("[2001:db8::7]:2112", irttOneStamp), "irtt",
		"192.0.2.7:2112 line 3 at unix 1700000000000000001ns: 502ns 294ns",
		"[2001:db8::7]:2112 line 5 at unix 1700000000000000001ns: 606ns 294ns",
		"one-remote-stamp", "the packet was lost[2]")
}

func TestIRTTWithOnlyAReceiveStamp(t *testing.T) {
	checkTool(t, irttRun("a", strings.Replace(irttWhole, `"wall": 1700000000000000607`, "", 1)), "irtt",
		"a line 2 at unix 1700000000000000001ns: 502ns 398ns", "one-remote-stamp")
}

func TestIRTTCutShort(t *testing.T) {
	run := irttRun("a", irttWhole, irttWhole)
	checkTool(t, run[:strings.LastIndex(run, "607")], "irtt", "a line 2 at unix 1700000000000000001ns: 502ns 294ns", "json-cut-short")
}

func TestIRTTRefusals(t *testing.T) {
	checkToolRefusal(t, irttRun("a", irttLost, irttLost), "every packet", "2 sent", "UDP port")
	checkToolRefusal(t, irttRun("a", irttLost, irttMonotonic), "--clock=both")
	checkToolRefusal(t, irttRun("a"), "no round trips")
}

func FuzzIRTT(f *testing.F) { fuzzFormat(f, logfile.FormatIRTT) }
