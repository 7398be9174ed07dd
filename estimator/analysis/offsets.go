package analysis

import (
	"encoding/json"
)

// Kind tells what the rows of a log are.
type Kind string

// The kinds of log.
const (
	KindExchanges Kind = "exchanges" // two-way timestamps
	KindOffsets   Kind = "offsets"   // a time and an offset, or a time from each clock; these show no delays
)

func (r *Result) offsetsOnly() bool { return r.Kind == KindOffsets }

// MarshalJSON leaves out the fields that an offset log cannot show.
func (r Result) MarshalJSON() ([]byte, error) {
	type fields Result // without this method
	if !r.offsetsOnly() {
		return json.Marshal(fields(r))
	}
	// An outer field hides an inner one of the same name.
	type absent = *struct{}
	type event struct {
		Event
		Forward  absent `json:"forward,omitempty"`
		Backward absent `json:"backward,omitempty"`
	}
	type counts struct {
		EventCounts
		RouteChanges absent `json:"routeChanges,omitempty"`
	}
	events := make([]event, len(r.Events))
	for i := range events {
		events[i].Event = r.Events[i]
	}
	return json.Marshal(struct {
		fields
		Events         []event `json:"events"`
		EventCounts    counts  `json:"eventCounts"`
		Delay          absent  `json:"delay,omitempty"`
		ForwardFloor   absent  `json:"forwardFloor,omitempty"`
		BackwardFloor  absent  `json:"backwardFloor,omitempty"`
		AsymmetryBound absent  `json:"asymmetryBound,omitempty"`
		LeastRoundTrip absent  `json:"leastRoundTrip,omitempty"`
	}{fields: fields(r), Events: events, EventCounts: counts{EventCounts: r.EventCounts}})
}
