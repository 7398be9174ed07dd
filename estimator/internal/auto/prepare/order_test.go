package prepare

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRowsComeOutInOrderOfTime(t *testing.T) {
	const rows = 600
	for name, arrange := range map[string]func(testLog){
		"in order":     func(testLog) {},
		"newest first": slices.Reverse[testLog],
		"shuffled": func(l testLog) {
			rand.New(rand.NewPCG(3, 4)).Shuffle(len(l), func(i, j int) { l[i], l[j] = l[j], l[i] })
		},
		"one swap":                        func(l testLog) { l[70], l[71] = l[71], l[70] },
		"files joined in the wrong order": func(l testLog) { copy(l, slices.Concat(l[400:], l[:400])) },
	} {
		t.Run(name, func(t *testing.T) {
			log := steady(rows)
			arrange(log)
			line := run(t, log)
			if line.Reordered() == (name == "in order") || len(line.Epochs) != 1 {
				t.Fatalf("reordered %v, epochs %v", line.Reordered(), line.Epochs)
			}
			for position, r := range line.Series.Rows {
				index := line.Index(position)
				if log[index].t1/second != int64(position) || line.Position(index) != position || r.Bad {
					t.Fatalf("position %d has exchange %d: %v", position, index, r)
				}
				requireClose(t, "the time", r.Time, float64(position), 1e-4)
			}
		})
	}
}

func TestEqualTimesKeepTheirOrder(t *testing.T) {
	log := slices.Concat(steady(30), steady(30), steady(30))
	line := run(t, log)
	for position := range log {
		if got, want := line.Index(position), position/3+position%3*30; got != want {
			t.Fatalf("position %d has exchange %d, want %d", position, got, want)
		}
	}
}

func TestEpochsOfALogThatIsNewestFirstAreInOrderOfTime(t *testing.T) {
	log := steady(600)
	log[400:].step(0, 3600*second)
	slices.Reverse(log)
	if line := run(t, log); !slices.Equal(line.Series.Leaps, []int{400}) || line.Epochs[1].Reference != 199 {
		t.Errorf("epochs %v", line.Epochs)
	}
}
