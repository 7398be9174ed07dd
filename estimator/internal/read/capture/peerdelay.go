package capture

import (
	"fmt"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Peer delay is answered by the neighbour on the link, whose clock need not be the master's. A transparent
// clock passes on the Sync of another, and an IEEE 802.1AS bridge sends the grandmaster's time under its own
// name, while both stamp peer delay with a clock that may run free.

// syncsCompared is enough to outvote a delayed Sync, and few enough to span little drift.
const syncsCompared = 5

// withFollowUp returns a Pdelay_Resp that holds both of the peer's timestamps, corrected.
func withFollowUp(response ptpMessage, followUp *ptpMessage) *ptpMessage {
	// IEEE 1588 counts this correction into the turnaround, and IEEE 802.1AS into the timestamp.
	if response.network.standard == standardGPTP {
		response.stamp = response.stamp.Add(response.correction)
	} else {
		response.stamp = response.stamp.Sub(response.correction)
	}
	response.responseStamp, response.followUp = followUp.stamp.Add(followUp.correction), followUp.packet
	response.stamped = response.stamped && followUp.stamped
	return &response
}

func (p *ptpMatcher) addPeerDelay(m *ptpMessage) {
	request, response := join(&p.peerDelays, requestKey(m), m, m.kind == ptpPdelayReq)
	if request == nil {
		return
	}
	packets := []int{request.packet, response.packet, response.followUp}
	if !response.twoStep || !response.stamped {
		p.mark(skipOneStep, packets...)
	} else if c := p.conversation(ptpRoute(protocolPeerDelay, response), packets...); c != nil {
		p.record(c, request.sighting, response.sighting, response.stamp, response.responseStamp, response.packet, response.followUp)
	}
}

// checkNeighbour warns if the Sync messages on the link of c carry the time of another clock than the one that c measures.
func (p *ptpMatcher) checkNeighbour(c *conversation) {
	m := p.masterOnLink(c)
	if m == nil || m.identity.sameClock(c.local.identity) {
		return
	}
	roundTrip := c.median(estimator.Exchange.RoundTrip)
	var offsets, excesses []float64
	for _, sync := range m.lastSyncs[max(len(m.lastSyncs)-syncsCompared, 0):] {
		// The corrections cover the whole way but the last link.
		offset := sync.stamp.Sub(sync.time).Seconds() + roundTrip/2
		e := c.exchangeBefore(sync.packet)
		tolerance := 2*math.Abs(roundTrip) + sameStamp + maxSkew*math.Abs(sync.time.Sub(e.T4).Seconds())
		offsets, excesses = append(offsets, offset), append(excesses, math.Abs(offset-e.RawOffset().Seconds())-tolerance)
	}
	var cause string
	switch {
	case !m.identity.sameClock(c.remote.identity):
		cause = fmt.Sprintf("Sync comes from another clock, %s", m.identity)
	case numeric.Quantile(excesses, 0.5) > 0:
		cause = "its Sync messages carry the time of another clock"
	default:
		return
	}
	offset, side := numeric.Quantile(offsets, 0.5), "ahead of"
	if offset < 0 {
		side = "behind"
	}
	c.doubts.Warn(note.NotTheMaster, "This is the offset of the neighbour %s, and not of the master: %s. By the last Sync messages and "+
		"the link's delay, the master is roughly %s %s the local clock.", c.remote, cause, words.Span(math.Abs(offset)), side)
}

// masterOnLink returns the sender of the last Sync on the interface of c, or nil. It prefers the network
// of c, but one peer delay service can also measure the link for other domains.
func (p *ptpMatcher) masterOnLink(c *conversation) *master {
	var own, others []*master
	for _, m := range p.mastersInOrder {
		switch {
		case m.port != c.port || len(m.lastSyncs) == 0:
		case m.network == c.network:
			own = append(own, m)
		default:
			others = append(others, m)
		}
	}
	if len(own) == 0 {
		own = others
	}
	if len(own) == 0 {
		return nil
	}
	return slices.MaxFunc(own, func(a, b *master) int {
		return a.lastSyncs[len(a.lastSyncs)-1].packet - b.lastSyncs[len(b.lastSyncs)-1].packet
	})
}

// exchangeBefore returns the last exchange before a packet, or else the first of all.
func (c *conversation) exchangeBefore(packet int) estimator.Exchange {
	i := c.log.Len() - 1
	for i > 0 && c.log.At(i).Line > packet {
		i--
	}
	return c.log.At(i)
}
