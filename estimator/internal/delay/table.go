package delay

import "math"

// Table gives a law's score quickly, by interpolating between values that it computes when first needed.
//
// Its cells widen with the distance from the floor. Near the floor the blur matters, so there is
// a row of cells for each level of it. Both indices are the leading bits of a float, which is a cheap logarithm.
type Table struct {
	law      *Law
	variance float64 // usual, of jitter and blur together
	edge     float64
	usual    *tableRow
	levels   map[uint64]*tableRow
	last     *tableRow
}

const (
	cellBits, levelBits = 4, 3 // of a mantissa
	mantissaBits        = 52
	octaves             = 40 // that a row covers on each side of the floor
	sideCells           = octaves << cellBits
	origin              = 4 // standard deviations; added to a distance so that the cells at the floor are not tiny
)

type tableRow struct {
	level    uint64
	blur     float64
	perUnit  float64 // turns a distance into multiples of origin
	unit     float64
	position [2][sideCells]uint16 // in cells, plus 1; above and below the floor
	cells    []cell
}

// cell is a straight line through the score, unless the law bends too much within it.
type cell struct {
	from, slope, curvature   float64
	slopeRate, curvatureRate float64
	smooth                   bool
}

// Tables returns a table for each direction.
func (m *Model) Tables() (tables [2]*Table) {
	for d := range tables {
		tables[d] = newTable(&m.Laws[d], m.fitter.samples[d].blur)
	}
	return tables
}

// newTable returns a table of l for blurs that are mostly near the one given.
func newTable(l *Law, blur float64) *Table {
	t := &Table{law: l, edge: l.Edge(), variance: l.Jitter + blur, levels: map[uint64]*tableRow{}}
	t.usual = t.row(blur)
	t.last = t.usual
	return t
}

func (t *Table) row(blur float64) *tableRow {
	const dropped = mantissaBits - levelBits
	level := (math.Float64bits((t.law.Jitter+blur)/t.variance) + 1<<(dropped-1)) >> dropped
	if t.last != nil && t.last.level == level {
		return t.last
	}
	if t.last = t.levels[level]; t.last == nil {
		variance := t.variance * math.Float64frombits(level<<dropped)
		unit := origin * math.Sqrt(variance)
		t.last = &tableRow{level: level, blur: variance - t.law.Jitter, unit: unit, perUnit: 1 / unit}
		t.levels[level] = t.last
	}
	return t.last
}

// Score approximates [Law.Score].
func (t *Table) Score(x, blur float64) (slope, curvature float64) {
	const dropped, one = mantissaBits - cellBits, 1023 << cellBits
	distance, side := x-t.edge, 0
	if distance < 0 {
		distance, side = -distance, 1
	}
	r := t.usual
	if width := distance / (1 << cellBits); width*width < t.law.Jitter+blur {
		r = t.row(blur)
	}
	index := math.Float64bits(distance*r.perUnit+1)>>dropped - one
	if index >= sideCells {
		return t.law.Score(x, blur)
	}
	position := &r.position[side][index]
	if *position == 0 {
		end := func(index uint64) float64 {
			return t.edge + float64(1-2*side)*r.unit*(math.Float64frombits((index+one)<<dropped)-1)
		}
		r.cells = append(r.cells, t.newCell(end(index), end(index+1), r.blur))
		*position = uint16(len(r.cells))
	}
	c := &r.cells[*position-1]
	if !c.smooth {
		return t.law.Score(x, blur)
	}
	return c.slope + (x-c.from)*c.slopeRate, c.curvature + (x-c.from)*c.curvatureRate
}

func (t *Table) newCell(from, to, blur float64) cell {
	const tolerance = 0.02 // in log density
	a, b, width := t.law.at(from, blur), t.law.at(to, blur), to-from
	slopeA, curvatureA := a.score()
	slopeB, curvatureB := b.score()
	missed := math.Log(b.density/a.density) - width*(slopeA+slopeB)/2
	bent := width * width * (curvatureB - curvatureA)
	return cell{
		from, slopeA, curvatureA, (slopeB - slopeA) / width, (curvatureB - curvatureA) / width,
		math.Abs(missed) < tolerance && math.Abs(bent) < 4*tolerance,
	}
}
