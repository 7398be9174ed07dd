package prepare

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
)

func TestRowsLackTheOffsetTheDriftAndTheSteps(t *testing.T) {
	log := steady(600).skewed(10 * ms)
	log[200:].step(0, -1e5*hour)
	log[400:].step(-hour, 0)
	line := run(t, log)
	requireClose(t, "the drift", line.Drift, 0.01, 1e-6)
	for position, r := range line.Series.Rows {
		requireClose(t, "the time", r.Time, float64(position), 0.02)
		requireClose(t, "U", r.Delay[series.Forward], 1e-3, 3e-4)
		requireClose(t, "V", r.Delay[series.Backward], 1e-3, 3e-4)
		requireClose(t, "the round trip", r.RoundTrip(), seconds(log[position].forward()+log[position].backward())+0.01*float64(r.Span), 1e-8)
	}
}

func TestBadRowsStayAmongTheirNeighbours(t *testing.T) {
	const usualSpan = 2.11e-3
	for name, c := range map[string]struct {
		row        int
		spoil      func(testLog)
		time, span float64
	}{
		"t2 is wrong":         {50, func(l testLog) { l[50].t2 -= hour; l[50].t4 += 100 * ms }, 50, 0.1 + usualSpan},
		"t4 is wrong":         {50, func(l testLog) { l[50:51].step(300*ms, 0); l[50].t4 -= hour }, 50.3, usualSpan},
		"t1 is wrong":         {50, func(l testLog) { l[50:51].step(300*ms, 0); l[50].t1 += hour }, 50.3, usualSpan},
		"both are wrong":      {50, func(l testLog) { l[50:51].step(hour, 0) }, 50, usualSpan},
		"after an outage":     {50, func(l testLog) { l[50:].step(hour, hour); l[50].t2 -= hour }, 3650, usualSpan},
		"the last":            {99, func(l testLog) { l[99:].step(second, second); l[99].t2 -= hour }, 100, usualSpan},
		"before any good row": {1, func(l testLog) { l[:1].step(-5*second, 0); l[0].t2 -= hour }, 6, usualSpan},
	} {
		t.Run(name, func(t *testing.T) {
			log := steady(100)
			c.spoil(log)
			line := run(t, log)
			requireClose(t, "the time", line.Series.Rows[c.row].Time, c.time, 2e-4)
			requireClose(t, "the span", float64(line.Series.Rows[c.row].Span), c.span, 2e-4)
			if line.Reordered() {
				t.Error("the rows were reordered")
			}
		})
	}
}
