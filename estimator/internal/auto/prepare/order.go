package prepare

import (
	"cmp"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
)

// Order maps between an exchange's index in the log and its position in time.
// It takes no memory while they are equal.
type Order struct {
	indices   []uint32 // by position
	positions []uint32 // by index
}

// Reordered tells whether the log was out of order.
func (o *Order) Reordered() bool { return o.indices != nil }

// Index returns the index of the exchange at a position.
func (o *Order) Index(position int) int {
	if o.indices == nil {
		return position
	}
	return int(o.indices[position])
}

// Position returns the position of the exchange with an index.
func (o *Order) Position(index int) int {
	if o.positions == nil {
		return index
	}
	return int(o.positions[index])
}

func (o *Order) reverse(count int) {
	o.indices = identity(count)
	slices.Reverse(o.indices)
}

// sort puts all[first:end] in order of time. Equal times keep their order.
func (o *Order) sort(all []series.Row, first, end int) {
	if o.indices == nil {
		o.indices = identity(len(all))
	}
	rows, indices, source := all[first:end], o.indices[first:end], identity(end-first)
	slices.SortFunc(source, func(a, b uint32) int { return cmp.Or(cmp.Compare(rows[a].Time, rows[b].Time), cmp.Compare(a, b)) })
	// Following each cycle of the permutation needs no second copy of the rows.
	for start := range source {
		for k := start; ; {
			from := int(source[k])
			source[k] = uint32(k)
			if from == start || from == k {
				break
			}
			rows[k], rows[from] = rows[from], rows[k]
			indices[k], indices[from] = indices[from], indices[k]
			k = from
		}
	}
}

// invert derives the positions, once the indices are final.
func (o *Order) invert() {
	if o.indices != nil {
		o.positions = make([]uint32, len(o.indices))
		for position, index := range o.indices {
			o.positions[index] = uint32(position)
		}
	}
}

func identity(count int) []uint32 {
	permutation := make([]uint32, count)
	for i := range permutation {
		permutation[i] = uint32(i)
	}
	return permutation
}
