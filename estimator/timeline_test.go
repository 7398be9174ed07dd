package estimator_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func everyRow(int) bool { return true }

func TestAutoTakesRowsInAnyOrderAndRhythm(t *testing.T) {
	log := simulated(t, lan()).Log
	for _, c := range []struct {
		name      string
		mostError float64
		arrange   func(all []int) []int
	}{
		{"newest first", 0.5 * us, func(all []int) []int { slices.Reverse(all); return all }},
		{"shuffled", 0.5 * us, func(all []int) []int {
			rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			return all
		}},
		{"files joined in the wrong order", 0.5 * us, func(all []int) []int { return slices.Concat(all[600:], all[:600]) }},
		{"every row twice", 0.7 * us, func(all []int) []int { return slices.Sorted(slices.Values(slices.Concat(all, all))) }},
		{"bursts", 2 * us, func(all []int) []int { return indicesWhere(len(all), func(i int) bool { return i%64 < 8 }) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			arranged := picked(log, c.arrange(indicesWhere(log.Len(), everyRow)))
			track := auto(t, arranged)
			requireError(t, arranged, track, c.mostError)
			if len(track.Events) > 0 {
				t.Errorf("invented %v", track.Events)
			}
		})
	}
}

func TestAutoKeepsApartTwoRunsOverTheSameTimes(t *testing.T) {
	log := simulated(t, lanWith(func(o *simulate.Options) { o.Start = 0 })).Log
	second := simulated(t, lanWith(func(o *simulate.Options) { o.Start, o.Seed, o.Offset = 0, 2, 0.4 })).Log
	for i := range second.Len() {
		truth, _ := second.Truth(i)
		log.Append(second.At(i))
		log.SetTruth(log.Len()-1, truth)
	}
	track := auto(t, log)
	requireError(t, log, track, 1*us)
	if len(track.Events) != 1 || track.Events[0].Row != 1000 {
		t.Errorf("events %v, want one step at the restart", track.Events)
	}
}

func TestAutoOnFewRows(t *testing.T) {
	for _, rows := range []int{1, 2, 3, 5, 11, 12, 20} {
		var s score
		for seed := range uint64(40) {
			log := simulated(t, lanWith(func(o *simulate.Options) { o.Rows, o.Seed = rows, seed })).Log
			track := auto(t, log)
			s.add(log, track)
			if hasNote(track, "few-exchanges") != (rows < 12) || len(track.Events) > 0 {
				t.Errorf("%d rows, seed %d: notes %v, events %v", rows, seed, track.Notes, track.Events)
			}
		}
		if !(s.coverage() >= 0.88 && s.rms() < 45*us && s.margin() < 400*us) {
			t.Errorf("%d rows: RMS error %.3g s, held %.2f, margin %.3g s", rows, s.rms(), s.coverage(), s.margin())
		}
	}
}

// noiseless returns exchanges with delays of exactly 5,000,003 ns, where the offset gains drift ns each time.
func noiseless(rows int, spacing, drift int64) *estimator.Log {
	const delay = 5_000_003
	var log estimator.Log
	for i := range int64(rows) {
		ns, offset := estimator.Nanoseconds, 123_456_789+i*drift
		t1 := 1_700_000_000e9 + i*spacing
		log.Append(estimator.Exchange{T1: ns(t1), T2: ns(t1 + delay + offset), T3: ns(t1 + delay + offset), T4: ns(t1 + 2*delay)})
		log.SetTruth(int(i), ns(offset))
	}
	return &log
}

func TestAutoWithoutNoise(t *testing.T) {
	for _, c := range [][3]int64{{5, 1e9, 0}, {500, 1e9, 0}, {500, 1e9, 20_000}, {50, 0, 0}} {
		log := noiseless(int(c[0]), c[1], c[2])
		track := auto(t, log)
		if s := new(score).add(log, track); !(s.rms() < 0.1e-9) || s.coverage() < 1 || len(track.Events) > 0 {
			t.Errorf("%v: RMS error %g s, held %.2f, events %v", c, s.rms(), s.coverage(), track.Events)
		}
	}
}

func TestAutoAdmitsThatStampsWhichNeverVaryHideATick(t *testing.T) {
	log := simulated(t, lanWith(func(o *simulate.Options) { o.Tick, o.Uneven, o.Offset, o.Skew = 1, 0, 3.7, 1 })).Log
	track := auto(t, log)
	if s := new(score).add(log, track); s.coverage() < 1 || !hasNote(track, "coarse-stamps") {
		t.Errorf("held %.2f, notes %v", s.coverage(), track.Notes)
	}
}

func TestAutoFindsTheTicksOfACoarseRemoteClock(t *testing.T) {
	fine := simulated(t, lanWith(func(o *simulate.Options) { o.Uneven, o.Interval = 1, 3 })).Log
	log := rewritten(fine, func(_ int, e *estimator.Exchange, _ *estimator.Time) {
		e.T2, e.T3 = wholeSeconds(e.T2), wholeSeconds(e.T3)
	})
	track := auto(t, log)
	requireError(t, log, track, 8*ms)
	if p := track.Row(500); math.Abs(p.ForwardFloor) > 5*ms || math.Abs(p.BackwardFloor) > 5*ms {
		t.Errorf("the floors are %g s and %g s, want them without the tick", p.ForwardFloor, p.BackwardFloor)
	}
	if !hasNote(track, "truncated-stamps") || len(track.Events) > 0 {
		t.Errorf("notes %v, events %v", track.Notes, track.Events)
	}
}

func TestAutoAdmitsThatSendingOnTheTickHidesAQuarterOfOne(t *testing.T) {
	o := preset(t, "cable")
	o.Rows, o.Tick = 1000, 40e-9
	margins := map[float64]float64{}
	for _, o.Uneven = range []float64{0, 0.3} {
		s := pooled(t, 6, seeded(t, o), nil)
		if margins[o.Uneven] = s.margin(); s.coverage() < leastCoverage {
			t.Errorf("with unevenness %g, the interval held %.2f of the time", o.Uneven, s.coverage())
		}
	}
	if margins[0.3] > margins[0]/2 {
		t.Errorf("the margins are %v, want a far narrower one for sends that fall anywhere", margins)
	}
}
