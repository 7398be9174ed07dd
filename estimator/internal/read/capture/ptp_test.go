package capture

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/pcap/pcaptest"
)

// The clocks are named by the last byte of their identity.
const (
	masterA, masterB = 0xa, 0xb
	slave, neighbour = 1, 2
	nameA, nameB     = "020000.fffe.00000a-1", "020000.fffe.00000b-1"
)

type message struct {
	kind, domain, sender, requester uint8
	twoStep                         bool
	sequence                        uint16
	stamp                           int64
	correction                      float64 // ns
}

func (m message) bytes() []byte {
	identity := func(clock uint8) []byte { return pcaptest.Wire("\x02\x00\x00\xff\xfe\x00\x00", clock, uint16(1)) }
	var flags uint8
	if m.twoStep {
		flags = 2
	}
	t := start*second + m.stamp
	b := pcaptest.Wire(m.kind, uint8(0x12), uint16(44), m.domain, uint8(0), flags, uint8(0), uint64(int64(m.correction*65536)), uint32(0),
		identity(m.sender), m.sequence, uint16(0), uint16(0), uint32(t/second), uint32(t%second))
	if m.requester != 0 {
		b = append(b, identity(m.requester)...)
	}
	return b
}

func (r *recording) ptp(at int64, m message) { r.frame(at, pcaptest.Ethernet(etherPTP, m.bytes())) }

// sync records a one-step Sync with the given backward delay.
func (r *recording) sync(at int64, from uint8, backward int64) {
	r.ptp(at, message{kind: ptpSync, sender: from, stamp: at - backward})
}

// delay records a Delay_Req with the given forward delay, and its answer.
func (r *recording) delay(at int64, from, to uint8, sequence uint16, forward int64) {
	r.ptp(at, message{kind: ptpDelayReq, sender: from, sequence: sequence})
	r.in().ptp(at+ms, message{kind: ptpDelayResp, sender: to, requester: from, sequence: sequence, stamp: at + forward})
}

// peerDelay records a two-step exchange with a turnaround of 1 ms. standard is shifted into the type's byte.
func (r *recording) peerDelay(at int64, from, to, standard uint8, forward, backward int64) {
	r.ptp(at, message{kind: standard<<4 | ptpPdelayReq, sender: from})
	response := message{kind: standard<<4 | ptpPdelayResp, twoStep: true, sender: to, requester: from, stamp: at + forward, correction: 10}
	r.ptp(at+forward+ms+backward, response)
	r.ptp(at+2*ms, message{kind: standard<<4 | ptpPdelayFollowUp, sender: to, requester: from, stamp: response.stamp + ms, correction: 3})
}

