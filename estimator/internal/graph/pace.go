package graph

import "context"

// pace reports progress and ends the work when its context does.
type pace struct {
	ctx      context.Context
	report   func(done float64)
	expected float64 // work, in rows visited
	done     int
	next     int
}

func (p *pace) work(rows int) {
	if p.done += rows; p.done >= p.next {
		p.check()
	}
}

func (p *pace) check() {
	const interval, linearPart = 1 << 15, 0.85
	p.next = p.done + interval
	if p.report != nil {
		// The number of rounds is not known, so the last part only approaches 1.
		share := float64(p.done) / p.expected
		if over := share - linearPart; over > 0 {
			share = linearPart + (1-linearPart)*over/(over+1-linearPart)
		}
		p.report(share)
	}
	if err := p.ctx.Err(); err != nil {
		panic(abort{err})
	}
}

// abort is a panic that unwinds the many loops of a fit. It never leaves the package.
type abort struct{ err error }

// recoverAbort turns an abort into *err. It must be deferred.
func recoverAbort(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		*err = cause.err
	default:
		panic(cause)
	}
}
