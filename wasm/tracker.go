//go:build js && wasm

package main

import (
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/analysis"
)

// tracker is one that JavaScript has open.
type tracker struct {
	*estimator.Tracker
	clock  *estimator.Clock
	events []estimator.Event // of the last exchange
}

type trackerOptions struct {
	Asymmetry float64 `json:"asymmetry"`
}

// verdicts are numbered by their place here.
var verdicts = []estimator.Verdict{estimator.Accepted, estimator.Late, estimator.Duplicate, estimator.Stale, estimator.Impossible, estimator.Invalid}

type verdict struct {
	Verdict estimator.Verdict `json:"verdict"`
	Used    bool              `json:"used"`
	Reason  string            `json:"reason"`
}

// newTracker replies with the verdicts that adding to it can give.
func newTracker(c *call) (any, error) {
	var options trackerOptions
	if err := c.decodeOptions(&options); err != nil {
		return nil, err
	}
	if err := (analysis.Options{Asymmetry: options.Asymmetry}).Check(); err != nil {
		return nil, err
	}
	reserveForGarbage()
	t := estimator.NewTracker(estimator.TrackerOptions{Asymmetry: estimator.Seconds(options.Asymmetry)})
	var described []verdict
	for _, v := range verdicts {
		described = append(described, verdict{v, v.Used(), v.Reason()})
	}
	return keep(c, &tracker{Tracker: t, clock: t.NewClock()}, described), nil
}

// letter is an exchange and the answer to it. JavaScript writes and reads it in Go's own memory,
// because a call with its JSON takes many times as long as the tracker does. site/module/tracker.ts has its layout.
type letter struct {
	stamps [4]struct {
		seconds     float64 // added to nanoseconds; one of the two is 0
		nanoseconds int64
	}
	handle  int32
	verdict int32
	events  int32 // how many there are to fetch
}

var mailbox letter

//lint:ignore U1000 JavaScript calls it, which staticcheck does not see.
//go:wasmexport mailbox
func mailboxAddress() unsafe.Pointer { return unsafe.Pointer(&mailbox) }

// add answers the letter in the mailbox. It is exported directly, since even an empty call through syscall/js takes as long as the tracker.
//
//lint:ignore U1000 JavaScript calls it, which staticcheck does not see.
//go:wasmexport add
func add() {
	l := &mailbox
	t := handles[int(l.handle)].(*tracker) // the module does not write to one that it has closed
	var times [4]estimator.Time
	valid := true
	for i, stamp := range l.stamps {
		time, ok := estimator.StampFromSeconds(stamp.seconds)
		times[i], valid = time.Add(estimator.Nanoseconds(stamp.nanoseconds)), valid && ok
	}
	var v estimator.Verdict
	if valid {
		v, t.events = t.Add(estimator.Exchange{T1: times[0], T2: times[1], T3: times[2], T4: times[3]})
	} else {
		v, t.events = t.AddSeconds(math.NaN(), 0, 0, 0) // it still counts as a row
	}
	l.verdict, l.events = int32(slices.Index(verdicts, v)), int32(len(t.events))
}

type trackerEvent struct {
	Kind     estimator.EventKind `json:"kind"`
	Row      int                 `json:"row"`
	Size     float64             `json:"size"`
	SizeNs   string              `json:"sizeNs"`
	Margin   float64             `json:"margin"`
	Forward  float64             `json:"forward"`
	Backward float64             `json:"backward"`
	Clock    string              `json:"clock"`
}

func trackerEvents(_ *call, t *tracker) (any, error) {
	events := []trackerEvent{}
	for _, e := range t.events {
		events = append(events, trackerEvent{e.Kind, e.Row, e.Size.Seconds(), string(e.Size.AppendNanoseconds(nil)), e.Margin, e.Forward, e.Backward, e.Clock})
	}
	return events, nil
}

type trackerEstimate struct {
	Offset        float64 `json:"offset"`
	OffsetNs      string  `json:"offsetNs"`
	Margin        float64 `json:"margin"`
	SkewPpm       float64 `json:"skewPpm"`
	SkewMarginPpm float64 `json:"skewMarginPpm"`
	Delay         float64 `json:"delay"`
	Ambiguous     bool    `json:"ambiguous"`
}

// trackerAt is convert for a tracker. The clock "monotonic" is the local one, read through the clock that never runs backwards.
func trackerAt(c *call, t *tracker) (any, error) {
	var r reading
	if err := c.decodeOptions(&r); err != nil {
		return nil, err
	}
	time, err := r.time()
	if err != nil {
		return nil, err
	}
	if !t.Ready() {
		return nil, errors.New("the tracker has not been given a usable exchange yet")
	}
	p := t.AtLocal(time)
	switch r.Clock {
	case "remote":
		p = t.AtRemote(time)
	case "monotonic":
		remote, _ := t.clock.Read(time)
		p.Offset = remote.Sub(time)
	}
	exact, nearest, err := r.onOtherClock(time, p.Offset)
	estimate := trackerEstimate{p.Offset.Seconds(), string(p.Offset.AppendNanoseconds(nil)), p.Margin, p.Skew * 1e6, p.SkewMargin * 1e6, p.Floor, p.Ambiguous}
	return conversion[trackerEstimate]{estimate, exact, nearest}, err
}
