package capture

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// A capture also shows exchanges that do not measure the capturing host against another clock:
// those that it answered itself, and those of other PTP slaves. Their offsets look plausible
// and are wrong. This file finds them.

const (
	// withinHost is the most seconds that a round trip inside one host is taken to last.
	withinHost = 1e-3
	// sameStamp is the most seconds between two readings of one kernel timestamp, of which one has microseconds.
	sameStamp = 1.1e-6
)

// answeredHere reports whether the capture's own marks show that the remote end is the capturing host.
func (c *conversation) answeredHere() bool { return c.mostly(c.sentFrom) }

// seemsAnsweredHere reports signs of the same, for captures without such marks.
func (c *conversation) seemsAnsweredHere() bool {
	if c.mostly(c.sentTo) || c.local == c.remote {
		return false
	}
	roundTrip := c.median(estimator.Exchange.RoundTrip)
	arrivalGap := c.median(func(e estimator.Exchange) estimator.Time {
		return estimator.Seconds(math.Abs(e.Forward().Seconds()))
	})
	// A server with kernel timestamps reports the very time at which the request was captured.
	// Hardware timestamps give such short delays too, but in both directions, and never a negative round trip.
	stampedOnCapture := c.log.Len() >= 3 && arrivalGap < sameStamp && (roundTrip > 4*sameStamp || roundTrip < 0)
	return math.Abs(roundTrip) < withinHost && (stampedOnCapture || c.mostly(c.freshFrom))
}

// opposites indexes conversations by their two ends, whatever the UDP ports.
type opposites map[route]*conversation

func (o opposites) add(c *conversation) {
	way := c.route
	way.remotePort = 0
	o[way] = c
}

func (o opposites) of(c *conversation) *conversation {
	way := c.route
	way.local, way.remote, way.remotePort = c.remote, c.local, 0
	if c.local == c.remote {
		return nil
	}
	return o[way]
}

// facesInward reports whether, of a conversation seen from both ends, c is the view
// of the capturing host's own clock. Exactly one of the two is.
func facesInward(c, opposite *conversation) bool {
	own, other := c.median(estimator.Exchange.RoundTrip), opposite.median(estimator.Exchange.RoundTrip)
	switch {
	case c.answeredHere() != opposite.answeredHere():
		return c.answeredHere()
	case opposite.clientsView:
		// A client's view is rarely wanted, and is nonsense if it hides its transmit times.
		plausible := other > 0 && other < maxWait
		return plausible && (c.seemsAnsweredHere() || own < withinHost && 2*own < other)
	case c.clientsView:
		return !facesInward(opposite, c)
	case c.seemsAnsweredHere() != opposite.seemsAnsweredHere():
		// Drift during a peer's long turnaround can make its round trip the shorter one.
		return c.seemsAnsweredHere()
	}
	return own < other || own == other && c.lastLine() > opposite.lastLine()
}

// outward returns the conversations with other hosts, and those in which the capturing host answered.
func outward(all []*conversation) (kept, answered []*conversation) {
	index := opposites{}
	for _, c := range all {
		index.add(c)
	}
	for _, c := range all {
		opposite := index.of(c)
		switch {
		case c.clientsView && math.Abs(c.median(estimator.Exchange.RoundTrip)) > maxWait:
		case c.answeredHere() || opposite != nil && facesInward(c, opposite):
			if !c.clientsView {
				answered = append(answered, c)
			}
		default:
			if opposite == nil && c.seemsAnsweredHere() {
				c.doubts.Warn(note.CapturedAtServer, "This capture seems to have been taken on %s itself. If so, the offset only "+
					"compares that host with its own timestamps. %s", c.remote, captureAtClient)
			}
			kept = append(kept, c)
		}
	}
	return kept, answered
}

const captureAtClient = "Capture on the client or the PTP slave instead."

// ownSlaves sets apart the end-to-end conversations that the capturing host only overheard,
// where the capture shows which they are. Where it does not, it warns.
func ownSlaves(all []*conversation) (kept, overheard []*conversation) {
	slavesOf := map[masterKey][]*conversation{}
	for _, c := range all {
		if c.protocol == protocolEndToEnd {
			key := masterKey{c.port, c.network, c.remote.identity}
			slavesOf[key] = append(slavesOf[key], c)
		}
	}
	foreign := map[*conversation]bool{}
	for _, slaves := range slavesOf {
		if slices.ContainsFunc(slaves, (*conversation).askedHere) {
			for _, c := range slaves {
				foreign[c] = !c.askedHere()
			}
		} else if len(slaves) > 1 {
			own, certain := furthestSlave(slaves)
			for _, c := range slaves {
				foreign[c] = certain && c != own
				if !certain {
					c.doubts.Warn(note.SeveralSlaves, "The capture shows %d slaves of this master, and only the capturing host's own requests give its offset. "+
						"This source is from %s. The round trips suggest that the capturing host is %s.", len(slaves), c.local, own.local)
				}
			}
			own.chosenByRoundTrip = certain
		}
	}
	for _, c := range all {
		if foreign[c] {
			overheard = append(overheard, c)
		} else {
			kept = append(kept, c)
		}
	}
	return kept, overheard
}

func (c *conversation) askedHere() bool { return c.mostly(c.sentTo) || c.mostly(c.freshTo) }

// furthestSlave returns the slave with the longest round trip, and whether it stands out. That is the
// capturing host, because another's request has already come part of the way when it is captured.
func furthestSlave(slaves []*conversation) (furthest *conversation, certain bool) {
	const (
		leastExchanges = 9
		// Slaves that are all overheard differ a little too, by their cables and drivers.
		clearlyShorter = 0.75
	)
	longest := math.Inf(-1)
	for _, c := range slaves {
		if roundTrip := c.median(estimator.Exchange.RoundTrip); roundTrip > longest {
			furthest, longest = c, roundTrip
		}
	}
	least, _ := furthest.roundTripRange()
	rivals := func(c *conversation) bool {
		_, most := c.roundTripRange()
		return c != furthest && most > clearlyShorter*least
	}
	return furthest, furthest.log.Len() >= leastExchanges && least > 0 && !furthest.seemsAnsweredHere() && !slices.ContainsFunc(slaves, rivals)
}

// roundTripRange bounds the median round trip by three standard errors of its rank.
func (c *conversation) roundTripRange() (least, most float64) {
	sample := c.sample(estimator.Exchange.RoundTrip)
	reach := min(1.5/math.Sqrt(float64(len(sample))), 0.5)
	return numeric.Quantile(sample, 0.5-reach), numeric.Quantile(sample, 0.5+reach)
}
