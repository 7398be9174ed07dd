package logfile_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// BenchmarkRead reads 200,000 rows in each of the common notations.
func BenchmarkRead(b *testing.B) {
	const header = "t1,t2,t3,t4\n"
	for _, notation := range []struct {
		name, header, row string
		stamp             func(ns int64) string
	}{
		{"seconds", header, "%s,%s,%s,%s\n", epochSeconds},
		{"nanoseconds", header, "%s,%s,%s,%s\n", func(ns int64) string { return fmt.Sprint(ns) }},
		{"quoted", header, "%q,%q,%q,%q\n", epochSeconds},
		{"dates", header, "%s,%s,%s,%s\n", isoDate},
		{"json", "", `{"t1":%s,"t2":%s,"t3":%s,"t4":%s}` + "\n", epochSeconds},
	} {
		b.Run(notation.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			content := []byte(notation.header)
			for i := range int64(200_000) {
				t1 := today + i*second/8 + random.Int64N(1e6)
				t2 := t1 + 5e6 + random.Int64N(1e6)
				t4 := t1 + 3e6 + random.Int64N(1e6)
				content = fmt.Appendf(content, notation.row, notation.stamp(t1), notation.stamp(t2), notation.stamp(t2+5e4), notation.stamp(t4))
			}
			b.SetBytes(int64(len(content)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := logfile.Read(b.Context(), bytes.NewReader(content), logfile.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
