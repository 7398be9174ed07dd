package track

import (
	"sync"

	"github.com/clockfit/clockfit/estimator"
)

// Chunk holds a run of rows with their estimates. Whole logs are worked through
// in chunks because a few calls for each row would take most of the time in WebAssembly.
type Chunk struct {
	From      int
	Exchanges []estimator.Exchange
	Points    []estimator.Point
	Times     []float64          // elapsed
	Floors    []estimator.Floors // for the paper's methods
}

const chunkRows = 512

// chunks avoids garbage, which WebAssembly's memory would have to grow for.
var chunks = sync.Pool{New: func() any {
	return &Chunk{0, make([]estimator.Exchange, chunkRows), make([]estimator.Point, chunkRows), make([]float64, chunkRows), make([]estimator.Floors, chunkRows)}
}}

// EachChunk calls work on the rows from one up to another. It reuses the chunk.
func (e *Estimate) EachChunk(from, to int, work func(*Chunk) error) error {
	c := chunks.Get().(*Chunk)
	defer chunks.Put(c)
	for ; from < to; from += chunkRows {
		e.load(c, from, min(chunkRows, to-from))
		if err := work(c); err != nil {
			return err
		}
	}
	return nil
}

func (e *Estimate) load(c *Chunk, from, count int) {
	*c = Chunk{from, c.Exchanges[:count], c.Points[:count], c.Times[:count], c.Floors[:count]}
	e.Log.Read(from, c.Exchanges)
	if paper, ok := e.Track.(*paperTrack); ok {
		paper.read(c)
		return
	}
	for i := range count {
		c.Points[i], c.Times[i] = e.Row(from+i), e.Elapsed(from+i)
	}
}
