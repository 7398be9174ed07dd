package prepare

import (
	"sort"

	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Epoch is a run of positions without a gross step of either clock. At a time t in it, the rows
// lack an offset of Drift·(t - Time) plus the raw offset of the reference exchange.
type Epoch struct {
	First     int     // position
	Reference int     // index of an exchange in the epoch
	Time      float64 // of the reference's t₁, on the rows' axis
}

// EpochOf returns which of the Epochs holds a position.
func (t *Timeline) EpochOf(position int) int {
	if len(t.Epochs) == 1 {
		return 0
	}
	return sort.Search(len(t.Epochs), func(i int) bool { return t.Epochs[i].First > position }) - 1
}

// SteppedClock returns "local" or "remote" if the spacing of the exchanges shows which clock
// stepped just before a position, and else "".
func (t *Timeline) SteppedClock(position int) string {
	before := position - 1
	for before > 0 && t.Series.Rows[before].Bad {
		before--
	}
	p := t.compare(before, position)
	return t.typical.pace().SteppedClock(&p.Change)
}

// findEpochs marks the impossible exchanges, and starts an epoch at every gross step.
// An epoch's Time is left holding the time since the end of the epoch before.
func (t *Timeline) findEpochs(j *job.Job) {
	rows, u := t.Series.Rows, &t.typical
	buffer := make([]Exchange, min(batchSize, len(rows)))
	last, lastBound := 0, 0.0 // of the latest sound exchange
	for first := 0; first < len(rows); first += batchSize {
		batch := buffer[:min(batchSize, len(rows)-first)]
		j.Work(len(batch))
		t.log.ReadSuccessive(t.Index(first), t.stride(), batch)
		for k := range batch {
			e, position := &batch[k], first+k
			trip := u.roundTrip(&e.Timing)
			if u.impossible(&e.Timing, trip) || trip < -tuning.NegativeTripNoises*u.tripNoise && t.amongPositiveTrips(position) {
				rows[position].Bad = true
				continue
			}
			if k == 0 || last != position-1 {
				e.Change = t.compare(last, position).Change
			}
			bound := u.offsetBound(trip)
			switch {
			case t.Epochs == nil:
				t.Epochs = []Epoch{{Reference: t.Index(position)}}
			case u.isStep(&e.Change, lastBound+bound) || e.Change.Local < 0 && t.restarts(&e.Change, position):
				if t.isSpike(last, position, u.offsetJump(&e.Change)) {
					rows[position].Bad = true
					continue
				}
				t.Epochs = append(t.Epochs, Epoch{position, t.Index(position), u.pace().Elapsed(&e.Change)})
			}
			last, lastBound = position, bound
		}
	}
	if t.Epochs == nil {
		// With nothing to compare them to, the exchanges must do as they are.
		clear(rows)
		t.Epochs = []Epoch{{Reference: t.Index(0)}}
	}
}

// amongPositiveTrips tells whether most of the round trips around a position are above zero.
// They are not where a floor has walked below it, as that of the paper's model can.
func (t *Timeline) amongPositiveTrips(position int) bool {
	votes := 0
	for other := max(0, position-tuning.TripVoteReach); other <= position+tuning.TripVoteReach && other < len(t.Series.Rows); other++ {
		p := t.compare(other, other)
		votes += 2*numeric.OneIf(t.typical.roundTrip(&p.Timing) > 0) - 1
	}
	return votes > 0
}

// restarts tells whether an orderly log, having changed by c on reaching a position, runs through
// the times of its latest epoch again, as after a reboot of both ends.
func (t *Timeline) restarts(c *Change, position int) bool {
	far := tuning.RestartSpacings*t.typical.longSpacing + t.typical.longTrip
	return t.typical.mostlyOrdered && c.Local < min(0, -far) &&
		t.log.Compare(t.Epochs[len(t.Epochs)-1].Reference, t.Index(position)).Change.Local > -far
}

// isSpike tells whether the offset is back in line with position last just after a jump at a later one.
func (t *Timeline) isSpike(last, position int, jump float64) bool {
	for next := position + 1; next <= position+tuning.LongestSpike && next < len(t.Series.Rows); next++ {
		if p := t.compare(last, next); t.typical.offsetJump(&p.Change) < tuning.SpikeRemainder*jump && !t.restarts(&p.Change, next) {
			return true
		}
	}
	return false
}
