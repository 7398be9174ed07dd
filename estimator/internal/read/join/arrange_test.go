package join

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func cycles(known bool, lengths ...float64) (c Clock) {
	for _, length := range lengths {
		c.Cycles = append(c.Cycles, estimator.Seconds(length))
	}
	c.Known = known
	return c
}

func TestFilesInAnyOrderGiveBackTheLog(t *testing.T) {
	day := Clocks{Local: cycles(true, 100)}
	for name, c := range map[string]struct {
		cuts          [][2]int // the first starts within the local clock's first cycle
		local, remote float64  // the cycles that the clocks have
		clocks        Clocks
		guessed       bool
	}{
		"no cycles":             {[][2]int{{0, 30}, {30, 60}, {500, 530}}, 0, 0, Clocks{}, false},
		"across midnight":       {[][2]int{{70, 95}, {95, 120}, {120, 150}}, 100, 0, day, false},
		"a short pause":         {[][2]int{{70, 98}, {105, 130}}, 100, 0, day, false},
		"the shortest gaps":     {[][2]int{{70, 80}, {95, 105}, {120, 130}}, 100, 0, day, true},
		"an overlap":            {[][2]int{{70, 110}, {105, 130}, {125, 140}}, 100, 0, day, false},
		"an overlap of days":    {[][2]int{{10, 350}, {120, 370}}, 100, 0, day, false},
		"one within another":    {[][2]int{{70, 130}, {101, 105}, {130, 140}}, 100, 0, day, false},
		"two that start near":   {[][2]int{{70, 100}, {100, 120}, {105, 140}}, 100, 0, day, false},
		"the cycle that fits":   {[][2]int{{200, 260}, {260, 300}}, 256, 0, Clocks{Local: cycles(false, 1024, 256, 128)}, false},
		"a cycle that overlaps": {[][2]int{{0, 70}, {70, 100}}, 64, 0, Clocks{Local: cycles(false, 64)}, false},
		"no cycle fits":         {[][2]int{{0, 30}, {300, 330}}, 0, 0, Clocks{Local: cycles(false, 256)}, false},
		"no cycle is needed":    {[][2]int{{0, 30}, {30, 64}}, 0, 0, Clocks{Local: cycles(false, 64)}, false},
		"both have days":        {[][2]int{{60, 80}, {80, 110}, {110, 130}}, 100, 100, Clocks{Local: day.Local, Remote: day.Local}, false},
		"the remote one's fits": {[][2]int{{0, 200}, {200, 300}, {300, 600}}, 0, 256, Clocks{Remote: cycles(false, 1<<20, 300, 256)}, false},
		"remote from local":     {[][2]int{{70, 110}, {110, 130}}, 100, 0, Clocks{Local: day.Local, OnlyLocal: true}, false},
	} {
		t.Run(name, func(t *testing.T) {
			var written parts
			var want []estimator.Exchange
			for _, cut := range c.cuts {
				// Each file starts within the first cycle of both clocks.
				part := rows(cut[0], cut[1])
				local, remote := -wholeCycles(part[0].T1, c.local), -wholeCycles(part[0].T2, c.remote)
				if c.clocks.OnlyLocal {
					remote = local
				}
				written = append(written, moved(part, local, remote))
				want = append(want, slices.DeleteFunc(part, func(e estimator.Exchange) bool { return slices.Contains(want, e) })...)
			}
			want = moved(want, 0, -wholeCycles(want[0].T2, c.remote))
			for turn := range 2 * len(written) { // every order of up to three
				given := slices.Concat(written[turn/2:], written[:turn/2])
				if turn%2 == 1 {
					slices.Reverse(given)
				}
				files := filesOf(given...)
				if guessed := Arrange(files, c.clocks); guessed != c.guessed {
					t.Errorf("order %d: guessed is %t", turn, guessed)
				}
				checkRows(t, merged(t, files, false).Log, want)
			}
		})
	}
}

// wholeCycles returns the part of a time that a clock with that cycle does not show. One with a cycle of 0 shows all.
func wholeCycles(t estimator.Time, cycle float64) float64 {
	if cycle == 0 {
		return 0
	}
	return cycle * math.Floor(t.Seconds()/cycle)
}

func TestFilesKeepTheirOrderWhereTheTimesLeaveItOpen(t *testing.T) {
	for name, clocks := range map[string]Clocks{"two halves of a day": {Local: cycles(true, 100)}, "no times": {Untimed: true}} {
		files := filesOf(rows(50, 100), rows(0, 50))
		if guessed := Arrange(files, clocks); !guessed || files[0].Name != "0" {
			t.Errorf("%s: %s comes first, and guessed is %t", name, files[0].Name, guessed)
		}
		if Arrange(filesOf(rows(0, 50)), clocks) {
			t.Errorf("%s: the order of one file was guessed", name)
		}
	}
}

func TestFileCoversTheTimesOfAllItsSources(t *testing.T) {
	// Only the second source of the earlier file runs up to the later one, and only that of the later starts there.
	files := filesOf(rows(20, 30), rows(70, 80))
	files[0].Logs["b"], files[1].Logs["b"] = filesOf(rows(0, 5))[0].Logs["a"], filesOf(rows(95, 100))[0].Logs["a"]
	if guessed := Arrange(files, Clocks{Local: cycles(true, 100)}); guessed || files[0].Name != "1" {
		t.Errorf("%s comes first, and guessed is %t", files[0].Name, guessed)
	}
}

func TestRemoteStepIsNotTakenForACycle(t *testing.T) {
	for known, want := range map[bool]float64{false: -250, true: 6} {
		files := filesOf(rows(0, 30), moved(rows(30, 60), 0, -250))
		Arrange(files, Clocks{Remote: cycles(known, 256)})
		checkRows(t, merged(t, files, false).Log, append(rows(0, 30), moved(rows(30, 60), 0, want)...))
	}
}

func TestOffsetsAtTheSameTimeOfAnotherDayAreNoOverlap(t *testing.T) {
	var files []*File
	for _, cut := range [][2]int{{0, 120}, {120, 150}} {
		log := new(estimator.Log)
		for i := cut[0]; i < cut[1]; i++ {
			log.AppendSamples(estimator.Sample{Local: estimator.Seconds(float64(i - cut[0]/100*100)), Offset: estimator.Nanoseconds(int64(i))})
		}
		files = append(files, &File{Logs: map[string]*estimator.Log{"a": log}, Main: "a"})
	}
	Arrange(files, Clocks{Local: cycles(true, 100), OnlyLocal: true})
	if log := merged(t, files, false).Log; log.Len() != 150 || log.At(149).T1.Seconds()-log.At(0).T1.Seconds() != 149 {
		t.Errorf("%d rows, which end at %v", log.Len(), log.At(log.Len()-1).T1)
	}
}

// The cycle of a counter is seldom a whole number of nanoseconds.
func TestCyclesAreMultipliedExactly(t *testing.T) {
	cycle := estimator.NewTime(7, 600_000)
	if got, want := times(3, cycle), cycle.Add(cycle).Add(cycle); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
