package simulate

import (
	"bufio"
	"io"

	"github.com/clockfit/clockfit/estimator"
)

// WriteCSV writes the log exactly, as the columns t1_ns, t2_ns, t3_ns, t4_ns and true_offset_ns.
func (r *Run) WriteCSV(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	line := []byte("t1_ns,t2_ns,t3_ns,t4_ns,true_offset_ns\n")
	for i := range r.Log.Len() {
		e := r.Log.At(i)
		for _, stamp := range [...]estimator.Time{e.T1, e.T2, e.T3, e.T4} {
			line = append(stamp.AppendNanoseconds(line), ',')
		}
		truth, _ := r.Log.Truth(i)
		line = append(truth.AppendNanoseconds(line), '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	return out.Flush()
}
