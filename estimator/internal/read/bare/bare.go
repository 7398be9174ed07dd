// Package bare reads a file that holds one number on each line and nothing else: a clock's phase or its frequency.
//
// Start at [Recognise] and [Read].
package bare

import (
	"bytes"
	"io"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// maxHeaderLines is how many lines of other text may come before the first number.
const maxHeaderLines = 30

// Recognise tells whether the text that starts with head is a bare column.
func Recognise(head []byte) bool {
	const enough = 200
	var numbers, header, others int
	for lines := text.LinesOf(head); numbers < enough && header <= maxHeaderLines && lines.Scan(); {
		cell := cellOf(lines.Bytes())
		switch _, isNumber := parse(cell, '.'); {
		case isNumber:
			numbers++
		case stamp.IsMissing(cell):
		case numbers == 0:
			header++
		default:
			others++
		}
	}
	return numbers > 0 && numbers >= header && 4*others <= numbers
}

// Column is what a file holds.
type Column struct {
	Values      []float64 // NaN for a missing one
	HeaderLines int       // those that were passed over, besides comments
}

// A Converter gives the value of a number, or NaN if the number stands for a gap.
type Converter func(stamp.Number) (float64, error)

// Read reads at most limit values, whose decimal mark is '.' or ','.
func Read(r io.Reader, mark byte, limit int, convert Converter) (Column, error) {
	// Blocks spare the copies of a growing slice, for which WebAssembly's memory would have to grow.
	const blockSize = 1 << 14
	var column Column
	var blocks [][]float64
	var block []float64
	count := 0
	lines := text.NewLines(r)
	for lines.Scan() {
		cell := lines.Bytes()
		n, isNumber := parse(cell, mark)
		if !isNumber {
			if cell = cellOf(cell); len(cell) == 0 {
				continue
			}
			n, isNumber = parse(cell, mark)
		}
		value := math.NaN()
		switch {
		case count == limit:
			return column, text.ErrorAt(lines.Number(), "the file holds more than the limit of %d values: split it", limit)
		case isNumber:
			var err error
			if value, err = convert(n); err != nil {
				return column, text.ErrorAt(lines.Number(), "%s %s", text.Quote(text.String(cell)), note.TextOfError(err))
			}
		case stamp.IsMissing(cell):
		case count == 0 && column.HeaderLines < maxHeaderLines:
			column.HeaderLines++
			continue
		default:
			return column, text.ErrorAt(lines.Number(), "%s is not one number: a bare column has a number or NaN on each line, and comments start with #",
				text.Quote(text.String(cell)))
		}
		if len(block) == blockSize {
			blocks, block = append(blocks, block), make([]float64, 0, blockSize)
		}
		block, count = append(block, value), count+1
	}
	column.Values = slices.Concat(append(blocks, block)...)
	return column, lines.Err()
}

// cellOf returns a line without its comment, and without the blanks, quotes and last delimiter around its cell.
func cellOf(line []byte) []byte {
	if line = bytes.TrimSpace(line); stamp.IsMissing(line) { // a spreadsheet's #N/A is no comment
		return line
	}
	line, _, _ = bytes.Cut(line, []byte("#"))
	if line = bytes.TrimSpace(line); len(line) > 0 && (line[0] == '%' || line[0] == ';' || bytes.HasPrefix(line, []byte("//"))) {
		return nil
	}
	return bytes.Trim(bytes.TrimRight(line, ",;"), `"`)
}

// parse refuses groups of digits, as in 1,234 or 1 234, which are more likely to be two columns.
func parse(cell []byte, mark byte) (stamp.Number, bool) {
	n, ok := stamp.ParseNumber(cell, mark)
	return n, ok && !n.Grouped
}
