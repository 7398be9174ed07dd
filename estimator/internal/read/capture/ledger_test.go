package capture

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
)

// traffic is a mix of protocols, some of which is lost or captured twice.
// Every true delay is pathDelay, and every clock is right.
type traffic struct {
	random  *rand.Rand
	trouble float64 // the chance of a loss, and that of a copy
	packets []plannedPacket
}

const pathDelay = 300 * us

type plannedPacket struct {
	at, stamp int64 // stamp is a time that only this packet tells, or 0
	from, to  string
	payload   []byte
}

func (n *traffic) send(at, stamp int64, from, to string, payload []byte) (arrived bool) {
	if n.random.Float64() < n.trouble {
		return false
	}
	n.packets = append(n.packets, plannedPacket{at, stamp, from, to, payload})
	if n.random.Float64() < n.trouble {
		n.packets = append(n.packets, plannedPacket{at + 3, 0, from, to, payload})
	}
	return true
}

// client polls from a new port each time.
func (n *traffic) client(first, period int64, polls int, interleaved bool) {
	var lastReceive, lastSent int64
	for i := range polls {
		at, from := first+int64(i)*period, fmt.Sprintf("192.0.2.1:%d", 1024+n.random.IntN(60000))
		cookie, t2, t3 := n.random.Uint64(), at+pathDelay, at+pathDelay+50*us
		ask, answer, stamp := request(cookie), ntpPacket(4, cookie, fixed(t2), fixed(t3)), int64(0)
		if interleaved && lastReceive != 0 {
			// The send time of the first, basic, reply is told again, a little later.
			ask, answer, stamp = ntpPacket(3, fixed(lastReceive), ^cookie, cookie), ntpPacket(4, ^cookie, fixed(t2), fixed(lastSent+1)), lastSent+1
		}
		if n.send(at, 0, from, server, ask) && n.send(t3+pathDelay, stamp, server, from, answer) {
			lastReceive, lastSent = t2, t3
		}
	}
}

// peers sends one message each way in turn, but ours ratio times as often.
func (n *traffic) peers(first int64, rounds, ratio int, interleaved bool) {
	type peer struct {
		address, other              string
		heardReceive, heardTransmit uint64
		heardAt                     uint64
		lastSent                    int64
		sentSinceHeard              bool
	}
	here, there := &peer{address: "192.0.2.1:123", other: "192.0.2.5:123"}, &peer{address: "192.0.2.5:123", other: "192.0.2.1:123"}
	for i := range rounds * (ratio + 1) {
		at, from, to := first+int64(i)*second/2, here, there
		captured := at
		if i%(ratio+1) == ratio {
			from, to, captured = there, here, at+pathDelay
		}
		origin, transmit, stamp := from.heardTransmit, fixed(at), int64(0)
		if interleaved && from.heardReceive != 0 && from.lastSent != 0 && !from.sentSinceHeard {
			origin, transmit, stamp = from.heardReceive, fixed(from.lastSent+1), from.lastSent+1
		}
		if n.send(captured, stamp, from.address, from.other, ntpPacket(1, origin, from.heardAt, transmit)) {
			to.heardReceive, to.heardTransmit, to.heardAt, to.sentSinceHeard = from.heardAt, transmit, fixed(at+pathDelay), false
		}
		from.lastSent, from.sentSinceHeard = at, true
	}
}

// ptp has four Syncs to a delay request, and a second slave whose requests are overheard near the master.
func (n *traffic) ptp(first int64, rounds int) {
	const here, other, master, group = "192.0.2.1:319", "192.0.2.2:319", "192.0.2.10:319", "224.0.1.129:319"
	for i := range 4 * rounds {
		at, sequence := first+int64(i)*second/4, uint16(i)
		n.send(at+pathDelay, 0, master, group, message{kind: ptpSync, twoStep: true, sender: masterA, sequence: sequence}.bytes())
		n.send(at+ms, at, master, group, message{kind: ptpFollowUp, sender: masterA, sequence: sequence, stamp: at}.bytes())
		at += 20 * ms
		from, id, t2 := here, uint8(slave), at+pathDelay
		switch i % 4 {
		case 1, 3:
			n.send(at, 0, master, group, message{kind: 0xb, sender: masterA}.bytes())
			continue
		case 2:
			from, id, t2 = other, neighbour, at+us
		}
		n.send(at, 0, from, group, message{kind: ptpDelayReq, sender: id, sequence: sequence}.bytes())
		n.send(at+ms, t2, master, group, message{kind: ptpDelayResp, sender: masterA, requester: id, sequence: sequence, stamp: t2}.bytes())
	}
}