var ptpScenarios = map[string]scenario{
	"two-step with corrections, in TAI, and the follow-up first": {func(r *recording) {
		r.ptp(0, message{kind: ptpFollowUp, sender: masterA, stamp: 37*second - 900, correction: 30})
		r.ptp(0, message{kind: ptpSync, twoStep: true, sender: masterA, correction: -5})
		r.ptp(ms, message{kind: ptpDelayReq, sender: slave})
		r.ptp(2*ms, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 37*second + ms + 800, correction: 100})
	}, []string{nameA + " = 4:37000000700/-36999999125", "tai"}},

	"each request takes the nearest Sync, before or after": {func(r *recording) {
		r.delay(-100*ms, slave, masterA, 65535, 500)
		r.sync(0, masterA, 601)
		r.sync(second, masterA, 602)
		r.delay(1400*ms, slave, masterA, 0, 501)
		r.sync(2*second, masterA, 603)
		r.delay(2600*ms, slave, masterA, 1, 502)
		r.sync(3*second, masterA, 604)
		r.delay(99*second, slave, masterA, 2, 503)
	}, []string{nameA + " = 2:500/601 6:501/602 9:502/604", skipNoSync.String() + "[11 12]"}},

	"a sequence number that comes round again does not revive a lost request": {func(r *recording) {
		r.ptp(0, message{kind: ptpSync, twoStep: true, sender: masterA, sequence: 7})
		r.ptp(0, message{kind: ptpDelayReq, sender: slave, sequence: 7})
		r.ptp(512*second, message{kind: ptpFollowUp, sender: masterA, sequence: 7, stamp: 512 * second})
		r.ptp(512*second, message{kind: ptpDelayResp, sender: masterA, requester: slave, sequence: 7, stamp: 512 * second})
		r.sync(513*second, masterA, 600)
		r.delay(513*second, slave, masterA, 8, 500)
	}, []string{nameA + " = 7:500/600", skipNoFollowUp.String() + "[1]", skipUnanswered.String() + "[2]", skipOnlyFollowUp.String() + "[3]", skipUnasked.String() + "[4]"}},

	"duplicates": {func(r *recording) {
		for _, m := range []message{
			{kind: ptpSync, sender: masterA, stamp: -600}, {kind: ptpDelayReq, sender: slave},
			{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 500},
		} {
			r.ptp(0, m)
			r.ptp(9*us, m)
		}
	}, []string{nameA + " = 5:500/600", skipDuplicate.String() + "[2 4 6]"}},

	"masters and domains stay apart": {func(r *recording) {
		r.sync(0, masterA, 601)
		r.sync(0, masterB, 602)
		r.ptp(0, message{kind: ptpSync, domain: 24, sender: masterA, stamp: -603})
		r.ptp(0, message{kind: ptpDelayReq, domain: 24, sender: slave})
		r.delay(0, slave, masterA, 0, 501)
		r.ptp(ms, message{kind: ptpDelayResp, sender: masterB, requester: slave, stamp: 502})
		r.ptp(ms, message{kind: ptpDelayResp, domain: 24, sender: masterA, requester: slave, stamp: 503})
	}, []string{nameA + " domain 0 = 6:501/601", nameB + " = 7:502/602", nameA + " domain 24 = 8:503/603"}},

	"unicast from two masters with equal sequence numbers": {func(r *recording) {
		const here, a, b = "[2001:db8::1]:319", "[2001:db8::a]:319", "[2001:db8::b]:319"
		r.udp(0, a, here, message{kind: ptpSync, sender: masterA, stamp: -601}.bytes())
		r.udp(0, a, "[2001:db8::2]:319", message{kind: ptpSync, sender: masterA, stamp: -9}.bytes())
		r.udp(0, b, here, message{kind: ptpSync, sender: masterB, stamp: -602}.bytes())
		r.udp(0, here, a, message{kind: ptpDelayReq, sender: slave}.bytes())
		r.udp(us, here, b, message{kind: ptpDelayReq, sender: slave}.bytes())
		r.udp(ms, a, here, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 501}.bytes())
		r.udp(ms, b, here, message{kind: ptpDelayResp, sender: masterB, requester: slave, stamp: us + 502}.bytes())
	}, []string{nameA + " = 6:501/601", nameB + " = 7:502/602"}},

	"a unicast request with a multicast response": {func(r *recording) {
		const here, a, group = "192.0.2.1:319", "192.0.2.10:319", "224.0.1.129:319"
		r.udp(0, a, group, message{kind: ptpSync, sender: masterA, stamp: -600}.bytes())
		r.udp(0, here, a, message{kind: ptpDelayReq, sender: slave}.bytes())
		r.udp(ms, a, group, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 500}.bytes())
		r.udp(second, here, group, message{kind: ptpDelayReq, sender: slave, sequence: 1}.bytes())
		r.udp(second+ms, a, here, message{kind: ptpDelayResp, sender: masterA, requester: slave, sequence: 1, stamp: second + 501}.bytes())
	}, []string{nameA + " = 3:500/600 5:501/600", "shared-sync"}},

	"another slave, where the capture marks what was sent": {func(r *recording) {
		r.in().sync(0, masterA, 600)
		r.in().delay(0, neighbour, masterA, 0, 20)
		r.out().delay(0, slave, masterA, 0, 500)
	}, []string{nameA + " = 5:500/600", "other-slaves"}},

	"another slave, where it does not": {func(r *recording) {
		r.sync(0, masterA, 600)
		r.delay(0, neighbour, masterA, 0, 20)
		r.delay(0, slave, masterA, 0, 500)
	}, []string{nameA + " from 020000.fffe.000002-1 = 3:20/600", nameA + " from 020000.fffe.000001-1 = 5:500/600", "several-slaves"}},

	"a multicast TTL does not show the slave": {func(r *recording) {
		const group = "224.0.1.129:319"
		r.ttl(1).udp(0, "192.0.2.10:319", group, message{kind: ptpSync, sender: masterA, stamp: -600}.bytes())
		r.ttl(64).udp(0, "192.0.2.2:319", group, message{kind: ptpDelayReq, sender: neighbour}.bytes())
		r.ttl(1).udp(0, "192.0.2.1:319", group, message{kind: ptpDelayReq, sender: slave}.bytes())
		r.udp(ms, "192.0.2.10:319", group, message{kind: ptpDelayResp, sender: masterA, requester: neighbour, stamp: 20}.bytes())
		r.udp(ms, "192.0.2.10:319", group, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 500}.bytes())
	}, []string{nameA + " from 020000.fffe.000002-1 = 4:20/600", nameA + " from 020000.fffe.000001-1 = 5:500/600", "several-slaves"}},

	"nor the master, even beside a unicast request": {func(r *recording) {
		r.ttl(64).udp(0, "192.0.2.10:319", "224.0.1.129:319", message{kind: ptpSync, sender: masterA, stamp: -600}.bytes())
		r.ttl(60).udp(0, "192.0.2.1:319", "192.0.2.10:319", message{kind: ptpDelayReq, sender: slave}.bytes())
		r.udp(ms, "192.0.2.10:319", "192.0.2.1:319", message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 500}.bytes())
	}, []string{nameA + " = 3:500/600"}},

	"responses to a slave whose requests do not come this way": {func(r *recording) {
		r.sync(0, masterA, 600)
		r.ptp(0, message{kind: ptpDelayResp, sender: masterA, requester: neighbour, stamp: 20})
		r.delay(0, slave, masterA, 0, 500)
	}, []string{nameA + " = 4:500/600"}},

	"at the master, whose own frames are not yet padded": {func(r *recording) {
		r.sync(0, masterA, -5000)
		r.frame(0, pcaptest.Ethernet(etherPTP, append(message{kind: ptpDelayReq, sender: slave}.bytes(), 0, 0)))
		r.ptp(ms, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: -9000})
	}, []string{nameA + " = 3:-9000/-5000", "captured-at-server"}},

	"at the master, whose driver stamps a Sync after it is captured": {func(r *recording) {
		for i := range int64(3) {
			r.sync(i*second, masterA, -2000)
			r.delay(i*second, slave, masterA, uint16(i), 0)
		}
	}, []string{nameA + " = 3:0/-2000 6:0/-2000 9:0/-2000", "captured-at-server"}},

	"received packets stamped in TAI and sent ones in UTC": {func(r *recording) {
		r.sync(37*second, masterA, 600)
		r.ptp(0, message{kind: ptpDelayReq, sender: slave})
		r.ptp(37*second, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 37*second + 500})
	}, []string{nameA + " = 3:37000000500/600", "two-capture-clocks"}},

	"peer delay in both directions keeps the peer's clock": {func(r *recording) {
		r.peerDelay(0, masterA, slave, 0, -3000, -2000)
		r.peerDelay(second, slave, masterA, 0, 5000, 6000)
	}, []string{nameA + " = 5:4990/5997", "answered-here", "peer-delay"}},

	"802.1AS adds the response's correction": {func(r *recording) {
		r.peerDelay(0, slave, masterA, standardGPTP, 5000, 6000)
	}, []string{nameA + " = 2:5010/5997", "peer-delay"}},
}

