package analysis

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// steppedExchanges returns one a second. The remote clock is 2 s ahead, until the local one is set back by 50 s at row 100.
func steppedExchanges() (exchanges []estimator.Exchange) {
	for i := range int64(200) {
		local, remote := 1000e9+i*1e9, 1002e9+i*1e9
		if i >= 100 {
			local -= 50e9
		}
		there, back := 1e6+i*i*7919%50_000, 1e6+i*i*i*104_729%50_000
		exchanges = append(exchanges, estimator.Exchange{
			T1: estimator.Nanoseconds(local), T2: estimator.Nanoseconds(remote + there), T3: estimator.Nanoseconds(remote + there + 1001),
			T4: estimator.Nanoseconds(local + there + 1001 + back), Line: int(i) + 2,
		})
	}
	return exchanges
}

func liveResult(t *testing.T, exchanges []estimator.Exchange) *Result {
	log := new(estimator.Log)
	log.Append(exchanges...)
	return analyzed(t, &logfile.File{Sources: []logfile.Source{{Log: log}}}, Options{Method: "live"})
}

func TestLiveNeverLooksAhead(t *testing.T) {
	exchanges := steppedExchanges()
	csv := func(rows int) string {
		var b bytes.Buffer
		if err := liveResult(t, exchanges[:rows]).WriteCSV(t.Context(), &b, nil); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	whole := csv(len(exchanges))
	if !strings.Contains(whole, "clock-step") {
		t.Error("no row is flagged with the step")
	}
	for _, rows := range []int{2, 30, 101, 102, 103, 150} {
		if !strings.HasPrefix(whole, csv(rows)) {
			t.Errorf("later rows changed the first %d, of which the last was %s", rows, strings.Split(csv(rows), "\n")[rows])
		}
	}
}

func TestLiveFindsTimesOnBothSidesOfAStep(t *testing.T) {
	r := liveResult(t, steppedExchanges())
	if len(r.Events) != 1 || r.Events[0].Row != 100 || r.Events[0].Clock != "local" || math.Abs(r.Duration-199) > 0.01 {
		t.Fatalf("got %+v over %g s", r.Events, r.Duration)
	}
	for _, c := range []struct {
		point              estimator.Point
		offset             float64
		ambiguous, outside bool
	}{
		{r.AtLocal(estimator.Seconds(1030.5)), 2, false, false},
		{r.AtLocal(estimator.Seconds(1070.5)), 52, true, false},
		{r.AtLocal(estimator.Seconds(1120.5)), 52, false, false},
		{r.AtLocal(estimator.Seconds(1160)), 52, false, true},
		{r.AtRemote(estimator.Seconds(1110.5)), 52, false, false},
	} {
		if p := c.point; math.Abs(p.Offset.Seconds()-c.offset) > 1e-4 || p.Ambiguous != c.ambiguous || p.Outside != c.outside {
			t.Errorf("got %+v", c)
		}
	}
}

func TestLiveTellsWhatItLeftOut(t *testing.T) {
	exchanges := steppedExchanges()[:100]
	exchanges[60].T2 = exchanges[60].T2.Sub(estimator.Seconds(1))
	r := liveResult(t, append(exchanges, exchanges[99]))
	noted := func(r *Result, code, text string) bool {
		return slices.ContainsFunc(r.Notes, func(n estimator.Note) bool { return n.Code == code && strings.Contains(n.Text, text) })
	}
	if !noted(r, "live-refused", "1 repeated exchange and 1 impossible exchange") || r.EventCounts.BadStamps != 1 || r.LeastRoundTrip < 2e-3 {
		t.Errorf("got %+v, %+v and a least round trip of %g", r.Notes, r.Events, r.LeastRoundTrip)
	}
	slices.Reverse(exchanges)
	if r = liveResult(t, exchanges); !noted(r, "live-out-of-order", "auto sorts") {
		t.Errorf("got %+v", r.Notes)
	}
}
