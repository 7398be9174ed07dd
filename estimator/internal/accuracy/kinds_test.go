package main

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// truthsAndErrors returns each row's true offset, and how far its raw offset lies from that.
func truthsAndErrors(t trial) (truths, errors []float64) {
	for row := range t.log().Len() {
		truth, _ := t.log().Truth(row)
		truths, errors = append(truths, truth.Seconds()), append(errors, t.log().At(row).RawOffset().Sub(truth).Seconds())
	}
	return truths, errors
}

func TestChangedLogsByHand(t *testing.T) {
	free := handLog([3]float64{8, 1, 1}, [3]float64{8, 5, 1}, [3]float64{8, 1, 1}) // only the second raw offset is out, by 2
	for name, c := range map[string]struct {
		changed        trial
		truths, errors []float64
	}{
		"set each poll": {servo{1, 0}.steer(free), []float64{8, 0, -2}, []float64{0, 2, 0}},
		// It sees 8 and corrects 4 + 2. It then sees 4, and corrects 2 + 3.
		"PI servo":     {servo{0.5, 0.25}.steer(free), []float64{8, 2, -3}, []float64{0, 2, 0}},
		"offset log":   {offsetsOnly(free), []float64{8, 8, 8}, []float64{0, 2, 0}},
		"wrong server": {trialOf(wrongFrom(free.log(), 200, 7)), []float64{8, 8, 8}, []float64{0, 2, 7}},
	} {
		if truths, errors := truthsAndErrors(c.changed); !slices.EqualFunc(truths, c.truths, near) || !slices.EqualFunc(errors, c.errors, near) {
			t.Errorf("%s: got the truths %v and the errors %v", name, truths, errors)
		}
	}
}

func TestServersShareOneTrueOffset(t *testing.T) {
	host, err := serverKinds()[0].draw(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	timesAndTruths := func(source int) (times, truths []float64) {
		log := host.sources[source].Log
		for row := range log.Len() {
			truth, _ := log.Truth(row)
			times, truths = append(times, log.At(row).Middle().Seconds()), append(truths, truth.Seconds())
		}
		return times, truths
	}
	times, truths := timesAndTruths(0)
	for source := 1; source < len(host.sources); source++ {
		otherTimes, otherTruths := timesAndTruths(source)
		middle := len(otherTimes) / 2
		i := floats.Within(times, otherTimes[middle])
		between := truths[i] + (truths[i+1]-truths[i])*(otherTimes[middle]-times[i])/(times[i+1]-times[i])
		if miss := between - otherTruths[middle]; !(max(miss, -miss) < 1*us) {
			t.Errorf("source %d is out by %v s", source, miss)
		}
	}
}
