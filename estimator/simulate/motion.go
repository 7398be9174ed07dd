package simulate

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/random"
)

const (
	// backwardPeriod is the backward period of a slide or a slot beat, as a share of the forward one.
	// It is near the golden ratio's inverse, so the two directions do not fall into step.
	backwardPeriod = 0.618
	slotJitter     = 0.01 // the standard deviation of a packet's phase, in slots
)

// motion is what lifts one direction's delay above its lowest floor as time passes.
type motion struct {
	slide, slidePeriod float64

	slot, slotPeriod float64
	jitter           *random.Source

	handover, handoverInterval float64
	handovers                  float64 // how many had happened when level was drawn
	level                      float64
	levels                     *random.Source
}

func newMotions(o Options) (forward, backward motion) {
	forward = motion{
		slide: o.SlideForward, slidePeriod: o.SlidePeriod,
		slot: o.SlotForward, slotPeriod: o.SlotPeriod,
		handover: o.HandoverForward,
	}
	backward = motion{
		slide: o.SlideBackward, slidePeriod: o.SlidePeriod * backwardPeriod,
		slot: o.SlotBackward, slotPeriod: o.SlotPeriod * backwardPeriod,
		handover: o.HandoverBackward,
	}
	for i, m := range []*motion{&forward, &backward} {
		m.jitter, m.levels = random.New(o.Seed, streamSlots+uint64(i)), random.New(o.Seed, streamHandovers+uint64(i))
		m.handoverInterval, m.handovers = o.HandoverInterval, -1
	}
	return forward, backward
}

// lift returns the delay added to an exchange that starts the given time after the first one.
func (m *motion) lift(elapsed float64) float64 {
	lift := 0.0
	if m.slide != 0 {
		sine := random.SinTurns(elapsed / (2 * m.slidePeriod))
		lift += mul(m.slide, sine*sine)
	}
	if m.slot != 0 {
		phase := elapsed/m.slotPeriod + mul(slotJitter, m.jitter.Normal())
		lift += mul(m.slot, phase-math.Floor(phase))
	}
	if m.handover != 0 {
		if due := math.Floor(elapsed / m.handoverInterval); due != m.handovers {
			m.handovers, m.level = due, mul(m.handover, m.levels.Uniform())
		}
		lift += m.level
	}
	return lift
}
