package change

import (
	"slices"
	"testing"
)

func TestListKeepsOneChangeToARowInOrder(t *testing.T) {
	l := List{{Row: 10, Origin: Leap}, {Row: 30}}.With(Change{Row: 20, Origin: Slew}, Change{Row: 10})
	if !slices.Equal(marks(l), []mark{{10, Leap}, {20, Slew}, {30, Inferred}}) {
		t.Fatalf("got %v", l)
	}
	for i, want := range [][2]int{{0, 10}, {10, 20}, {20, 30}, {30, 50}} {
		if from, to := l.Stretch(i, 50); [2]int{from, to} != want {
			t.Errorf("stretch %d is [%d, %d)", i, from, to)
		}
	}
	for row, want := range map[int]int{0: 0, 10: 0, 11: 1, 30: 2, 31: 3} {
		if got := l.Search(row); got != want {
			t.Errorf("Search(%d) is %d, want %d", row, got, want)
		}
	}
}

func TestOnlyTheWeakestOfNeighboursGoes(t *testing.T) {
	l := List{{Gain: -1}, {Gain: -2}, {Gain: -1}, {Gain: 5}, {Gain: 1}, {Gain: 5}, {Gain: -1}, {Gain: -9, Origin: Leap}}
	for i, want := range []bool{false, true, false, false, false, false, true} {
		if l.Weakest(i) != want {
			t.Errorf("Weakest(%d) is not %t", i, want)
		}
	}
}

func TestAJumpFreesJustTheFloorsThatMove(t *testing.T) {
	for path, want := range map[Path][2]bool{SamePath: {}, BothAlike: {true, true}, ForwardOnly: {true, false}, BackwardOnly: {false, true}, EachItsOwn: {true, true}} {
		c := Change{Kind: Kind{Path: path}}
		jump := c.Jump(1)
		for d := range want {
			if c.Moves(d) != want[d] || (jump.Common+jump.Floors[d] > 0) != want[d] || jump.Offset+jump.Skew != 0 {
				t.Errorf("%v: direction %d moves: %t, by %+v", c, d, c.Moves(d), jump)
			}
		}
	}
}
