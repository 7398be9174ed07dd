package record

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/clockfit/clockfit/estimator/internal/jsonscan"
	"github.com/clockfit/clockfit/estimator/internal/text"
)

// JSON reads records, which are objects or arrays, from JSON Lines or from an array anywhere in
// a document. A nested value is named by its path, such as "client.send".
type JSON struct {
	keyed
	// CutShort tells that the document ended early. The whole records before that were read.
	CutShort bool

	walker
	home    string      // the path at which the records lie
	lines   *text.Lines // nil unless each line is a document, so that a damaged one spoils no other
	key     []byte
	unnamed bool
}

// LooksLikeJSON reports whether head starts as JSON does, and not as a line such as "[12:00:01] 5,6".
func LooksLikeJSON(head []byte) bool {
	for lines := text.LinesOf(head); lines.Scan() && lines.Number() <= 20; {
		line := bytes.TrimSpace(lines.Bytes())
		switch {
		case len(line) == 0:
		case line[0] == '{':
			return true
		case line[0] == '[':
			inside := bytes.TrimSpace(line[1:])
			if len(inside) == 0 || inside[0] == '{' || inside[0] == '[' ||
				bytes.IndexByte(inside, ']') == len(inside)-1 && bytes.Contains(inside, []byte(",")) {
				return true
			}
		}
	}
	return false
}

// NewJSON returns a reader of r, which starts with head.
func NewJSON(r io.Reader, head []byte) *JSON {
	j := &JSON{}
	if isJSONLines(head) {
		j.lines, j.scanner = text.NewLines(r), new(jsonscan.Scanner)
		j.scanner.Reset(nil, 0)
	} else {
		j.scanner = jsonscan.New(r)
	}
	j.home = findHome(head, j.lines != nil)
	return j
}

// isJSONLines reports whether most of the first lines are whole documents.
func isJSONLines(head []byte) bool {
	var s jsonscan.Scanner
	whole, other := 0, 0
	for lines := text.LinesOf(head); lines.Scan() && whole+other < 40; {
		line := bytes.TrimSpace(lines.Bytes())
		if len(line) == 0 {
			continue
		}
		s.Reset(line, 1)
		first := s.Next()
		if s.Skip(first); s.Err() == nil && opens(first) {
			whole++
		} else if other++; whole == 0 && opens(first) && other == 1 && bytes.ContainsAny(line[len(line)-1:], "[{,") {
			return false
		}
	}
	return whole > other && whole > 1
}

func opens(kind jsonscan.Kind) bool {
	return kind == jsonscan.BeginObject || kind == jsonscan.BeginArray
}

// walker follows the path to the current token: ".name" for a member, and "[" for an element.
type walker struct {
	scanner *jsonscan.Scanner
	path    []byte
	starts  []int // of each open container's part of path
}

// next returns the first token of the next value, with path set to that value's.
func (w *walker) next() jsonscan.Kind {
	for {
		kind := w.scanner.Next()
		switch kind {
		case jsonscan.Key:
			key := w.scanner.Text()
			w.path = append(append(w.path[:w.starts[len(w.starts)-1]], '.'), key[:min(len(key), maxValueBytes)]...)
		case jsonscan.EndObject, jsonscan.EndArray:
			last := len(w.starts) - 1
			w.path, w.starts = w.path[:w.starts[last]], w.starts[:last]
		default:
			return kind
		}
	}
}

// enter goes into the container that next just returned.
func (w *walker) enter(kind jsonscan.Kind) {
	if w.starts = append(w.starts, len(w.path)); kind == jsonscan.BeginArray {
		w.path = append(w.path, '[')
	}
}

func (w *walker) restart(line []byte, number int) {
	w.scanner.Reset(line, number)
	w.path, w.starts = w.path[:0], w.starts[:0]
}

// findHome returns the path of the documents or array elements that hold the most values.
func findHome(head []byte, byLine bool) string {
	documents := [][]byte{head}
	if byLine {
		documents = bytes.SplitN(head, []byte("\n"), 200)
	}
	w := walker{scanner: new(jsonscan.Scanner)}
	votes := map[string]int{}
	home := ""
	for _, document := range documents {
		w.restart(document, 1)
		for kind := w.next(); kind != jsonscan.End && len(votes) < MaxColumns; kind = w.next() {
			if opens(kind) {
				w.enter(kind)
				continue
			}
			record := bytes.TrimSuffix(w.path, []byte("["))
			record = record[:bytes.LastIndexByte(record, '[')+1]
			if votes[string(record)]++; votes[string(record)] > votes[home] {
				home = string(record)
			}
		}
	}
	return home
}

// Names returns the keys met so far, or nil if the records are arrays.
func (j *JSON) Names() []string {
	if j.unnamed {
		return nil
	}
	return j.names
}

// Err returns the error that ended the rows.
func (j *JSON) Err() error {
	if j.lines != nil && !j.overLimit() {
		return j.lines.Err()
	}
	if j.CutShort {
		return nil
	}
	return j.scanner.Err()
}

func (j *JSON) overLimit() bool {
	err := j.scanner.Err()
	return err != nil && !errors.Is(err, jsonscan.ErrCutShort) && !errors.Is(err, jsonscan.ErrSyntax)
}

// Next returns the next row, or nil.
func (j *JSON) Next() *Row {
	for {
		kind := j.next()
		switch {
		case opens(kind) && string(j.path) == j.home:
			j.reset(j.scanner.Line())
			j.unnamed, j.key = kind == jsonscan.BeginArray, j.key[:0]
			if j.flatten(kind); j.scanner.Err() == nil {
				return &j.row
			}
		case opens(kind):
			j.enter(kind)
		case kind != jsonscan.End:
		case j.lines == nil || j.overLimit():
			j.CutShort = errors.Is(j.scanner.Err(), jsonscan.ErrCutShort)
			return nil
		case j.scanner.Err() != nil:
			j.restart(nil, 0)
			j.reset(j.lines.Number())
			j.row.Broken, j.row.Unfinished = true, len(j.lines.Ending()) == 0
			return &j.row
		case j.lines.Scan():
			j.restart(j.lines.Bytes(), j.lines.Number())
		default:
			return nil
		}
	}
}

// flatten reads the rest of a container into the row, under names that start with j.key.
func (j *JSON) flatten(container jsonscan.Kind) {
	prefix := len(j.key)
	for index := 1; ; index++ {
		if j.key = j.key[:prefix]; prefix > 0 {
			j.key = append(j.key, '.')
		}
		kind := j.scanner.Next()
		if container == jsonscan.BeginArray {
			j.key = strconv.AppendInt(j.key, int64(index), 10)
		} else if kind == jsonscan.Key {
			j.key = append(j.key, j.scanner.Text()...)
			kind = j.scanner.Next()
		}
		switch kind {
		case jsonscan.BeginObject, jsonscan.BeginArray:
			j.flatten(kind)
		case jsonscan.String, jsonscan.Literal:
			j.set(j.key, j.scanner.Text())
		default:
			return
		}
	}
}
