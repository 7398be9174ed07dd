package fit

import (
	"slices"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// Rows tells which rows of a log enter the figures: all but those that a daemon logged while unlocked, unless there are no others.
type Rows struct {
	Last     int // the row that the figures are for
	Unlocked int

	log *estimator.Log
}

func countRows(log *estimator.Log) Rows {
	r := Rows{Last: log.Len() - 1, log: log}
	for row := 0; log.OffsetsOnly() && row < log.Len(); row++ {
		if log.Unlocked(row) {
			r.Unlocked++
		} else {
			r.Last = row
		}
	}
	return r
}

// RowName is what the sentences call a row of a log.
func RowName(log *estimator.Log) string {
	if log.OffsetsOnly() {
		return "row"
	}
	return "exchange"
}

// RowName is what the sentences call one of these rows.
func (r *Rows) RowName() string { return RowName(r.log) }

// NeverLocked tells whether all rows are unlocked.
func (r *Rows) NeverLocked() bool { return r.Unlocked == r.log.Len() }

// Counts tells whether a row enters the figures.
func (r *Rows) Counts(row int) bool {
	return r.Unlocked == 0 || r.NeverLocked() || !r.log.Unlocked(row)
}

// Sample returns at most so many evenly spread rows, of those that enter the figures. The last of those is among them.
func (r *Rows) Sample(most int) []int {
	return slices.DeleteFunc(numeric.Spread(r.Last+1, most), func(row int) bool { return !r.Counts(row) })
}

// OffsetRange returns the least and the greatest offset of the rows that enter the figures.
func (r *Rows) OffsetRange() (low, high estimator.Time) {
	const batch = 512
	low = r.log.At(r.Last).Forward()
	high = low
	rows := make([]estimator.Exchange, batch)
	for from := 0; from <= r.Last; from += batch {
		rows = rows[:min(batch, r.Last+1-from)]
		r.log.Read(from, rows)
		for i := range rows {
			if offset := rows[i].Forward(); offset.Compare(low) < 0 && r.Counts(from+i) {
				low = offset
			} else if offset.Compare(high) > 0 && r.Counts(from+i) {
				high = offset
			}
		}
	}
	return low, high
}

func (f *Fit) noteUnlocked() {
	switch log := f.Source.Log; {
	case f.NeverLocked():
		f.Notes.Add(note.NeverLocked, "The daemon never locked in this log, as when it only measures a free-running clock. So the unlocked rows were fitted, and the result describes that clock.")
	case f.Last < log.Len()-1:
		f.Notes.Warn(note.EndsUnlocked, "The daemon was unlocked for %s, and still was when the log ended. Such rows are shown, but kept out of the figures, which are for the last locked row (%s).",
			words.Count(f.Unlocked, "row"), f.Places.Name(log.At(f.Last).Line))
	case f.Unlocked > 0:
		f.Notes.Add(note.UnlockedRows, "The daemon was unlocked for %s. Such rows are shown, but kept out of the figures.", words.Count(f.Unlocked, "row"))
	}
}