func (n *traffic) read(t *testing.T) *collect.Collector {
	slices.SortStableFunc(n.packets, func(a, b plannedPacket) int { return int(a.at - b.at) })
	r, found := newRecording(), collect.New()
	for _, p := range n.packets {
		r.udp(p.at, p.from, p.to, p.payload)
	}
	if err := Read(bytes.NewReader(r.file), found); err != nil {
		t.Fatal(err)
	}
	return found
}

// usedPackets counts the packets whose times turn up in an exchange, and checks that each exchange is a true one.
func (n *traffic) usedPackets(t *testing.T, found *collect.Collector) (count int) {
	sinceStart := func(t estimator.Time) int64 {
		return int64(math.Round(t.Sub(estimator.Nanoseconds(start*second)).Seconds() * 1e9))
	}
	captured, told := map[int64]bool{}, map[int64]bool{}
	for _, source := range found.Sources() {
		for i := range source.Log.Len() {
			e := source.Log.At(i)
			t1, t2, t3, t4 := sinceStart(e.T1), sinceStart(e.T2), sinceStart(e.T3), sinceStart(e.T4)
			captured[t1], captured[t4], told[t2], told[t3] = true, true, true, true
			if forward, backward := t2-t1, t4-t3; forward != pathDelay || backward < pathDelay-1 || backward > pathDelay {
				t.Errorf("%s, packet %d: the delays are %d and %d ns", source.Name, e.Line, forward, backward)
			}
			if i > 0 && e.Line < source.Log.At(i-1).Line {
				t.Errorf("%s: packet %d is out of order", source.Name, e.Line)
			}
		}
	}
	for _, p := range n.packets {
		if captured[p.at] || told[p.stamp] {
			count++
		}
	}
	return count
}

var countAndReason = regexp.MustCompile(`([\d,]+) packets? because`)

// countedPackets adds up the packets for which the notes give a reason.
func countedPackets(t *testing.T, found *collect.Collector) (count int) {
	for _, note := range found.AllNotes() {
		if strings.Contains(note.Text, skipUnmatched.String()) {
			t.Errorf("no real reason is given: %s", note.Text)
		}
		for _, match := range countAndReason.FindAllStringSubmatch(note.Text, -1) {
			packets, _ := strconv.Atoi(strings.ReplaceAll(match[1], ",", ""))
			count += packets
		}
	}
	return count
}

func TestEveryPacketIsUsedOrCounted(t *testing.T) {
	for seed := range uint64(60) {
		n := &traffic{random: rand.New(rand.NewPCG(seed, 0)), trouble: float64(seed%3) * 0.05}
		n.client(1*ms, second, 40, false)
		n.client(3*ms, second/4, 160, true)
		n.client(5*ms, 8*second, 5, true)
		n.peers(7*ms, 30, 1+int(seed%4), seed%5 != 0)
		n.ptp(9*ms, 40)
		n.send(11*ms, 0, server, "224.0.1.1:123", ntpPacket(5, 0, 0, fixed(0)))
		n.send(12*ms, 0, client, "192.0.2.9:53", []byte("query"))
		found := n.read(t)
		if used, counted := n.usedPackets(t, found), countedPackets(t, found); used+counted != len(n.packets) {
			t.Errorf("seed %d: %d packets are used and %d counted, of %d", seed, used, counted, len(n.packets))
		}
		if n.trouble > 0 {
			continue
		}
		notes, exchanges := found.AllNotes(), map[string]int{}
		for _, source := range found.Sources() {
			notes, exchanges[source.Name] = append(notes, source.Notes...), source.Log.Len()
		}
		// Only the last exchange of an interleaved client or peer is incomplete.
		if len(exchanges) != 3 || exchanges["192.0.2.9"] != 40+159+4 || exchanges["192.0.2.5"] < 29 || exchanges[nameA] != 40 {
			t.Errorf("seed %d: the exchanges are %v", seed, exchanges)
		}
		for _, note := range notes {
			if note.Warning {
				t.Errorf("seed %d: a healthy capture warns: %s", seed, note.Text)
			}
		}
	}
}

func TestRecentIsBounded(t *testing.T) {
	var r recent[int, bool]
	const keys = 3*maxPending + 1
	for key := range keys {
		r.put(key, true)
	}
	if held := len(r.newer) + len(r.older); held > 2*maxPending || !r.get(keys-maxPending) || r.get(0) {
		t.Errorf("%d keys are held, or not the latest", held)
	}
}
