package prepare

import (
	"math"
	"testing"
)

// ticking cuts the stamps off at ticks of so many nanoseconds.
func (l testLog) ticking(local, remote float64) testLog {
	cut := func(ns int64, tick float64) int64 {
		ns %= 1e6 * second // within what a float holds
		return int64(math.Round(math.Floor(float64(ns)/tick) * tick))
	}
	for i, e := range l {
		l[i] = stamps{cut(e.t1, local), cut(e.t2, remote), cut(e.t3, remote), cut(e.t4, local)}
	}
	return l
}

// withTrips gives exchange i a round trip of 2 ms plus extra(i).
func (l testLog) withTrips(extra func(i int64) int64) testLog {
	for i, e := range l {
		l[i].t4 = e.t3 - e.forward() + 2*ms + extra(int64(i))
	}
	return l
}

func TestMeasureResolution(t *testing.T) {
	const crystal = 1e9 / 32768
	fine := Resolution{1e-9, 1e-9, true, false, 0}
	for name, c := range map[string]struct {
		log  testLog
		want Resolution
	}{
		"fine":                     {steady(500), fine},
		"two ticks":                {steady(500).ticking(100, 10*us), Resolution{1e-7, 1e-5, true, false, 0}},
		"sent on the tick":         {steady(500).ticking(20*us, 20*us), Resolution{2e-5, 2e-5, true, true, 0}},
		"coarser than the delays":  {steady(500).ticking(second, second).skewed(2 * second), Resolution{1, 1, false, true, 0}},
		"too few to average":       {steady(11), Resolution{1e-9, 1e-9, false, false, 0}},
		"a watch crystal":          {steady(500).ticking(crystal, crystal), Resolution{crystal / 1e9, crystal / 1e9, true, true, 0}},
		"levels among strays":      {steady(500).withTrips(strayLevels), Resolution{5e-5, 5e-5, true, true, 0}},
		"too few for levels":       {steady(20).withTrips(func(i int64) int64 { return i % 3 * 50 * us }), fine},
		"a route change":           {steady(500).withTrips(func(i int64) int64 { return i / 250 * ms }), fine},
		"levels within the digits": {steady(500).withTrips(func(i int64) int64 { return i % 3 * 10 }), fine},
		"a level for each value":   {steady(500).withTrips(func(i int64) int64 { return i * 100 }), fine},
		"a single level":           {steady(500).withTrips(func(i int64) int64 { return max(0, i%12-10) * ms }), fine},
	} {
		got := run(t, c.log).Resolution
		if !(math.Abs(got.Local/c.want.Local-1) < 1e-3 && math.Abs(got.Remote/c.want.Remote-1) < 1e-3) ||
			got.Dithered != c.want.Dithered || got.PhaseLocked != c.want.PhaseLocked {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// strayLevels keeps to levels 50 µs apart, but for a few values below and above them.
func strayLevels(i int64) int64 {
	switch {
	case i < 5:
		return -ms - i*us
	case i < 30:
		return ms + i*us
	}
	return i % 3 * 50 * us
}

func TestWhatTicksDoToTheOffset(t *testing.T) {
	for name, c := range map[string]struct {
		Resolution
		noise, bias, variance float64
	}{
		"alike":                        {Resolution{6, 12, true, false, 0}, 15, 0, 0},
		"lopsided":                     {Resolution{6, 24, true, false, 0}, 6, 9, 0},
		"not dithered":                 {Resolution{12, 24, false, false, 0}, 60, 0, 144},
		"lopsided under a steady poll": {Resolution{6, 24, false, true, 0}, 6, 9, 0.75},
		"sent on a coarse local tick":  {Resolution{24, 6, true, true, 0}, 6, -9, 48},
		"phase-locked":                 {Resolution{12, 12, true, true, 0}, 24, 0, 3},
		"nanoseconds":                  {Resolution{1e-9, 1e-9, true, true, 0}, 1e-18 / 6, 0, 1e-18 / 12},
	} {
		requireClose(t, name+": the rounding", c.rounding(), c.noise, 1e-12*c.noise)
		requireClose(t, name+": the bias", c.Bias(), c.bias, 0)
		requireClose(t, name+": the variance", c.OffsetVariance(), c.variance, 1e-12*c.variance)
	}
}
