package analysis

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/sources"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// altered copies a file's log without its truth, and with a change to each exchange.
func altered(file *logfile.File, change func(row int, e *estimator.Exchange)) *logfile.File {
	log := new(estimator.Log)
	for row := range file.Sources[0].Log.Len() {
		e := file.Sources[0].Log.At(row)
		change(row, &e)
		log.Append(e)
	}
	return fittest.FileOf(log)
}

func analyzed(t testing.TB, file *logfile.File, o Options) *Result {
	t.Helper()
	r, err := Analyze(t.Context(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func seriesOf(t testing.TB, r *Result) map[Column][]float64 {
	t.Helper()
	columns := map[Column][]float64{}
	for _, name := range r.Chart.Columns {
		columns[name] = make([]float64, r.Exchanges)
	}
	if err := r.ReadSeries(0, columns); err != nil {
		t.Fatal(err)
	}
	return columns
}

func noteCodes(r *Result) (codes []string) {
	for _, note := range r.Notes {
		codes = append(codes, note.Code)
	}
	return codes
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestAsymmetryLowersTheOffsetByHalf(t *testing.T) {
	file := fittest.Simulated(t, fittest.Plain(300))
	for _, method := range Methods() {
		before, after := analyzed(t, file, Options{Method: method}), analyzed(t, file, Options{Method: method, Asymmetry: 0.001})
		expectNear(t, method+" shift", after.Offset-before.Offset, -0.0005, 1e-12)
		expectNear(t, method+" drift line", after.Chart.Base+after.Chart.DriftIntercept-before.Chart.Base-before.Chart.DriftIntercept, -0.0005, 1e-12)
		expectNear(t, method+" bound", before.AsymmetryBound, 0.002, 2e-5)
		if codes := noteCodes(analyzed(t, file, Options{Method: method, Asymmetry: -0.005})); !slices.Contains(codes, "asymmetry-too-large") {
			t.Errorf("%s: an impossible asymmetry gives the notes %v", method, codes)
		}
	}
}

func TestGivenParametersAreKeptAndTheRestFitted(t *testing.T) {
	file := fittest.Simulated(t, fittest.Plain(2000))
	m := analyzed(t, file, Options{Method: "map", LambdaForward: new(5.0), Sigma: new(0.0)}).Model
	if m.LambdaForward != 5 || m.Sigma != 0 || !slices.Equal(m.Fitted, []string{"lambdaBackward"}) {
		t.Errorf("got %+v", m)
	}
	expectNear(t, "the fitted λ", m.LambdaBackward, 10_000, 700)

	m = analyzed(t, file, Options{Method: "fge", Lambda: new(10.0), LambdaBackward: new(20.0), Sigma: new(0.01)}).Model
	if want := "λ = 10.0/s forward (given) and 20.0/s backward (given); σ = 10.0 ms per exchange (given)."; m.Text != want {
		t.Errorf("got %q, want %q", m.Text, want)
	}
	if codes := noteCodes(analyzed(t, file, Options{Method: "ml", Lambda: new(10.0)})); !slices.Equal(codes, []string{"unused-option"}) {
		t.Errorf("λ for ml gives the notes %v", codes)
	}
}

func TestSources(t *testing.T) {
	file := &logfile.File{}
	for i := range sources.MostListed + 20 {
		file.Sources = append(file.Sources, logfile.Source{Name: "s" + strings.Repeat("x", i), Log: fittest.Simulated(t, fittest.Plain(200-i)).Sources[0].Log})
	}
	r := analyzed(t, file, Options{Method: "raw"})
	if r.Source != "s" || len(r.Sources) != sources.MostListed || r.SourceCount != 120 || !strings.Contains(r.Notes[0].Text, `"sxxxxx" (195 exchanges) and 114 more`) {
		t.Errorf("got %q of %d, %d listed, with %v", r.Source, r.SourceCount, len(r.Sources), r.Notes)
	}
	if r = analyzed(t, file, Options{Method: "raw", Source: file.Sources[110].Name}); r.Exchanges != 90 || len(r.Notes) != 0 {
		t.Errorf("the chosen source has %d exchanges and the notes %v", r.Exchanges, r.Notes)
	}
	if _, err := Analyze(t.Context(), file, Options{Source: "y"}); err == nil || !strings.Contains(err.Error(), `"y", but the file has only "s" (200 exchanges)`) {
		t.Errorf("got %v", err)
	}
}

func TestResultTellsHowTheFileWasRead(t *testing.T) {
	file := fittest.Simulated(t, fittest.Plain(5))
	file.Skipped = []logfile.Skipped{{Reason: "a stamp is missing", Count: 3}}
	file.Layout = &logfile.Layout{Delimiter: ";", Preview: []logfile.Row{{Line: 2, Cells: []string{"private"}}}}
	r := analyzed(t, file, Options{Method: "raw"})
	if r.Format != "table" || r.Skipped[0].Count != 3 || r.Layout.Delimiter != ";" || len(r.Layout.Preview) != 0 || len(file.Layout.Preview) != 1 {
		t.Errorf("got %s, %+v and %+v from %+v", r.Format, r.Skipped, r.Layout, file.Layout)
	}
}

func TestImpossibleOptionsAreNamed(t *testing.T) {
	file := fittest.Simulated(t, fittest.Plain(5))
	for want, o := range map[string]Options{
		"method option":          {Method: "kalman"},
		"the lambda option":      {Lambda: new(0.0)},
		"forward lambda option":  {LambdaForward: new(math.NaN())},
		"backward lambda option": {LambdaBackward: new(-1.0)},
		"sigma option":           {Sigma: new(math.Inf(1))},
		"asymmetry option":       {Asymmetry: math.NaN()},
		"names no sources":       {Source: "a"},
	} {
		if _, err := Analyze(t.Context(), file, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
	if _, err := Analyze(t.Context(), fittest.FileOf(new(estimator.Log)), Options{}); err == nil {
		t.Error("an empty log was accepted")
	}
}

func TestOddLogsGiveFiniteResults(t *testing.T) {
	ns := estimator.Nanoseconds
	for name, change := range map[string]func(row int, e *estimator.Exchange){
		"unchanged": func(int, *estimator.Exchange) {},
		"all zero":  func(_ int, e *estimator.Exchange) { *e = estimator.Exchange{} },
		"no noise": func(_ int, e *estimator.Exchange) {
			e.T2, e.T3, e.T4 = e.T1.Add(ns(9)), e.T1.Add(ns(9)), e.T1.Add(ns(4))
		},
		"negative round trips": func(_ int, e *estimator.Exchange) { e.T1, e.T4 = e.T4, e.T1 },
		"a zero stamp": func(row int, e *estimator.Exchange) {
			if row%7 == 0 {
				e.T1 = estimator.Time{}
			}
		},
	} {
		for _, rows := range []int{1, 2, 5, 100} {
			file := altered(fittest.Simulated(t, fittest.Plain(rows)), change)
			for _, method := range Methods() {
				r := analyzed(t, file, Options{Method: method})
				text, err := json.Marshal(r)
				if err != nil || strings.Contains(string(text), "NaN") || strings.Contains(string(text), "Inf") || strings.Contains(string(text), "%!") {
					t.Errorf("%s, %d rows, %s: %v in %s", name, rows, method, err, text)
				}
				for column, values := range seriesOf(t, r) {
					if slices.ContainsFunc(values, func(x float64) bool { return x != numeric.Finite(x) }) || column == ColumnTime && !slices.IsSorted(values) {
						t.Errorf("%s, %d rows, %s: %s is %v", name, rows, method, column, values)
					}
				}
			}
		}
	}
}

func TestErrorsAgainstTheTruth(t *testing.T) {
	file := altered(fittest.Simulated(t, fittest.Plain(4)), func(int, *estimator.Exchange) {})
	if r := analyzed(t, file, Options{Method: "raw"}); r.Errors != nil || slices.Contains(r.Chart.Columns, ColumnTruth) {
		t.Errorf("a log without truth has the errors %+v", r.Errors)
	}
	log := file.Sources[0].Log
	log.SetTruth(0, log.At(0).RawOffset().Add(estimator.Seconds(7)))
	log.SetTruth(2, log.At(2).RawOffset().Sub(estimator.Seconds(1)))
	r := analyzed(t, file, Options{Method: "raw"})
	want := Errors{Rows: 2, RMS: 5, Mean: -3, Largest: 7, Last: 1, RMSText: "5.00 s", Text: "Against the true offset, the error is 5.00 s RMS and at most 7.00 s."}
	if *r.Errors != want {
		t.Errorf("got %+v, want %+v", r.Errors, want)
	}
	if truth := seriesOf(t, r)[ColumnTruth]; !math.IsNaN(truth[1]) || math.IsNaN(truth[2]) {
		t.Errorf("the truth series is %v", truth)
	}
}

func TestHistogramsMatchTheirLaws(t *testing.T) {
	o := fittest.Plain(4000)
	o.LambdaBackward = 2500
	for _, method := range []string{"auto", "map", "ml"} {
		delays := analyzed(t, fittest.Simulated(t, o), Options{Method: method}).Delays
		for h, rate := range map[*Histogram]float64{delays.Forward: o.Lambda, delays.Backward: o.LambdaBackward} {
			expectNear(t, method+" median", h.Median*rate, math.Ln2, 0.06)
			total, misfit := h.Below+h.Above, 0.0
			for i, count := range h.Counts {
				total, misfit = total+count, misfit+math.Abs(float64(count)-h.Expected[i])
			}
			if total != o.Rows || len(h.Edges) != len(h.Counts)+1 || misfit > 0.12*float64(o.Rows) {
				t.Errorf("%s: %d counted, misfit %v, in %+v", method, total, misfit, h)
			}
		}
	}
}

func TestProgressRisesAndCancelStops(t *testing.T) {
	file := fittest.Simulated(t, fittest.Plain(20_000))
	for _, method := range Methods() {
		var shares []float64
		r := analyzed(t, file, Options{Method: method, Progress: func(done float64) { shares = append(shares, done) }})
		if !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
			t.Errorf("%s: the progress is %v", method, shares)
		}
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Analyze(ctx, file, Options{Method: method, Progress: func(float64) { cancel() }})
		if !errors.Is(err, context.Canceled) || !errors.Is(r.WriteCSV(ctx, io.Discard, nil), context.Canceled) {
			t.Errorf("%s: after cancelling, got %v", method, err)
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	o := fittest.Plain(1_000_000)
	o.Skew = 10
	file := altered(fittest.Simulated(b, o), func(int, *estimator.Exchange) {})
	for _, method := range []string{"ml", "map"} {
		b.Run(method, func(b *testing.B) {
			for b.Loop() {
				analyzed(b, file, Options{Method: method})
			}
		})
	}
	r := analyzed(b, file, Options{Method: "ml"})
	b.Run("series", func(b *testing.B) {
		const chunk = 10_000
		columns := map[Column][]float64{}
		for _, name := range r.Chart.Columns {
			columns[name] = make([]float64, chunk)
		}
		for b.Loop() {
			for from := 0; from < r.Exchanges; from += chunk {
				if err := r.ReadSeries(from, columns); err != nil {
					b.Fatal(err)
				}
			}
		}
	})
	b.Run("csv", func(b *testing.B) {
		for b.Loop() {
			if err := r.WriteCSV(b.Context(), io.Discard, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func TestASourceWithoutALogIsRefused(t *testing.T) {
	_, err := Analyze(t.Context(), &logfile.File{Sources: []logfile.Source{{}}}, Options{})
	if err == nil || err.Error() != "the log has no exchanges" {
		t.Errorf("got error %v", err)
	}
}
