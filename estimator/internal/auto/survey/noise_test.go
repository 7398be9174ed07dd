package survey

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// weighed returns the variances of 400 picks on a line with noise of variance 1, after edit has seen each.
func weighed(edit func(i int, p *pick, random *rand.Rand)) (variances []float64, noise float64) {
	const block = 8
	random := rand.New(rand.NewPCG(1, 0))
	ps := make(picks, 400)
	for i := range ps {
		ps[i] = pick{row: i * block, time: float64(i), delay: 3*float64(i) + random.NormFloat64(), packets: block, lead: 2}
		edit(i, &ps[i], random)
	}
	noise = ps.weigh(block, 1e-6, true)
	for _, p := range ps {
		variances = append(variances, p.variance)
	}
	return variances, noise
}

func TestOrdinaryPicksGetTheNoiseAboutTheirLine(t *testing.T) {
	variances, noise := weighed(func(int, *pick, *rand.Rand) {})
	if usual := numeric.Median(variances); noise < 0.9 || noise > 1.7 || usual != noise {
		t.Errorf("a noise of %g and a usual variance of %g, want a little over 1", noise, usual)
	}
}

func TestAllPicksOfANoisySpellCountForLittle(t *testing.T) {
	variances, noise := weighed(func(i int, p *pick, random *rand.Rand) {
		if 200 <= i && i < 300 {
			p.delay += 30 * random.NormFloat64()
		}
	})
	if least := slices.Min(variances[220:280]); least < 30*30 || noise > 2 {
		t.Errorf("a variance of %g within the spell, and of %g outside it", least, noise)
	}
}

func TestAPickFromAQueuedBlockCountsForLittle(t *testing.T) {
	variances, noise := weighed(func(i int, p *pick, _ *rand.Rand) {
		if i == 200 {
			p.lead = 100
		}
	})
	if variances[200] < 100*100 || variances[201] != noise {
		t.Errorf("variances %g, want only the first to cover its lead", variances[200:202])
	}
}

func TestAStrayPickCountsForLittleButThoseBesideAJumpInFull(t *testing.T) {
	variances, noise := weighed(func(i int, p *pick, _ *rand.Rand) {
		if i == 100 || i >= 300 {
			p.delay += 100
		}
	})
	if variances[100] < 100*100 || slices.Max(variances[299:301]) != noise {
		t.Errorf("a variance of %g for the stray, and %g beside the jump", variances[100], variances[299:301])
	}
}
