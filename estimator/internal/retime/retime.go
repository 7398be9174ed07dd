// Package retime moves the times in some columns of a table from one clock to another, and keeps every other byte.
//
// Start at [Request.Open] and [ClocksOf]. [Table.Plan] picks the direction and the columns and finds their times in the log,
// and [Job.Copy] writes the result. Where the clock went back, package order tells the boots apart.
package retime

import (
	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

// Clock describes one clock's readings in a log.
type Clock struct {
	Name        string // "local" or "remote"
	Column      string // what the log calls the remote clock's readings, if it has a column of them
	Epoch       collect.Epoch
	First, Last estimator.Time // the least and the greatest reading
	Unit        stamp.Unit     // in which the log wrote them, if as numbers
	// At returns the estimate at a reading, with the Offset that gives the other clock's reading when added.
	At func(reading estimator.Time) estimator.Point
	// Segments are in order of time, and give offsets as At does.
	Segments []estimator.Segment
}

// Clocks is what a log tells about two clocks.
type Clocks struct {
	From, To Clock
	WrapBits int // of the log's counters, or 0
}

func (c Clocks) reversed() Clocks { return Clocks{c.To, c.From, c.WrapBits} }

// Options overrides what is detected in the table. The zero value detects everything.
type Options struct {
	Columns   []string // names, numbers from 1, or lists of them with commas between
	EitherWay bool     // move the times the other way if they fit the other clock
	Unit      stamp.Unit
	Epoch     collect.Epoch // Arbitrary stands for the same as in the log
	Zone      *int          // seconds east of UTC
	Decimals  int
	WrapBits  int
	Encoding  string
	Dialect   dialect.Options
	Mark      byte
	DateOrder stamp.Order
}
