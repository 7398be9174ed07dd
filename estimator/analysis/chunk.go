package analysis

import (
	"context"
	"sync"

	"github.com/clockfit/clockfit/estimator"
)

// chunk holds a run of rows with their estimates. Whole logs are worked through
// in chunks because a few calls for each row would take most of the time in WebAssembly.
type chunk struct {
	from      int
	exchanges []estimator.Exchange
	points    []estimator.Point
	times     []float64          // elapsed
	floors    []estimator.Floors // for the paper's methods
}

const chunkRows = 512

// chunks avoids garbage, which WebAssembly's memory would have to grow for.
var chunks = sync.Pool{New: func() any {
	return &chunk{0, make([]estimator.Exchange, chunkRows), make([]estimator.Point, chunkRows), make([]float64, chunkRows), make([]estimator.Floors, chunkRows)}
}}

// eachChunk calls work on the rows from one up to another. It reuses the chunk.
func (r *Result) eachChunk(from, to int, work func(*chunk) error) error {
	c := chunks.Get().(*chunk)
	defer chunks.Put(c)
	for ; from < to; from += chunkRows {
		r.load(c, from, min(chunkRows, to-from))
		if err := work(c); err != nil {
			return err
		}
	}
	return nil
}

func (r *Result) load(c *chunk, from, count int) {
	*c = chunk{from, c.exchanges[:count], c.points[:count], c.times[:count], c.floors[:count]}
	r.Log().Read(from, c.exchanges)
	r.track.read(c)
}

// report passes on the share of the rows that are done, and returns ctx's error.
func (r *Result) report(ctx context.Context, progress func(float64), rows int) error {
	if progress != nil {
		progress(float64(rows) / float64(r.Exchanges))
	}
	return ctx.Err()
}
