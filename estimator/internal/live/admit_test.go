package live_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestRefusedExchangesChangeNothing(t *testing.T) {
	plain, pestered := estimator.NewTracker(estimator.TrackerOptions{}), estimator.NewTracker(estimator.TrackerOptions{})
	link := newLiveLink(1)
	var all []estimator.Exchange
	offer := func(e estimator.Exchange, want estimator.Verdict) {
		t.Helper()
		if got, events := pestered.Add(e); got != want || got.Used() || len(events) > 0 || got.Reason() == estimator.Accepted.Reason() {
			t.Fatalf("after %d exchanges got %s and %v, want %s", len(all), got, events, want)
		}
	}
	for i := range 400 {
		if i == 200 {
			link.offset = link.offset.Add(estimator.Seconds(5))
		}
		e := link.next()
		all = append(all, e)
		plain.Add(e)
		pestered.Add(e)
		offer(e, estimator.Duplicate)
		e.T4 = e.T4.Add(estimator.Seconds(1e-3))
		offer(e, estimator.Duplicate)
		if i%100 == 99 {
			for _, old := range all[:50] {
				offer(old, estimator.Stale)
			}
			for k := range int64(50) {
				e.T2 = e.T2.Sub(estimator.Nanoseconds(5e7 + k))
				offer(e, estimator.Impossible)
			}
		}
		if a, b := plain.AtLocal(link.local), pestered.AtLocal(link.local); a != b {
			t.Fatalf("after %d exchanges: %+v, not %+v", len(all), b, a)
		}
	}
}

func TestLateExchangesAreUsed(t *testing.T) {
	tracker, link := settledTracker(2)
	for range 200 {
		first, second := link.next(), link.next()
		tracker.Add(second)
		if verdict, events := tracker.Add(first); verdict != estimator.Late || !verdict.Used() || len(events) > 0 {
			t.Fatalf("got %s and %v", verdict, events)
		}
	}
	if s := link.run(tracker, 20); s.worst > 2e-6 {
		t.Errorf("%+v", s)
	}
}

func TestTrackerRecoversFromAWrongStart(t *testing.T) {
	years := estimator.Seconds(1e8)
	for name, spoil := range map[string]func(e *estimator.Exchange){
		"T1 is zero":   func(e *estimator.Exchange) { e.T1 = estimator.Time{} },
		"T2 is zero":   func(e *estimator.Exchange) { e.T2 = estimator.Time{} },
		"remote ahead": func(e *estimator.Exchange) { e.T2, e.T3 = e.T2.Add(years), e.T3.Add(years) },
		"local ahead":  func(e *estimator.Exchange) { e.T1, e.T4 = e.T1.Add(years), e.T4.Add(years) },
		"all ahead": func(e *estimator.Exchange) {
			e.T1, e.T2, e.T3, e.T4 = e.T1.Add(years), e.T2.Add(years), e.T3.Add(years), e.T4.Add(years)
		},
	} {
		for _, before := range []int{0, 1, 5, 100} {
			tracker, link := estimator.NewTracker(estimator.TrackerOptions{}), newLiveLink(3)
			link.run(tracker, before)
			e := link.next()
			spoil(&e)
			tracker.Add(e)
			link.run(tracker, 100)
			if s := link.run(tracker, 100); s.rms > liveWait/8 {
				t.Errorf("%s after %d: %+v", name, before, s)
			}
		}
	}
}

func TestTrackerStaysFiniteOnAnyStamps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range uint64(40) {
		tracker, link := estimator.NewTracker(estimator.TrackerOptions{}), newLiveLink(trial)
		wild := random.Float64()
		for row := range 150 {
			e := link.next()
			for _, stamp := range []*estimator.Time{&e.T1, &e.T2, &e.T3, &e.T4} {
				if random.Float64() < wild*wild {
					*stamp = stamp.Add(estimator.Nanoseconds(int64(random.Uint64()) >> random.IntN(64)))
				}
			}
			if trial%8 == 0 {
				at := estimator.Nanoseconds(int64(row) * 1e9) // no delay, and no noise
				e = estimator.Exchange{T1: at, T2: at, T3: at, T4: at}
			}
			tracker.Add(e)
			p := tracker.AtLocal(e.T1)
			if sum := p.Margin + p.Skew + p.SkewMargin + p.Floor; tracker.Ready() && (math.IsNaN(sum-sum) || p.Margin <= 0) {
				t.Fatalf("trial %d, row %d: %+v", trial, row, p)
			}
		}
	}
}
