package report_test

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/internal/random"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// noisyOffsets has a row each second, with white noise of 10 ns. change may alter a row, or drop it by returning false.
func noisyOffsets(rows int, change func(i int, s *estimator.Sample) bool) *estimator.Log {
	log, source := new(estimator.Log), random.New(5, 0)
	for i := range rows {
		s := estimator.Sample{Local: estimator.Seconds(1.7e9 + float64(i)), Offset: estimator.Seconds(10e-9 * source.Normal()), Line: i + 1}
		if change == nil || change(i, &s) {
			log.AppendSamples(s)
		}
	}
	return log
}

// queuedExchanges has four exchanges a second, with exponential queues of 100 µs and a drift of 20 ppm.
func queuedExchanges(rows int, change func(i int, e *estimator.Exchange)) *estimator.Log {
	log, source := new(estimator.Log), random.New(6, 0)
	for i := range rows {
		sent := float64(i) / 4
		arrived := sent + 1e-3 + 1e-4*source.Exponential()
		remote := estimator.Seconds(arrived * (1 + 20e-6))
		e := estimator.Exchange{T1: estimator.Seconds(sent), T2: remote, T3: remote, T4: estimator.Seconds(arrived + 1e-3 + 1e-4*source.Exponential()), Line: i + 1}
		if change != nil {
			change(i, &e)
		}
		log.Append(e)
	}
	return log
}

