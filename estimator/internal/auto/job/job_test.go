package job

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestRunReturnsWhatEndedIt(t *testing.T) {
	failure := errors.New("failure")
	for name, c := range map[string]struct {
		work func(j *Job, cancel func())
		want error
	}{
		"finished":  {func(j *Job, _ func()) { j.Work(1 << 20) }, nil},
		"failed":    {func(j *Job, _ func()) { j.Fail(failure) }, failure},
		"cancelled": {func(j *Job, cancel func()) { cancel(); j.Work(1 << 20) }, context.Canceled},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		j, finished := New(ctx, 1, nil), false
		if err := j.Run(func() { c.work(j, cancel); finished = true }); !errors.Is(err, c.want) || finished != (c.want == nil) {
			t.Errorf("%s: got %v, finished %t", name, err, finished)
		}
		cancel()
	}
}

func TestRunStartsNothingOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := New(ctx, 1, nil).Run(func() { t.Error("the work began") }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRunLetsOtherPanicsThrough(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "bug" {
			t.Errorf("recovered %v", cause)
		}
	}()
	t.Errorf("returned %v", New(t.Context(), 1, nil).Run(func() { panic("bug") }))
}

func TestProgressRisesButNeverReachesOne(t *testing.T) {
	const expected, step = 1 << 20, 1 << 10
	done, reports, last := 0, 0, -1.0
	j := New(t.Context(), expected, func(share float64) {
		if share <= last || share >= 1 || done < expected/2 && share != float64(done)/expected {
			t.Errorf("reported %g after %g, at %d visits", share, last, done)
		}
		reports, last = reports+1, share
	})
	for done < 5*expected {
		done += step
		j.Work(step)
	}
	if last < 0.99 || reports > done/step/10 {
		t.Errorf("%d reports, ending at %g", reports, last)
	}
}

func TestTracefWritesLines(t *testing.T) {
	var trace strings.Builder
	New(WithTrace(t.Context(), &trace), 1, nil).Tracef("round %d", 2)
	New(t.Context(), 1, nil).Tracef("unheard")
	if got := trace.String(); got != "round 2\n" {
		t.Errorf("got %q", got)
	}
}
