package change

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

// mark is where a change is, and how it was found.
type mark struct {
	row    int
	origin Origin
}

func marks(changes List) (all []mark) {
	for _, c := range changes {
		all = append(all, mark{c.Row, c.Origin})
	}
	return all
}

// stairs returns the truth of steps at successive rows.
func stairs(first int, sizes ...float64) stagetest.Truth {
	var steps List
	for i, size := range sizes {
		steps = append(steps, Change{Row: first + i, Size: smoother.State{size}})
	}
	return truthOf(steps)
}

func TestFindEvident(t *testing.T) {
	const big, sizeTolerance = 200 * noise, 10 * noise
	for name, c := range map[string]struct {
		truth stagetest.Truth
		leaps []int
		want  []mark
		size  float64 // of the first
		bad   []int
	}{
		"drift":              {truth: stagetest.Jump(0, smoother.State{0, big})},
		"a route change":     {truth: stagetest.Jump(middle, smoother.State{forward: big})},
		"a step":             {truth: stairs(middle, -big), want: []mark{{middle, Evident}}, size: -big},
		"a step in drift":    {truth: stairs(64, big).Jumping(0, smoother.State{0, big}), want: []mark{{64, Evident}}, size: big},
		"a spike":            {truth: stairs(middle, big, -big), bad: []int{middle}},
		"two steps":          {truth: stairs(middle, big, big), want: []mark{{middle, Evident}, {middle + 1, Evident}}, size: big},
		"a slew":             {truth: stairs(middle, big, big, big, big), want: []mark{{middle, Slew}, {middle + 4, Slew}}, size: 4 * big},
		"a slew to the end":  {truth: stairs(rows-3, big, big, big), want: []mark{{rows - 3, Slew}}, size: 3 * big},
		"a leap, taken away": {truth: stagetest.Still, leaps: []int{middle}, want: []mark{{middle, Leap}}},
	} {
		t.Run(name, func(t *testing.T) {
			s := stagetest.Series(rows, c.truth, stagetest.Exponential(noise), 1)
			s.Leaps = c.leaps
			got := FindEvident(s, s.Slack(), stagetest.Job())
			if !slices.Equal(marks(got), c.want) {
				t.Fatalf("got %v", got)
			}
			if len(got) > 0 {
				stagetest.Close(t, "the size", got[0].Size[smoother.Offset], c.size, sizeTolerance)
			}
			for i, r := range s.Rows {
				if r.Bad != slices.Contains(c.bad, i) {
					t.Errorf("row %d: bad is %t", i, r.Bad)
				}
			}
		})
	}
}

func TestStepsToAndFroAreNoSlew(t *testing.T) {
	steps := List{At(10, step, Evident, smoother.State{1}), At(14, step, Evident, smoother.State{-1}), At(18, step, Evident, smoother.State{1})}
	if got := joinSlews(steps, stagetest.Series(rows, truthOf(steps), stagetest.Gaussian(noise), 1)); !slices.Equal(got, steps) {
		t.Errorf("got %v", got)
	}
}
