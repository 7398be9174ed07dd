package capture

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/ntp"
	"github.com/clockfit/clockfit/estimator/internal/read/pcap"
)

// report hands the sources and the notes to the collector. damage is what ended the file early, if anything.
func (s *scan) report(damage error) error {
	conversations := slices.DeleteFunc(s.inOrder, func(c *conversation) bool { return c.log.Len() == 0 })
	conversations, answered := outward(conversations)
	conversations, overheard := ownSlaves(conversations)
	if len(conversations) == 0 {
		return s.whyEmpty(damage, len(answered) > 0)
	}
	// Slaves share a Sync, and peers share every message, so being used has the last word.
	s.markAll(spareAnsweredHere, answered)
	s.markAll(spareOtherSlave, overheard)
	s.markAll(used, conversations)
	for i, name := range names(conversations) {
		conversations[i].describe(s.into.Adopt(name, &conversations[i].log))
	}
	if errors.Is(damage, pcap.ErrCutShort) {
		s.into.Notes.Add(note.CaptureCutShort, "The capture is cut short after packet %d.", s.packets())
	} else if damage != nil {
		s.into.Notes.Warn(note.CaptureDamaged, "Reading stopped after packet %d, because %v.", s.packets(), damage)
	}
	if len(answered) > 0 {
		s.into.Notes.Add(note.AnsweredHere,
			"Exchanges that the capturing host answered itself (%d) were left out, because they do not show the other clock.", countExchanges(answered))
	}
	if len(overheard) > 0 {
		s.into.Notes.Add(note.OtherSlaves,
			"Exchanges of other PTP slaves (%d) were left out, because the capturing host only overheard them.", countExchanges(overheard))
	}
	if s.unknownLinkType != 0 {
		s.into.Notes.Add(note.LinkType, "Packets of link type %d were ignored, because clockfit does not read it.", s.unknownLinkType)
	}
	s.reportUnused(s.into)
	return nil
}

// describe says what the offset of c means.
func (c *conversation) describe(source *collect.Source) {
	source.Epoch = collect.Unix
	source.Notes.Append(c.doubts...)
	if roundTrip := c.median(estimator.Exchange.RoundTrip); math.Abs(roundTrip) > 10 {
		source.Notes.Warn(note.TwoCaptureClocks, "The round trips are about %.0f s, so sent and received packets seem to have been "+
			"stamped by different clocks, as hardware timestamping does on Linux. Capture again without tcpdump's -j.", roundTrip)
	}
	if c.protocol == protocolNTP {
		c.describeNTP(source)
	} else {
		c.describePTP(source)
	}
}

func (c *conversation) describeNTP(source *collect.Source) {
	source.Notes.Add(note.CaptureClock, "The local clock is the one that stamped the capture. If an NTP daemon was steering it, "+
		"the offsets are what was left after its corrections.")
	if c.clientsView {
		source.Notes.Add(note.ClientClock, "The capture was taken at the server, so the remote clock is its client %s.", c.remote)
	}
	for leap, seen := range c.leaps {
		if seen {
			ntp.Leap(leap).Note(source)
		}
	}
}

