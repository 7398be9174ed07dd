// Package capture finds NTP and PTP exchanges in a packet capture.
//
// The local clock is the one that stamped the capture: T1 and T4 are capture times,
// and T2 and T3 are read from the packets of the other end.
package capture

import (
	"errors"
	"fmt"
	"io"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/pcap"
)

// Why a packet gave no exchange. Packets of other protocols are ignored without one.
const (
	skipUnanswered = "request without a reply"
	skipUnasked    = "reply without a request"
	skipDuplicate  = "duplicate packet"
	skipSnapped    = "packet cut by the snapshot length"
	skipUntimed    = "packet without a capture time"
	skipNoStamps   = "reply without usable timestamps"
	skipRefused    = "refusal by the server (kiss-o'-death)"
	skipNoFollowUp = "two-step message without its follow-up"
	skipNoSync     = "delay request with no Sync near it"
	skipOneStep    = "peer delay reply that gives only the turnaround"
	skipTooMany    = "exchange past the limit on sources"
)

// Options bounds the reading of a capture.
type Options struct {
	MaxExchanges, MaxSources int
	// Skip is told of each NTP or PTP packet that gives no exchange, not always in file order.
	Skip func(reason string, packet int)
}

// Result is what a capture holds.
type Result struct {
	Sources []Source // in order of appearance
	Notes   []estimator.Note
}

// Source holds the exchanges with one remote clock over one path.
type Source struct {
	Name  string
	Log   *estimator.Log
	Notes []estimator.Note
}

// sighting is how a message appeared in the capture.
type sighting struct {
	packet      int // 0 for a message not seen
	time        estimator.Time
	port        *pcap.Interface
	direction   pcap.Direction
	untravelled bool
}

func (s sighting) seen() sighting { return s }

// scan is the state shared by the protocols while a capture is read.
type scan struct {
	Options
	conversations map[route]*conversation
	inOrder       []*conversation
	exchanges     int

	packets         int
	skipped         map[string]int
	unknownLinkType int // 0, which is a known type, if there was none
	sawPTPv1        bool
	sawSync         bool
}

// Read returns the exchanges of a pcap or pcapng file. It fails if there are none, and says why.
func Read(in io.Reader, options Options) (*Result, error) {
	source := &failureRecorder{Reader: in}
	packets, err := pcap.NewReader(source)
	if err != nil {
		return nil, err
	}
	s := &scan{Options: options, conversations: map[route]*conversation{}, skipped: map[string]int{}}
	damage := s.readAll(packets)
	if source.err != nil {
		return nil, source.err
	}
	if s.exchanges > s.MaxExchanges {
		return nil, fmt.Errorf("the capture holds more than %d exchanges, which is the limit: split it with editcap -c", s.MaxExchanges)
	}
	return s.result(damage)
}

// readAll returns the damage that ended the file early, if any.
func (s *scan) readAll(packets *pcap.Reader) error {
	ntp, ptp := newNTP(s), newPTP(s)
	defer ptp.finish()
	defer ntp.finish()
	for s.exchanges <= s.MaxExchanges {
		packet, err := packets.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			return err
		}
		s.packets++
		payload, err := packet.Unwrap()
		seen := sighting{packet.Number, packet.Time, packet.Interface, payload.Direction, payload.Untravelled}
		switch {
		case errors.Is(err, pcap.ErrLinkType):
			s.unknownLinkType = packet.LinkType
		case errors.Is(err, pcap.ErrSnapped) && len(packet.Data) < packet.Length:
			s.skip(skipSnapped, packet.Number)
		case err != nil:
		case !packet.Timed:
			s.skip(skipUntimed, packet.Number)
		case isPTP(&payload):
			ptp.add(seen, &payload)
		case payload.From.IsValid():
			ntp.add(seen, &payload)
		}
	}
	return nil
}

func (s *scan) skip(reason string, packet int) {
	s.skipped[reason]++
	s.Skip(reason, packet)
}

// failureRecorder tells a failure to read, such as cancellation, from damage in what was read.
type failureRecorder struct {
	io.Reader
	err error
}

func (r *failureRecorder) Read(b []byte) (int, error) {
	n, err := r.Reader.Read(b)
	if err != nil && err != io.EOF && !errors.Is(err, io.ErrUnexpectedEOF) {
		r.err = err
	}
	return n, err
}
