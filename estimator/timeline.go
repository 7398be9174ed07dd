package estimator

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/graph"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// timeline lays a log's exchanges on one axis of elapsed time, as floats that lose nothing.
// A place is an index on that axis. It equals the exchange's index unless the log is out of order.
type timeline struct {
	log *Log
	habits
	rows    []graph.Row // by place
	epochs  []epoch
	indices []uint32 // by place; nil while in order
	places  []uint32 // by index; nil while in order
}

func (l *timeline) exchange(place int) Exchange { return l.log.At(l.index(place)) }

func (l *timeline) index(place int) int {
	if l.indices == nil {
		return place
	}
	return int(l.indices[place])
}

func (l *timeline) place(index int) int {
	if l.places == nil {
		return index
	}
	return int(l.places[index])
}

// offset adds back what was taken out of the offset at time t in an epoch.
func (l *timeline) offset(e *epoch, t, rest float64) Time {
	return e.offset.Add(boundedSeconds(l.drift*(t-e.at) + rest))
}

// boundedSeconds is Seconds for values that an absurd log may put out of range.
// It runs for every row, so it does without the last bit of care in rounding.
func boundedSeconds(s float64) Time {
	const most = 9e18
	ns := numeric.AtMost(most, numeric.AtLeast(-most, s*1e9))
	whole := math.Floor(ns)
	return Time{int64(whole), int32((ns - whole) * (fsPerNs - 1e-3))}
}

// checkEvery is the number of exchanges between looks at the context.
const checkEvery = 1 << 16

func newTimeline(ctx context.Context, log *Log, tick float64, progress func(done float64)) (*timeline, error) {
	l := &timeline{log: log, habits: measureHabits(log, tick), rows: make([]graph.Row, log.Len())}
	if l.newestFirst {
		l.startReordering()
		slices.Reverse(l.indices)
	}
	visited := 0 // each row is visited twice
	check := func(place int) error {
		if place%checkEvery != 0 {
			return nil
		}
		visited += checkEvery
		progress(float64(visited) / float64(2*(log.Len()+checkEvery)))
		return ctx.Err()
	}
	if err := l.findEpochs(check); err != nil {
		return nil, err
	}
	for i := range l.epochs {
		if err := l.fill(i, check); err != nil {
			return nil, err
		}
	}
	if l.indices != nil {
		l.places = make([]uint32, len(l.indices))
		for place, index := range l.indices {
			l.places[index] = uint32(place)
		}
	}
	return l, nil
}

func (l *timeline) startReordering() {
	if l.indices == nil {
		l.indices = make([]uint32, len(l.rows))
		for i := range l.indices {
			l.indices[i] = uint32(i)
		}
	}
}

// fill computes the rows of epoch i, puts them in order, and places them after the epoch before.
func (l *timeline) fill(i int, check func(place int) error) error {
	ep := &l.epochs[i]
	rows := l.rows[ep.first:l.epochEnd(i)]
	ordered, previous := true, 0.0
	for k := range rows {
		if err := check(ep.first + k); err != nil {
			return err
		}
		e, r := l.exchange(ep.first+k), &rows[k]
		t, span := e.T1.Sub(ep.local).Seconds(), e.T4.Sub(e.T1).Seconds()
		if r.Bad {
			t, span = l.repair(ep, ep.first+k, previous)
		}
		r.Time, r.Span = t, float32(span)
		r.Delay[graph.Forward] = e.T2.Sub(e.T1).Sub(ep.offset).Seconds() - l.drift*t
		r.Delay[graph.Backward] = e.T4.Sub(e.T3).Add(ep.offset).Seconds() + l.drift*(t+span)
		ordered, previous = ordered && (k == 0 || t >= previous), t
	}
	if !ordered {
		l.reorder(ep.first, rows)
	}
	ep.at -= rows[0].Time
	if i > 0 {
		ep.at += l.rows[ep.first-1].Time
	}
	for k := range rows {
		rows[k].Time += ep.at
	}
	return nil
}

// repair returns a believable time in its epoch, and a span, for a wrongly stamped exchange.
func (l *timeline) repair(ep *epoch, place int, previous float64) (t, span float64) {
	e := l.exchange(place)
	from, to := previous, previous+4*l.longSpacing
	if place == 0 || l.rows[0].Bad && previous <= 0 {
		from = -32 * l.longSpacing
	}
	if next := place + 1; next < len(l.rows) && !l.rows[next].Bad && l.epochOf(next) == ep {
		to = l.exchange(next).T1.Sub(ep.local).Seconds()
	}
	sent, received := e.T1.Sub(ep.local).Seconds(), e.T4.Sub(ep.local).Seconds()
	believable := func(t float64) bool { return t >= from && t <= to+math.Abs(l.span) }
	switch {
	case believable(sent) && believable(received):
		return sent, received - sent
	case believable(sent):
		return sent, l.span
	case believable(received):
		return received - l.span, l.span
	default:
		return max(previous, min(previous+l.spacing, to)), l.span
	}
}

// reorder sorts rows, which start at a place, by time.
func (l *timeline) reorder(first int, rows []graph.Row) {
	l.startReordering()
	indices := l.indices[first:][:len(rows)]
	source := make([]uint32, len(rows))
	for k := range source {
		source[k] = uint32(k)
	}
	slices.SortFunc(source, func(a, b uint32) int { return cmp.Or(cmp.Compare(rows[a].Time, rows[b].Time), cmp.Compare(a, b)) })
	// Following each cycle of the permutation needs no second copy of the rows.
	for start := range source {
		for k := start; ; {
			from := int(source[k])
			source[k] = uint32(k)
			if from == start || from == k {
				break
			}
			rows[k], rows[from] = rows[from], rows[k]
			indices[k], indices[from] = indices[from], indices[k]
			k = from
		}
	}
}

// series returns the rows as the factor graph takes them.
func (l *timeline) series(r resolution) *graph.Series {
	s := &graph.Series{Rows: l.rows, Tick: r.coarser(), Rounding: r.rounding()}
	for _, e := range l.epochs[1:] {
		s.Leaps = append(s.Leaps, e.first)
	}
	return s
}
