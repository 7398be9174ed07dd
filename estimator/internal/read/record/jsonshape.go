package record

import (
	"bytes"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/jsonscan"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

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
// Members named by a number are elements too, as pandas writes them.
type walker struct {
	// idDepth is how many containers deep the members are records under an id, and so elements as well. It may be 0.
	idDepth int
	id      []byte // the latest such name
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
			if w.path = w.path[:w.starts[len(w.starts)-1]]; len(w.starts) == w.idDepth {
				w.path, w.id = append(w.path, '['), append(w.id[:0], key...)
			} else if len(bytes.Trim(key, "0123456789")) == 0 {
				w.path = append(w.path, '[')
			} else {
				w.path = appendMember(w.path, key[:min(len(key), maxValueBytes)])
			}
		case jsonscan.EndObject, jsonscan.EndArray:
			last := len(w.starts) - 1
			w.path, w.starts = w.path[:w.starts[last]], w.starts[:last]
		default:
			return kind
		}
	}
}

// appendMember keeps the bracket in a name such as "t1[ms]" from passing for an element.
func appendMember(path, key []byte) []byte {
	path = append(path, '.')
	for _, c := range key {
		switch c {
		case '[':
			c = '('
		case ']':
			c = ')'
		}
		path = append(path, c)
	}
	return path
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

// inColumn reports whether a scalar at path is an element of a list that has a name and lies in no other.
func inColumn(path []byte) bool { return len(path) > 1 && bytes.IndexByte(path, '[') == len(path)-1 }

// shape is where a document keeps its records.
type shape struct {
	// byLine tells that each line is a document.
	byLine bool
	// idDepth is how deep the records lie if each is a member under its own id, as in {"a1": {...}, "b7": {...}}, and else 0.
	idDepth int
	// home is the path of the documents or elements that hold the most values.
	home string
	// byColumn tells that there is a list for each column instead.
	byColumn bool
	// owner is the path of the server's name, if the records lie in a list for each server.
	owner string
}

// findShape looks for records under ids only if the document has no rows as it is.
func findShape(head []byte) shape {
	const deepest = 4
	plain := shapeWith(head, isJSONLines(head), 0)
	if plain.byColumn || hasRowsThatSuffice(head, plain) {
		return plain
	}
	for depth := 1; depth <= deepest; depth++ {
		if s := shapeWith(head, plain.byLine, depth); hasRowsThatSuffice(head, s) {
			return s
		}
	}
	return plain
}

// shapeWith finds the rest of a shape.
func shapeWith(head []byte, byLine bool, idDepth int) shape {
	s := shape{byLine: byLine, idDepth: idDepth}
	documents := [][]byte{head}
	if byLine {
		documents = bytes.SplitN(head, []byte("\n"), 200)
	}
	w := walker{scanner: new(jsonscan.Scanner), idDepth: idDepth}
	votes, inColumns, all := map[string]int{}, 0, 0
	var scalars []string // their paths
	for _, document := range documents {
		w.restart(document, 1)
		for kind := w.next(); kind != jsonscan.End && len(votes) < MaxColumns; kind = w.next() {
			if opens(kind) {
				w.enter(kind)
				continue
			}
			if all++; inColumn(w.path) && !byLine {
				inColumns++
			}
			if len(scalars) < 64 && !slices.Contains(scalars, string(w.path)) {
				scalars = append(scalars, string(w.path))
			}
			record := enclosing(w.path)
			if votes[string(record)]++; votes[string(record)] > votes[s.home] {
				s.home = string(record)
			}
		}
	}
	s.byColumn = s.home == "" && 2*inColumns > all
	group := enclosing([]byte(s.home))
	for _, path := range scalars {
		if s.home != "" && s.owner == "" && bytes.Equal(enclosing([]byte(path)), group) && column.IsSource(path[len(group):]) {
			s.owner = path
		}
	}
	return s
}

// hasRowsThatSuffice reports whether two of the first records give exchanges or offsets under the same names.
func hasRowsThatSuffice(head []byte, s shape) bool {
	const rowsTried = 16
	j, seen := newJSON(bytes.NewReader(head), s), map[string]bool{}
	for range rowsTried {
		row := j.Next()
		if row == nil || j.unnamed {
			return j.unnamed
		}
		var names []string
		for i, cell := range row.Cells {
			if len(cell) > 0 {
				names = append(names, j.names[i])
			}
		}
		if roles := column.Match(names, nil); roles.Suffice() {
			lead := names[slices.Concat(roles[column.T1], roles[column.Forward], roles[column.Offset])[0]]
			if seen[lead] {
				return true
			}
			seen[lead] = true
		}
	}
	return false
}

// enclosing returns the path of the innermost element that holds the value at path, or "" for the document.
func enclosing(path []byte) []byte {
	path = bytes.TrimSuffix(path, []byte("["))
	return path[:bytes.LastIndexByte(path, '[')+1]
}
