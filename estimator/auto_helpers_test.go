package estimator_test

import (
	"flag"
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/job"
	"github.com/clockfit/clockfit/estimator/simulate"
)

const (
	ms = 1e-3
	us = 1e-6
)

// lan is a plain log that the tests vary: a 20 ppm crystal behind exponential delays of 50 µs.
func lan() simulate.Options {
	return simulate.Options{
		Seed: 1, Rows: 1000, Start: 1_700_000_000, Interval: 1, Uneven: 0.05, Turnaround: 40 * us,
		Offset: 0.25, Skew: 20, Wander: 0.0005, Delay: 200 * us, Lambda: 1 / (50 * us),
	}
}

func lanWith(change func(*simulate.Options)) simulate.Options {
	o := lan()
	change(&o)
	return o
}

func preset(t testing.TB, name string) simulate.Options {
	t.Helper()
	o, err := simulate.PresetOptions(name)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func simulated(t testing.TB, o simulate.Options) *simulate.Run {
	t.Helper()
	run, err := simulate.Generate(t.Context(), o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

var explain = flag.Bool("explain", false, "log why each model and change was chosen")

func auto(t testing.TB, log *estimator.Log) *estimator.Track {
	t.Helper()
	ctx := t.Context()
	if *explain {
		ctx = job.WithTrace(ctx, t.Output())
	}
	track, err := estimator.Auto(ctx, log, estimator.AutoOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return track
}

// rewritten returns a copy of log after edit has seen each exchange and its true offset.
func rewritten(log *estimator.Log, edit func(i int, e *estimator.Exchange, truth *estimator.Time)) *estimator.Log {
	var out estimator.Log
	for i := range log.Len() {
		e := log.At(i)
		truth, _ := log.Truth(i)
		edit(i, &e, &truth)
		out.Append(e)
		out.SetTruth(i, truth)
	}
	return &out
}

// picked returns the exchanges of log at the given indices.
func picked(log *estimator.Log, indices []int) *estimator.Log {
	var out estimator.Log
	for k, i := range indices {
		truth, _ := log.Truth(i)
		out.Append(log.At(i))
		out.SetTruth(k, truth)
	}
	return &out
}

func indicesWhere(n int, keep func(i int) bool) (indices []int) {
	for i := range n {
		if keep(i) {
			indices = append(indices, i)
		}
	}
	return indices
}

// score sums the errors of tracks against the truth.
type score struct{ rows, squares, held, margins float64 }

func (s *score) add(log *estimator.Log, track *estimator.Track) *score {
	for i := range log.Len() {
		truth, _ := log.Truth(i)
		p := track.Row(i)
		s.count(p.Offset.Sub(truth).Seconds(), p.Margin)
	}
	return s
}

func (s *score) count(miss, margin float64) {
	s.rows, s.squares, s.margins = s.rows+1, s.squares+miss*miss, s.margins+margin
	if math.Abs(miss) <= margin {
		s.held++
	}
}

func (s *score) rms() float64      { return math.Sqrt(s.squares / s.rows) }
func (s *score) coverage() float64 { return s.held / s.rows }
func (s *score) margin() float64   { return s.margins / s.rows }

func requireError(t *testing.T, log *estimator.Log, track *estimator.Track, most float64) {
	t.Helper()
	if rms := new(score).add(log, track).rms(); !(rms <= most) {
		t.Errorf("RMS error %.3g s, want at most %.3g s", rms, most)
	}
}

func hasNote(track *estimator.Track, code string) bool { return noteText(track, code) != "" }

func noteText(track *estimator.Track, code string) string {
	for _, note := range track.Notes {
		if note.Code == code {
			return note.Text
		}
	}
	return ""
}

func countEvents(track *estimator.Track, kind estimator.EventKind) (count int) {
	for _, e := range track.Events {
		if e.Kind == kind {
			count++
		}
	}
	return count
}

// lengthened returns a copy of log in which each exchange's delays are longer by what extra returns.
func lengthened(log *estimator.Log, extra func(i int) (forward, backward float64)) *estimator.Log {
	return rewritten(log, func(i int, e *estimator.Exchange, _ *estimator.Time) {
		forward, backward := extra(i)
		e.T1, e.T4 = e.T1.Sub(estimator.Seconds(forward)), e.T4.Add(estimator.Seconds(backward))
	})
}

// seeded returns what makes the logs of o, one for each seed.
func seeded(t testing.TB, o simulate.Options) func(seed uint64) *estimator.Log {
	return func(seed uint64) *estimator.Log {
		o.Seed = seed
		return simulated(t, o).Log
	}
}

// pooled scores the logs of the first seeds together, since one log's rows mostly hold or miss as one.
// It shows each track to check, unless that is nil.
func pooled(t testing.TB, seeds uint64, logs func(seed uint64) *estimator.Log, check func(seed uint64, track *estimator.Track)) *score {
	var s score
	for seed := range seeds {
		log := logs(seed)
		track := auto(t, log)
		if s.add(log, track); check != nil {
			check(seed, track)
		}
	}
	return &s
}

// leastCoverage is what a 95% interval must reach over a few logs.
const leastCoverage = 0.88

// require checks the RMS error, and that the intervals hold without being wide.
func (s *score) require(t testing.TB, mostError, mostMargin float64) {
	t.Helper()
	t.Logf("RMS error %.3g s, held %.3f, margin %.3g s", s.rms(), s.coverage(), s.margin())
	if !(s.rms() <= mostError && s.coverage() >= leastCoverage && s.margin() <= mostMargin) {
		t.Errorf("want an error of at most %.3g s, %g held, and a margin of at most %.3g s", mostError, leastCoverage, mostMargin)
	}
}

// noEvents is a check for pooled.
func noEvents(t testing.TB) func(seed uint64, track *estimator.Track) {
	return func(seed uint64, track *estimator.Track) {
		if len(track.Events) > 0 {
			t.Errorf("seed %d: invented %v", seed, track.Events)
		}
	}
}
