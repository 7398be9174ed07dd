// Package job lets the stages of a fit report progress, explain their decisions, and stop early.
package job

import (
	"context"
	"fmt"
	"io"
)

// Job is one run of the estimator. It is not for concurrent use.
type Job struct {
	ctx      context.Context
	report   func(done float64)
	trace    io.Writer
	expected float64
	done     int
	next     int
}

type traceKey struct{}

// WithTrace returns a context under which a job writes a line to w for each decision that it takes.
func WithTrace(ctx context.Context, w io.Writer) context.Context {
	return context.WithValue(ctx, traceKey{}, w)
}

// New returns a job that is expected to take so many visits to a row. report may be nil.
func New(ctx context.Context, expected int, report func(done float64)) *Job {
	trace, _ := ctx.Value(traceKey{}).(io.Writer)
	return &Job{ctx: ctx, report: report, trace: trace, expected: float64(expected)}
}

// Run calls work, and returns the error that ended it early, if any.
func (j *Job) Run(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	j.check()
	work()
	return nil
}

// abort is a panic that unwinds the many loops of a fit as far as Run.
type abort struct{ err error }

// Fail makes Run return err. It does not return.
func (j *Job) Fail(err error) { panic(abort{err}) }

// Tracef explains a decision, if anybody is listening.
func (j *Job) Tracef(format string, args ...any) {
	if j.trace != nil {
		fmt.Fprintf(j.trace, format+"\n", args...)
	}
}

// Work counts visits to rows. It ends the job if its context has ended.
func (j *Job) Work(visits int) {
	if j.done += visits; j.done >= j.next {
		j.check()
	}
}

func (j *Job) check() {
	const interval, linearPart = 1 << 15, 0.85
	j.next = j.done + interval
	if j.report != nil {
		// The number of rounds is not known, so the last part only approaches 1.
		share := float64(j.done) / j.expected
		if over := share - linearPart; over > 0 {
			share = linearPart + (1-linearPart)*over/(over+1-linearPart)
		}
		j.report(share)
	}
	if err := j.ctx.Err(); err != nil {
		j.Fail(err)
	}
}
