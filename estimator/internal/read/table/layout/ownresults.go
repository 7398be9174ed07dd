package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// Many programs log the round trip or the offset that they worked out. These show which columns they used.

// ownResult is a column that may hold such a result.
type ownResult struct {
	*Column
	values sample.Values
	step   float64 // the worth of its last digit
}

// arrangement is four columns as t1 to t4, with the file's own results that bear it out.
type arrangement struct {
	stamps    []*Column
	witnesses []*Column
	span      float64
	// localOnly tells that the one witness is t4 - t1, which says nothing of the remote stamps.
	localOnly bool
}

// stampsByOwnResults takes the four columns from which most of the file's own results follow.
func (p *placer) stampsByOwnResults() bool {
	const mostClocks, mostResults, rowsTried = 7, 16, 24
	if len(p.clocks) < 4 || len(p.clocks) > mostClocks || len(p.Main) < 3 {
		return false
	}
	rows := p.Main[:min(len(p.Main), rowsTried)]
	values := map[*Column]sample.Values{}
	var results []ownResult
	for _, c := range p.Columns {
		// An offset that drifts advances as a clock does, so every column may be a result.
		if values[c] = c.Values(rows); c.Kind == stamp.Numbers && len(results) < mostResults && (c.Name == "" || c.isOwnResult()) {
			_, decimals := c.precision(rows)
			results = append(results, ownResult{c, values[c], math.Pow10(-decimals)})
		}
	}
	var found []arrangement
	for _, stamps := range Arrangements(p.clocks, 4) {
		if a := witnessed(stamps, values, results); len(a.witnesses) > 0 {
			found = append(found, a)
		}
	}
	if len(found) == 0 {
		return false
	}
	// A round trip stays the same if the sides are swapped. The file's order then settles it, or else the shorter exchange.
	outOfOrder := func(a arrangement) int {
		if slices.IsSortedFunc(a.stamps, func(a, b *Column) int { return a.Index - b.Index }) {
			return 0
		}
		return 1
	}
	best := slices.MinFunc(found, func(a, b arrangement) int {
		return cmp.Or(len(b.witnesses)-len(a.witnesses), outOfOrder(a)-outOfOrder(b), cmp.Compare(a.span, b.span))
	})
	if best.localOnly {
		return p.give(best.stamps, "t1, t2, t3 and t4", column.Stamps...)
	}
	if !p.giveQuietly(best.stamps, column.Stamps...) {
		return false
	}
	p.Notes.Add(note.ColumnsFromResults, "Going by the results that the file itself gives in %s, t1, t2, t3 and t4 are %s.", List(best.witnesses), List(best.stamps))
	return true
}

// witnessed returns the stamps with the results that follow from them. There are none unless the stamps make exchanges.
func witnessed(stamps []*Column, values map[*Column]sample.Values, results []ownResult) arrangement {
	t1, t2, t3, t4 := values[stamps[T1]], values[stamps[T2]], values[stamps[T3]], values[stamps[T4]]
	spans, turnarounds := t4.Minus(t1), t3.Minus(t2)
	trips := spans.Minus(turnarounds)
	a := arrangement{stamps: stamps, span: spans.Median()}
	trip := trips.Median()
	if !(trip > 0 && turnarounds.Median() >= 0) {
		return a
	}
	offsets := t2.Minus(t1).Plus(t3.Minus(t4)).Map(half)
	// The program, like this one, may have lost the stamps' last digits to floating point.
	noise := trip/1000 + max(math.Abs(t1.Median()), math.Abs(t2.Median()))*0x1p-50
	for k, formula := range []sample.Values{trips, offsets, spans} {
		i := slices.IndexFunc(results, func(own ownResult) bool {
			places, found := sample.Thousands(formula.Over(own.values).Median(), 0.2)
			scale := math.Pow10(places)
			tolerance := noise + own.step*scale
			misses := formula.Combine(own.values, func(computed, logged float64) float64 { return math.Abs(computed - logged*scale) })
			return found && !slices.Contains(stamps, own.Column) && tolerance < trip/10 && misses.Quantile(0.8) <= tolerance
		})
		if i >= 0 && !slices.Contains(a.witnesses, results[i].Column) {
			a.witnesses, a.localOnly = append(a.witnesses, results[i].Column), k == 2 && a.witnesses == nil
		}
	}
	return a
}

// Arrangements returns every ordered choice of count items.
func Arrangements[T any](items []T, count int) (all [][]T) {
	if count == 0 {
		return [][]T{nil}
	}
	for i, first := range items {
		for _, rest := range Arrangements(slices.Concat(items[:i], items[i+1:]), count-1) {
			all = append(all, append([]T{first}, rest...))
		}
	}
	return all
}

func half(x float64) float64 { return x / 2 }
