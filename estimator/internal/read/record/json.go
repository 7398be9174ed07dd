package record

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/read/jsonscan"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// JSON reads records, which are objects or arrays, from JSON Lines or from an array anywhere in
// a document. A nested value is named by its path, such as "client.send".
type JSON struct {
	keyed
	// CutShort tells that the document ended early. The whole records before that were read.
	CutShort bool

	walker
	shape
	lines *text.Lines // nil unless each line is a document, so that a damaged one spoils no other
	key   []byte

	unnamed bool     // the records are arrays
	header  []string // of such records
	// source names the list that the records lie in, so that two lists are never mixed.
	source []byte
	groups int
	stored *storedColumns
}

// sourceKey names the column that tells in which list a record lies.
var sourceKey = []byte("source (list)")

// NewJSON returns a reader of r, which starts with head.
func NewJSON(r io.Reader, head []byte) *JSON { return newJSON(r, findShape(head)) }

func newJSON(r io.Reader, s shape) *JSON {
	j := &JSON{shape: s, walker: walker{idDepth: s.idDepth}}
	if s.byLine {
		j.lines, j.scanner = text.NewLines(r), new(jsonscan.Scanner)
		j.scanner.Reset(nil, 0)
	} else {
		j.scanner = jsonscan.New(r)
	}
	return j
}

// Names returns the keys met so far, or the header of records that are arrays.
func (j *JSON) Names() []string {
	if j.unnamed {
		return j.header
	}
	return j.names
}

// Err returns the error that ended the rows.
func (j *JSON) Err() error {
	if j.lines != nil && !j.overLimit() {
		return j.lines.Err()
	}
	if j.stored != nil {
		return j.stored.err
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
	if j.byColumn {
		return j.nextStored()
	}
	for {
		kind := j.next()
		switch {
		case opens(kind) && (string(j.path) == j.home || kind == jsonscan.BeginObject && j.isBesideHome()):
			if j.readRecord(kind) {
				return &j.row
			}
		case opens(kind):
			if j.owner != "" && string(j.path) == string(enclosing([]byte(j.home))) {
				j.groups++ // its name may come only after its records
				j.source = strconv.AppendInt(append(j.source[:0], "list "...), int64(j.groups), 10)
			}
			j.enter(kind)
		case kind != jsonscan.End:
			j.readContext()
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

// isBesideHome reports whether path is that of an element in a list next to the records' own.
func (j *JSON) isBesideHome() bool {
	last := len(j.starts) - 1
	return !j.unnamed && len(j.names) > 0 && inColumn(j.path) && inColumn([]byte(j.home)) &&
		last > 0 && strings.HasPrefix(j.home, string(j.path[:j.starts[last-1]+1]))
}

// readContext takes from a scalar outside the records the name of their source, or of a column.
func (j *JSON) readContext() {
	switch path := string(j.path); {
	case path == j.owner && path != "":
		j.source = append(j.source[:0], j.scanner.Text()...)
	case (path == ".columns[" || path == ".header[" || path == ".fields[") && len(j.header) < MaxColumns:
		j.header = append(j.header, text.String(j.scanner.Text()))
	}
}

// readRecord reads the container that was just opened, and reports whether it is a row.
func (j *JSON) readRecord(kind jsonscan.Kind) bool {
	j.reset(j.scanner.Line())
	isHome, isFirst, known := string(j.path) == j.home, len(j.names) == 0, len(j.names)
	j.unnamed, j.key = kind == jsonscan.BeginArray, j.key[:0]
	j.flatten(kind)
	filled := 0
	for _, cell := range j.row.Cells[:known] {
		filled += min(1, len(cell))
	}
	switch {
	case j.scanner.Err() != nil || !isHome && filled < 2:
		return false
	case j.unnamed && isFirst && !slices.ContainsFunc(j.row.Cells, stamp.LooksLikeTime):
		j.header = nil
		for _, cell := range j.row.Cells {
			j.header = append(j.header, text.String(cell))
		}
		return false
	case j.unnamed:
	case j.owner != "" && isHome:
		j.set(sourceKey, j.source)
	case inColumn(j.path):
		j.set(sourceKey, j.path[1:len(j.path)-1])
	}
	if j.shape.idDepth > 0 && !j.unnamed {
		j.setID()
	}
	return true
}

// setID keeps a record's id if it is the record's time, or the address of its server.
func (j *JSON) setID() {
	number, _ := stamp.ParseNumber(j.id, '.')
	epochUnit, _, _ := stamp.BySize(number.Float())
	if date, _ := stamp.ParseDate(j.id); date.HasDate && date.HasClock || epochUnit.Known() {
		j.setIfAbsent(timeKey, j.id)
	} else if bytes.Count(j.id, []byte(".")) >= 2 && !bytes.ContainsAny(j.id, " :/_#") {
		j.setIfAbsent([]byte("server"), j.id)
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
