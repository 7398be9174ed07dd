package smoother

import (
	"iter"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
)

// Excess returns how far a row's delays lie above the floors, given that s holds at time t.
func (s *State) Excess(r *series.Row, t float64) (forward, backward float64) {
	offset := s[Offset] + s[Skew]*(r.Time-t)
	return r.Delay[series.Forward] - offset - s[Floor] - s[Swing],
		r.Delay[series.Backward] + offset + s[Skew]*float64(r.Span) - s[Floor+1] - s[Swing+1]
}

// Excess returns how far a row's delays lie above the floors, by direction.
func (c *Curve) Excess(row int, r *series.Row) (excess [2]float64) {
	p := c.At(row, r.Time)
	excess[series.Forward], excess[series.Backward] = p.State.Excess(r, p.Time)
	return excess
}

// Runs yields each point with the rows that it stands for.
func (c *Curve) Runs(rows []series.Row) iter.Seq2[*Point, []series.Row] {
	return func(yield func(*Point, []series.Row) bool) {
		for k := range c.Points {
			p, end := &c.Points[k], len(rows)
			if k+1 < len(c.Points) {
				end = c.Points[k+1].First
			}
			if !yield(p, rows[p.First:end]) {
				return
			}
		}
	}
}
