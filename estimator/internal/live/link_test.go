package live_test

import (
	"math"
	"math/rand/v2"

	"github.com/clockfit/clockfit/estimator"
)

// liveLink makes one exchange a second between two clocks, and knows the truth. Tests change its fields as they go.
type liveLink struct {
	random *rand.Rand
	local  estimator.Time
	offset estimator.Time
	skew   float64
	floors [2]float64
	waits  [2]float64 // the means of exponential ones
}

const liveWait = 40e-6

func newLiveLink(seed uint64) *liveLink {
	return &liveLink{
		random: rand.New(rand.NewPCG(seed, 14)), local: estimator.Nanoseconds(1_700_000_000e9), offset: estimator.Seconds(0.25),
		skew: 20e-6, floors: [2]float64{100e-6, 100e-6}, waits: [2]float64{liveWait, liveWait},
	}
}

// next returns an exchange in whole nanoseconds. l.offset is then the truth at it.
func (l *liveLink) next() estimator.Exchange {
	gap := 0.9 + 0.2*l.random.Float64()
	l.skew += 3e-10 * l.random.NormFloat64()
	l.local, l.offset = l.local.Add(estimator.Seconds(gap)), l.offset.Add(estimator.Seconds(gap*l.skew))
	delay := func(d int) float64 {
		return l.floors[d] + l.waits[d]*l.random.ExpFloat64() + 0.5e-6*l.random.NormFloat64()
	}
	arrive := delay(0)
	leave := arrive + 50e-6*l.random.Float64()
	stamp := func(base estimator.Time, after float64) estimator.Time {
		ns, _ := base.Add(estimator.Seconds(after)).Parts()
		return estimator.Nanoseconds(ns)
	}
	remote := l.local.Add(l.offset)
	return estimator.Exchange{T1: stamp(l.local, 0), T2: stamp(remote, arrive), T3: stamp(remote, leave), T4: stamp(l.local, leave+delay(1))}
}

// stepLocal sets the local clock forward.
func (l *liveLink) stepLocal(by estimator.Time) {
	l.local, l.offset = l.local.Add(by), l.offset.Sub(by)
}

// liveScore sums up a tracker's answers over some exchanges.
type liveScore struct {
	rms, worst, held float64
	events           []estimator.Event
}

// run adds so many exchanges to a tracker.
func (l *liveLink) run(t *estimator.Tracker, rows int) (s liveScore) {
	for range rows {
		e := l.next()
		_, events := t.Add(e)
		p := t.AtLocal(e.Middle())
		miss := math.Abs(p.Offset.Sub(l.offset).Seconds())
		s.rms, s.worst, s.events = s.rms+miss*miss/float64(rows), max(s.worst, miss), append(s.events, events...)
		if miss <= p.Margin {
			s.held += 1 / float64(rows)
		}
	}
	s.rms = math.Sqrt(s.rms)
	return s
}

// settledTracker returns a tracker that has followed a link for 600 exchanges.
func settledTracker(seed uint64) (*estimator.Tracker, *liveLink) {
	t, l := estimator.NewTracker(estimator.TrackerOptions{}), newLiveLink(seed)
	l.run(t, settledRows)
	return t, l
}

const settledRows = 600
