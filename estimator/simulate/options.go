package simulate

import (
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
)

// Options describes two clocks and the network between them. Start from [PresetOptions].
// Times are in seconds. A zero leaves an effect out, except for Rows, Interval and Lambda.
type Options struct {
	Seed uint64 `json:"seed"`
	Rows int    `json:"rows"` // exchanges in the log, after any losses; at most 20 million

	// The schedule.
	Start      float64 `json:"start"`      // the local clock's first reading
	Interval   float64 `json:"interval"`   // mean time between exchanges
	Uneven     float64 `json:"uneven"`     // from 0 for even spacing to 1 for Poisson arrivals
	Turnaround float64 `json:"turnaround"` // mean time from T2 to T3
	Loss       float64 `json:"loss"`       // probability that an exchange is lost

	// The clocks.
	Offset      float64 `json:"offset"`      // θ at the start
	Sigma       float64 `json:"sigma"`       // the paper's σ: ξ and ψ each take a Gaussian step of this size per exchange
	Skew        float64 `json:"skew"`        // in ppm, at the start
	Wander      float64 `json:"wander"`      // in ppm: the skew's random change over one second
	Cycle       float64 `json:"cycle"`       // in ppm: amplitude of the skew's temperature cycle
	CyclePeriod float64 `json:"cyclePeriod"` // needed with Cycle
	Tick        float64 `json:"tick"`        // stamps are rounded down to multiples of this

	// The network. What is left zero for the backward direction is as in the forward direction.
	Delay          float64 `json:"delay"`     // d: the mean of both directions' delay floors
	Asymmetry      float64 `json:"asymmetry"` // forward minus backward floor
	Law            Law     `json:"law"`       // of the delay above the floor; exponential if empty
	LawBackward    Law     `json:"lawBackward"`
	Lambda         float64 `json:"lambda"` // per second: 1 over the mean delay above the floor, under any law
	LambdaBackward float64 `json:"lambdaBackward"`
	Shape          float64 `json:"shape"` // see the laws; 0 takes the law's default
	ShapeBackward  float64 `json:"shapeBackward"`
	BurstShare     float64 `json:"burstShare"`    // share of the time that a direction is congested
	BurstLength    float64 `json:"burstLength"`   // mean duration of a burst; needed with BurstShare
	BurstForward   float64 `json:"burstForward"`  // mean queueing delay that a forward burst adds
	BurstBackward  float64 `json:"burstBackward"` // the same for a backward burst; 0 means none

	// What goes wrong.
	BadStamps    float64  `json:"badStamps"`    // probability that an exchange has one wrong stamp
	BadStampSize float64  `json:"badStampSize"` // it is out by 0.5 to 1.5 times this, either way
	Changes      []Change `json:"changes"`

	// How each direction's delay moves above its floor. A size of zero leaves that direction still.
	SlideForward     float64 `json:"slideForward"` // the floor rises smoothly by this much, and returns
	SlideBackward    float64 `json:"slideBackward"`
	SlidePeriod      float64 `json:"slidePeriod"` // of the forward slide; the backward one's is 0.618 times this
	SlotForward      float64 `json:"slotForward"` // the wait for a slot grows from zero to this, and starts again
	SlotBackward     float64 `json:"slotBackward"`
	SlotPeriod       float64 `json:"slotPeriod"`      // of the forward sawtooth; the backward one's is 0.618 times this
	HandoverForward  float64 `json:"handoverForward"` // each handover draws the floor afresh, up to this far above its lowest
	HandoverBackward float64 `json:"handoverBackward"`
	HandoverInterval float64 `json:"handoverInterval"` // between handovers, which both directions share
}

// ChangeKind tells what a [Change] does.
type ChangeKind string

// The kinds of change. Each grows the quantity that it names by the change's size.
const (
	LocalStep     ChangeKind = "local-step"     // the local clock's reading, so the offset falls
	RemoteStep    ChangeKind = "remote-step"    // the remote clock's reading
	ForwardRoute  ChangeKind = "forward-route"  // the forward delay floor
	BackwardRoute ChangeKind = "backward-route" // the backward delay floor
	Route         ChangeKind = "route"          // each of the two floors
	Gap           ChangeKind = "gap"            // the wait for the next exchange
)

var changeKinds = []ChangeKind{LocalStep, RemoteStep, ForwardRoute, BackwardRoute, Route, Gap}

// Change is something that happens once, between two exchanges.
type Change struct {
	Kind ChangeKind `json:"kind"`
	At   float64    `json:"at"` // the share of the rows that come before it, from 0 to 1
	Size float64    `json:"size"`
}