func (c *conversation) describePTP(source *collect.Source) {
	if c.protocol == protocolEndToEnd {
		source.Notes.Add(note.PTPMaster, "The remote clock is the PTP master %s, in domain %d.", c.remote, c.network.domain)
	}
	source.Notes.Add(note.CaptureClock, "The local clock is the one that stamped the capture: normally the system clock, not the network "+
		"card's PTP clock. If a daemon was steering it, the offsets are what was left after its corrections.")
	if c.protocol == protocolPeerDelay {
		source.Notes.Add(note.PeerDelay, "Peer delay measures the neighbour on the link, %s, which is often a switch. "+
			"The clock that it stamps with need not follow the master.", c.remote)
	}
	if c.chosenByRoundTrip {
		source.Notes.Add(note.OwnSlave, "The capturing host is taken to be the slave %s, because its round trips are clearly the longest. "+
			"If the capture was not taken on a slave, the offset is wrong by part of the path's delay.", c.local)
	}
	const year = 365 * 86400
	switch offset := c.median(estimator.Exchange.RawOffset); {
	case offset > 31 && offset < 39: // TAI has been 32 to 37 s ahead for as long as there has been PTP
		source.Notes.Add(note.TAI, "PTP time is usually TAI, which has been 37 s ahead of UTC since 2017. "+
			"The offset is given as measured, so it includes those seconds.")
	case offset < -10*year:
		source.RemoteEpoch = collect.Arbitrary
		source.Notes.Add(note.ArbitraryEpoch, "The remote PTP clock does not tell the date: it probably counts from when it was switched on.")
	}
	if 4*c.sharedSyncs > c.log.Len() {
		source.Notes.Add(note.SharedSync, "%d of the %d exchanges share their Sync with the one before, so the backward delays "+
			"hold less information than their number suggests.", c.sharedSyncs, c.log.Len())
	}
}

// whyEmpty names the likeliest reason that a capture gave no exchange, and the remedy.
func (s *scan) whyEmpty(damage error, answered bool) error {
	const bothDirections = "Capture both directions, with a filter such as \"udp port 123 or udp port 319 or udp port 320 or ether proto 0x88f7\"."
	var why string
	counts := s.counts()
	switch {
	case damage != nil && !errors.Is(damage, pcap.ErrCutShort):
		return fmt.Errorf("after packet %d, and before any exchange, %w", s.packets(), damage)
	case s.packets() == 0:
		why = "it holds no whole packet"
	case answered:
		why = "it was taken on the server or master, and its packets do not show the clients' clocks. " + captureAtClient
	case counts[skipOneStep] > 0:
		why = "its peer delay replies are one-step, or otherwise give only the turnaround and not the peer's clock. " +
			"Make the peer two-step, or use the end-to-end delay mechanism."
	case counts[skipSnapped] > 0:
		why = "its packets were cut before their timestamps. Capture again with whole packets (tcpdump -s 0)."
	case counts[skipUntimed] > 0:
		why = "its packets have no capture times. Capture again with tcpdump or dumpcap."
	case counts[skipRefused] > 0:
		why = "the server refused the requests (kiss-o'-death). Poll it less often, or ask for access."
	case counts[skipNoStamps] > 0:
		why = "the timestamps in its replies are zero or out of range"
	case counts[skipNoFollowUp] > 0:
		why = "its two-step messages lack their follow-ups, which use UDP port 320. " + bothDirections
	case counts[skipNoSync] > 0:
		why = "its delay requests have no Sync from the same master near them. " + bothDirections
	case counts[skipNoSendTime] > 0:
		why = "its replies are interleaved, and each needs the next one to tell when it left. Capture for longer."
	case counts[skipUnanswered] > 0:
		why = fmt.Sprintf("no request was answered (%d sent). Check that the server can be reached. %s", counts[skipUnanswered], bothDirections)
	case counts[skipUnasked] > 0:
		why = "it holds replies but not their requests. " + bothDirections
	case counts[sparePeerMessage] > 0:
		why = "its NTP peers do not answer each other. " + bothDirections
	case counts[skipOnlyFollowUp] > 0:
		why = "it holds follow-ups but not the messages before them, which use UDP port 319. " + bothDirections
	case counts[spareSync] > 0:
		why = "it holds PTP Sync messages but no delay requests, so it shows only one direction. Capture on a running slave, for longer."
	case s.sawPTPv1:
		why = "it holds PTP version 1, and clockfit reads only version 2"
	case s.unknownLinkType != 0:
		why = fmt.Sprintf("clockfit does not read its link type, %d. Capture on an Ethernet interface, or with tcpdump -i any.", s.unknownLinkType)
	default:
		why = fmt.Sprintf("none of its packets (%d) is an NTP or PTP request or reply. %s", s.packets(), bothDirections)
	}
	return errors.New("the capture gives no exchange: " + strings.TrimSuffix(why, "."))
}
