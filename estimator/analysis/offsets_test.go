package analysis

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// servoLog has 200 rows near 5 µs, with an outlier at row 120. Its unlocked rows lie near 9 ms.
func servoLog(unlocked func(row int) bool) (file *logfile.File, offsets []string) {
	random, log := rand.New(rand.NewPCG(1, 2)), new(estimator.Log)
	for row := range 200 {
		ns := 5000 + random.Int64N(201) - 100
		if row == 120 {
			ns += 70_000
		}
		if unlocked(row) {
			ns += 8_995_000
		}
		log.AppendSamples(estimator.Sample{Local: estimator.Seconds(float64(row)), Offset: estimator.Nanoseconds(ns), Line: row + 1, Unlocked: unlocked(row)})
		offsets = append(offsets, strconv.FormatInt(ns, 10))
	}
	return fittest.FileOf(log), offsets
}

func firstTen(row int) bool { return row < 10 }

func TestAnOffsetLogShowsNoDelays(t *testing.T) {
	file, offsets := servoLog(firstTen)
	r := analyzed(t, file, Options{})
	var text bytes.Buffer
	if err := r.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	var fields map[string]any
	if err := json.Unmarshal(text.Bytes(), &fields); err != nil || fields["kind"] != "offsets" || fields["unlocked"] != 10.0 || fields["exchanges"] != 200.0 {
		t.Errorf("%v in %s", err, text.String())
	}
	if found := regexp.MustCompile(`"(delay|\w+Floor|asymmetryBound|leastRoundTrip|routeChanges|forward|backward)": [-\d{]`).FindString(text.String()); found != "" {
		t.Errorf("the JSON holds %s", found)
	}
	sentences, _ := json.Marshal([]any{r.Summary.Certainty, r.Summary.Extent, r.Summary.Events, r.Summary.Asymmetry, r.Summary.LeastRoundTrip,
		r.Summary.Skew, r.Notes, r.Chart.AxisLabel, r.Events[0].Text, r.Events[1].Text})
	if found := regexp.MustCompile(`(?i)exchange|delay|round trip|route|stamp`).Find(sentences); found != nil {
		t.Errorf("%q in %s", found, sentences)
	}
	if want := []Column{ColumnTime, ColumnLine, ColumnOffset, ColumnRaw, ColumnMargin, ColumnFlag, ColumnSkew, ColumnSkewMargin}; !slices.Equal(r.Chart.Columns, want) {
		t.Errorf("the series are %v", r.Chart.Columns)
	}
	csv := exported(t, r)
	for _, name := range []string{"forward_ns", "backward_ns", "floor_ns", "xi_ns", "psi_ns", "forward_floor_ns", "backward_floor_ns"} {
		if cells := csv[name]; len(cells) != 200 || strings.Join(cells, "") != "" {
			t.Errorf("%s holds %v", name, cells)
		}
	}
	if !slices.Equal(csv["raw_ns"], offsets) {
		t.Errorf("raw_ns holds %v, want %v", csv["raw_ns"], offsets)
	}
	flags := seriesOf(t, r)[ColumnFlag]
	for row, want := range map[int]struct {
		text string
		bits float64
	}{9: {"unlocked", 8}, 10: {"clock-step", 1}, 11: {"", 0}, 120: {"bad-stamp", 4}} {
		if csv["flag"][row] != want.text || flags[row] != want.bits {
			t.Errorf("row %d is flagged %q and %g, want %v", row, csv["flag"][row], flags[row], want)
		}
	}
}

func TestALogOfExchangesKeepsItsDelays(t *testing.T) {
	text, err := json.Marshal(analyzed(t, fittest.Simulated(t, fittest.Plain(50)), Options{Method: "raw"}))
	for _, want := range []string{`"kind":"exchanges"`, `"delay":0.`, `"leastRoundTrip":0.`, `"routeChanges":0`} {
		if err != nil || !bytes.Contains(text, []byte(want)) {
			t.Errorf("%v: no %s in %s", err, want, text)
		}
	}
}

func TestUnlockedRowsStayOutOfTheFigures(t *testing.T) {
	for code, c := range map[string]struct {
		unlocked func(row int) bool
		offset   float64
		highest  string
	}{
		"unlocked-rows": {firstTen, 5e-6, "locked offsets run from +4.9 µs to +75."},
		"ends-unlocked": {func(row int) bool { return row >= 180 }, 5e-6, "locked offsets run from +4.9 µs to +75."},
		"never-locked":  {func(int) bool { return true }, 9e-3, "logged offsets run from +8.9999 ms to +9.070"},
	} {
		file, _ := servoLog(c.unlocked)
		r := analyzed(t, file, Options{})
		expectNear(t, code, r.Offset, c.offset, 30e-9)
		expectNear(t, code+": drift", r.Chart.DriftSlope, 0, 1e-9)
		if !slices.Contains(noteCodes(r), code) || !strings.Contains(r.Summary.Scatter.Sentence, c.highest) {
			t.Errorf("%s: the notes are %v, and the scatter %q", code, noteCodes(r), r.Summary.Scatter.Sentence)
		}
	}
}

func TestTheDriftOfASteeredClockIsNotCalledItsOwn(t *testing.T) {
	file, _ := servoLog(firstTen)
	file.Notes = []estimator.Note{{Code: "servo-offset"}}
	if got := analyzed(t, file, Options{}).Summary.Skew.Sentence; !strings.Contains(got, "not the oscillator's own") {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAutoFitsAnOffsetLog(t *testing.T) {
	file, _ := servoLog(firstTen)
	for _, method := range Methods()[1:] {
		if _, err := Analyze(t.Context(), file, Options{Method: method}); err == nil || !strings.Contains(err.Error(), method+" method does not apply") {
			t.Errorf("%s gave %v", method, err)
		}
	}
	plain, moved := analyzed(t, file, Options{}), analyzed(t, file, Options{Asymmetry: 2e-6})
	expectNear(t, "the move by a known asymmetry", moved.Offset-plain.Offset, -1e-6, 1e-12)
	if plain.Summary.Scatter.Value != moved.Summary.Scatter.Value || plain.Events[1].SizeNs != moved.Events[1].SizeNs {
		t.Errorf("the asymmetry changed the scatter or the outlier: %+v, %+v", moved.Summary.Scatter, moved.Events[1])
	}
}

func TestOneOrTwoOffsetsGetNoInterval(t *testing.T) {
	log := new(estimator.Log)
	for row, ns := range []int64{12_297_000, 11_990_000, 12_100_000} {
		log.AppendSamples(estimator.Sample{Local: estimator.Seconds(float64(row)), Offset: estimator.Nanoseconds(ns), Line: row + 1})
		r := analyzed(t, fittest.FileOf(log), Options{})
		if isSure := r.Interval != nil || r.Skew != nil || strings.Contains(r.Summary.Certainty, "95%"); isSure != (row == 2) {
			t.Errorf("%d rows give %+v, %+v and %q", row+1, r.Interval, r.Skew, r.Summary.Certainty)
		}
		if row == 0 && r.Summary.Offset.Value != "+12.2970 ms" {
			t.Errorf("a single offset is shown as %s", r.Summary.Offset.Value)
		}
	}
}
