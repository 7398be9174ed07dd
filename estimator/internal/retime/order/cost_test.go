package order

import (
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

// letter writes a choice's boot: as a capital if it is sure, as "-" for none, and after "!" if it is out of order.
func letter(c Choice) string {
	s := string("-abcd"[c.Segment+1])
	if c.Sure {
		s = strings.ToUpper(s)
	}
	if c.OutOfOrder {
		s = "!" + s
	}
	return s
}

func TestRowsGoToTheBootsThatTheirOrderImplies(t *testing.T) {
	type stretch struct {
		letter   string
		readings []float64
	}
	rows := func(letter string, readings ...float64) stretch { return stretch{letter, readings} }
	span := func(letter string, from, to float64) stretch { return stretch{letter, every(2, from, to)} }
	two, unequal := []float64{100, 100}, []float64{50, 200, 50}
	jittered := slices.Concat(every(2, 10, 31), every(2, 29, 61), every(2, 58, 98))
	for name, c := range map[string]struct {
		lengths []float64
		table   []stretch
	}{
		"a fall at each reboot":        {unequal, []stretch{span("A", 4, 48), span("B", 4, 198), span("C", 4, 20)}},
		"a boot without rows":          {unequal, []stretch{span("B", 4, 198), span("C", 4, 20)}},
		"newest first":                 {two, []stretch{{"B", every(-2, 50, 2)}, {"A", every(-2, 98, 2)}}},
		"only one lasted long enough":  {unequal, []stretch{span("B", 4, 190)}},
		"not on past the end of a log": {[]float64{200, 100}, []stretch{span("A", 4, 190)}},
		"the one that it fills best":   {[]float64{200, 100, 150}, []stretch{span("b", 4, 96)}},
		"a reading that none can hold": {two, []stretch{span("A", 4, 98), rows("-", 5000), span("B", 4, 98)}},
		"a second channel":             {two, []stretch{span("A", 4, 98), span("B", 4, 98), rows("!A", 4), span("A", 6, 98), span("B", 4, 98)}},
		"a second channel in one boot": {[]float64{50, 200}, []stretch{span("B", 20, 190), rows("!B", 20), span("B", 22, 190)}},

		// A small fall may be a late row or a reboot. Where it lands, and how the other rows behave, tells which is likelier.
		"a late row":                  {[]float64{100, 110}, []stretch{span("a", 4, 52), span("a", 47, 99)}},
		"a restart after a few rows":  {two, []stretch{rows("a", 3, 5, 7), span("b", 4, 98)}},
		"no restart if rows jitter":   {[]float64{100, 200}, []stretch{rows("B", 3, 5, 7, 4, 8), {"B", jittered}, span("B", 98, 198)}},
		"a late row across a restart": {two, []stretch{{"A", jittered}, rows("B", 2.5), rows("A", 98.5), span("B", 4, 98)}},
	} {
		clock := boots(c.lengths)
		var readings []float64
		var got, want string
		for _, s := range c.table {
			for _, x := range s.readings {
				readings, want = append(readings, clock.Seconds(estimator.Seconds(x))), want+s.letter
			}
		}
		path := clock.Follow(readings)
		for range readings {
			got += letter(path.Next())
		}
		if got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestGoingBackABootIsDisorderUnlessRowsJitter(t *testing.T) {
	clock := boots([]float64{100, 100})
	from, to := clock.Seconds(estimator.Seconds(2)), clock.Seconds(estimator.Seconds(99)) // 3 s earlier
	for _, jitters := range []bool{false, true} {
		c := costs{clock.segments, pace{slack: 6, jitters: jitters}}
		if cost := c.retreat(1, 0, from, to); cost < disorderCost != jitters {
			t.Errorf("it costs %g, and jitters is %t", cost, jitters)
		}
	}
}
