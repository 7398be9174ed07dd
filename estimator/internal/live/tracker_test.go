package live_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestTrackerAnswersFromTheFirstExchange(t *testing.T) {
	for seed := range uint64(10) {
		tracker, link := estimator.NewTracker(estimator.TrackerOptions{}), newLiveLink(seed)
		if p := tracker.AtLocal(link.local); tracker.Ready() || !math.IsInf(p.Margin, 1) {
			t.Fatalf("before any exchange it gave %+v", p)
		}
		e := link.next()
		tracker.Add(e)
		p, trip := tracker.AtLocal(e.Middle()), e.RoundTrip().Seconds()
		if miss := p.Offset.Sub(link.offset).Seconds(); math.Abs(miss) > p.Margin || p.Margin > 3*trip {
			t.Errorf("seed %d: out by %g with a margin of %g, after a round trip of %g", seed, miss, p.Margin, trip)
		}
	}
}

func TestTrackerLearnsASteadyLink(t *testing.T) {
	const seeds = 4
	held := 0.0
	for seed := range uint64(seeds) {
		tracker, link := settledTracker(seed)
		s := link.run(tracker, 1500)
		// The raw offsets are out by 0.7 waits.
		if held += s.held / seeds; s.rms > liveWait/40 || len(s.events) > 0 {
			t.Errorf("seed %d: %+v", seed, s)
		}
		p := tracker.AtLocal(link.local)
		if math.Abs(p.Skew-link.skew) > 2*p.SkewMargin || p.SkewMargin > 3e-8 || math.Abs(p.Floor-link.floors[0]) > 2e-6 {
			t.Errorf("seed %d: %+v, with a true skew of %g", seed, p, link.skew)
		}
		forward, _ := tracker.Laws()
		if median := forward.Quantile(0.5); math.Abs(median/(liveWait*math.Ln2)-1) > 0.15 {
			t.Errorf("seed %d: the median wait is %g", seed, median)
		}
	}
	if held < 0.9 {
		t.Errorf("the interval held %.0f%% of the time", 100*held)
	}
}

func TestTrackerGrowsUnsureWhenExchangesStop(t *testing.T) {
	tracker, link := settledTracker(1)
	before := tracker.AtLocal(link.local)
	for range 3 {
		for range 3000 {
			link.next()
		}
		p := tracker.AtLocal(link.local)
		if miss := p.Offset.Sub(link.offset).Seconds(); p.Margin < 1.5*before.Margin || math.Abs(miss) > p.Margin || !p.Outside {
			t.Errorf("out by %g at %+v, after a margin of %g", miss, p, before.Margin)
		}
		before = p
	}
	if s := link.run(tracker, 300); s.worst > 4*liveWait || len(s.events) > 0 {
		t.Errorf("after the outage: %+v", s)
	}
}

func TestTrackerConvertsBothWays(t *testing.T) {
	tracker, link := settledTracker(2)
	local := link.local.Add(estimator.Seconds(3600))
	remote := tracker.ToRemote(local)
	if want := link.offset.Seconds() + 3600*link.skew; math.Abs(remote.Sub(local).Seconds()-want) > 2e-4 {
		t.Errorf("the offset in an hour is %v, not %g", remote.Sub(local), want)
	}
	if back := tracker.ToLocal(remote).Sub(local).Seconds(); math.Abs(back) > 1e-9 {
		t.Errorf("there and back moved the time by %g", back)
	}
}

func TestTrackerTakesAKnownAsymmetry(t *testing.T) {
	tracker, link := estimator.NewTracker(estimator.TrackerOptions{Asymmetry: estimator.Seconds(60e-6)}), newLiveLink(3)
	link.floors[0] += 60e-6
	link.run(tracker, 500)
	if s := link.run(tracker, 100); s.rms > 2e-6 {
		t.Errorf("%+v", s)
	}
}

func TestTrackerFollowsALargeStepAtOnce(t *testing.T) {
	const decades = 1.6e9
	for _, c := range []struct {
		size  float64
		local bool
		clock string
	}{{600e-6, false, ""}, {-0.05, false, ""}, {decades, false, "remote"}, {3600, true, "local"}, {-decades, true, "local"}, {-2.5, true, "local"}} {
		tracker, link := settledTracker(4)
		size := estimator.Seconds(c.size)
		if c.local {
			link.stepLocal(estimator.Time{}.Sub(size))
		} else {
			link.offset = link.offset.Add(size)
		}
		s := link.run(tracker, 100)
		if s.worst > 3*liveWait || len(s.events) != 1 {
			t.Fatalf("%+v: %+v", c, s)
		}
		e := s.events[0]
		if e.Kind != estimator.ClockStep || e.Row != settledRows || math.Abs(e.Size.Sub(size).Seconds()) > min(2*e.Margin, 2*liveWait) || c.clock != "" && e.Clock != c.clock && math.Abs(c.size) > 10 {
			t.Errorf("%+v: %+v", c, e)
		}
		if s = link.run(tracker, 200); s.rms > 2e-6 {
			t.Errorf("%+v: afterwards %+v", c, s)
		}
	}
}

