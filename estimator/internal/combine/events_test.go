package combine

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestEventsPointAtTheirRowsInBothLogs(t *testing.T) {
	c, sources := eventful(t)
	if len(c.Events) != 2 {
		t.Fatalf("got %+v", c.Events)
	}
	stamp, step := c.Events[0], c.Events[1]
	if stamp.Kind != estimator.BadStamp || stamp.Source != badSource || stamp.SourceRow != badRow || stamp.MovesOffset {
		t.Errorf("got %+v, want the bad stamp", stamp)
	}
	if step.Clock != "local" || step.Witnesses != 4 || !step.MovesOffset || sent(c.Log.At(step.Row-1)) > 1500 || sent(c.Log.At(step.Row)) < 1500 {
		t.Errorf("got %+v, want the step", step)
	}
	for _, e := range c.Events {
		if c.Log.At(e.Row) != sources[e.Source].Log.At(e.SourceRow) {
			t.Errorf("%+v names two different rows", e)
		}
	}
}

func TestVerdictTellsHowFarAndHowOftenASourceIsWrong(t *testing.T) {
	c, _ := eventful(t)
	stagetest.Close(t, "the distance", c.Verdicts[3].Distance, 30*ms, 2*ms)
	stagetest.Close(t, "the share contradicted", c.Verdicts[3].Contradicted, 1, 0.05)
}
