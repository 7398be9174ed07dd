package combine

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestSegmentsTellApartAReadingThatOccursTwice(t *testing.T) {
	c, _ := eventful(t)
	local, remote := c.Segments()
	if len(local) != 2 || len(remote) != 2 {
		t.Fatalf("got %+v and %+v", local, remote)
	}
	const poll = 16 // of the busiest source
	for i, want := range []struct{ first, last, inside float64 }{{0, 1499.999, 1300}, {1500, logSeconds, 1600}} {
		for _, clock := range []struct {
			estimator.Segment
			reading func(float64) estimator.Time
			lookUp  func(estimator.Time) estimator.Point
			twice   bool
		}{{local[i], eventfulHost.reading, c.AtLocal, true}, {remote[i], trueTime, c.AtRemote, false}} {
			stagetest.Close(t, "the start's lag", clock.First.Sub(clock.reading(want.first)).Seconds(), poll/2, poll/2)
			stagetest.Close(t, "the end's lead", clock.reading(want.last).Sub(clock.Last).Seconds(), poll/2, poll/2)
			stagetest.Close(t, "the gap", clock.Gap, remote[i].First.Sub(remote[0].Last).Seconds()*float64(i), 0.01)
			reading := clock.reading(want.inside)
			stagetest.Close(t, "the error", clock.At(reading).Offset.Sub(eventfulHost.offset(want.inside)).Seconds(), 0, 2*ms)
			if p := clock.lookUp(reading); p.Ambiguous != clock.twice || p.Outside {
				t.Errorf("at %v s: got %+v", want.inside, p)
			}
		}
	}
}

func TestBothClocksNameTheSameMoment(t *testing.T) {
	c, _ := eventful(t)
	for _, at := range []float64{-1e5, 500, 2900, 3500, 1e6} {
		reading := eventfulHost.reading(at)
		p := c.AtLocal(reading)
		stagetest.Close(t, "the offsets' difference", c.AtRemote(reading.Add(p.Offset)).Offset.Sub(p.Offset).Seconds(), 0, 1e-6)
	}
}
