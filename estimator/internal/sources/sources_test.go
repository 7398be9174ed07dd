package sources_test

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/internal/sources"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// polledServer has delays and errors in microseconds. Its clock is wrong from one poll on.
type polledServer struct {
	name                         string
	forward, backward, wrong, at int64
}

// The honest servers confine the offset to between 2 ms below the truth and 1 ms above.
var polledServers = []polledServer{
	{name: "liar", forward: 500, backward: 500, wrong: 40_000},
	{name: "stepper", forward: 800, backward: 800, wrong: -3_000_000, at: 150},
	{name: "far", forward: 12_000, backward: 8000},
	{name: "up", forward: 8000, backward: 2000},
	{name: "=down", forward: 1000, backward: 6000},
}

const (
	polledHeader = "server,t1_us,t2_us,t3_us,t4_us,true_offset_us\n"
	polledStart  = 1_700_000_000_000_000
)

// pollRows polls every 16 s from a clock that is 250 ms behind, until it is set right at poll 100.
func pollRows(servers []polledServer, from, to int64) string {
	var text strings.Builder
	for poll := from; poll < to; poll++ {
		for i, s := range servers {
			rng := random.New(uint64(poll), uint64(i))
			sent, offset := polledStart+poll*16_000_000+int64(i)*1_000_000, int64(250_000)
			if poll >= 100 {
				offset = 0
			}
			there := sent + s.forward + int64(100*rng.Exponential())
			back := there + s.backward + int64(100*rng.Exponential())
			if poll >= s.at {
				there += s.wrong
			}
			fmt.Fprintf(&text, "%s,%d,%d,%d,%d,%d\n", s.name, sent-offset, there, there, back-offset, offset)
		}
	}
	return text.String()
}

