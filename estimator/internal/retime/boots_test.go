package retime_test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// history gives a clock's reading at a true time, and whether its device is up.
type history func(at float64) (reading float64, up bool)

const steadyStart = 50000

func steady(at float64) (float64, bool) { return steadyStart + at, true }

// booted is an uptime that starts again at each of the times. The device answers from 3 s after that.
func booted(starts ...float64) history {
	return func(at float64) (float64, bool) {
		uptime := at
		for _, start := range starts {
			if start <= at {
				uptime = at - start
			}
		}
		return uptime, uptime >= 3
	}
}

func setBack(when, by float64) history {
	return func(at float64) (float64, bool) {
		if at >= when {
			at -= by
		}
		return 9000 + at, true
	}
}

// every returns the times from first up to end.
func every(step, first, end float64) (times []float64) {
	for i := 0.0; first+i*step < end; i++ {
		times = append(times, first+i*step)
	}
	return times
}

// fitHistories analyses exchanges at the given true times, over a path of about 1 ms each way.
func fitHistories(t testing.TB, method string, local, remote history, times []float64) *analysis.Result {
	t.Helper()
	log, random := []byte("t1_s,t2_s,t3_s,t4_s\n"), rand.New(rand.NewPCG(1, 2))
	for _, at := range times {
		at += random.Float64() / 100 // round stamps would pass for a coarse clock's
		l, localUp := local(at)
		if r, remoteUp := remote(at); localUp && remoteUp {
			log = fmt.Appendf(log, "%.6f,%.6f,%.6[2]f,%.6f\n", l-1e-3-5e-5*random.ExpFloat64(), r, l+1e-3+5e-5*random.ExpFloat64())
		}
	}
	file, err := logfile.Read(context.Background(), bytes.NewReader(log), logfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.Analyze(context.Background(), file, analysis.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// retimeEvents has a clock stamp one column for each lag after the events. It counts the cells that miss the steady clock's reading.
func retimeEvents(t *testing.T, result *analysis.Result, to string, clock history, events []float64, lags ...float64) (wrong int, report *analysis.RetimeReport) {
	t.Helper()
	lags = append([]float64{0}, lags...)
	options, table := retimeOptions{To: to, Unit: "s"}, []byte("what")
	for i := range lags {
		table = fmt.Appendf(table, ",time%d", i)
		options.Columns = append(options.Columns, strconv.Itoa(i+2))
	}
	for _, at := range events {
		table = append(table, "\nx"...)
		for _, lag := range lags {
			reading, _ := clock(at + lag)
			table = fmt.Appendf(table, ",%.6f", reading)
		}
	}
	var out, streamed strings.Builder
	report, err := result.Retime(context.Background(), &out, bytes.NewReader(table), options)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := result.Retime(context.Background(), &streamed, iotest.HalfReader(bytes.NewReader(table)), options); err != nil || streamed.String() != out.String() {
		t.Errorf("a stream gives another result than a file, or %v", err)
	}
	for i, row := range strings.Split(out.String(), "\n")[1:] {
		for k, cell := range strings.Split(row, ",")[1:] {
			if got, _ := strconv.ParseFloat(cell, 64); math.Abs(got-steadyStart-events[i]-lags[k]) > 1e-3 {
				wrong++
			}
		}
	}
	return wrong, report
}

func warningCodes(report *analysis.RetimeReport) string {
	var codes []string
	for _, note := range report.Notes {
		if note.Warning {
			codes = append(codes, note.Code)
		}
	}
	return strings.Join(codes, " ")
}

func swapped(times []float64, rows ...int) []float64 {
	for _, i := range rows {
		times[i], times[i+1] = times[i+1], times[i]
	}
	return times
}

func TestRetimeFollowsTheOrderOfTheRows(t *testing.T) {
	boots := booted(40, 140) // of 40, 100 and 60 s
	first, second, third := every(1, 3.5, 39), every(1, 43.5, 139), every(1, 143.5, 199)
	all := func() []float64 { return slices.Concat(first, second, third) }
	newestFirst, shuffled := all(), all()
	slices.Reverse(newestFirst)
	sorted := slices.SortedFunc(slices.Values(all()), func(a, b float64) int {
		x, _ := boots(a)
		y, _ := boots(b)
		return cmp.Compare(x, y)
	})
	rand.New(rand.NewPCG(3, 4)).Shuffle(len(shuffled), func(i, k int) { shuffled[i], shuffled[k] = shuffled[k], shuffled[i] })
	for _, c := range []struct {
		name         string
		clock        history
		poll         float64
		events, lags []float64
		warnings     string
		mayBeWrong   bool
		onlyAuto     bool
	}{
		{name: "every boot", clock: boots, events: all()},
		{name: "a few rows in each boot", clock: boots, events: []float64{10, 30, 50, 120, 160}},
		{name: "only the start of each boot", clock: boots, events: []float64{4, 5, 6, 44, 45, 46, 144, 145, 146}},
		{name: "a start in a later boot", clock: boots, events: slices.Concat(second, third)},
		{name: "only the longest boot", clock: boots, events: second},
		{name: "an empty boot that is too short", clock: booted(80, 100), events: slices.Concat(every(1, 3.5, 79), every(1, 103.5, 199))},
		{name: "an empty boot that would do", clock: boots, events: slices.Concat(first, third), warnings: "across-step"},
		{name: "one boot of several that would do", clock: boots, events: third, warnings: "across-step"},
		{name: "one swapped pair", clock: boots, events: swapped(all(), 50)},
		{name: "many swapped pairs", clock: boots, events: swapped(all(), 3, 9, 20, 50, 60, 99, 140, 150, 170)},
		{name: "swapped pairs in the longest boot", clock: boots, events: swapped(slices.Clone(second), 3, 9, 20, 30, 50, 60)},
		{name: "newest first", clock: boots, events: newestFirst},
		{name: "one channel after another", clock: boots, events: slices.Concat(all(), all()), warnings: "rows-out-of-order"},
		{name: "no order", clock: boots, events: shuffled, warnings: "rows-unordered across-step", mayBeWrong: true},
		{name: "sorted by the reading", clock: boots, events: sorted, warnings: "rows-unordered across-step", mayBeWrong: true},
		{name: "rows after the log", clock: boots, events: append(all(), 205, 210), warnings: "outside-log"},
		{name: "ends that overlap the next start", clock: boots, events: slices.Concat(first[:20], second[:80], third[:40]), lags: []float64{12}},
		{name: "an end after the reboot", clock: boots, events: all(), lags: []float64{0.9, 6}, warnings: "outside-log"},
		{name: "a clock that is set back", clock: setBack(100.2, 30), events: every(1, 1.5, 198)},
		{name: "a step that is shorter than the polling", clock: setBack(103.03, 0.5), poll: 8, events: every(0.1, 1, 190), onlyAuto: true},
		{name: "a step between sparse rows", clock: setBack(100.2, 10), events: []float64{15, 55, 95, 135, 175}, warnings: "across-step", mayBeWrong: true},
	} {
		polls := every(max(1, c.poll), 0, 200)
		for _, method := range []string{"auto", "raw"} {
			if c.onlyAuto && method != "auto" {
				continue
			}
			for to, result := range map[string]*analysis.Result{
				"local": fitHistories(t, method, steady, c.clock, polls), "remote": fitHistories(t, method, c.clock, steady, polls),
			} {
				wrong, report := retimeEvents(t, result, to, c.clock, c.events, c.lags...)
				if wrong > 0 && !c.mayBeWrong || wrong > report.Ambiguous.Count || warningCodes(report) != c.warnings {
					t.Errorf("%s, by %s, to %s: %d wrong and %d ambiguous, with warnings %q", c.name, method, to, wrong, report.Ambiguous.Count, warningCodes(report))
				}
			}
		}
	}
}

func TestRetimeFromAnOffsetLog(t *testing.T) {
	for name, clocks := range map[string][2]history{"local": {steady, booted(40, 140)}, "remote": {booted(40, 140), steady}} {
		log, random := new(estimator.Log), rand.New(rand.NewPCG(5, 6))
		for _, at := range every(1, 0, 200) {
			at += random.Float64() / 100
			local, localUp := clocks[0](at)
			if remote, remoteUp := clocks[1](at); localUp && remoteUp {
				log.AppendSamples(estimator.Sample{Local: estimator.Seconds(local), Offset: estimator.Seconds(remote - local + 2e-5*random.NormFloat64())})
			}
		}
		file := &logfile.File{Sources: []logfile.Source{{Log: log, Epoch: logfile.EpochArbitrary, RemoteEpoch: logfile.EpochArbitrary}}}
		result, err := analysis.Analyze(context.Background(), file, analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		events := slices.Concat(every(1, 43.5, 138), every(1, 143.5, 198))
		if wrong, report := retimeEvents(t, result, "auto", booted(40, 140), events, 0.25); wrong > 0 || report.To != name || warningCodes(report) != "" {
			t.Errorf("to %s: %d are wrong, with %+v", name, wrong, report)
		}
	}
}

func TestRetimeOntoAClockThatReboots(t *testing.T) {
	result := fitHistories(t, "auto", steady, booted(40, 140), every(1, 0, 200))
	before, want := bothSides("t_s,x\n{50150.00|10.00},1\n{50010.00|10.00},1\n{50100.00|60.00},1\n")
	var got strings.Builder
	report, err := result.Retime(context.Background(), &got, strings.NewReader(before), retimeOptions{})
	if err != nil || got.String() != want || warningCodes(report) != "" {
		t.Errorf("got %q, %+v, %v", got.String(), report, err)
	}
}

func TestRetimeTakesNoRebootForAWrap(t *testing.T) {
	result := fitHistories(t, "auto", steady, booted(64), every(1, 0, 120))
	before, want := bothSides("t_ms,x\n{50000|50050000},1\n{55000|50055000},1\n{62000|50062000},1\n{4000|50068000},1\n{9000|50073000},1\n")
	var got strings.Builder
	if _, err := result.Retime(context.Background(), &got, strings.NewReader(before), retimeOptions{To: "local"}); err != nil || got.String() != want {
		t.Errorf("got %q, %v", got.String(), err)
	}
}

func TestRetimeKeepsARowInOneBoot(t *testing.T) {
	result := fitHistories(t, "auto", steady, booted(40, 140), every(1, 0, 200))
	before, want := bothSides("on_s,off_s\n{10.0|50010.0},\n{20.0|50020.0},\n{30.0|50030.0},\n{5.0|50045.0},\n{15.0|50055.0},{17.0|50057.0}\n" +
		"{25.0|50065.0},\n{80.0|50120.0},\n{10.0|50150.0},\n{20.0|50160.0},{21.0|50161.0}\n")
	var got strings.Builder
	report, err := result.Retime(context.Background(), &got, strings.NewReader(before), retimeOptions{To: "local", Column: "off_s,on_s"})
	if err != nil || got.String() != want || report.Ambiguous.Count != 0 {
		t.Errorf("got %q, %+v, %v", got.String(), report, err)
	}
}

func TestRetimeLooksBeyondTheStartOfALongTable(t *testing.T) {
	const rows = 40000
	for name, c := range map[string]struct {
		result     *analysis.Result
		start, end float64
		first      string
	}{
		"for the boot":      {fitHistories(t, "auto", steady, booted(40, 140), every(1, 0, 200)), 5, 95, "50045.00"},
		"for the direction": {fitForRetime(t, aheadLog), 700, 1700, "200.00"},
	} {
		table := []byte("\ufefft_s,x\n")
		for _, reading := range every((c.end-c.start)/rows, c.start, c.end) {
			table = fmt.Appendf(table, "%.2f,1\n", reading)
		}
		options := retimeOptions{To: "auto"}
		for _, src := range []io.Reader{strings.NewReader(inUTF16(string(table))), bytes.NewBufferString(inUTF16(string(table)))} {
			var got strings.Builder
			report, err := c.result.Retime(context.Background(), &got, src, options)
			if err != nil || !strings.HasPrefix(got.String(), inUTF16("\ufefft_s,x\n"+c.first)) || report.Moved < rows || warningCodes(report) != "" {
				t.Errorf("%s: got %.60q, %+v, %v", name, got.String(), report, err)
			}
		}
		preview, err := c.result.PreviewRetime(context.Background(), bytes.NewBuffer(table), options)
		if err != nil || preview.To != "local" || preview.Rows[0].Retimed != c.first || len(preview.Notes) != 1 {
			t.Errorf("%s: got the preview %+v, %v", name, preview, err)
		}
	}
}
