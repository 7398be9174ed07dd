package capture

import (
	"encoding/binary"
	"fmt"
	"iter"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// fate is what became of a packet.
type fate uint8

const (
	// Spare packets are a normal part of a healthy capture, however many there are.
	spareOtherProtocol fate = iota
	spareNTPKind
	sparePTPKind
	spareVersion
	spareSync
	sparePeerMessage
	spareAnsweredHere
	spareOtherSlave

	used

	// Skipped packets should have given an exchange. The collector warns if they are many.
	skipUnanswered
	skipUnasked
	skipDuplicate
	skipSnapped
	skipUntimed
	skipNoStamps
	skipRefused
	skipNoFollowUp
	skipOnlyFollowUp
	skipNoSync
	skipOneStep
	skipNoSendTime
	skipTooMany
	// skipUnmatched is the fate of an NTP or PTP message until a matcher finds a better one, as it always should.
	skipUnmatched

	fateCount
)

// String returns a clause that can follow "because".
func (f fate) String() string {
	return [fateCount]string{
		spareOtherProtocol: "the protocol is neither NTP nor PTP",
		spareNTPKind:       "NTP's broadcast and control messages make no exchange",
		sparePTPKind:       "PTP's Announce, Signaling and Management messages make no exchange",
		spareVersion:       "the version is not NTP 1 to 4 or PTP 2",
		spareSync:          "no delay request of the capturing host needed that Sync",
		sparePeerMessage:   "a message between NTP peers was not paired with one the other way",
		spareAnsweredHere:  "the capturing host answered the request itself",
		spareOtherSlave:    "the request came from another PTP slave",
		used:               "an exchange was made",
		skipUnanswered:     "a request was not answered",
		skipUnasked:        "a reply's request is missing",
		skipDuplicate:      "the same message was captured before",
		skipSnapped:        "the snapshot length cut off the timestamps",
		skipUntimed:        "the capture time is missing",
		skipNoStamps:       "a timestamp is zero or out of range",
		skipRefused:        "the server refused (kiss-o'-death)",
		skipNoFollowUp:     "the follow-up of a two-step message is missing",
		skipOnlyFollowUp:   "the message before a follow-up is missing",
		skipNoSync:         "no Sync came near the delay request",
		skipOneStep:        "a peer delay reply gives only the turnaround",
		skipNoSendTime:     "no later message tells when an interleaved reply left",
		skipTooMany:        "the limit on sources was reached",
		skipUnmatched:      "a message fits no exchange",
	}[f]
}

// ledger gives each packet of a capture one fate, so that none is lost in silence or counted twice.
type ledger struct {
	fates []fate // packet n is at n-1
}

func (l *ledger) addPacket() { l.fates = append(l.fates, spareOtherProtocol) }

func (l *ledger) packets() int { return len(l.fates) }

// mark replaces the fate of packets. It ignores packet 0, which stands for a message not seen.
func (l *ledger) mark(f fate, packets ...int) {
	for _, packet := range packets {
		if packet != 0 {
			l.fates[packet-1] = f
		}
	}
}

// markAll replaces the fate of the packets that conversations are made of.
func (l *ledger) markAll(f fate, conversations []*conversation) {
	for _, c := range conversations {
		for packet := range c.packets.all() {
			l.mark(f, packet)
		}
	}
}

func (l *ledger) counts() (counts [fateCount]int) {
	for _, f := range l.fates {
		counts[f]++
	}
	return counts
}

// reportUnused hands over the skipped packets, and counts the spare ones in a note.
func (l *ledger) reportUnused(into *collect.Collector) {
	for i, f := range l.fates {
		if f > used {
			into.Skip(i+1, f.String())
		}
	}
	counts := l.counts()
	var spare []string
	for f := range used {
		if counts[f] > 0 {
			spare = append(spare, fmt.Sprintf("%s because %s", words.Count(counts[f], "packet"), f))
		}
	}
	if len(spare) > 0 {
		into.Notes.Add(note.SparePackets, "The exchanges use %s, and the capture has %s. Not needed: %s.",
			words.Count(counts[used], "packet"), words.Count(l.packets(), "packet"), strings.Join(spare, "; "))
	}
}

// packetList holds packet numbers as differences, which mostly take one byte each.
type packetList struct {
	steps []byte
	last  int
}

func (p *packetList) add(packets ...int) {
	for _, packet := range packets {
		if packet != 0 {
			p.steps, p.last = binary.AppendVarint(p.steps, int64(packet-p.last)), packet
		}
	}
}

func (p *packetList) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for packet, rest := 0, p.steps; len(rest) > 0; {
			step, size := binary.Varint(rest)
			packet, rest = packet+int(step), rest[size:]
			if !yield(packet) {
				return
			}
		}
	}
}