func readPolls(t *testing.T, texts ...string) *logfile.File {
	t.Helper()
	var inputs []logfile.Input
	for i, text := range texts {
		inputs = append(inputs, logfile.Input{Name: fmt.Sprintf("part,%d", i), Reader: strings.NewReader(text)})
	}
	file, err := logfile.ReadFiles(t.Context(), inputs, logfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func analyzePolls(t *testing.T, options analysis.Options, texts ...string) *analysis.Result {
	t.Helper()
	return analyzed(t, readPolls(t, texts...), options)
}

func statuses(r *analysis.Result) (all []string) {
	for _, s := range r.Sources {
		all = append(all, s.Status)
	}
	return all
}

func textOfNotes(r *analysis.Result, code string) (text string) {
	for _, n := range r.Notes {
		if n.Code == code {
			text += n.Text
		}
	}
	return text
}

func TestCombinedResultOfSeveralFiles(t *testing.T) {
	r := analyzePolls(t, analysis.Options{Combine: true}, pollRows(polledServers, 80, 200), polledHeader+pollRows(polledServers, 0, 90))
	if want := []string{"outvoted", "outvoted", "used", "used", "used"}; !slices.Equal(statuses(r), want) || r.Exchanges != 600 {
		t.Fatalf("got %+v and %d exchanges", r.Sources, r.Exchanges)
	}
	if *r.Combined != (analysis.Combined{Majority: true, Agreeing: 3, Text: "3 used and 2 outvoted, of 5 sources"}) || r.Errors.Largest > 1e-3 || *r.Errors.Coverage < 1 {
		t.Errorf("got %+v and %+v", r.Combined, r.Errors)
	}
	if r.AsymmetryBound < 1.5e-3 || r.AsymmetryBound > 2e-3 || math.Abs(r.Chart.DriftSlope) > 1e-7 {
		t.Errorf("the bound is %v and the drift %v", r.AsymmetryBound, r.Chart.DriftSlope)
	}
	if got := textOfNotes(r, "outvoted"); !strings.Contains(got, `"liar" was outvoted: it is 40.0 ms ahead`) || !strings.Contains(got, "1 step that the others") {
		t.Errorf("got %q", got)
	}
	if len(r.Events) != 2 {
		t.Fatalf("got %+v", r.Events)
	}
	for i, want := range []string{"line 101 of part,0), the local clock stepped forward by 250.0", `line 352 of part,0), the clock of "stepper" stepped back by 2.9999`} {
		if e := r.Events[i]; !strings.Contains(e.Text, want) || e.File != "part,0" || e.Source != []string{"", "stepper"}[i] {
			t.Errorf("got %+v, want %q", e, want)
		}
	}

	var text strings.Builder
	if err := r.WriteCSV(t.Context(), &text, nil); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil || len(rows) != 601 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	cell := func(row int, name string) string { return rows[row][slices.Index(rows[0], name)] }
	bound, _ := strconv.ParseFloat(cell(600, "bound_ns"), 64)
	if got := []string{cell(1, "line"), cell(1, "file"), cell(1, "source"), cell(600, "line"), cell(600, "file"), cell(600, "source")}; math.Abs(bound/1e9-r.AsymmetryBound) > 1e-9 ||
		!slices.Equal(got, []string{"4", "part,1", "far", "600", "part,0", "'=down"}) {
		t.Errorf("got %q and a bound of %v", got, bound)
	}
	series := map[analysis.Column][]float64{analysis.ColumnLine: {0}, analysis.ColumnFile: {0}}
	if err := r.ReadSeries(599, series); err != nil || series[analysis.ColumnLine][0] != 600 || r.Files[int(series[analysis.ColumnFile][0])].Name != "part,0" {
		t.Errorf("got %v, %v", series, err)
	}

	var moved strings.Builder
	if _, err := r.Retime(t.Context(), &moved, strings.NewReader("time\n1700000500.000\n1700003000.000\n"), analysis.RetimeOptions{}); err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{1700000500.25, 1700003000} {
		if got, _ := strconv.ParseFloat(strings.Fields(moved.String())[i+1], 64); math.Abs(got-want) > 1.5e-3 {
			t.Errorf("retimed to %f, want %f", got, want)
		}
	}
	if s, err := r.Stability(t.Context(), analysis.StabilityOptions{}); err != nil || s.Source != "=down" || s.Counts.Rows != 200 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestNoMajorityGivesNoConfidentAnswer(t *testing.T) {
	r := analyzePolls(t, analysis.Options{Combine: true}, polledHeader+pollRows([]polledServer{polledServers[0], polledServers[3]}, 0, 60))
	if r.Combined.Majority || r.Summary.Ahead != "unclear" || *r.Errors.Coverage < 1 || textOfNotes(r, "no-majority") == "" ||
		!strings.Contains(r.Summary.Offset.Sentence, "no majority") || !slices.Equal(statuses(r), []string{"unusable", "unusable"}) {
		t.Errorf("got %+v, %+v and %+v", r.Summary, r.Sources, r.Notes)
	}
}

func TestCombiningVeryShortLogs(t *testing.T) {
	for polls := int64(1); polls <= 6; polls++ {
		text := polledHeader + pollRows(polledServers, 0, polls)
		r := analyzePolls(t, analysis.Options{Combine: true}, text)
		// One row shows no drift, so it says little of the moment of another.
		if *r.Errors.Coverage < 1 || polls > 1 && (r.Sources[0].Status != "outvoted" || r.AsymmetryBound > 20e-3) {
			t.Errorf("%d polls: got %+v, %+v and a bound of %v", polls, r.Errors, r.Sources, r.AsymmetryBound)
		}
		if r := analyzePolls(t, analysis.Options{}, text); r.Source != "stepper" { // which has not stepped yet
			t.Errorf("%d polls: the default is %q", polls, r.Source)
		}
	}
	if r := analyzePolls(t, analysis.Options{Combine: true}, polledHeader+pollRows(polledServers[3:4], 0, 50)); textOfNotes(r, "one-source") == "" || *r.Errors.Coverage < 1 {
		t.Errorf("one source: got %+v", r.Notes)
	}
}

func TestOptionsThatCannotBeCombined(t *testing.T) {
	for want, o := range map[string]analysis.Options{"source option": {Source: "a"}, "auto method": {Method: "ml"}, "asymmetry option": {Asymmetry: 1}} {
		o.Combine = true
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheDefaultSourceIsSoundAndNear(t *testing.T) {
	text := polledHeader + pollRows(polledServers, 0, 200) + pollRows(polledServers[:1], 200, 210)
	r := analyzePolls(t, analysis.Options{}, text)
	if why := textOfNotes(r, "default-source"); r.Source != "=down" || !strings.Contains(why, "round trip of 7.0") {
		t.Errorf("got %q: %s", r.Source, why)
	}
	const findings = `"stepper" jumps by up to 3.00 s. "liar" is 38.0 ms ahead of the rest.`
	c, err := analysis.CompareSources(readPolls(t, text))
	if err != nil || c.Summary != findings || textOfNotes(r, "sources-differ") != findings {
		t.Fatalf("got %q, %v", c.Summary, err)
	}
	liar := c.Sources[1]
	if liar.Name != "liar" || math.Abs(liar.Offsets[5]-0.29) > 1e-3 || math.Abs(liar.Distances[5]-0.038) > 1e-3 || math.Abs(*liar.LeastRoundTrip-1e-3) > 1e-4 {
		t.Errorf("got %+v", liar)
	}
}

func TestThousandsOfSources(t *testing.T) {
	servers := make([]polledServer, 3000)
	for i := range servers {
		servers[i] = polledServer{name: fmt.Sprint("s", i), forward: 5000, backward: 5000}
	}
	servers[2500].wrong = 1_000_000
	var text strings.Builder
	for _, s := range servers {
		text.WriteString(pollRows([]polledServer{s}, 0, 8))
	}
	file := readPolls(t, polledHeader+text.String())
	if c, _ := analysis.CompareSources(file); len(c.Sources) != 3000 || c.Sources[0].Name != "s2500" || c.Sources[0].Offsets == nil || c.Sources[100].Offsets != nil {
		t.Errorf("got %d sources, and first %+v", len(c.Sources), c.Sources[0])
	}
	if r, err := analysis.Analyze(t.Context(), file, analysis.Options{Combine: true}); err != nil || r.Combined.Agreeing != 100 || textOfNotes(r, "many-sources") == "" {
		t.Errorf("got %+v, %v", r.Combined, err)
	}
}

func TestCombiningAbsurdLogs(t *testing.T) {
	for seed := range uint64(150) {
		rng, file := random.New(seed, 0), new(logfile.File)
		pick := func(values ...float64) float64 { return values[int(rng.Uniform()*float64(len(values)))] }
		for i := range int(pick(1, 2, 3, 5)) {
			log := new(estimator.Log)
			local, offset, trip := pick(0, 0, 500, 1e9), pick(0, 0, 1, -2e9), pick(0, 1e-3, 1e-3, 1, -1e-3)
			wait := pick(0, 1, 1, 16, -1)
			for row := range int(pick(1, 2, 3, 12, 60)) {
				if local += wait; rng.Chance(0.05) {
					step := pick(-1e4, -3, 0.01, 1e6)
					local, offset = local+pick(0, step), offset-step
				}
				sent, remote := estimator.Seconds(local), estimator.Seconds(local+offset+trip*rng.Uniform())
				if seed%4 == 0 {
					log.AppendSamples(estimator.Sample{Local: sent, Offset: remote.Sub(sent), Line: row + 1, Unlocked: rng.Chance(0.2)})
				} else {
					log.Append(estimator.Exchange{T1: sent, T2: remote, T3: remote, T4: estimator.Seconds(local + trip*(1+rng.Uniform())), Line: row + 1})
				}
			}
			file.Sources = append(file.Sources, logfile.Source{Name: fmt.Sprint("s", i), Log: log, Epoch: logfile.EpochArbitrary})
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c, err := analysis.CompareSources(file)
			if _, unwritable := json.Marshal(c); err != nil || unwritable != nil {
				t.Fatal(err, unwritable)
			}
			r, err := analysis.Analyze(t.Context(), file, analysis.Options{Combine: true})
			if err != nil {
				if !strings.Contains(err.Error(), "nothing to combine") {
					t.Fatal(err)
				}
				return
			}
			var text strings.Builder
			if err := errors.Join(r.WriteJSON(&text), r.WriteCSV(t.Context(), &text, nil)); err != nil || strings.Contains(text.String(), "NaN") || strings.Contains(text.String(), "Inf") {
				t.Fatalf("%v in %s", err, text.String())
			}
			if p := r.AtRemote(estimator.Seconds(7)); math.IsNaN(p.Margin) {
				t.Errorf("got %+v", p)
			}
		})
	}
}

func analyzed(t *testing.T, file *logfile.File, o analysis.Options) *analysis.Result {
	t.Helper()
	r, err := analysis.Analyze(t.Context(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSourcesWithRowsComeLongestFirst(t *testing.T) {
	file := &logfile.File{Sources: []logfile.Source{{Name: "no log"}}}
	for _, rows := range []int{2, 0, 3} {
		file.Sources = append(file.Sources, logfile.Source{Name: strconv.Itoa(rows), Log: new(estimator.Log)})
		file.Sources[len(file.Sources)-1].Log.Append(make([]estimator.Exchange, rows)...)
	}
	if got, err := sources.WithRows(file); err != nil || len(got) != 2 || got[0].Name != "3" || got[1].Name != "2" {
		t.Errorf("got %+v and %v", got, err)
	}
}
