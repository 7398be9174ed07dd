package analysis

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func parseInteger(t *testing.T, text string) int64 {
	t.Helper()
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// minus subtracts two exact decimals.
func minus(t *testing.T, a, b string) float64 {
	t.Helper()
	x, okA := new(big.Rat).SetString(a)
	y, okB := new(big.Rat).SetString(b)
	if !okA || !okB {
		t.Fatalf("%q or %q is not a number", a, b)
	}
	difference, _ := x.Sub(x, y).Float64()
	return difference
}

// exported returns the CSV export by column.
func exported(t *testing.T, r *Result) map[string][]string {
	t.Helper()
	var text bytes.Buffer
	if err := r.WriteCSV(t.Context(), &text, nil); err != nil {
		t.Fatal(err)
	}
	return byColumn(t, text.Bytes())
}

func byColumn(t *testing.T, text []byte) map[string][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for i, name := range rows[0] {
			columns[name] = append(columns[name], row[i])
		}
	}
	return columns
}

func TestCSVIsInFileOrderAndHoldsNoTextFromTheFile(t *testing.T) {
	ns := estimator.Nanoseconds
	log := new(estimator.Log)
	log.Append(estimator.Exchange{T1: ns(0), T2: ns(640), T3: ns(650), T4: ns(251), Line: 9})
	log.Append(estimator.Exchange{T1: ns(1000), T2: ns(1600), T3: ns(1610), T4: ns(1290), Line: 4})
	log.SetTruth(1, ns(500))
	file := fittest.FileOf(log)
	file.Sources[0].Name = "=1+1"
	var got strings.Builder
	if err := analyzed(t, file, Options{Method: "ml"}).WriteCSV(t.Context(), &got, nil); err != nil {
		t.Fatal(err)
	}
	const want = "line,time_ns,forward_ns,backward_ns,offset_ns,low_ns,high_ns,flag,skew_ppm,floor_ns,xi_ns,psi_ns,true_offset_ns,version,forward_floor_ns,backward_floor_ns,raw_ns\n" +
		"4,1145,600,-320,499.5,,,,,100.5,600,-399,500,1,100.5,100.5,460\n" +
		"9,125.5,640,-399,519.5,,,,,120.5,640,-399,,1,120.5,120.5,519.5\n"
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", got.String(), want)
	}
}

func TestFiftyFourYearsKeepTheirNanoseconds(t *testing.T) {
	const years, shiftText = 1_704_067_200_123_456_789, "1704067200123456789"
	o := fittest.Plain(400)
	o.Lambda, o.Delay = 1e8, 1e-6
	file := fittest.Simulated(t, o)
	shifted := func(from int, shift int64) func(int, *estimator.Exchange) {
		return func(row int, e *estimator.Exchange) {
			if row >= from {
				e.T2, e.T3 = e.T2.Add(estimator.Nanoseconds(shift)), e.T3.Add(estimator.Nanoseconds(shift))
			}
		}
	}
	for _, method := range Methods() {
		options := Options{Method: method, Lambda: new(1e8), Sigma: new(1e-10)}
		near, far := analyzed(t, file, options), analyzed(t, altered(file, shifted(0, years)), options)
		excess := func(a, b string) float64 { return minus(t, a, shiftText) - minus(t, b, "0") }
		expectNear(t, method+" offsetNs", excess(far.OffsetNs, near.OffsetNs), 0, 1e-5)
		expectNear(t, method+" CSV", excess(exported(t, far)["offset_ns"][123], exported(t, near)["offset_ns"][123]), 0, 1e-5)

		// After a step, a method follows either all of it or, with one floor held back, half of it.
		// A second step of twice the size must then differ from the first by exactly that.
		once := analyzed(t, altered(file, shifted(200, years)), options)
		twice := analyzed(t, altered(file, shifted(200, 2*years)), options)
		followed := map[bool]string{true: shiftText, false: "852033600061728394.5"}[method == "auto" || method == "live" || method == "raw"]
		x, _ := new(big.Rat).SetString(exported(t, twice)["offset_ns"][399])
		y, _ := new(big.Rat).SetString(once.OffsetNs)
		expectNear(t, method+" step", minus(t, x.Sub(x, y).FloatString(6), followed), 0, 0.5)
		expectNear(t, method+" before the step", minus(t, exported(t, once)["offset_ns"][150], exported(t, near)["offset_ns"][150]), 0, 1)
	}
}

func TestExportsAgreeWithTheResult(t *testing.T) {
	o, err := simulate.PresetOptions("faults")
	if err != nil {
		t.Fatal(err)
	}
	r := analyzed(t, fittest.Simulated(t, o), Options{})
	columns, flags, last := exported(t, r), seriesOf(t, r)[ColumnFlag], r.Exchanges-1
	got := []string{columns["offset_ns"][last], columns["low_ns"][last], columns["high_ns"][last]}
	if want := []string{r.OffsetNs, r.Interval.LowNs, r.Interval.HighNs}; !slices.Equal(got, want) {
		t.Errorf("the last row has %v, want %v", got, want)
	}
	expectNear(t, "the skew", minus(t, columns["skew_ppm"][last], "0"), r.Skew.PPM, 1e-6)
	if r.EventCounts.ClockSteps != 2 {
		t.Errorf("the events are %+v", r.EventCounts)
	}
	for _, e := range r.Events {
		bit := map[string]int{"clock-step": 1, "route-change": 2, "bad-stamp": 4}[string(e.Kind)]
		if !strings.Contains(columns["flag"][e.Row], string(e.Kind)) || int(flags[e.Row])&bit == 0 || columns["line"][e.Row] != strconv.Itoa(e.Line) {
			t.Errorf("%+v has the flags %q and %v", e, columns["flag"][e.Row], flags[e.Row])
		}
	}

	var text bytes.Buffer
	var back Result
	if err := r.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text.Bytes(), &back); err != nil || back.Version != 1 || back.OffsetNs != r.OffsetNs || !slices.Equal(back.Events, r.Events) {
		t.Errorf("the JSON reads back as %+v, with %v", back, err)
	}
}

func TestAResultFromJSONSaysThatItHasNoRows(t *testing.T) {
	fitted := analyzed(t, fittest.Simulated(t, fittest.Plain(50)), Options{})
	text, _ := json.Marshal(fitted)
	var r Result
	if err := json.Unmarshal(text, &r); err != nil {
		t.Fatal(err)
	}
	for _, p := range []estimator.Point{r.AtLocal(estimator.Time{}), r.AtRemote(estimator.Time{})} {
		if nanoseconds(p.Offset) != fitted.OffsetNs || !math.IsInf(p.Margin, 1) || !p.Outside || r.Log().Len() != 0 {
			t.Errorf("got %+v", p)
		}
	}
	_, stability := r.Stability(t.Context(), StabilityOptions{})
	_, retime := r.Retime(t.Context(), io.Discard, strings.NewReader("time\n1\n"), RetimeOptions{})
	_, preview := r.PreviewRetime(t.Context(), strings.NewReader("time\n1\n"), RetimeOptions{})
	for i, err := range []error{stability, retime, preview, r.WriteCSV(t.Context(), io.Discard, nil), r.ReadSeries(0, nil)} {
		if !errors.Is(err, errNoFit) {
			t.Errorf("call %d gives %v", i, err)
		}
	}
	if again, _ := json.Marshal(r); string(again) != string(text) {
		t.Errorf("it is written as\n%s\nand was\n%s", again, text)
	}
}
