package record

import (
	"bytes"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/stamp"
	"github.com/clockfit/clockfit/estimator/internal/text"
)

// Labelled reads lines such as "seq=4 t1=100 t2=250" or "T1: 100, T2: 250". Other lines are passed over.
type Labelled struct {
	keyed
	lines *text.Lines
}

// NewLabelled returns a reader of r.
func NewLabelled(r io.Reader) *Labelled { return &Labelled{lines: text.NewLines(r)} }

// LooksLabelled reports whether several lines of head, or its only one, have labels that the caller understands.
func LooksLabelled(head []byte, understands func(names []string) bool) bool {
	lines, found := text.LinesOf(head), 0
	for lines.Number() < 200 && lines.Scan() {
		var names []string
		for key, value, rest := nextPair(lines.Bytes()); key != nil && len(names) < 64; key, value, rest = nextPair(rest) {
			if stamp.LooksLikeTime(value) {
				names = append(names, string(key))
			}
		}
		if len(names) > 1 && lines.Bytes()[0] != '#' && understands(names) {
			found++
		}
	}
	return found > 0 && found*20 >= lines.Number() && (found > 1 || lines.Number() <= 2)
}

// Err returns the error that ended the rows.
func (l *Labelled) Err() error { return l.lines.Err() }

// Next returns the next row, or nil.
func (l *Labelled) Next() *Row {
	for l.lines.Scan() {
		l.reset(l.lines.Number())
		pairs := 0
		for key, value, rest := nextPair(l.lines.Bytes()); key != nil; key, value, rest = nextPair(rest) {
			column := l.set(key, value)
			l.row.Unfinished = len(rest) == 0 && len(l.lines.Ending()) == 0 && column == len(l.row.Cells)-1
			pairs++
		}
		if pairs > 1 && l.lines.Bytes()[0] != '#' {
			return &l.row
		}
	}
	return nil
}

// nextPair finds the first "key=value" or "key: value" in b. The key is nil if there is none.
func nextPair(b []byte) (key, value, rest []byte) {
	start := 0
	for i, c := range b {
		switch {
		case c == '=' || c == ':':
			if key = bytes.TrimSpace(b[start:i]); len(key) > 0 && key[0] >= 'A' && key[0] != '[' {
				if value, rest = leadingValue(bytes.TrimLeft(b[i+1:], " \t")); !isKey(value) {
					return key, value, rest
				}
			}
			start = i + 1
		case isSeparator(c) && (i+1 == len(b) || bytes.IndexByte([]byte("=:(["), b[i+1]) < 0):
			start = i + 1
		}
	}
	return nil, nil, nil
}

// isKey reports whether what followed a label is another label, as in "INFO: t1=5".
func isKey(value []byte) bool {
	colon := bytes.IndexByte(value, ':')
	return bytes.IndexByte(value, '=') >= 0 || colon > 0 && value[0] >= 'A' && bytes.Count(value, []byte(":")) == 1
}

func isSeparator(c byte) bool { return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '|' }

// leadingValue cuts off one word, or two if they are a number and its unit or a date and its time.
func leadingValue(b []byte) (value, rest []byte) {
	end := wordEnd(b, 0)
	if end+1 < len(b) && b[end] == ' ' {
		if longer := wordEnd(b, end+1); longer > end+1 && stamp.LooksLikeTime(b[:longer]) {
			end = longer
		}
	}
	return bytes.Trim(b[:end], `"'`), b[end:]
}

// wordEnd takes a comma between digits for part of a number.
func wordEnd(b []byte, i int) int {
	limit := min(len(b), i+maxValueBytes)
	for i < limit && (!isSeparator(b[i]) || b[i] == ',' && i+1 < len(b) && b[i+1]-'0' <= 9) {
		i++
	}
	return i
}
