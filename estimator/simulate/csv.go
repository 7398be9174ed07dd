package simulate

import (
	"bufio"
	"context"
	"io"

	"github.com/clockfit/clockfit/estimator"
)

// WriteCSV writes the log exactly, as the columns t1_ns, t2_ns, t3_ns, t4_ns and true_offset_ns.
// It calls progress, unless that is nil, with the share of the work done.
func (r *Run) WriteCSV(ctx context.Context, w io.Writer, progress func(done float64)) error {
	out := bufio.NewWriterSize(w, 1<<16)
	line := []byte("t1_ns,t2_ns,t3_ns,t4_ns,true_offset_ns\n")
	for i := range r.Log.Len() {
		if i%rowsPerReport == 0 {
			if err := report(ctx, progress, float64(i)/float64(r.Log.Len())); err != nil {
				return err
			}
		}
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
	if err := out.Flush(); err != nil {
		return err
	}
	return report(ctx, progress, 1)
}
