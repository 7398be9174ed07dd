package live

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/prepare"
	"github.com/clockfit/clockfit/estimator/internal/exact"
)

func TestTicksAreJudgedAsInAFinishedLog(t *testing.T) {
	const ms, second = 1_000_000, 1_000_000_000
	for name, c := range map[string]struct {
		stamps func(i int64) (sent, trip, remoteFs int64)
		want   prepare.Resolution
	}{
		"uneven sends": {
			func(i int64) (int64, int64, int64) { return i*second + i*i%7*ms, (3 + i%3) * ms, 0 },
			prepare.Resolution{Local: 1e-3, Remote: 1e-3, Dithered: true},
		},
		"a timer, and trips within a tick": {
			func(i int64) (int64, int64, int64) { return i * 1001 * ms, max(0, i%3-1) * ms, 0 },
			prepare.Resolution{Local: 1e-3, Remote: 1e-3, PhaseLocked: true},
		},
		"exchanges that are all alike": {
			func(i int64) (int64, int64, int64) { return i * 16 * second, 0, 0 },
			prepare.Resolution{Local: 1, Remote: 1, PhaseLocked: true, Doubtful: true},
		},
		"only the remote clock is finer than a nanosecond": {
			func(i int64) (int64, int64, int64) { return i*second + i*i%7*ms, (3 + i%3) * ms, i * 250_000 },
			prepare.Resolution{Local: 1e-3, Remote: 0.25e-9, Dithered: true},
		},
	} {
		var g gate
		for i := range int64(100) {
			sent, trip, fs := c.stamps(i)
			remote := exact.New(sent+trip, fs)
			g.remember(&Exchange{T1: exact.New(sent, 0), T2: remote, T3: remote, T4: exact.New(sent+trip, 0)})
		}
		if g.ticks != c.want {
			t.Errorf("%s: got %+v", name, g.ticks)
		}
	}
}