const maxRows = 20_000_000

// Limits that keep every stamp within the range of an estimator.Time.
const (
	maxReading = 2e9 // about 63 years
	maxDelay   = 1e5
	minLambda  = 1 / maxDelay
	maxLambda  = 1e15
	maxPPM     = 1e5
)

// limit is the range that one option must lie in.
type limit struct {
	name             string
	value, low, high float64
}

func checkLimits(limits ...limit) error {
	for _, l := range limits {
		if !(l.value >= l.low && l.value <= l.high) {
			return note.Errorf("the %s must be from %.8g to %.8g, not %.8g", note.Text("{"+l.name+" option}"), l.low, l.high, l.value)
		}
	}
	return nil
}

// ifUsed is l where its option has an effect, and otherwise also admits zero.
func (l limit) ifUsed(used bool) limit {
	if !used && l.value == 0 {
		l.low = 0
	}
	return l
}

func checkChoice[T ~string](name note.Text, value T, choices []T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return note.Errorf("the %s must be one of %s, not %q", name, strings.Join(names, ", "), value)
}

func (o Options) check() error {
	err := checkLimits(
		limit{"rows", float64(o.Rows), 1, maxRows},
		limit{"start", o.Start, -maxReading, 2 * maxReading},
		limit{"interval", o.Interval, 1e-12, 1e7},
		limit{"uneven", o.Uneven, 0, 1},
		limit{"turnaround", o.Turnaround, 0, maxDelay},
		limit{"loss", o.Loss, 0, 0.99},
		limit{"offset", o.Offset, -maxReading, maxReading},
		limit{"sigma", o.Sigma, 0, 1e3},
		limit{"skew", o.Skew, -maxPPM, maxPPM},
		limit{"wander", o.Wander, 0, 1e3},
		limit{"cycle", o.Cycle, 0, maxPPM},
		limit{"cycle period", o.CyclePeriod, 1e-9, maxReading}.ifUsed(o.Cycle != 0),
		limit{"tick", o.Tick, 1e-12, 3600}.ifUsed(false),
		limit{"delay", o.Delay, 0, maxDelay},
		limit{"asymmetry", o.Asymmetry, 0 - 2*o.Delay, 2 * o.Delay},
		limit{"lambda", o.Lambda, minLambda, maxLambda},
		limit{"backward lambda", o.LambdaBackward, minLambda, maxLambda}.ifUsed(false),
		limit{"burst share", o.BurstShare, 0, 0.99},
		limit{"burst length", o.BurstLength, 1e-9, maxReading}.ifUsed(o.BurstShare != 0),
		limit{"forward burst", o.BurstForward, 0, maxDelay},
		limit{"backward burst", o.BurstBackward, 0, maxDelay},
		limit{"bad stamps", o.BadStamps, 0, 1},
		limit{"bad stamp size", o.BadStampSize, 1e-12, maxReading / 2}.ifUsed(o.BadStamps != 0),
		limit{"slide forward", o.SlideForward, 0, maxDelay},
		limit{"slide backward", o.SlideBackward, 0, maxDelay},
		limit{"slide period", o.SlidePeriod, 1e-9, maxReading}.ifUsed(o.SlideForward != 0 || o.SlideBackward != 0),
		limit{"slot forward", o.SlotForward, 0, maxDelay},
		limit{"slot backward", o.SlotBackward, 0, maxDelay},
		limit{"slot period", o.SlotPeriod, 1e-9, maxReading}.ifUsed(o.SlotForward != 0 || o.SlotBackward != 0),
		limit{"handover forward", o.HandoverForward, 0, maxDelay},
		limit{"handover backward", o.HandoverBackward, 0, maxDelay},
		limit{"handover interval", o.HandoverInterval, 1e-9, maxReading}.ifUsed(o.HandoverForward != 0 || o.HandoverBackward != 0),
	)
	if err != nil {
		return err
	}
	return o.checkChanges()
}

func (o Options) checkChanges() error {
	for _, c := range o.Changes {
		if err := checkChoice("kind of a change", c.Kind, changeKinds); err != nil {
			return err
		}
		size := limit{string(c.Kind) + " size", c.Size, -maxReading, maxReading}
		if c.Kind == Gap {
			size.low = 0
		}
		if err := checkLimits(limit{string(c.Kind) + " position", c.At, 0, 1}, size); err != nil {
			return err
		}
	}
	return nil
}
