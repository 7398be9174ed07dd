package simulate

import (
	"cmp"
	"math"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/random"
)

// Law is a distribution of the delay above the floor. Each is scaled to a mean of 1/λ.
type Law string

// The laws, with the meaning and the default of their shape.
const (
	Exponential Law = "exponential" // the paper's; no shape
	Gamma       Law = "gamma"       // shape 2
	Lognormal   Law = "lognormal"   // the logarithm's standard deviation, 1
	Pareto      Law = "pareto"      // starting at zero; the tail's exponent, 1.5
	Uniform     Law = "uniform"     // hard edges on both sides; no shape
	Gaussian    Law = "gaussian"    // the mean over the standard deviation, 4; cut off at zero
	TwoHumps    Law = "two-humps"   // the share of packets in the later hump, 0.4
	Queues      Law = "queues"      // the number of switches, 4, each of them busy half the time
)

// Laws returns all laws.
func Laws() []Law {
	return []Law{Exponential, Gamma, Lognormal, Pareto, Uniform, Gaussian, TwoHumps, Queues}
}

// mul keeps a product from being fused with an addition, which only some processors would do.
func mul(a, b float64) float64 { return random.Mul(a, b) }

// sampler draws from one law, with a mean of 1.
type sampler struct {
	usualShape, leastShape, mostShape float64
	draw                              func(r *random.Source, shape float64) float64
}

var samplers = map[Law]sampler{
	Exponential: {0, 0, math.MaxFloat64, func(r *random.Source, _ float64) float64 { return r.Exponential() }},
	Uniform:     {0, 0, math.MaxFloat64, func(r *random.Source, _ float64) float64 { return 2 * r.Uniform() }},
	Gamma:       {2, 0.05, 1000, func(r *random.Source, k float64) float64 { return r.Gamma(k) / k }},
	Lognormal: {1, 0.01, 3, func(r *random.Source, s float64) float64 {
		return random.Exp(mul(s, r.Normal()-mul(s, 0.5)))
	}},
	Pareto: {1.5, 1.05, 100, func(r *random.Source, alpha float64) float64 {
		return (alpha - 1) * (random.Exp(r.Exponential()/alpha) - 1)
	}},
	Gaussian: {4, 3, 1000, func(r *random.Source, ratio float64) float64 { return max(0, 1+r.Normal()/ratio) }},
	TwoHumps: {0.4, 0.01, 0.99, drawTwoHumps},
	Queues:   {4, 1, 64, drawQueues},
}

// drawTwoHumps draws from two triangles of width 2 whose feet are 4 apart.
func drawTwoHumps(r *random.Source, lateShare float64) float64 {
	delay := r.Uniform() + r.Uniform()
	if r.Chance(lateShare) {
		delay += 4
	}
	return delay / (1 + mul(4, lateShare))
}

// drawQueues waits at each busy switch for the rest of a frame, and at each for a little jitter.
func drawQueues(r *random.Source, switches float64) float64 {
	const busy, jitter = 0.5, 0.004 // jitter is in frames
	delay := 0.0
	for range int(switches) {
		delay += mul(jitter, r.Uniform())
		if r.Chance(busy) {
			delay += r.Uniform()
		}
	}
	return delay / (math.Floor(switches) * ((busy + jitter) / 2))
}

// path is one direction of the network.
type path struct {
	floor, mean, shape float64
	draw               func(r *random.Source, shape float64) float64
	delays             *random.Source

	burstShare, burstLength, burstMean float64
	congested                          bool
	bursts                             *random.Source

	motion motion
}

func newPaths(o Options) (forward, backward *path, err error) {
	law := cmp.Or(o.Law, Exponential)
	forward = &path{floor: o.Delay + mul(o.Asymmetry, 0.5), mean: 1 / o.Lambda, burstMean: o.BurstForward}
	if err := forward.setLaw("", law, o.Shape); err != nil {
		return nil, nil, err
	}
	backward = &path{floor: o.Delay - mul(o.Asymmetry, 0.5), mean: 1 / cmp.Or(o.LambdaBackward, o.Lambda), burstMean: o.BurstBackward}
	if cmp.Or(o.LawBackward, law) == law {
		o.ShapeBackward = cmp.Or(o.ShapeBackward, o.Shape)
	}
	if err := backward.setLaw("backward ", cmp.Or(o.LawBackward, law), o.ShapeBackward); err != nil {
		return nil, nil, err
	}
	for i, p := range []*path{forward, backward} {
		p.delays, p.bursts = random.New(o.Seed, streamDelays+uint64(i)), random.New(o.Seed, streamBursts+uint64(i))
		p.burstShare, p.burstLength = o.BurstShare, o.BurstLength
	}
	forward.motion, backward.motion = newMotions(o)
	return forward, backward, nil
}

func (p *path) setLaw(direction string, law Law, shape float64) error {
	if err := checkChoice(note.Text("{"+direction+"law option}"), law, Laws()); err != nil {
		return err
	}
	s := samplers[law]
	p.draw, p.shape = s.draw, cmp.Or(shape, s.usualShape)
	return checkLimits(limit{direction + string(law) + " shape", p.shape, s.leastShape, s.mostShape})
}

// delay returns the delay of a packet that is sent wait after the one before, and elapsed after the first.
func (p *path) delay(wait, elapsed float64) float64 {
	delay := p.floor + mul(p.mean, p.draw(p.delays, p.shape)) + p.motion.lift(elapsed)
	if p.burstShare == 0 {
		return delay
	}
	// Congestion is a two-state Markov chain, which forgets its state after an exponential time.
	if p.bursts.Exponential() < wait/(p.burstLength*(1-p.burstShare)) {
		p.congested = p.bursts.Chance(p.burstShare)
	}
	if p.congested {
		delay += mul(p.burstMean/2, p.bursts.Gamma(2))
	}
	return delay
}
