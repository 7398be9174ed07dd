package text

import (
	"fmt"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/note"
)

// MaxLineBytes is the length of the longest line that can be read.
const MaxLineBytes = 1 << 20

// LineError is a fault at one line of a file.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *LineError) Unwrap() error { return e.Err }

// ErrorAt returns a [*LineError] with a formatted cause.
func ErrorAt(line int, format string, args ...any) error {
	return &LineError{line, note.Errorf(format, args...)}
}

// Lines reads lines that end in LF, CRLF or CR. It is used like bufio.Scanner.
type Lines struct {
	r            io.Reader
	buf          []byte // buf[next:] is unread
	next         int
	line, ending []byte
	number       int
	err          error // io.EOF once r is used up
}

// NewLines returns a reader of the lines of r.
func NewLines(r io.Reader) *Lines { return &Lines{r: r, buf: make([]byte, 0, 128<<10)} }

// LinesOf returns a reader of the lines of b, which are slices of b.
func LinesOf(b []byte) *Lines { return &Lines{buf: b, err: io.EOF} }

// Scan moves to the next line. It returns false at the end and on an error.
func (l *Lines) Scan() bool { return l.scanFrom(0) }

// Extend adds the next line to the current one, for a quoted cell that holds a line break.
func (l *Lines) Extend() bool {
	if len(l.ending) == 0 {
		return false
	}
	kept := len(l.line) + len(l.ending)
	l.next -= kept
	return l.scanFrom(kept)
}

// scanFrom makes a line of the unread bytes up to the first line ending at or after i.
func (l *Lines) scanFrom(i int) bool {
	for {
		rest := l.buf[l.next:]
		for i < len(rest) && (rest[i] > '\r' || rest[i] != '\n' && rest[i] != '\r') {
			i++
		}
		switch {
		case i > MaxLineBytes:
			l.err = ErrorAt(l.number+1, "the line is longer than the limit of %d MiB", MaxLineBytes>>20)
			return false
		case i+1 >= len(rest) && l.err == nil: // a CR needs the byte after it
			l.fill()
			continue
		case i == len(rest) && (i == 0 || l.err != io.EOF):
			return false
		}
		end := min(i+1, len(rest))
		if end < len(rest) && rest[i] == '\r' && rest[end] == '\n' {
			end++
		}
		l.line, l.ending = rest[:i], rest[i:end]
		l.next += end
		l.number++
		return true
	}
}

// fill reads more, and keeps the current line in front of the unread bytes.
func (l *Lines) fill() {
	length, kept := len(l.line), min(l.next, len(l.line)+len(l.ending))
	rest := l.buf[l.next-kept:]
	if len(rest) > cap(l.buf)/2 {
		l.buf = make([]byte, 0, 2*cap(l.buf))
	}
	l.buf, l.next = append(l.buf[:0], rest...), kept
	l.line, l.ending = l.buf[:min(length, kept)], l.buf[min(length, kept):kept]
	for len(l.buf) < cap(l.buf) && l.err == nil {
		var n int
		n, l.err = l.r.Read(l.buf[len(l.buf):cap(l.buf)])
		l.buf = l.buf[:len(l.buf)+n]
	}
}

// Bytes returns the current line without its ending. It is valid until the next call that reads.
func (l *Lines) Bytes() []byte { return l.line }

// Ending returns the current line's ending. It is empty on a last line that may be cut short.
func (l *Lines) Ending() []byte { return l.ending }

// Number returns the 1-based number of the last line read.
func (l *Lines) Number() int { return l.number }

// Err returns the error that ended the scan, or nil at the end of the text.
func (l *Lines) Err() error {
	if l.err == io.EOF {
		return nil
	}
	return l.err
}

// Ahead returns the unread bytes that are at hand: at least want, unless the text ends first.
func (l *Lines) Ahead(want int) []byte {
	for len(l.buf)-l.next < want && l.err == nil {
		l.fill()
	}
	return l.buf[l.next:]
}

// Discard passes over the first size bytes of [Lines.Ahead], which hold that many whole lines.
func (l *Lines) Discard(size, lines int) {
	l.next, l.number = l.next+size, l.number+lines
	l.line, l.ending = nil, nil
}
