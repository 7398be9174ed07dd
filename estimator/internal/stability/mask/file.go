package mask

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/stability"
)

const (
	fileVersion = "1"
	// MaxFileBytes is the size of the largest mask file.
	MaxFileBytes = 16 << 10
)

// Parse reads a mask file, which docs/stability.md describes.
func Parse(content string) (Mask, error) {
	if len(content) > MaxFileBytes {
		return Mask{}, fmt.Errorf("it is larger than the limit of %d kB", MaxFileBytes>>10)
	}
	p := parser{mask: Mask{Name: "file", Title: "your mask"}}
	for lines := text.LinesOf([]byte(strings.TrimPrefix(content, text.BOM))); lines.Scan(); {
		line, _, _ := strings.Cut(text.String(lines.Bytes()), "#")
		fields := strings.FieldsFunc(line, func(r rune) bool { return r <= ' ' || r == ',' || r == ';' })
		if len(fields) == 0 {
			continue
		}
		if err := p.read(strings.ToLower(fields[0]), fields[1:]); err != nil {
			return Mask{}, &text.LineError{Line: lines.Number(), Err: err}
		}
	}
	if len(p.mask.Limits) == 0 {
		return Mask{}, errors.New(`it holds no limit: write lines such as "mtie 10s 50ns"`)
	}
	return p.mask, nil
}

type parser struct {
	mask   Mask
	filter Filter // for the limits that follow
}

func (p *parser) read(keyword string, values []string) error {
	rest := strings.Join(values, " ")
	if keyword == "adev" || keyword == "hdev" {
		keyword = "o" + keyword
	}
	switch measure := stability.Statistic(keyword); {
	case slices.Contains(stability.Statistics, measure):
		return p.readPoint(measure, values)
	case measure == LargestError:
		most, err := positive(rest, true)
		limit := largest(0, p.filter)
		limit.Most = most
		p.mask.Limits = append(p.mask.Limits, limit)
		return err
	case keyword == "version":
		if rest != fileVersion {
			return fmt.Errorf("this clockfit reads masks of version %s, not %s", fileVersion, text.Quote(rest))
		}
	case keyword == "name" && rest != "":
		p.mask.Title = text.Shorten(rest, 60)
	case keyword == "filter":
		if p.filter = Filter(slices.Index([]string{"none", "low-pass", "high-pass"}, rest)); p.filter < 0 {
			return fmt.Errorf("the filter must be none, low-pass or high-pass, not %s", text.Quote(rest))
		}
	case keyword != "statistic": // the header of a CSV file
		return fmt.Errorf("a line must start with oadev, mdev, tdev, ohdev, mtie, tierms, max-te, filter, name or version, not %s", text.Quote(keyword))
	}
	return nil
}

// readPoint extends a curve by a line that is straight on logarithmic axes.
func (p *parser) readPoint(measure stability.Statistic, values []string) error {
	if len(values) != 2 {
		return fmt.Errorf(`%s must be followed by τ and the limit, with no blank before a unit, as in "mtie 10s 50ns"`, measure)
	}
	tau, err := positive(values[0], true)
	if err != nil {
		return err
	}
	most, err := positive(values[1], measure.IsTime())
	if err != nil {
		return err
	}
	index := slices.IndexFunc(p.mask.Limits, func(l Limit) bool { return l.Measure == measure && l.Filter == p.filter })
	if index < 0 {
		p.mask.Limits = append(p.mask.Limits, Limit{Name: measure.Abbreviation(), Measure: measure, Filter: p.filter, Pieces: []Piece{{From: tau, To: tau, Constant: most, Unit: 1}}})
		return nil
	}
	limit := &p.mask.Limits[index]
	_, from := limit.Span()
	if tau <= from {
		return fmt.Errorf("τ must rise from one %s line to the next", measure)
	}
	before, _ := limit.At(from)
	limit.Pieces = append(limit.Pieces, Piece{From: from, To: tau, Scale: before, Power: math.Log(most/before) / math.Log(tau/from), Unit: from})
	return nil
}

// positive reads a number. A time is in seconds unless a unit follows it.
func positive(cell string, isTime bool) (float64, error) {
	value, ok := stamp.ParseDuration(cell)
	hasUnit := strings.TrimRight(cell, "0123456789.") == cell
	switch {
	case ok && value >= 1e-30 && value <= 1e30 && (isTime || !hasUnit):
		return value, nil
	case isTime:
		return 0, fmt.Errorf("want a positive time such as 50ns or 10s, not %s", text.Quote(cell))
	}
	return 0, fmt.Errorf("want a positive number without a unit, such as 1e-11, not %s", text.Quote(cell))
}
