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
		miss := p.Offset.Sub(truth).Seconds()
		s.rows, s.squares, s.margins = s.rows+1, s.squares+miss*miss, s.margins+p.Margin
		if math.Abs(miss) <= p.Margin {
			s.held++
		}
	}
	return s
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

func hasNote(track *estimator.Track, code string) bool {
	for _, note := range track.Notes {
		if note.Code == code {
			return true
		}
	}
	return false
}
