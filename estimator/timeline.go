package estimator

import (
	"context"

	"github.com/clockfit/clockfit/estimator/internal/auto/prepare"
)

// timeline turns the floats of a prepared log back into exact times.
// A position is an exchange's number in order of time, and an index its number in the log.
type timeline struct {
	*prepare.Timeline
	origins []origin // by epoch
}

// origin is what the rows of one epoch, between gross steps, are counted from.
type origin struct {
	at     float64 // a time on the rows' axis
	local  Time    // the local clock's reading at that time
	offset Time    // a raw offset near that time
}

func newTimeline(ctx context.Context, log *Log, progress func(done float64)) (*timeline, error) {
	prepared, err := differences{log}.prepare(ctx, progress)
	if err != nil {
		return nil, err
	}
	l := &timeline{prepared, make([]origin, len(prepared.Epochs))}
	for i, epoch := range prepared.Epochs {
		e := log.At(epoch.Reference)
		l.origins[i] = origin{epoch.Time, e.T1, e.RawOffset()}
	}
	return l, nil
}

func (l *timeline) originOf(position int) *origin { return &l.origins[l.EpochOf(position)] }

// time returns where a reading of the local clock lies on the axis.
func (o *origin) time(local Time) float64 { return o.at + local.Sub(o.local).Seconds() }

// offset adds back what was taken out of the offset at time t in an epoch.
func (l *timeline) offset(o *origin, t, rest float64) Time {
	return o.offset.Add(Seconds(l.Drift*(t-o.at) + rest))
}
