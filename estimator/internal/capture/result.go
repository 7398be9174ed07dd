package capture

import (
	"errors"
	"fmt"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/pcap"
)

func (s *scan) result(damage error) (*Result, error) {
	conversations := slices.DeleteFunc(s.inOrder, func(c *conversation) bool { return c.log.Len() == 0 })
	conversations, answered := outward(conversations)
	conversations, overheard := ownSlaves(conversations)
	if len(conversations) == 0 {
		return nil, s.whyEmpty(damage, answered)
	}
	result := &Result{Notes: s.fileNotes(damage, answered, overheard)}
	for i, name := range names(conversations) {
		c := conversations[i]
		c.describe()
		result.Sources = append(result.Sources, Source{name, &c.log, c.notes})
	}
	return result, nil
}

func (s *scan) fileNotes(damage error, answered, overheard int) (notes []estimator.Note) {
	add := func(when bool, code string, warning bool, format string, args ...any) {
		if when {
			notes = append(notes, estimator.Note{Code: code, Text: fmt.Sprintf(format, args...), Warning: warning})
		}
	}
	add(damage != nil, "capture-damaged", !errors.Is(damage, pcap.ErrCutShort),
		"Reading stopped after packet %d, because %v.", s.packets, damage)
	add(answered > 0, "answered-here", false,
		"Exchanges that the capturing host answered itself were left out (%d), because they do not show the other clock.", answered)
	add(overheard > 0, "other-slaves", false,
		"Exchanges of other PTP slaves were left out (%d), because the capturing host only overheard them.", overheard)
	add(s.unknownLinkType != 0, "link-type", false,
		"Packets of link type %d were ignored, because clockfit does not read it.", s.unknownLinkType)
	return notes
}

// describe adds the notes that say what the offset of c means.
func (c *conversation) describe() {
	if c.protocol == protocolNTP {
		c.inform("capture-clock", "The local clock is the one that stamped the capture. If an NTP daemon was steering it, "+
			"the offsets are what was left after its corrections.")
	} else {
		c.inform("capture-clock", "The local clock is the one that stamped the capture: normally the system clock, not the network "+
			"card's PTP clock. If a daemon was steering it, the offsets are what was left after its corrections.")
		// TAI has been 32 to 37 s ahead of UTC for as long as there has been PTP.
		if offset := c.median(estimator.Exchange.RawOffset); offset > 31 && offset < 39 {
			c.inform("tai", "PTP time is usually TAI, which has been 37 s ahead of UTC since 2017. "+
				"The offset is given as measured, so it includes those seconds.")
		}
	}
	if c.clientsView {
		c.inform("client-clock", "The capture was taken at the server, so the remote clock is its client %s.", c.remote)
	}
	if c.leapAnnounced {
		c.notes = append(c.notes, LeapSecondNote)
	}
	if c.unsynchronised {
		c.notes = append(c.notes, UnsynchronisedNote)
	}
	if 4*c.sharedSyncs > c.log.Len() {
		c.inform("shared-sync", "%d of the %d exchanges share their Sync with the one before, so the backward delays "+
			"hold less information than their number suggests.", c.sharedSyncs, c.log.Len())
	}
}

// Notes on an NTP server's leap indicator, which the logs of NTP daemons show too.
var (
	LeapSecondNote = estimator.Note{Code: "leap-second", Text: "The server announced a leap second. " +
		"A step of 1 s near midnight UTC is one clock applying it before, after or without the other."}
	UnsynchronisedNote = estimator.Note{Code: "unsynchronised", Text: "In some replies the server said that it was not " +
		"synchronised. The offset to its clock holds, but that clock may be far from UTC."}
)

// whyEmpty names the likeliest reason that a capture gave no exchange, and the remedy.
func (s *scan) whyEmpty(damage error, answered int) error {
	const bothDirections = "Capture both directions, with a filter such as \"udp port 123 or udp port 319 or udp port 320 or ether proto 0x88f7\"."
	var why string
	switch {
	case damage != nil && !errors.Is(damage, pcap.ErrCutShort):
		return fmt.Errorf("after packet %d, and before any exchange, %w", s.packets, damage)
	case s.packets == 0:
		why = "it holds no whole packet"
	case answered > 0:
		why = "it was taken on the server or master, and its packets do not show the clients' clocks. " + captureAtClient
	case s.skipped[skipOneStep] > 0:
		why = "its peer delay replies are one-step, or otherwise give only the turnaround and not the peer's clock. " +
			"Make the peer two-step, or use the end-to-end delay mechanism."
	case s.skipped[skipSnapped] > 0:
		why = "its packets were cut before their timestamps. Capture again with whole packets (tcpdump -s 0)."
	case s.skipped[skipUntimed] > 0:
		why = "its packets have no capture times. Capture again with tcpdump or dumpcap."
	case s.skipped[skipRefused] > 0:
		why = "the server refused the requests (kiss-o'-death). Poll it less often, or ask for access."
	case s.skipped[skipNoStamps] > 0:
		why = "the timestamps in its replies are zero or out of range"
	case s.skipped[skipNoFollowUp] > 0:
		why = "its two-step messages lack their follow-ups, which use UDP port 320. " + bothDirections
	case s.skipped[skipNoSync] > 0:
		why = "its delay requests have no Sync from the same master near them. " + bothDirections
	case s.skipped[skipUnanswered] > 0:
		why = fmt.Sprintf("no request was answered (%d sent). Check that the server can be reached. %s", s.skipped[skipUnanswered], bothDirections)
	case s.skipped[skipUnasked] > 0:
		why = "it holds replies but not their requests. " + bothDirections
	case s.sawSync:
		why = "it holds PTP Sync messages but no delay requests, so it shows only one direction. Capture on a running slave, for longer."
	case s.sawPTPv1:
		why = "it holds PTP version 1, and clockfit reads only version 2"
	case s.unknownLinkType != 0:
		why = fmt.Sprintf("clockfit does not read its link type, %d. Capture on an Ethernet interface, or with tcpdump -i any.", s.unknownLinkType)
	default:
		why = fmt.Sprintf("none of its packets (%d) is an NTP or PTP request or reply. %s", s.packets, bothDirections)
	}
	return errors.New("the capture gives no exchange: " + why)
}
