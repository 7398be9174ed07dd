package combine

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

// eventfulHost's clock is set back by 300 s.
var eventfulHost = host{seed: 10, step: stepAt(1500, -300)}

const badSource, badRow = 1, 30

var eventfulCache struct {
	*Combination
	sources []Source
}

// eventful combines the honest servers, of which one has a bad stamp, and a fourth that is 30 ms ahead.
// Nobody is polled from 2,600 to 3,200 s. Tests share the result, and must not change it.
func eventful(t *testing.T) (*Combination, []Source) {
	if c := &eventfulCache; c.Combination == nil {
		var logs []*estimator.Log
		for source, full := range eventfulHost.poll(append(honest(), server{forward: 2 * ms, backward: 2 * ms, poll: 32, wrong: always(30 * ms)})...) {
			log := new(estimator.Log)
			for row := range full.Len() {
				e := full.At(row)
				if at := sent(e); at > 2600 && at < 3200 {
					continue
				}
				if source == badSource && row == badRow {
					e.T4 = e.T4.Sub(estimator.Seconds(200))
				}
				truth, _ := full.Truth(row)
				log.Append(e)
				log.SetTruth(log.Len()-1, truth)
			}
			logs = append(logs, log)
		}
		c.Combination, c.sources = combineLogs(t, logs)
	}
	return eventfulCache.Combination, eventfulCache.sources
}

// sent returns about when an exchange took place, in true seconds.
func sent(e estimator.Exchange) float64 { return e.T3.Sub(trueTime(0)).Seconds() }

// skew returns the rate of the true offset, away from any step.
func (h host) skew(t float64) float64 { return h.offset(t+5).Sub(h.offset(t-5)).Seconds() / 10 }

func TestCombinedLogHoldsEachTrustedRowInOrder(t *testing.T) {
	c, sources := eventful(t)
	wantBounded(t, c)
	next := make([]int, len(sources))
	for i := range c.Log.Len() {
		s, row := sources[c.SourceOf(i)], next[c.SourceOf(i)]
		next[c.SourceOf(i)]++
		if c.Log.At(i) != s.Log.At(row) || i > 0 && c.Elapsed(i) < c.Elapsed(i-1) {
			t.Fatalf("row %d is %+v after %v s, want %+v", i, c.Log.At(i), c.Elapsed(i), s.Log.At(row))
		}
		if c.SourceOf(i) != badSource || row != badRow {
			stagetest.Close(t, "the time elapsed", c.Elapsed(i), sent(c.Log.At(i))-sent(c.Log.At(0)), 0.1)
		}
	}
	for i, s := range sources[:3] {
		if next[i] != s.Log.Len() || next[3] != 0 {
			t.Errorf("the sources gave %v rows", next)
		}
	}
}

func TestOffsetFloorAndExcessAddUpToEachDelay(t *testing.T) {
	c, _ := eventful(t)
	for i := 0; i < c.Log.Len(); i += 20 {
		e, p := c.Log.At(i), c.Row(i)
		forward, backward := c.Excess(i)
		stagetest.Close(t, "the forward delay", p.ForwardFloor+forward, e.Forward().Sub(p.Offset).Seconds(), 1e-6)
		stagetest.Close(t, "the backward delay", p.BackwardFloor+backward, e.Backward().Add(p.Offset).Seconds(), 1e-6)
		stagetest.Close(t, "the drift", p.Skew, eventfulHost.skew(sent(e)), ppm/2)
	}
}

func TestEstimateCrossesAnOutageAndIsLessSureThere(t *testing.T) {
	c, _ := eventful(t)
	at := func(time float64) (miss, margin float64) {
		p := c.AtLocal(eventfulHost.reading(time))
		stagetest.Close(t, "the drift", p.Skew, eventfulHost.skew(time), ppm/2)
		return p.Offset.Sub(eventfulHost.offset(time)).Seconds(), p.Margin
	}
	_, early := at(2820)
	if _, later := at(2880); later <= early {
		t.Errorf("the margin goes from %v to %v in the outage", early, later)
	}
	// The error that the uneven paths leave is the same throughout.
	usualMiss, usualMargin := at(2400)
	for _, time := range []float64{2850, 2950, -1000, 5000} {
		miss, margin := at(time)
		stagetest.Close(t, "the error", miss, usualMiss, 0.5*ms)
		if margin <= usualMargin || math.Abs(miss) > margin {
			t.Errorf("at %v s: out by %v with a margin of %v, which is usually %v", time, miss, margin, usualMargin)
		}
	}
}
