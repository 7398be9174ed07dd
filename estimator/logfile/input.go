package logfile

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

const (
	stepSize         = 256 << 10 // bytes read between two checks of the context
	maxUnpackedBytes = 4 << 30
	// maxPackingRatio bounds unpacked over packed size, once ratioFreeSize is unpacked. Logs reach about 30.
	maxPackingRatio = 200
	ratioFreeSize   = 64 << 20
	maxGzipLayers   = 2 // a browser or a web server sometimes packs a .gz again
)

// input reports progress and obeys the context as it is read.
type input struct {
	ctx        context.Context
	r          io.Reader
	done, size int64
	progress   func(done float64)
	unreported int
}

func (in *input) Read(p []byte) (int, error) {
	if err := in.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := in.r.Read(p[:min(len(p), stepSize)])
	in.done += int64(n)
	in.worked(n)
	return n, err
}

// worked counts n bytes, packed or unpacked, towards the next report of progress.
func (in *input) worked(n int) {
	if in.unreported += n; in.unreported < stepSize || in.progress == nil {
		return
	}
	in.unreported = 0
	share := 0.0
	if in.size > 0 {
		share = min(1, float64(in.done)/float64(in.size))
	}
	in.progress(share)
}

// pause lets the caller show progress and cancel while nothing is being read.
func (in *input) pause() error {
	in.worked(stepSize)
	return in.ctx.Err()
}

// unpack is like [text.Peek], and also undoes gzip.
func (f *File) unpack(in *input, into *collect.Collector) (head []byte, whole io.Reader, err error) {
	head, whole, err = text.Peek(in)
	for layer := 0; err == nil && bytes.HasPrefix(head, []byte{0x1f, 0x8b}); layer++ {
		if layer == maxGzipLayers {
			return nil, nil, errors.New("the file is gzipped several times over: unpack it first")
		}
		unpacked, gzipErr := gzip.NewReader(whole)
		if gzipErr != nil {
			return nil, nil, fmt.Errorf("the gzip header is damaged: %w", gzipErr)
		}
		f.Gzipped = true
		head, whole, err = text.Peek(&unpacker{r: unpacked, in: in, into: into})
	}
	return head, whole, err
}

// unpacker limits a gzip stream, and keeps what there is of one that was cut short.
type unpacker struct {
	r    io.Reader
	in   *input
	into *collect.Collector
	size int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	if err := u.in.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := u.r.Read(p)
	u.size += int64(n)
	u.in.worked(n)
	switch {
	case u.size > maxUnpackedBytes:
		return 0, fmt.Errorf("the file unpacks to more than the limit of %d GiB: split it", maxUnpackedBytes>>30)
	case u.size > ratioFreeSize && u.size > maxPackingRatio*u.in.done:
		return 0, fmt.Errorf("the file unpacks to more than %d times its size, which is the limit: if it is a log, unpack it first", maxPackingRatio)
	case err == nil || err == io.EOF:
		return n, err
	case errors.Is(err, io.ErrUnexpectedEOF):
		u.into.Notes.Warn(note.GzipCutShort, "The gzip file is cut short. What it holds up to the cut was read.")
		return n, io.EOF
	case errors.Is(err, gzip.ErrHeader):
		u.into.Notes.Warn(note.GzipTrailer, "The bytes after the end of the gzip data were ignored.")
		return n, io.EOF
	}
	return n, fmt.Errorf("the gzip data cannot be unpacked: %w", err)
}
