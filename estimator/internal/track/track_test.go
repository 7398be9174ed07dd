package track

import (
	"errors"
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func estimates(t *testing.T, log *estimator.Log) map[string]*Estimate {
	t.Helper()
	o := Options{Progress: func(float64) {}}
	auto, autoErr := Auto(t.Context(), log, o)
	live, liveErr := Live(t.Context(), log, o)
	raw, rawErr := Paper(t.Context(), log, estimator.Raw, estimator.Model{}, o)
	if err := errors.Join(autoErr, liveErr, rawErr); err != nil {
		t.Fatal(err)
	}
	return map[string]*Estimate{"auto": auto, "live": live, "raw": raw}
}

// setBack has an exchange of 4 ms each second from 0 to 199. The remote clock is 2 s ahead, and the local one is set back by 50 s at 100.
func setBack(t *testing.T) *estimator.Log {
	o := fittest.Plain(200)
	o.Start, o.Offset, o.Changes = 0, 2, []simulate.Change{{Kind: simulate.LocalStep, At: 0.5, Size: -50}}
	return fittest.Simulated(t, o).Sources[0].Log
}

func TestAllMethodsPlaceAReadingAlike(t *testing.T) {
	for method, e := range estimates(t, setBack(t)) {
		local, remote := e.Segments()
		if len(local) != 2 || len(remote) != 2 || math.Abs(local[1].Gap-1) > 0.01 {
			t.Fatalf("%s: got %+v and %+v", method, local, remote)
		}
		for i, c := range []struct {
			at                 func(estimator.Time) estimator.Point
			reading, offset    float64
			ambiguous, outside bool
		}{
			{e.AtLocal, -0.1, 2, false, true},
			{e.AtLocal, -0.002, 2, false, false},
			{e.AtLocal, 30.5, 2, false, false},
			{e.AtLocal, 70.5, 52, true, false},
			{e.AtLocal, 120.5, 52, false, false},
			{e.AtLocal, 149.006, 52, false, false},
			{e.AtLocal, 150, 52, false, true},
			{e.AtRemote, 72.5, 2, false, false},
			{e.AtRemote, 101.2, 2, true, false},
			{e.AtRemote, 101.8, 52, true, false},
			{e.AtRemote, 110.5, 52, false, false},
			{local[0].At, 70.5, 2, false, false},
			{local[0].At, 120.5, 2, false, true},
			{remote[1].At, 110.5, 52, false, false},
		} {
			if p := c.at(estimator.Seconds(c.reading)); math.Abs(p.Offset.Seconds()-c.offset) > 1e-3 || p.Ambiguous != c.ambiguous || p.Outside != c.outside {
				t.Errorf("%s, case %d: got %+v", method, i, p)
			}
		}
	}
}

func TestAllMethodsFollowTheDriftBetweenRows(t *testing.T) {
	o := fittest.Plain(300)
	o.Start, o.Offset, o.Skew, o.Lambda = 0, 0, 100, 1e7
	for method, e := range estimates(t, fittest.Simulated(t, o).Sources[0].Log) {
		const local, offset = 250.75, 250.75 * 100e-6
		for _, p := range []estimator.Point{e.AtLocal(estimator.Seconds(local)), e.AtRemote(estimator.Seconds(local + offset))} {
			if math.Abs(p.Offset.Seconds()-offset) > 0.5e-6 {
				t.Errorf("%s: got %+v", method, p)
			}
		}
	}
}

func TestThePapersMethodsCannotPlaceAReadingInAnUnorderedLog(t *testing.T) {
	ordered, shuffled := setBack(t), new(estimator.Log)
	for row := range 90 {
		shuffled.Append(ordered.At(row * 37 % 90))
	}
	if p := estimates(t, shuffled)["raw"].AtLocal(estimator.Seconds(30.5)); !p.Ambiguous {
		t.Errorf("got %+v", p)
	}
}

func TestChunksHoldWhatTheRowsDo(t *testing.T) {
	for method, e := range estimates(t, fittest.Simulated(t, fittest.Plain(chunkRows+50)).Sources[0].Log) {
		row := 7
		err := e.EachChunk(row, chunkRows+20, func(c *Chunk) error {
			for i := range c.Exchanges {
				if c.From+i != row || c.Exchanges[i] != e.Log.At(row) || c.Points[i] != e.Row(row) || c.Times[i] != e.Elapsed(row) {
					return errors.New("it differs")
				}
				row++
			}
			return nil
		})
		if err != nil || row != chunkRows+20 {
			t.Errorf("%s: row %d: %v", method, row, err)
		}
	}
}

func TestAnAbsurdMarginLeavesTheIntervalInOrder(t *testing.T) {
	offset := estimator.Seconds(1.7e9)
	for _, margin := range []float64{1e10, math.Inf(1), math.NaN()} {
		if low, high := Interval(offset, margin); low.Seconds() > -1e9 || high.Seconds() < 4e9 {
			t.Errorf("%g gives %v to %v", margin, low, high)
		}
	}
}
