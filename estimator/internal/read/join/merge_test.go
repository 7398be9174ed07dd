package join

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestSharedRowsCountOnce(t *testing.T) {
	late := func(part []estimator.Exchange) []estimator.Exchange { return moved(part, 0.5, 0.5) }
	steppedBack := append(rows(0, 40), moved(rows(40, 50), -30, 0)...)
	for name, c := range map[string]struct {
		parts   parts
		want    []estimator.Exchange
		doubles int
	}{
		"one after another":      {parts{rows(0, 10), rows(10, 20)}, rows(0, 20), 0},
		"overlaps":               {parts{rows(0, 10), rows(7, 20), rows(19, 30)}, rows(0, 30), 4},
		"one within another":     {parts{rows(0, 30), rows(10, 20)}, rows(0, 30), 10},
		"each lacks some":        {parts{append(rows(0, 10), rows(13, 30)...), append(rows(5, 20), rows(23, 40)...)}, rows(0, 40), 19},
		"a row out of turn":      {parts{append(rows(0, 9), rows(10, 11)...), append(rows(9, 10), rows(11, 20)...)}, rows(0, 20), 0},
		"two rows out of turn":   {parts{rows(0, 10), append(late(rows(7, 9)), rows(10, 20)...)}, slices.Concat(rows(0, 8), late(rows(7, 8)), rows(8, 9), late(rows(8, 9)), rows(9, 20)), 0},
		"an overlap over a step": {parts{steppedBack, steppedBack[35:]}, steppedBack, 15},
		"a step back between":    {parts{rows(0, 40), moved(rows(40, 70), -30, 0)}, append(rows(0, 40), moved(rows(40, 70), -30, 0)...), 0},
	} {
		t.Run(name, func(t *testing.T) {
			m := merged(t, filesOf(c.parts...), false)
			if checkRows(t, m.Log, c.want); m.Doubles != c.doubles {
				t.Errorf("%d doubles, want %d", m.Doubles, c.doubles)
			}
		})
	}
}

func TestDifferentRowsForTheSameTimeAreRefused(t *testing.T) {
	for name, p := range map[string]parts{
		"a clock that is behind":   {rows(0, 40), moved(rows(0, 40), 0, -5)},
		"a clock far ahead":        {rows(0, 40), moved(rows(0, 40), 0, 500)},
		"four rows":                {rows(0, 40), moved(rows(36, 80), 0, 500)},
		"short files":              {rows(0, 3), moved(rows(0, 3), 0, 500)},
		"too short to show a step": {rows(0, 10), moved(rows(0, 10), 0, 10)},
	} {
		if _, err := Merge(filesOf(p...), "a", false, nil); err == nil || !strings.HasPrefix(err.Error(), "0 and 1 cover the same time") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestUntimedRowsAreNumberedOn(t *testing.T) {
	for name, c := range map[string]struct {
		first, second [2]int
		doubles       int
	}{
		"one after another":       {[2]int{0, 20}, [2]int{20, 40}, 0},
		"eight rows repeat":       {[2]int{0, 20}, [2]int{12, 40}, 8},
		"seven may be chance":     {[2]int{0, 20}, [2]int{13, 40}, 0},
		"a short file comes back": {[2]int{0, 3}, [2]int{0, 3}, 3},
	} {
		t.Run(name, func(t *testing.T) {
			first, second := rows(c.first[0], c.first[1]), moved(rows(c.second[0], c.second[1]), -float64(c.second[0]), -float64(c.second[0]))
			files := filesOf(first, second)
			files[1].LineBase = 100
			m, start := merged(t, files, true), float64(len(first)-c.doubles)
			checkRows(t, m.Log, append(first, moved(second[c.doubles:], start, start)...))
			if m.Doubles != c.doubles || len(second) > c.doubles && m.Log.At(len(first)).Line != 101+c.doubles {
				t.Errorf("%d doubles, and the last line is %d", m.Doubles, m.Log.At(m.Log.Len()-1).Line)
			}
		})
	}
}

func TestSamplesKeepAllThatIsKnownOfThem(t *testing.T) {
	offset := func(i int) estimator.Time { return estimator.Nanoseconds(int64(7*i - 20)) }
	truth := func(i int) estimator.Time { return estimator.Nanoseconds(int64(i)) }
	files := []*File{{}} // one that lacks the source
	for _, from := range []int{0, 4} {
		log := new(estimator.Log)
		for i := from; i < from+6; i++ {
			log.AppendSamples(estimator.Sample{Local: estimator.Seconds(float64(i)), Offset: offset(i), Line: i - from + 1, Unlocked: i%3 == 1})
			log.SetTruth(i-from, truth(i))
		}
		files = append(files, &File{Logs: map[string]*estimator.Log{"a": log}, LineBase: 25 * from})
	}
	log := merged(t, files, false).Log
	if !log.OffsetsOnly() || log.Len() != 10 {
		t.Fatalf("%d rows, and OffsetsOnly is %t", log.Len(), log.OffsetsOnly())
	}
	for i, line := range []int{1, 2, 3, 4, 5, 6, 103, 104, 105, 106} {
		got, known := log.Truth(i)
		if e := log.At(i); e.T1.Seconds() != float64(i) || e.RawOffset() != offset(i) || e.Line != line || log.Unlocked(i) != (i%3 == 1) || !known || got != truth(i) {
			t.Errorf("row %d is %+v with the truth %v, and Unlocked is %t", i, e, got, log.Unlocked(i))
		}
	}
}

func TestSeamsTellLongGapsAndJumps(t *testing.T) {
	slow := rows(30, 60)
	slow[0].T4 = slow[0].T4.Add(estimator.Seconds(0.8))
	for name, c := range map[string]struct {
		earlier, later []estimator.Exchange
		gap, jump      float64
	}{
		"shorter than the earlier": {rows(0, 30), rows(50, 55), 0, 0},
		"shorter than the later":   {rows(0, 5), rows(25, 55), 0, 0},
		"a few rows long":          {rows(0, 3), rows(10, 13), 0, 0},
		"between single rows":      {rows(0, 1), rows(100, 101), 0, 0},
		"longer than both":         {rows(0, 30), rows(69, 99), 40, 0},
		"a jump back":              {rows(0, 30), moved(rows(30, 60), 0, -0.25), 0, -0.25},
		"scatter":                  {rows(0, 30), moved(rows(30, 60), 0, 0.05), 0, 0},
		"a slow reply":             {rows(0, 30), slow, 0, 0},
		"drift over a gap":         {rows(0, 30), moved(rows(1029, 1059), 0, 0.5), 1000, 0},
		"more than drift":          {rows(0, 30), moved(rows(1029, 1059), 0, 2), 1000, 2},
	} {
		var want []Seam
		if c.gap != 0 || c.jump != 0 {
			want = []Seam{{"0", "1", c.gap, c.jump}}
		}
		got := merged(t, filesOf(c.earlier, c.later), false).Breaks
		for i := range got {
			got[i].Jump = math.Round(1000*got[i].Jump) / 1000 // the delays differ a little
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %+v, want %+v", name, got, want)
		}
	}
}

func TestLongMergeCanBeStopped(t *testing.T) {
	stop := errors.New("stop")
	if _, err := Merge(filesOf(make([]estimator.Exchange, 70_000)), "a", false, func() error { return stop }); err != stop {
		t.Errorf("got %v", err)
	}
}

func TestUntimedFilesHaveNoSeams(t *testing.T) {
	if m := merged(t, filesOf(rows(0, 20), moved(rows(0, 20), 0, 5)), true); m.Breaks != nil {
		t.Errorf("got %+v", m.Breaks)
	}
}
