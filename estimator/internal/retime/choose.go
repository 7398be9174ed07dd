package retime

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// choose returns the columns that the options name, or else the one likeliest to hold times on the clock to move from.
func (t *Table) choose(clocks Clocks, options Options) (columns []int, err error) {
	if len(options.Columns) == 0 {
		i, err := t.guess(clocks, options)
		if err != nil {
			return nil, err
		}
		return []int{i}, nil
	}
	for _, list := range options.Columns {
		names := []string{list}
		// A name may itself hold a comma.
		if _, err := t.find(list); err != nil {
			names = strings.Split(list, ",")
		}
		for _, name := range names {
			i, err := t.find(name)
			if err != nil {
				return nil, err
			}
			if !slices.Contains(columns, i) {
				columns = append(columns, i)
			}
		}
	}
	return columns, nil
}

func (t *Table) guess(clocks Clocks, options Options) (int, error) {
	best, bestScore := -1, 0
	for i := range t.Columns {
		if score := t.score(i, clocks, options); score > bestScore {
			best, bestScore = i, score
		}
	}
	switch {
	case best >= 0:
		return best, nil
	case len(t.Rows) == 0:
		return -1, errors.New("the table has no rows with times")
	}
	return -1, note.Errorf("no column looks like times: name one with the {column option}. The table has %s", t.listColumns())
}

func (t *Table) find(wanted string) (int, error) {
	for _, same := range []func(a, b string) bool{sameName, similarName} {
		if i := slices.IndexFunc(t.Dialect.Names, func(name string) bool { return same(name, wanted) }); i >= 0 && i < len(t.Columns) {
			return i, nil
		}
	}
	if number, err := strconv.Atoi(strings.TrimSpace(wanted)); err == nil && number >= 1 && number <= len(t.Columns) {
		return number - 1, nil
	}
	return -1, note.Errorf("the {column option} asks for %s, but the table has %s", text.Quote(wanted), t.listColumns())
}

func sameName(name, wanted string) bool { return name == wanted }

func similarName(name, wanted string) bool { return strings.EqualFold(name, strings.TrimSpace(wanted)) }

func (t *Table) listColumns() string {
	const most = 12
	if t.Dialect.Names == nil {
		return words.Count(len(t.Columns), "column") + " and no header"
	}
	var names []string
	for _, name := range t.Dialect.Names[:min(most, len(t.Dialect.Names))] {
		names = append(names, text.Quote(name))
	}
	if more := len(t.Dialect.Names) - most; more > 0 {
		names = append(names, strconv.Itoa(more)+" more")
	}
	return "only " + words.List(names)
}

// label names column i in a sentence.
func (t *Table) label(i int) string {
	if t.Name(i) == "" {
		return "column " + strconv.Itoa(i+1)
	}
	return "column " + text.Quote(t.Name(i))
}

// labels names some columns in a sentence.
func (t *Table) labels(columns []int) string {
	if len(columns) == 1 {
		return t.label(columns[0])
	}
	var names []string
	for _, i := range columns {
		names = append(names, strings.TrimPrefix(t.label(i), "column "))
	}
	return "columns " + words.List(names)
}

// otherTimes returns the columns that seem to hold times as the mover's does, such as the ends that go with its starts.
func (t *Table) otherTimes(m *mover, options Options) (columns []int) {
	own := &t.Columns[m.column]
	for i := range t.Columns {
		if other := &t.Columns[i]; other == own || other.Kind == "" || other.isDateOnly() {
			continue
		} else if own.tellsTime() && other.tellsTime() || t.keepsPace(i, m, options) {
			columns = append(columns, i)
		}
	}
	return columns
}

// keepsPace reports whether the numbers of column i lie in the log and span about the same range as those of the mover's.
func (t *Table) keepsPace(i int, m *mover, options Options) bool {
	own, other := t.Columns[m.column].values(m.style.Mark), t.Columns[i].values(m.style.Mark)
	if len(own) == 0 || len(other) == 0 || countsRows(other) {
		return false
	}
	apart := max(math.Abs(slices.Min(own)-slices.Min(other)), math.Abs(slices.Max(own)-slices.Max(other)))
	if apart > (slices.Max(own)-slices.Min(own))/2 {
		return false
	}
	second, err := t.planColumn(i, m.clocks, options)
	return err == nil && second.place.fits && second.style.Unit == m.style.Unit
}

// score is positive for a column that may hold times, and greater the more speaks for it.
func (t *Table) score(i int, clocks Clocks, options Options) (score int) {
	c, name := &t.Columns[i], t.Name(i)
	if c.Kind == "" {
		return 0
	}
	values := c.values(c.Mark)
	dated := c.tellsTime()
	rising := len(values) > 0 && slices.IsSorted(values) && (values[0] < values[len(values)-1] || len(values) == 1)
	if !dated && !column.IsTime(name) && (!rising || countsRows(values)) {
		return 0
	}
	m, err := t.planColumn(i, clocks, options)
	for _, sign := range []struct {
		holds  bool
		weight int
	}{
		{err == nil && m.place.fits, 8},
		{dated, 5},
		{column.IsTime(name), 4},
		{!c.isDateOnly(), 6},
		{column.Mentions(name, clockWords[clocks.From.Name]...), 2},
		{!column.Mentions(name, clockWords[clocks.To.Name]...), 2},
		{rising || c.Kind != stamp.Numbers, 1},
	} {
		if sign.holds {
			score += sign.weight
		}
	}
	return score
}

var clockWords = map[string][]string{"local": {"local", "client"}, "remote": {"remote", "server"}}

// countsRows reports whether values go 0, 1, 2 and so on, or start from 1.
func countsRows(values []float64) bool {
	return len(values) > 1 && (values[0] == 0 || values[0] == 1) && values[len(values)-1]-values[0] == float64(len(values)-1)
}
