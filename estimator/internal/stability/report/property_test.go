package report_test

import (
	"io"
	"testing"

	"github.com/clockfit/clockfit/estimator/analysis"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestStabilityIsConsistentOnEveryPresetMethodAndMask(t *testing.T) {
	count := 0
	for _, preset := range simulate.Presets() {
		preset.Options.Rows = 600
		file := fittest.Simulated(t, preset.Options)
		for _, method := range analysis.Methods() {
			count++
			options := analysis.StabilityOptions{Mask: analysis.Masks()[count%len(analysis.Masks())].Name, Series: []string{"raw", "selected"}[count%2]}
			if count%7 == 0 {
				file.Sources[0].Epoch, options.Interval = logfile.EpochNone, 0.5
			}
			result, err := analysis.Analyze(t.Context(), file, analysis.Options{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			s, err := result.Stability(t.Context(), options)
			if file.Sources[0].Epoch = logfile.EpochUnix; err != nil {
				t.Errorf("%s, %s, %+v: %v", preset.Name, method, options, err)
				continue
			}
			c := s.Counts
			if err := s.WriteJSON(io.Discard); err != nil || c.Rows != 600 || s.Series == "raw" && c.Samples+c.Crowded+c.BadStamps != c.Rows {
				t.Errorf("%s, %s: %+v, %v", preset.Name, method, c, err)
			}
			mtie := points(s, "mtie")
			for i, p := range points(s, "tierms") {
				if p.Tau != mtie[i].Tau || p.Value > mtie[i].Value || i > 0 && mtie[i].Value < mtie[i-1].Value {
					t.Errorf("%s, %s: TIE rms is %+v, and MTIE %+v", preset.Name, method, p, mtie[i])
				}
			}
			for _, p := range points(s, "oadev") {
				if !(*p.Low < p.Value && p.Value < *p.High) {
					t.Errorf("%s, %s: ADEV is %g, with bounds of %g and %g", preset.Name, method, p.Value, *p.Low, *p.High)
				}
			}
		}
	}
}
