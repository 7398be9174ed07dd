package retime

import (
	"errors"
	"io"
)

// CountingReader tells how much of its input has been read.
type CountingReader struct {
	io.Reader
	count int64
}

func (r *CountingReader) Read(b []byte) (int, error) {
	n, err := r.Reader.Read(b)
	r.count += int64(n)
	return n, err
}

// Seek lets a file be read twice, and counts the second pass afresh.
func (r *CountingReader) Seek(offset int64, whence int) (int64, error) {
	seeker, ok := r.Reader.(io.Seeker)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	r.count = 0
	return seeker.Seek(offset, whence)
}

// Share returns the part of a size that has been read. It is 0 for an unknown size.
func (r *CountingReader) Share(size int64) float64 {
	if size <= 0 {
		return 0
	}
	return min(1, float64(r.count)/float64(size))
}
