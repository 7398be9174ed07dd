package combine

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestSourceRunsOnAtItsDriftAndVotesForThreeMorePolls(t *testing.T) {
	c, _ := eventful(t)
	const poll, asymmetry = 64, (10 - 6) * ms / 2
	m := c.members[2]
	last := len(m.times) - 1
	for wait, present := range map[float64]bool{2.9 * poll: true, 3.1 * poll: false} {
		r := m.read(&c.axis, m.times[last]+wait)
		stagetest.Close(t, "the error", r.Offset.Sub(eventfulHost.offset(sent(m.Log.At(last))+wait)).Seconds(), asymmetry, ms)
		if r.present != present {
			t.Errorf("after %v s, present is %v", wait, r.present)
		}
	}
}

func TestUnlockedRowsHaveNoVoteUnlessTheLogNeverLocks(t *testing.T) {
	for locksAt, want := range map[int]int{0: 2, 20: 1, 40: 2} {
		logs := []*estimator.Log{{}, {}}
		for row := range 40 {
			logs[0].AppendSamples(estimator.Sample{Local: trueTime(float64(row))})
			logs[1].AppendSamples(estimator.Sample{Local: trueTime(float64(row)), Unlocked: row < locksAt})
		}
		if c, _ := combineLogs(t, logs); c.Decision(10).Present != want {
			t.Errorf("locked from row %d: %d are present, want %d", locksAt, c.Decision(10).Present, want)
		}
	}
}

func TestJitterIgnoresTheDrift(t *testing.T) {
	log := new(estimator.Log)
	for row := range 20 {
		log.AppendSamples(estimator.Sample{Local: trueTime(float64(row)), Offset: estimator.Seconds(float64(100*row + row%2))})
	}
	stagetest.Close(t, "the jitter", jitter(log), 1, 1e-9)
}
