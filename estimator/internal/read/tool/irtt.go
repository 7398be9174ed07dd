package tool

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/jsonscan"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// IRTT reads the JSON that irtt's client writes.
var IRTT = Format{isIRTT, readIRTT}

func isIRTT(head []byte) bool {
	has := func(key string) bool { return bytes.Contains(head, []byte(`"`+key+`"`)) }
	return bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) &&
		(has("irtt") && has("json_format") || has("round_trips") && has("seqno") && has("timestamps"))
}

// irttReader reads the results of one or more runs of irtt's client.
type irttReader struct {
	json *jsonscan.Scanner
	into *collect.Collector

	server                 string
	trips, lost, unstamped int
	isResult               bool // some object had a result's keys
}

// irttTrip holds T1 to T4 of one round trip. A missing stamp is zero.
type irttTrip struct {
	stamps [4]estimator.Time
	lost   bool
}

func readIRTT(r io.Reader, into *collect.Collector) error {
	reader := &irttReader{json: jsonscan.New(r), into: into}
	for kind := reader.json.Next(); kind != jsonscan.End && into.Err() == nil; kind = reader.json.Next() {
		reader.readRun(kind)
	}
	err := reader.json.Err()
	switch cut := errors.Is(err, jsonscan.ErrCutShort); {
	case cut && reader.trips > 0:
		into.Notes.Warn(note.JSONCutShort, "The JSON is cut short. The round trips before the cut were read.")
	case err != nil:
		return err
	}
	return reader.whyEmpty()
}

func (r *irttReader) whyEmpty() error {
	switch {
	case !r.isResult:
		return errors.New("the file is not a result of irtt's client")
	case r.trips == 0:
		return errors.New("the irtt result lists no round trips: run irtt client again with -o, and without -n")
	case r.lost == r.trips:
		return fmt.Errorf("every packet of the irtt run was lost (%d sent): check that the server's UDP port can be reached, and run it again", r.trips)
	case r.lost+r.unstamped == r.trips:
		return errors.New("the irtt result has no wall-clock stamps from the server, and only those give the offset: " +
			"run irtt client again with --tstamp=both --clock=both, against a server that allows them")
	}
	return nil
}

// members yields each key of the object that starts with kind, and the first token of its value.
// It skips what the caller leaves unread of that value, and all of a value that is no object.
func (r *irttReader) members(kind jsonscan.Kind) iter.Seq2[string, jsonscan.Kind] {
	return func(yield func(string, jsonscan.Kind) bool) {
		if kind != jsonscan.BeginObject {
			r.json.Skip(kind)
			return
		}
		depth := r.json.Depth()
		for r.json.Next() == jsonscan.Key {
			key := string(r.json.Text())
			value := r.json.Next()
			if !yield(key, value) {
				return
			}
			if r.json.Depth() > depth {
				r.json.Skip(value)
			}
		}
	}
}

func (r *irttReader) readRun(kind jsonscan.Kind) {
	for key, value := range r.members(kind) {
		r.isResult = r.isResult || key == "round_trips" || key == "system_info"
		switch {
		case key == "config":
			for key, value := range r.members(value) {
				if key == "remote_address" && value == jsonscan.String {
					r.server = text.String(r.json.Text())
				}
			}
		case key == "round_trips" && value == jsonscan.BeginArray:
			for kind := r.json.Next(); kind != jsonscan.EndArray && kind != jsonscan.End && r.into.Err() == nil; kind = r.json.Next() {
				line := r.json.Line()
				if trip := r.readTrip(kind); r.json.Err() == nil {
					r.add(trip, line)
				}
			}
		}
	}
}

func (r *irttReader) readTrip(kind jsonscan.Kind) (trip irttTrip) {
	for key, value := range r.members(kind) {
		switch key {
		case "lost": // "false", "true", "true_up" or "true_down"
			trip.lost = bytes.HasPrefix(r.json.Text(), []byte("true"))
		case "timestamps":
			for host, value := range r.members(value) {
				switch host {
				case "client":
					trip.stamps[0], trip.stamps[3] = r.readHost(value)
				case "server":
					trip.stamps[2], trip.stamps[1] = r.readHost(value)
				}
			}
		}
	}
	return trip
}

func (r *irttReader) readHost(kind jsonscan.Kind) (send, receive estimator.Time) {
	for event, value := range r.members(kind) {
		for clock, value := range r.members(value) {
			if clock != "wall" || value != jsonscan.Literal && value != jsonscan.String {
				continue
			}
			switch wall, ok := stamp.Parse(r.json.Text(), stamp.Nanosecond); {
			case ok && event == "send":
				send = wall
			case ok && event == "receive":
				receive = wall
			}
		}
	}
	return send, receive
}

func (r *irttReader) add(trip irttTrip, line int) {
	var missing estimator.Time
	e := estimator.Exchange{T1: trip.stamps[0], T2: trip.stamps[1], T3: trip.stamps[2], T4: trip.stamps[3], Line: line}
	r.trips++
	switch {
	case trip.lost || e.T1 == missing || e.T4 == missing:
		r.lost++
		r.into.Skip(line, "the packet was lost")
		return
	case e.T2 == missing && e.T3 == missing:
		r.unstamped++
		r.into.Skip(line, "the server gave no wall-clock stamp")
		return
	}
	source := r.into.Source(r.server)
	source.Epoch = collect.Unix
	if e.T2 == missing || e.T3 == missing {
		e.T2 = e.T2.Add(e.T3)
		e.T3 = e.T2
		source.Notes.Add(note.OneRemoteStamp, "The server gave one stamp a packet, which was taken for both its receive and its send time. "+
			"That moves the offset by half of the server's processing time.")
	}
	_ = source.Add(e) // the collector keeps the error, and the loops ask it
}