func stabilityOf(t *testing.T, log *estimator.Log, options analysis.StabilityOptions) *analysis.Stability {
	t.Helper()
	result, err := analysis.Analyze(t.Context(), fittest.FileOf(log), analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := result.Stability(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func points(s *analysis.Stability, statistic string) []analysis.StabilityPoint {
	return s.Curves[slices.IndexFunc(s.Curves, func(c analysis.StabilityCurve) bool { return c.Statistic == statistic })].Points
}

// wantWhiteNoise checks the time deviation, which for white phase noise falls from its standard deviation as 1/√m.
func wantWhiteNoise(t *testing.T, s *analysis.Stability, deviation float64) {
	t.Helper()
	for _, p := range points(s, "tdev")[:5] {
		if want := deviation * math.Sqrt(s.Interval/p.Tau); math.Abs(p.Value/want-1) > 0.15 {
			t.Errorf("TDEV at %g s is %g, want %g", p.Tau, p.Value, want)
		}
	}
}

func wantStabilityNote(t *testing.T, s *analysis.Stability, part string) {
	t.Helper()
	if !slices.ContainsFunc(s.Notes, func(n estimator.Note) bool { return strings.Contains(n.Text, part) }) {
		t.Errorf("no note says %q: %v", part, s.Notes)
	}
}

func TestStabilityIsThatOfTheMeasurementsAndNotOfTheFit(t *testing.T) {
	s := stabilityOf(t, noisyOffsets(4000, nil), analysis.StabilityOptions{})
	wantWhiteNoise(t, s, 10e-9)
	if e := s.TimeError; math.Abs(e.AbsoluteP95/19.6e-9-1) > 0.05 || math.Abs(e.P5/-16.4e-9-1) > 0.08 || math.Abs(e.Mean) > 1e-9 || e.Largest < e.AbsoluteP99 {
		t.Errorf("%+v", e)
	}
	if s.FloorPackets != nil || len(s.Notes) != 0 || !strings.Contains(s.Sentence, "averages away") {
		t.Errorf("%q, %v, %v", s.Sentence, s.Notes, s.FloorPackets)
	}
}

func TestStabilityLeavesOutUnlockedRowsGapsAndSteps(t *testing.T) {
	log := noisyOffsets(4000, func(i int, s *estimator.Sample) bool {
		if s.Unlocked = i < 20; s.Unlocked {
			s.Offset = estimator.Seconds(0.02)
		} else if i >= 3000 {
			s.Offset = s.Offset.Add(estimator.Seconds(1e-3))
		}
		return i < 1000 || i >= 1050
	})
	s := stabilityOf(t, log, analysis.StabilityOptions{})
	if want := (analysis.StabilityCounts{Rows: 3950, Samples: 3930, Unlocked: 20, Missing: 50, Gaps: 1, Steps: 1}); s.Counts != want {
		t.Errorf("%+v, want %+v", s.Counts, want)
	}
	wantWhiteNoise(t, s, 10e-9)
	for _, part := range []string{"20 unlocked rows", "50 samples (1.26%) are missing, in 1 gap", "1 step at 50 min"} {
		wantStabilityNote(t, s, part)
	}
	if kept := points(stabilityOf(t, log, analysis.StabilityOptions{KeepSteps: true}), "mtie")[0].Value; math.Abs(kept-1e-3) > 1e-7 || points(s, "mtie")[0].Value > 1e-7 {
		t.Errorf("MTIE is %g with the step, and %g without", kept, points(s, "mtie")[0].Value)
	}
	masked := stabilityOf(t, log, analysis.StabilityOptions{MaskText: "mtie 1 1us\nmtie 100 1us"}).Mask
	if worst := masked.Limits[0].Worst; masked.Verdict != "fail" || *worst.From > 2999 || *worst.To < 3000 || math.Abs(worst.Margin+999e-6) > 1e-7 {
		t.Errorf("the step must fail the mask: %+v", masked)
	}
}

func TestStabilityKeepsItsDigitsAcrossAStepOfDecades(t *testing.T) {
	wantWhiteNoise(t, stabilityOf(t, noisyOffsets(3000, func(i int, s *estimator.Sample) bool {
		s.Offset = s.Offset.Add(estimator.Seconds(1.5e9 * float64(i/1500)))
		return true
	}), analysis.StabilityOptions{}), 10e-9)
}

func TestStabilityKeepsTheSpikesOfAnOffsetLog(t *testing.T) {
	s := stabilityOf(t, noisyOffsets(1000, func(i int, s *estimator.Sample) bool {
		if i == 600 {
			s.Offset = estimator.Seconds(-5e-6)
		}
		return true
	}), analysis.StabilityOptions{})
	if mtie := points(s, "mtie")[0].Value; math.Abs(mtie-5e-6) > 1e-7 || s.TimeError.LargestTime != 600 {
		t.Errorf("MTIE is %g, and the time error %+v", mtie, s.TimeError)
	}
	wantStabilityNote(t, s, "keep the 1 outlier")
}

func TestStabilityOfALogThatNeverLocked(t *testing.T) {
	s := stabilityOf(t, noisyOffsets(2000, func(_ int, s *estimator.Sample) bool { s.Unlocked = true; return true }), analysis.StabilityOptions{})
	wantWhiteNoise(t, s, 10e-9)
	wantStabilityNote(t, s, "unlocked in all")
}

func TestStabilityOfARange(t *testing.T) {
	s := stabilityOf(t, noisyOffsets(1000, nil), analysis.StabilityOptions{From: new(99.5), To: new(300.0), Taus: []float64{0.1, 2.2, 90, 500}})
	if tdev := points(s, "tdev"); s.From != 100 || s.To != 300 || s.Counts.Samples != 201 || len(tdev) != 1 || tdev[0].Tau != 2 || tdev[0].Terms != 196 {
		t.Errorf("%+v", s)
	}
	for _, part := range []string{"nearest was taken for 2.20 s", "no value at τ = 100 ms and 8 min 20 s", "From τ = 1 min 30 s", "any term of MDEV, TDEV and HDEV"} {
		wantStabilityNote(t, s, part)
	}
}

func TestStabilityOfExchanges(t *testing.T) {
	log := queuedExchanges(8000, func(i int, e *estimator.Exchange) {
		if i == 5000 {
			e.T2 = e.T2.Sub(estimator.Seconds(0.05))
		}
	})
	raw := stabilityOf(t, log, analysis.StabilityOptions{Mask: "g8261.1"})
	wantWhiteNoise(t, raw, 1e-4/math.Sqrt2)
	// An exponential queue is under 1.5 times its mean in 77.7% of the packets.
	if floor := raw.FloorPackets; raw.Counts.BadStamps != 1 || math.Abs(floor.Backward.Overall-77.7) > 2 || floor.Forward.Least > floor.Forward.Overall || raw.Mask.Verdict != "pass" {
		t.Errorf("%+v, %+v, %+v", raw.Counts, floor, raw.Mask)
	}
	// The least of 16 exponentials has a sixteenth of their deviation.
	selected := stabilityOf(t, log, analysis.StabilityOptions{Series: "selected"})
	if got := points(selected, "tdev")[0]; got.Tau != 4 || selected.Counts.Samples != 500 || math.Abs(got.Value/(1e-4/16/math.Sqrt2)-1) > 0.15 {
		t.Errorf("%+v from %+v", got, selected.Counts)
	}
}

func TestStabilityRefusalsNameTheCause(t *testing.T) {
	offsets, _ := analysis.Analyze(t.Context(), fittest.FileOf(noisyOffsets(100, nil)), analysis.Options{})
	for want, options := range map[string]analysis.StabilityOptions{
		"only 4 rows":                {To: new(3.0)},
		"only 0 rows":                {From: new(1e6)},
		"leaves only 3":              {Interval: 50},
		"no packets":                 {Series: "selected"},
		"from 1.00 s to 1 min 39 s":  {Taus: []float64{1000}},
		"not -1":                     {Taus: []float64{-1}},
		"one of prtc-a":              {Mask: "g811"},
		"cannot be read: line 1":     {MaskText: "mtie"},
		"less than the to option":    {From: new(5.0), To: new(math.NaN())},
		"only if the series option ": {Window: 10},
	} {
		if _, err := offsets.Stability(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestStabilitySentenceFitsTheClock(t *testing.T) {
	source := random.New(8, 0)
	var walk, steered float64
	for want, phase := range map[string]func() float64{
		"Averaging helps up to about": func() float64 { walk += 0.05 * source.Normal(); return walk + source.Normal() },
		"wanders more the longer":     func() float64 { walk += source.Normal(); return walk },
		"as when a servo":             func() float64 { steered += source.Normal() - steered/30; return steered },
		"does not vary at all":        func() float64 { return 5 },
	} {
		source, walk = random.New(8, 0), 0
		column := &logfile.BareColumn{Input: "phase", Interval: 1}
		for range 20000 {
			column.Values = append(column.Values, 1e-9*phase())
		}
		s, err := analysis.BareStability(t.Context(), column, analysis.StabilityOptions{})
		if err != nil || !strings.Contains(s.Sentence, want) || s.WriteJSON(new(bytes.Buffer)) != nil {
			t.Errorf("%q, %v; want %q", s.Sentence, err, want)
		}
	}
}
