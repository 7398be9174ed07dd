package sense

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// otherOrder returns the remedy of giving the stamps other roles, if any order of them would do.
// certain tells that the symptom has no innocent explanation.
func otherOrder(r *reading, symptom string, certain bool) []remedy {
	order := betterOrder(r)
	if order == nil {
		return nil
	}
	options, suggested := r.Options, map[*layout.Column]column.Role{}
	var settings []string
	for slot, from := range order {
		if r.Fields[slot].Present() {
			settings = append(settings, fmt.Sprintf("%s as %s", r.Fields[from][0].Label(), column.Stamps[slot]))
			for _, c := range r.Fields[from] {
				options, suggested[c] = options.With(layout.Override{Column: c.Number(), Role: column.Stamps[slot]}), column.Stamps[slot]
			}
		}
	}
	return []remedy{{
		Code:    note.ColumnsSwapped,
		message: note.Textf("the columns look swapped: %s. The order that would fit is %s: set it with the {columns option}", symptom, strings.Join(settings, ", ")),
		options: options,
		refuses: (certain || r.Guessed || ownOffsetAgrees(r, order)) && !r.rolesImposed(),
		adopt: func() {
			for c, role := range suggested {
				c.Suggested = role
			}
		},
	}}
}

// reorder returns the exchanges with stamp k taken from stamp order[k].
func reorder(exchanges layout.Exchanges, order []int) layout.Exchanges {
	result := slices.Clone(exchanges)
	for i, e := range exchanges {
		stamps := layout.StampsOf(e.Exchange)
		result[i].Exchange = estimator.Exchange{T1: stamps[order[0]], T2: stamps[order[1]], T3: stamps[order[2]], T4: stamps[order[3]]}
	}
	return result
}

// betterOrder returns another order of the stamps in which each clock's two follow one another and
// the round trips are not negative, or nil. Of several, it takes that with the shortest exchanges.
func betterOrder(r *reading) (best []int) {
	bestCost := math.Inf(1)
	holds := func(values sample.Values, least float64) bool {
		return values.Share(func(d float64) bool { return d >= least }) > 0.9
	}
	for _, order := range otherOrders(r.Layout) {
		tried := reorder(r.raw, order)
		trips, spans := tried.RoundTrips(), tried.Spans()
		if !holds(spans, 0) || !holds(tried.Turnarounds(), 0) || !holds(trips, -r.Usual.Resolution) || trips.Median() > layout.AbsurdTrip {
			continue
		}
		// Between equals, the fewer columns that move the better.
		cost := spans.Quantile(0.9) + r.Usual.Resolution
		for slot, from := range order {
			if slot != from {
				cost *= 1.001
			}
		}
		if cost < bestCost {
			best, bestCost = order, cost
		}
	}
	return best
}

func otherOrders(l *layout.Layout) (orders [][]int) {
	if remote := l.StampSlot(layout.T2); remote == l.StampSlot(layout.T3) {
		for _, three := range layout.Arrangements([]int{layout.T1, remote, layout.T4}, 3)[1:] {
			orders = append(orders, []int{three[0], three[1], three[1], three[2]})
		}
		return orders
	}
	return layout.Arrangements([]int{layout.T1, layout.T2, layout.T3, layout.T4}, 4)[1:]
}

// ownOffsetAgrees reports whether an offset that the logging program worked out bears the other order out.
func ownOffsetAgrees(r *reading, order []int) bool {
	i := slices.IndexFunc(r.Columns, func(c *layout.Column) bool { return c.Kind == stamp.Numbers && column.IsOffset(c.Name) })
	if i < 0 {
		return false
	}
	own := r.Columns[i]
	unit := cmp.Or(column.Unit(own.Name), r.Fields[layout.T1][0].Unit)
	miss := func(exchanges layout.Exchanges) (sum float64) {
		for _, e := range exchanges {
			if n, ok := own.ParseNumber(e.Row.Cell(i)); ok {
				sum += math.Abs(math.Abs(n.Float()*unit.Seconds()) - math.Abs(e.RawOffset().Seconds()))
			}
		}
		return sum
	}
	return 2*miss(reorder(r.raw, order)) < miss(r.raw)
}
