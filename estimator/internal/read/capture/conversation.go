package capture

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/pcap"
)

type protocol string

const (
	protocolNTP       protocol = "NTP"
	protocolEndToEnd  protocol = "end-to-end"
	protocolPeerDelay protocol = "peer delay"
)

// party is one end of a conversation: an address in NTP, and an identity in PTP.
type party struct {
	address  netip.Addr
	identity portIdentity
}

func (p party) String() string {
	if p.address.IsValid() {
		return p.address.String()
	}
	return p.identity.String()
}

// route is all that must be equal for two exchanges to belong in one log.
type route struct {
	protocol      protocol
	port          *pcap.Interface
	local, remote party
	remotePort    uint16
	network       ptpNetwork
}

// conversation collects the exchanges of one route, with evidence of where they were captured.
type conversation struct {
	route
	log     estimator.Log
	packets packetList // that the log is made of
	doubts  note.List[estimator.Note]

	// Counts of exchanges whose message to, or from, the remote clock showed these signs.
	sentTo, sentFrom   int // marked as sent by the capturing host
	freshTo, freshFrom int // untravelled, while the other message had travelled

	clientsView       bool    // the remote clock is an NTP client
	leaps             [4]bool // the leap indicators seen
	chosenByRoundTrip bool    // nothing else shows that the local end is the capturing host
	lastSync          int
	sharedSyncs       int
}

// conversation returns the conversation on a route, or nil past the limit on sources, and then skips the packets.
func (s *scan) conversation(way route, packets ...int) *conversation {
	c := s.conversations[way]
	if c == nil && len(s.inOrder) >= collect.MaxSources {
		s.mark(skipTooMany, packets...)
	} else if c == nil {
		c = &conversation{route: way}
		s.conversations[way], s.inOrder = c, append(s.inOrder, c)
	}
	return c
}

// record adds the exchange of a message to the remote clock, which arrived at t2, and one from it, which left at t3.
// line is the packet that names the exchange, and others are any further ones that gave it a time.
func (s *scan) record(c *conversation, to, from sighting, t2, t3 estimator.Time, line int, others ...int) {
	c.packets.add(to.packet, from.packet, line)
	c.packets.add(others...)
	c.log.Append(estimator.Exchange{T1: to.time, T2: t2, T3: t3, T4: from.time, Line: line})
	s.exchanges++
	// A router or a loopback device marks both messages alike, which tells nothing.
	switch {
	case to.direction == pcap.Outgoing && from.direction == pcap.Incoming:
		c.sentTo++
	case to.direction == pcap.Incoming && from.direction == pcap.Outgoing:
		c.sentFrom++
	}
	switch {
	case to.journey == pcap.Untravelled && from.journey == pcap.Travelled:
		c.freshTo++
	case from.journey == pcap.Untravelled && to.journey == pcap.Travelled:
		c.freshFrom++
	}
}

func (c *conversation) lastLine() int {
	if c.log.Len() == 0 {
		return 0
	}
	return c.log.At(c.log.Len() - 1).Line
}

func countExchanges(conversations []*conversation) (count int) {
	for _, c := range conversations {
		count += c.log.Len()
	}
	return count
}

// sortByLine restores the order of the capture, since an interleaved exchange is completed after later ones of other clients.
func (c *conversation) sortByLine() {
	inOrder := true
	for i := 1; i < c.log.Len() && inOrder; i++ {
		inOrder = c.log.At(i-1).Line <= c.log.At(i).Line
	}
	if inOrder {
		return
	}
	all := make([]estimator.Exchange, c.log.Len())
	c.log.Read(0, all)
	slices.SortFunc(all, func(a, b estimator.Exchange) int { return a.Line - b.Line })
	c.log = estimator.Log{}
	c.log.Append(all...)
}

func (c *conversation) noteSync(packet int) {
	if packet == c.lastSync {
		c.sharedSyncs++
	}
	c.lastSync = packet
}

// mostly reports whether count is over half of the exchanges.
func (c *conversation) mostly(count int) bool { return 2*count > c.log.Len() }

// sample returns measure, in seconds, for some exchanges that are evenly spread.
func (c *conversation) sample(measure func(estimator.Exchange) estimator.Time) (values []float64) {
	const sampleSize = 101
	for i := 0; i < c.log.Len(); i += c.log.Len()/sampleSize + 1 {
		values = append(values, measure(c.log.At(i)).Seconds())
	}
	return values
}

func (c *conversation) median(measure func(estimator.Exchange) estimator.Time) float64 {
	return numeric.Quantile(c.sample(measure), 0.5)
}

// qualifiers lists what can tell c from another conversation with the same remote party.
func (c *conversation) qualifiers() []string {
	port := c.port.Name
	if port == "" {
		port = "interface"
	}
	return []string{
		string(c.protocol),
		fmt.Sprintf("port %d", c.remotePort),
		fmt.Sprintf("domain %d", c.network.domain),
		"over " + c.network.transportName(),
		"from " + c.local.String(),
		fmt.Sprintf("on %s #%d", port, c.port.Index),
	}
}

// names calls each conversation after its remote party, and adds only what is needed to tell it from its namesakes.
func names(conversations []*conversation) []string {
	type namesakes struct {
		first  []string
		differ [6]bool
	}
	groups := map[party]*namesakes{}
	for _, c := range conversations {
		own := c.qualifiers()
		if groups[c.remote] == nil {
			groups[c.remote] = &namesakes{first: own}
		}
		for i, group := 0, groups[c.remote]; i < len(own); i++ {
			group.differ[i] = group.differ[i] || own[i] != group.first[i]
		}
	}
	var all []string
	for _, c := range conversations {
		words := []string{c.remote.String()}
		for i, qualifier := range c.qualifiers() {
			if groups[c.remote].differ[i] {
				words = append(words, qualifier)
			}
		}
		all = append(all, strings.Join(words, " "))
	}
	return all
}
