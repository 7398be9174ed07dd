package delay

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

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
	recent   [recentRows]*tableRow // by the last bits of their level, since a map is slow
}

const (
	cellBits, levelBits   = 4, 3 // of a mantissa
	cellShift, levelShift = 52 - cellBits, 52 - levelBits
	firstCell             = 1023 << cellBits // the leading bits of 1.0
	recentRows            = 64
	octaves               = 40 // that a row covers on each side of the floor
	sideCells             = octaves << cellBits
	origin                = 4 // standard deviations; added to a distance so that the cells at the floor are not tiny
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
		tables[d] = newTable(new(m.Laws[d]), m.fitter.samples[d].blur)
	}
	return tables
}

// newTable returns a table of l for blurs that are mostly near the one given.
func newTable(l *Law, blur float64) *Table {
	t := &Table{law: l, edge: l.Edge(), variance: l.Jitter + blur, levels: map[uint64]*tableRow{}}
	t.usual = t.row(t.level(t.variance))
	return t
}

func (t *Table) level(variance float64) uint64 {
	return (math.Float64bits(variance/t.variance) + 1<<(levelShift-1)) >> levelShift
}

func (t *Table) row(level uint64) *tableRow {
	r := t.levels[level]
	if r == nil {
		variance := t.variance * math.Float64frombits(level<<levelShift)
		unit := origin * math.Sqrt(variance)
		r = &tableRow{level: level, blur: variance - t.law.Jitter, unit: unit, perUnit: 1 / unit}
		t.levels[level] = r
	}
	t.recent[level%recentRows] = r
	return r
}

// Query asks for the score at X with a Blur, and holds the answer.
type Query struct{ X, Blur, Slope, Curvature float64 }

// Score answers the queries about as [Law.Score] would. It takes many, because calls are costly in WebAssembly.
func (t *Table) Score(queries []Query) {
	for i := range queries {
		q := &queries[i]
		distance, side := math.Abs(q.X-t.edge), numeric.OneIf(q.X < t.edge)
		r := t.usual
		if width, variance := distance/(1<<cellBits), t.law.Jitter+q.Blur; width*width < variance {
			level := t.level(variance)
			if r = t.recent[level%recentRows]; r == nil || r.level != level {
				r = t.row(level)
			}
		}
		if index := math.Float64bits(distance*r.perUnit+1)>>cellShift - firstCell; index < sideCells {
			position := &r.position[side&1][index]
			if *position == 0 {
				*position = t.addCell(r, side, index)
			}
			if c := &r.cells[*position-1]; c.smooth {
				q.Slope, q.Curvature = c.slope+(q.X-c.from)*c.slopeRate, c.curvature+(q.X-c.from)*c.curvatureRate
				continue
			}
		}
		q.Slope, q.Curvature = t.law.Score(q.X, q.Blur)
	}
}

// addCell computes a cell of a row, and returns its position.
func (t *Table) addCell(r *tableRow, side int, index uint64) uint16 {
	end := func(index uint64) float64 {
		return t.edge + float64(1-2*side)*r.unit*(math.Float64frombits((index+firstCell)<<cellShift)-1)
	}
	r.cells = append(r.cells, t.newCell(end(index), end(index+1), r.blur))
	return uint16(len(r.cells))
}

func (t *Table) newCell(from, to, blur float64) cell {
	a, b, width := t.law.at(from, blur), t.law.at(to, blur), to-from
	slopeA, curvatureA := a.score()
	slopeB, curvatureB := b.score()
	missed := math.Log(b.density/a.density) - width*(slopeA+slopeB)/2
	bent := width * width * (curvatureB - curvatureA)
	return cell{
		from, slopeA, curvatureA, (slopeB - slopeA) / width, (curvatureB - curvatureA) / width,
		math.Abs(missed) < tuning.TableTolerance && math.Abs(bent) < tuning.TableBendTolerance,
	}
}