func TestTrackerFollowsASmallStepSoon(t *testing.T) {
	for seed := range uint64(4) {
		tracker, link := settledTracker(seed)
		link.offset = link.offset.Add(estimator.Seconds(liveWait / 2))
		link.run(tracker, 40)
		if s := link.run(tracker, 100); s.rms > liveWait/10 {
			t.Errorf("seed %d: %+v", seed, s)
		}
	}
}

func TestTrackerIsNotThrownByABadStamp(t *testing.T) {
	for name, spoil := range map[string]func(e *estimator.Exchange){
		"a little early": func(e *estimator.Exchange) { e.T2 = e.T2.Sub(estimator.Seconds(250e-6)) },
		"years late":     func(e *estimator.Exchange) { e.T2 = e.T2.Add(estimator.Seconds(1e8)) },
		"a late arrival": func(e *estimator.Exchange) { e.T4 = e.T4.Add(estimator.Seconds(1e8)) },
	} {
		tracker, link := settledTracker(5)
		e := link.next()
		spoil(&e)
		tracker.Add(e)
		miss := tracker.AtLocal(link.local).Offset.Sub(link.offset).Seconds()
		s := link.run(tracker, 50)
		reported := len(s.events) == 1 && s.events[0].Kind == estimator.BadStamp && s.events[0].Row == settledRows
		if math.Abs(miss) > 2e-6 || s.worst > 2e-6 || reported != (name == "a little early") {
			t.Errorf("%s: out by %g, and then %+v", name, miss, s)
		}
	}
}

func TestTrackerTakesBackAStepThatDoesNotLast(t *testing.T) {
	tracker, link := settledTracker(6)
	e, size := link.next(), estimator.Seconds(7)
	e.T2, e.T3 = e.T2.Add(size), e.T3.Add(size)
	if tracker.Add(e); !tracker.AtLocal(link.local).Ambiguous {
		t.Error("one exchange made a step sure")
	}
	if s := link.run(tracker, 20); s.worst > 2e-6 || len(s.events) != 1 || s.events[0].Kind != estimator.BadStamp || s.events[0].Row != settledRows {
		t.Errorf("%+v", s)
	}
}

func TestTrackerRidesOutCongestion(t *testing.T) {
	tracker, link := settledTracker(7)
	link.waits[0] = 20e-3
	if s := link.run(tracker, 300); s.worst > liveWait/8 || len(s.events) > 0 {
		t.Errorf("%+v", s)
	}
}

func TestTrackerKeepsTheOffsetThroughADetour(t *testing.T) {
	tracker, link := settledTracker(8)
	for i, change := range []float64{1e-3, -1e-3} {
		link.floors[0] += change
		s := link.run(tracker, 500)
		if s.worst > liveWait/4 || len(s.events) != 1 {
			t.Fatalf("%+v", s)
		}
		e, row := s.events[0], settledRows+500*i
		if e.Kind != estimator.RouteChange || e.Row < row-4 || e.Row > row || math.Abs(e.Forward-change) > liveWait || math.Abs(e.Backward) > liveWait/4 {
			t.Errorf("%+v", e)
		}
	}
}

func TestTrackerFollowsAClockThatTurnsWild(t *testing.T) {
	tracker, link := settledTracker(9)
	squares := 0.0
	for i := range 600 {
		link.skew += 4e-8 * math.Cos(float64(i)/40) // the offset swings by 60 µs
		squares += math.Pow(link.run(tracker, 1).rms, 2) / 600
	}
	if rms := math.Sqrt(squares); rms > liveWait/4 {
		t.Errorf("out by %g", rms)
	}
}

func TestTrackerCoversATickThatASteadyPollNeverProbes(t *testing.T) {
	tracker, link := estimator.NewTracker(estimator.TrackerOptions{}), newLiveLink(10)
	const truth = 0.9 // the server shows whole seconds
	var local estimator.Time
	for i := range int64(100) {
		local = estimator.Nanoseconds(1_700_000_000e9 + i*1e9 + link.random.Int64N(1e6))
		remote := estimator.Nanoseconds(1_700_000_000e9 + i*1e9)
		tracker.Add(estimator.Exchange{T1: local, T2: remote, T3: remote, T4: local.Add(estimator.Nanoseconds(2e6 + link.random.Int64N(1e6)))})
	}
	if p := tracker.AtLocal(local); math.Abs(p.Offset.Seconds()-truth) > p.Margin || p.Margin > 1 {
		t.Errorf("%+v", p)
	}
}

func TestTrackerMemoryStaysTheSame(t *testing.T) {
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	tracker, link := settledTracker(11)
	link.run(tracker, 10_000)
	before := heap()
	s := link.run(tracker, 60_000)
	// A lesson in progress holds two samples of the laws.
	if grown := heap() - before; grown > 200_000 || s.rms > liveWait/40 || s.held < 0.9 {
		t.Errorf("the heap grew by %d bytes; %+v", grown, s)
	}
	runtime.KeepAlive(tracker)
}
