package capture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/pcap"
	"github.com/clockfit/clockfit/estimator/internal/read/pcap/pcaptest"
)

// Times in these tests are nanoseconds after start.
const (
	start  = 1_700_000_000
	us     = int64(1e3)
	ms     = int64(1e6)
	second = int64(1e9)
)

var little = binary.LittleEndian

// recording builds a pcapng file with two Ethernet interfaces.
type recording struct {
	file []byte
	// The next packets are captured like this.
	port      uint32
	direction pcap.Direction
	snapshot  int
	hopLimit  uint8
}

func newRecording() *recording {
	port := func(name string) []byte {
		return pcaptest.Interface(little, 1, pcaptest.Option(little, 2, name), pcaptest.Option(little, 9, uint8(9)))
	}
	return &recording{file: slices.Concat(pcaptest.Section(little), port("eth0"), port("eth1")), snapshot: 1500, hopLimit: 64}
}

func (r *recording) on(port uint32) *recording { r.port = port; return r }
func (r *recording) ttl(hops uint8) *recording { r.hopLimit = hops; return r }
func (r *recording) in() *recording            { r.direction = pcap.Incoming; return r }
func (r *recording) out() *recording           { r.direction = pcap.Outgoing; return r }

func (r *recording) frame(at int64, frame []byte) {
	flags := pcaptest.Option(little, 2, uint32(r.direction))
	r.file = append(r.file, pcaptest.Packet(little, r.port, uint64(start*second+at), frame[:min(len(frame), r.snapshot)], len(frame), flags)...)
}

func (r *recording) udp(at int64, from, to string, payload []byte) {
	etherType := uint16(0x0800)
	if from[0] == '[' {
		etherType = 0x86dd
	}
	r.frame(at, pcaptest.Ethernet(etherType, pcaptest.UDP(from, to, r.hopLimit, payload)))
}

// scenario is a recording, and all that reading it must give.
type scenario struct {
	record func(r *recording)
	// want has a line for each source, with each exchange as "packet:forward/backward" in
	// whole nanoseconds, then the codes of unusual notes, and then the skipped packets.
	want []string
}

func check(t *testing.T, scenarios map[string]scenario) {
	for name, s := range scenarios {
		t.Run(name, func(t *testing.T) {
			if got := describe(s.file()); !slices.Equal(got, s.want) {
				t.Errorf("got\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(s.want, "\n\t"))
			}
		})
	}
}

func (s scenario) file() []byte {
	r := newRecording()
	s.record(r)
	return r.file
}

func describe(file []byte) (lines []string) {
	found := collect.New()
	if err := Read(bytes.NewReader(file), found); err != nil {
		return []string{err.Error()}
	}
	notes := found.AllNotes()
	for _, source := range found.Sources() {
		line := source.Name + " ="
		for i := range source.Log.Len() {
			e := source.Log.At(i)
			line += fmt.Sprintf(" %d:%.0f/%.0f", e.Line, e.Forward().Seconds()*1e9, e.Backward().Seconds()*1e9)
		}
		lines, notes = append(lines, line), append(notes, source.Notes...)
	}
	for _, note := range notes {
		if note.Code != "skipped" && note.Code != "spare-packets" && note.Code != "capture-clock" && note.Code != "ptp-master" && !slices.Contains(lines, note.Code) {
			lines = append(lines, note.Code)
		}
	}
	for _, skipped := range found.Skipped() {
		lines = append(lines, fmt.Sprint(skipped.Reason, skipped.Lines))
	}
	return lines
}