func TestPTP(t *testing.T) { check(t, ptpScenarios) }

func TestRoundTripsShowTheCapturingSlaveOnlyIfTheyDifferClearly(t *testing.T) {
	for overheardForward, want := range map[int64]string{2000: "own-slave", 19000: "several-slaves"} {
		r := newRecording()
		for i := range int64(30) {
			r.sync(i*second, masterA, 20000)
			r.delay(i*second, neighbour, masterA, uint16(i), overheardForward)
			if i%2 == 0 {
				r.delay(i*second, slave, masterA, uint16(i), 21000)
			}
		}
		got := describe(r.file)
		if !slices.Contains(got, want) || want == "own-slave" && !strings.HasPrefix(got[0], nameA+" = 5:21000/20000") {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestPeerDelayWarnsOfSyncFromAnotherClock(t *testing.T) {
	// The neighbour, masterB, is 250 ms ahead, over a link of 5 µs.
	for name, c := range map[string]struct {
		sender, domain uint8
		ahead          int64
		want           string
	}{
		"the neighbour is the master": {masterB, 0, 250 * ms, ""},
		"the capturing host is":       {slave, 0, 0, ""},
		"a transparent clock":         {masterA, 0, -40 * us, nameA + ". By the last Sync messages and the link's delay, the master is roughly 40.0 µs behind"},
		"Sync in another domain":      {masterA, 3, 250 * ms, "Sync comes from another clock"},
		"an 802.1AS bridge":           {masterB, 0, 7 * ms, "carry the time of another clock. By the last Sync messages and the link's delay, the master is roughly 7.00 ms ahead"},
	} {
		r, found := newRecording(), collect.New()
		for i := range int64(3) {
			at := i * 100 * second
			r.peerDelay(at, slave, masterB, 0, 250*ms+5*us, -250*ms+5*us)
			r.ptp(at+second/8, message{kind: ptpSync, domain: c.domain, sender: c.sender, stamp: at + second/8 + c.ahead - 8*us, correction: 3000})
		}
		if err := Read(bytes.NewReader(r.file), found); err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, note := range slices.Concat(found.AllNotes(), found.Sources()[0].Notes) {
			if note.Warning {
				got += note.Text
			}
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got the warning %q, want %q", name, got, c.want)
		}
	}
}

func TestCorrectionsKeepFractionsOfANanosecond(t *testing.T) {
	r, found := newRecording(), collect.New()
	r.ptp(0, message{kind: ptpSync, sender: masterA, stamp: -600, correction: -0.25})
	r.ptp(0, message{kind: ptpDelayReq, sender: slave})
	r.ptp(ms, message{kind: ptpDelayResp, sender: masterA, requester: slave, stamp: 500, correction: 1.0 / 65536})
	if err := Read(bytes.NewReader(r.file), found); err != nil {
		t.Fatal(err)
	}
	e := found.Sources()[0].Log.At(0)
	if forward, backward := e.Forward().String(), e.Backward().String(); forward != "499.999985ns" || backward != "600.25ns" {
		t.Errorf("got %s and %s", forward, backward)
	}
}

func TestLongRunAcrossTheSequenceWrap(t *testing.T) {
	const rounds, lossEvery = 18000, 1000 // more rounds than maxPending
	r, found := newRecording(), collect.New()
	for i := range int64(rounds) {
		at := i * second / 128
		r.sync(at, masterA, 600)
		if i%lossEvery == 0 {
			r.ptp(at+ms, message{kind: ptpDelayReq, sender: slave, sequence: uint16(60000 + i)})
		} else {
			r.delay(at+ms, slave, masterA, uint16(60000+i), i)
		}
	}
	if err := Read(bytes.NewReader(r.file), found); err != nil {
		t.Fatal(err)
	}
	log, skipped := found.Sources()[0].Log, found.Skipped()
	if log.Len() != rounds-rounds/lossEvery || len(skipped) != 1 || skipped[0].Count != rounds/lossEvery {
		t.Fatalf("got %d exchanges, and skipped %+v", log.Len(), skipped)
	}
	for k := range log.Len() {
		e := log.At(k)
		if forward, _ := e.Forward().Parts(); forward != int64(k+k/(lossEvery-1)+1) || e.T1.Sub(e.T4).String() != "1000000ns" {
			t.Fatalf("exchange %d is mismatched: %+v", k, e)
		}
	}
}
