package readtest

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/pcap/pcaptest"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// ToolReading lists a file's format, each exchange, the codes of the notes, and the skipped lines.
func ToolReading(content string) []string {
	file, err := logfile.Read(context.Background(), strings.NewReader(content), logfile.Options{})
	if err != nil {
		return []string{err.Error()}
	}
	lines, notes := []string{string(file.Format)}, file.Notes
	for _, s := range file.Sources {
		for i := range s.Log.Len() {
			e := s.Log.At(i)
			figures := fmt.Sprint(e.Forward(), e.Backward())
			if s.Log.OffsetsOnly() {
				figures = fmt.Sprint("offset ", e.RawOffset())
			}
			if s.Log.Unlocked(i) {
				figures += " unlocked"
			}
			lines = append(lines, fmt.Sprintf("%s line %d at %s %v: %s", s.Name, e.Line, s.Epoch, e.T1, figures))
		}
		notes = append(notes, s.Notes...)
	}
	for _, note := range notes {
		if note.Code != "skipped" {
			lines = append(lines, note.Code)
		}
	}
	for _, skipped := range file.Skipped {
		lines = append(lines, fmt.Sprint(skipped.Reason, skipped.Lines))
	}
	return lines
}

// CheckTool reads content both as it is and gzipped.
func CheckTool(t *testing.T, content string, want ...string) {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(content)); err != nil || w.Close() != nil {
		t.Fatal("cannot gzip")
	}
	for _, form := range []string{content, packed.String()} {
		if got := ToolReading(form); !slices.Equal(got, want) {
			t.Fatalf("got\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
		}
	}
}

// NTPCapture returns a pcap file of one exchange.
func NTPCapture() string {
	const second = uint64(3908988800) << 32 // Unix time 1700000000
	ntp := func(mode uint8, origin, receive, transmit uint64) []byte {
		return pcaptest.Wire(4<<3|mode, uint8(1), make([]byte, 22), origin, receive, transmit)
	}
	order := binary.BigEndian
	return string(slices.Concat(pcaptest.Header(order, 0xa1b2c3d4, 101),
		pcaptest.Record(order, 1700000000, 100000, pcaptest.UDP("192.0.2.1:123", "192.0.2.9:123", 64, ntp(3, 0, 0, 77))),
		pcaptest.Record(order, 1700000000, 600000, pcaptest.UDP("192.0.2.9:123", "192.0.2.1:123", 57, ntp(4, 77, second+1<<30, second+1<<31)))))
}
