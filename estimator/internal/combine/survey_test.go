package combine

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestOverviewFollowsEachSourceOverItsOwnSpan(t *testing.T) {
	h, even := host{seed: 11}, server{forward: ms, backward: ms, poll: 2}
	late, swinging, brief := even, even, even
	late.from, late.forward = 2000, 3*ms
	swinging.wrong = func(t float64) float64 { return 2 * ms * math.Sin(t/100) }
	brief.from, brief.to, brief.wrong = 1000, 1010, always(1)
	o := Survey(h.poll(even, even, even, late, swinging, brief))
	for k := 1; k < len(o.Times)-1; k++ {
		at := o.Start.Sub(h.reading(0)).Seconds() + o.Times[k]
		want := h.offset(at).Sub(o.Base).Seconds()
		stagetest.Close(t, "an even source", o.Sources[0].Offsets[k], want, 0.06*ms)
		stagetest.Close(t, "the median", o.Median[k], want, 0.1*ms)
		if absent := math.IsNaN(o.Sources[3].Offsets[k]); absent != (at < 2000) && math.Abs(at-2000) > 30 {
			t.Errorf("at %v s: the late source is at %v", at, o.Sources[3].Offsets[k])
		}
	}
	p := o.Sources[3]
	stagetest.Close(t, "the late source's span", p.Span, 2000, 5)
	stagetest.Close(t, "its distance", p.Distance, (3-1)*ms/2, 0.05*ms)
	stagetest.Close(t, "its least round trip", p.LeastRoundTrip, 4*ms, 0.05*ms)
	stagetest.Close(t, "its leeway", p.Leeway, 2*ms, 0.05*ms)
	stagetest.Close(t, "the scatter of a sine", o.Sources[4].Scatter, 2*ms*math.Sin(0.9*math.Pi/2), 0.3*ms)
	for i, p := range o.Sources {
		if p.Brief != (i == 5) || p.Contradicted || p.Jump > 0 || !o.Majority {
			t.Errorf("source %d: brief %v, contradicted %v, jump %v", i, p.Brief, p.Contradicted, p.Jump)
		}
	}
}

func TestOverviewWithNoMajorityContradictsNobody(t *testing.T) {
	right := server{forward: ms, backward: ms, poll: 64}
	wrong := right
	wrong.wrong = always(0.1)
	if o := Survey(host{seed: 12}.poll(right, wrong)); o.Majority || o.Sources[0].Contradicted || o.Sources[1].Contradicted {
		t.Errorf("got %+v", o)
	}
}

func TestOverviewPassesOverAWrongStamp(t *testing.T) {
	_, sources := eventful(t)
	stagetest.Close(t, "the least round trip", Survey([]*estimator.Log{sources[badSource].Log}).Sources[0].LeastRoundTrip, 10*ms, ms/2)
}
