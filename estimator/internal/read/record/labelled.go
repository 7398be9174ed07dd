package record

import (
	"bytes"
	"io"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Labelled reads values such as "seq=4 t1=100 t2=250" or "T1: 100, T2: 250". Other lines are passed over.
type Labelled struct {
	keyed
	lines *text.Lines
	// tall records have a line for each value, and end where a label comes again.
	tall bool
	// timed records have no stamps, and take their time from the start of the line.
	timed   bool
	pending bool // the current line belongs to the next record
}

// NewLabelled returns a reader of r, or nil unless its head has labels that suffice. Stamps come before offsets.
func NewLabelled(r io.Reader, head []byte) *Labelled {
	kinds := []*struct {
		fits  func(column.Roles) bool
		whole int // lines that are such a record by themselves
		timed bool
	}{{fits: column.Roles.HasExchanges}, {fits: column.Roles.Suffice}}
	var all []string
	lines, values := text.LinesOf(head), 0
	for lines.Number() < 200 && lines.Scan() {
		var names []string
		for key, value, rest := nextPair(uncommented(lines.Bytes())); key != nil && len(names) < 64; key, value, rest = nextPair(rest) {
			if stamp.LooksLikeTime(value) {
				names = append(names, string(key))
			}
		}
		line := names
		hasTime := leadingTime(lines.Bytes()) != nil && !slices.Contains(names, string(timeKey)) && !column.Match(names, nil).HasStamps()
		if hasTime {
			line = append(slices.Clip(names), string(timeKey))
		}
		if len(line) > 1 {
			roles := column.Match(line, nil)
			for _, k := range kinds {
				if k.fits(roles) {
					k.whole, k.timed = k.whole+1, hasTime
				}
			}
		}
		all, values = append(all, names[:min(len(names), 64-len(all))]...), values+len(names)
	}
	together := column.Match(all, nil)
	for _, k := range kinds {
		switch {
		case k.whole*20 >= lines.Number() && (k.whole > 1 || k.whole == 1 && lines.Number() <= 2):
			return &Labelled{lines: text.NewLines(r), timed: k.timed}
		case k.whole == 0 && values*4 >= lines.Number() && k.fits(together):
			return &Labelled{lines: text.NewLines(r), tall: true}
		}
	}
	return nil
}

func uncommented(line []byte) []byte {
	if bytes.HasPrefix(line, []byte("#")) {
		return nil
	}
	return line
}

// Err returns the error that ended the rows.
func (l *Labelled) Err() error { return l.lines.Err() }

// Next returns the next row, or nil.
func (l *Labelled) Next() *Row {
	pairs := 0
	for l.pending || l.lines.Scan() {
		key, value, rest := nextPair(uncommented(l.lines.Bytes()))
		if l.pending = l.tall && pairs > 0 && l.has(key); l.pending {
			return &l.row
		}
		if pairs == 0 || !l.tall {
			l.reset(l.lines.Number())
			pairs = 0
		}
		for ; key != nil; key, value, rest = nextPair(rest) {
			place := l.set(key, value)
			l.row.Unfinished = len(rest) == 0 && len(l.lines.Ending()) == 0 && place == l.lastLabelled()
			pairs++
		}
		if l.timed && pairs > 0 {
			l.setIfAbsent(timeKey, leadingTime(l.lines.Bytes()))
			pairs++
		}
		if pairs > 1 && !l.tall {
			return &l.row
		}
	}
	if l.tall && pairs > 0 {
		return &l.row
	}
	return nil
}

// lastLabelled returns the last column that a label fills.
func (l *Labelled) lastLabelled() int {
	last := len(l.keys) - 1
	if l.timed && last >= 0 && bytes.Equal(l.keys[last], timeKey) {
		last--
	}
	return last
}

// leadingTime returns the date or time of day that a logger put in front of the line, or nil.
func leadingTime(line []byte) (time []byte) {
	const longest = 40
	line = bytes.TrimLeft(line, "[ ")
	for end := 1; end < min(len(line), longest); end++ {
		if line[end] == ' ' || line[end] == ']' || line[end] == '\t' {
			candidate := bytes.TrimRight(line[:end], ":,")
			if date, ok := stamp.ParseDate(candidate); ok && date.HasClock && !date.NoHour {
				time = candidate
			}
		}
	}
	return time
}

// nextPair finds the first "key=value" or "some words: value" in b. The key is nil if there is none.
func nextPair(b []byte) (key, value, rest []byte) {
	word, phrase := 0, 0 // where they start
	for i, c := range b {
		switch {
		case c == '=' || c == ':':
			if key = bytes.TrimSpace(b[phrase:i]); c == '=' {
				key = bytes.TrimSpace(b[word:i])
			}
			key = bytes.Trim(key[bytes.LastIndexByte(key, '{')+1:], ` "'`) // of a record printed within a line
			if len(key) > 0 && key[0] >= 'A' && key[0] != '[' {
				if value, rest = leadingValue(bytes.TrimLeft(b[i+1:], " \t")); !isKey(value) {
					return key, value, rest
				}
			}
			word, phrase = i+1, i+1
		case isSeparator(c) && (i+1 == len(b) || bytes.IndexByte([]byte("=:(["), b[i+1]) < 0):
			// A phrase is words that start with letters, and not a time or a log level in brackets.
			if c != ' ' || b[word] < 'A' || b[word] == '[' {
				phrase = i + 1
			}
			word = i + 1
		}
	}
	return nil, nil, nil
}

// isKey reports whether what followed a label is another label, as in "INFO: t1=5".
func isKey(value []byte) bool {
	colon := bytes.IndexByte(value, ':')
	return bytes.IndexByte(value, '=') >= 0 || colon > 0 && value[0] >= 'A' && bytes.Count(value, []byte(":")) == 1
}

func isSeparator(c byte) bool {
	const escape = 0x1b // starts a terminal's colour code
	return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '|' || c == escape
}

// leadingValue cuts off one word, or as many as make a time: a number and its unit, a date and its time, or "5 s 250 ns".
func leadingValue(b []byte) (value, rest []byte) {
	const mostWords = 4
	end := wordEnd(b, 0)
	for words, last := 1, end; words < mostWords && last+1 < len(b) && b[last] == ' '; words++ {
		longer := wordEnd(b, last+1)
		if longer == last+1 || bytes.IndexByte(b[last:longer], '=') >= 0 {
			break
		}
		if last = longer; stamp.LooksLikeTime(b[:last]) {
			end = last
		} else if words == 1 {
			break
		}
	}
	if value = b[:end]; !bytes.ContainsAny(value, "([{") {
		value = bytes.TrimRight(value, ")]}") // these close the record
	}
	return bytes.Trim(value, `"'`), b[end:]
}

// wordEnd takes a comma between digits for part of a number.
func wordEnd(b []byte, i int) int {
	limit := min(len(b), i+maxValueBytes)
	for i < limit && (!isSeparator(b[i]) || b[i] == ',' && i+1 < len(b) && b[i+1]-'0' <= 9) {
		i++
	}
	return i
}
