package combine

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/random"
)

const ms = 1e-3

// honest has asymmetries of both signs. Its ranges, less the true offset, are -2..8, -9..1 and -6..10 ms.
func honest() []server {
	return []server{{forward: 8 * ms, backward: 2 * ms, poll: 16}, {forward: 1 * ms, backward: 9 * ms, poll: 23}, {forward: 10 * ms, backward: 6 * ms, poll: 64}}
}

func outvoted(c *Combination) (indexes []int) {
	for i, v := range c.Verdicts {
		if v.Outvoted {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func lastDecision(c *Combination) Decision { return c.Decision(c.Log.Len() - 1) }

func wantBounded(t *testing.T, c *Combination) {
	t.Helper()
	if s := new(score).add(c); s.bounded < s.rows {
		t.Errorf("the bound held at %v of %v rows", s.bounded, s.rows)
	}
}

func TestAgreementMatchesCounting(t *testing.T) {
	rng := random.New(1, 0)
	for range 500 {
		ranges := make([]interval, 1+int(7*rng.Uniform()))
		for i := range ranges {
			ranges[i] = around(math.Floor(20*rng.Uniform()), math.Floor(8*rng.Uniform()))
		}
		enough := 1 + int(float64(len(ranges))*rng.Uniform())
		var want agreement
		for x := -10.0; x < 30; x++ {
			votes := 0
			for _, r := range ranges {
				if r.low <= x && x <= r.high && votes < enough {
					votes++
				}
			}
			if votes > want.votes {
				want = agreement{interval{x, x}, votes}
			} else if votes == want.votes {
				want.high = x
			}
		}
		if got := agreedBy(ranges, enough); got != want {
			t.Fatalf("%d of %v: got %v, want %v", enough, ranges, got, want)
		}
	}
}

func TestBoundsIntersect(t *testing.T) {
	c, _ := combineLogs(t, host{seed: 1}.poll(honest()...))
	wantBounded(t, c)
	// The intersection is -2..1 ms, and no source is bounded more tightly than 5 ms.
	if d := lastDecision(c); d.Bound < 1.5*ms || d.Bound > 2.5*ms || d.Agreeing != 3 || !d.Majority || outvoted(c) != nil {
		t.Errorf("got %+v, with %v outvoted", d, outvoted(c))
	}
}

func TestRandomServers(t *testing.T) {
	const hosts = 12
	for name, share := range map[string]func(rng *random.Source) float64{
		"any asymmetry":   func(rng *random.Source) float64 { return 0.02 + 0.96*rng.Uniform() },
		"mild asymmetry":  func(rng *random.Source) float64 { return 0.4 + 0.2*rng.Uniform() },
		"all to one side": func(rng *random.Source) float64 { return 0.6 + 0.3*rng.Uniform() },
	} {
		var all, nearest score
		var tightening float64
		for seed := range uint64(hosts) {
			rng := random.New(seed, 100)
			servers := make([]server, 7)
			for i := range servers {
				trip, forward := (10+30*rng.Uniform())*ms, share(rng)
				servers[i] = server{forward: trip * forward, backward: trip * (1 - forward), poll: 16 + 48*rng.Uniform()}
			}
			servers[4].from, servers[5].wrong, servers[6].wrong = 1500, always(80*ms), stepAt(2500, -60*ms)
			logs := host{seed: seed}.poll(servers...)
			c, sources := combineLogs(t, logs)
			if got := outvoted(c); !slices.Equal(got, []int{5, 6}) {
				t.Errorf("%s, seed %d: outvoted %v", name, seed, got)
			}
			all.add(c)
			best := slices.MinFunc(sources[:4], func(a, b Source) int { return int(1e9 * (a.Track.AsymmetryBound - b.Track.AsymmetryBound)) })
			alone, _ := Combine(t.Context(), []Source{best}, func(float64) {})
			nearest.add(alone)
			ratio := lastDecision(c).Bound / lastDecision(alone).Bound
			if tightening += ratio / hosts; ratio > 1.02 {
				t.Errorf("%s, seed %d: the bound is %.2f times the nearest source's", name, seed, ratio)
			}
		}
		t.Logf("%s: error %.2f ms against %.2f ms, coverage %.1f%%, bound held %.1f%%, and is %.2f of the nearest source's",
			name, all.rms()/ms, nearest.rms()/ms, 100*all.covered/all.rows, 100*all.bounded/all.rows, tightening)
		if all.covered < 0.95*all.rows || all.bounded < all.rows || name == "any asymmetry" && all.rms() > 0.8*nearest.rms() || all.rms() > 1.15*nearest.rms() {
			t.Errorf("%s: got %+v, against %+v", name, all, nearest)
		}
	}
}

func TestWrongServersAreOutvoted(t *testing.T) {
	for name, wrong := range map[string]server{
		"a liar":                        {wrong: always(30 * ms)},
		"a liar by decades":             {wrong: always(-1.6e9)},
		"a liar that outlasts the rest": {wrong: always(30 * ms), to: 2 * logSeconds},
		"a drifter":                     {wrong: func(t float64) float64 { return 5e-6 * t }},
		"a stepper":                     {wrong: stepAt(2000, 2)},
		"a step within the bounds":      {wrong: stepAt(2000, 2.5*ms)},
	} {
		t.Run(name, func(t *testing.T) {
			wrong.forward, wrong.backward, wrong.poll = 2*ms, 2*ms, 8
			c, _ := combineLogs(t, host{seed: 2}.poll(append([]server{wrong}, honest()...)...))
			wantBounded(t, c)
			if got := outvoted(c); !slices.Equal(got, []int{0}) || lastDecision(c).Bound > 2.5*ms || c.Decision(100).Present != 4 {
				t.Errorf("outvoted %v, with a bound of %v", got, lastDecision(c).Bound)
			}
		})
	}
}

func TestStepsAreAttributed(t *testing.T) {
	for _, size := range []float64{20 * ms, -0.5, 700, -700, -1e8, 1.5e9} {
		servers := append(honest(), server{forward: 5 * ms, backward: 5 * ms, poll: 16, wrong: stepAt(3000, 0.25)},
			server{forward: 5 * ms, backward: 5 * ms, poll: 16, from: 1600}, server{forward: 5 * ms, backward: 5 * ms, poll: 16, to: 1200})
		h := host{seed: 3, step: stepAt(1500, size)}
		c, _ := combineLogs(t, h.poll(servers...))
		wantBounded(t, c)
		steps := slices.DeleteFunc(slices.Clone(c.Events), func(e Event) bool { return e.Kind != estimator.ClockStep })
		if len(steps) != 2 || !slices.Equal(outvoted(c), []int{3}) {
			t.Fatalf("a step of %v: got %+v, with %v outvoted", size, steps, outvoted(c))
		}
		if e := steps[0]; e.Clock != "local" || e.Witnesses != 4 || math.Abs(e.Size.Seconds()+size) > ms || math.Abs(c.Elapsed(e.Row)-1500) > 30 {
			t.Errorf("a step of %v: got %+v after %v s", size, e, c.Elapsed(e.Row))
		}
		if e := steps[1]; e.Clock != "remote" || e.Source != 3 || e.MovesOffset || math.Abs(c.Elapsed(e.Row)-3000) > 40 {
			t.Errorf("a step of %v: the server's own is %+v", size, e)
		}
		for _, at := range []float64{-100, 300, 1000, 2600, 3900, 4100} {
			local, remote := c.AtLocal(h.reading(at)), c.AtRemote(trueTime(at))
			twice, outside := size == -700 && at == 1000, at < 0 || at > logSeconds
			between := size == -1e8 && outside // the readings before the step and those after it
			if local.Ambiguous != (twice || between) || remote.Ambiguous || local.Outside != (outside && !between) || remote.Outside != outside {
				t.Errorf("a step of %v, at %v: got %+v and %+v", size, at, local, remote)
			}
			if miss := local.Offset.Sub(h.offset(at)).Seconds(); !twice && math.Abs(miss) > local.Margin {
				t.Errorf("a step of %v, at %v: out by %v", size, at, miss)
			}
			if miss := remote.Offset.Sub(h.offset(at)).Seconds(); math.Abs(miss) > remote.Margin {
				t.Errorf("a step of %v, at remote %v: out by %v", size, at, miss)
			}
		}
	}
}

func TestNoMajority(t *testing.T) {
	right := server{forward: 2 * ms, backward: 2 * ms, poll: 16}
	wrong := right
	wrong.wrong = always(0.1)
	for _, servers := range [][]server{{right, wrong}, {right, wrong, right, wrong}} {
		c, _ := combineLogs(t, host{seed: 4}.poll(servers...))
		wantBounded(t, c)
		if d := lastDecision(c); d.Majority || d.Margin < 50*ms || c.Undecided < 0.99 || outvoted(c) != nil {
			t.Errorf("%d servers: got %+v", len(servers), d)
		}
	}
}

func TestOneOfTwoStepsWithinItsBound(t *testing.T) {
	steady := server{forward: 5 * ms, backward: 5 * ms, poll: 16}
	stepper := steady
	stepper.wrong = stepAt(2000, 8*ms)
	c, _ := combineLogs(t, host{seed: 4}.poll(steady, stepper))
	wantBounded(t, c)
	if c.Verdicts[1].LoneSteps != 1 || c.Verdicts[0].LoneSteps != 0 || outvoted(c) != nil {
		t.Errorf("got %+v", c.Verdicts)
	}
}

func TestRivalsWidenTheBound(t *testing.T) {
	near, far := server{forward: ms, backward: ms, poll: 16}, server{forward: 20 * ms, backward: 20 * ms, poll: 16}
	rival := near
	rival.wrong = func(t float64) float64 { return 2*ms + 0.5*ms*math.Sin(t/500) }
	c, _ := combineLogs(t, host{seed: 5}.poll(near, rival, far, far))
	wantBounded(t, c)
	if !slices.Equal(c.Rivals, []int{0, 1}) || !lastDecision(c).Majority {
		t.Errorf("got rivals %v", c.Rivals)
	}
}

func TestRowsBetweenKnots(t *testing.T) {
	servers := honest()
	servers[0].poll, servers[1].poll, servers[1].to = 0.5, 0.7, 3000
	c, _ := combineLogs(t, host{seed: 6, step: stepAt(1000, 0.1)}.poll(servers...))
	wantBounded(t, c)
	for i := 0; i < c.Log.Len(); i += 7 {
		exact, _ := c.decide(c.rows[i].at)
		if got := c.Decision(i); math.Abs(got.Offset.Sub(exact.Offset).Seconds()) > got.Bound-exact.Bound+0.02*exact.Bound {
			t.Fatalf("row %d: got %+v, and the vote gives %+v", i, got, exact)
		}
	}
}

func TestOffsetLogs(t *testing.T) {
	var logs []*estimator.Log
	servers := append(honest(), honest()[0], honest()[2])
	servers[4].wrong = always(0.5)
	for _, exchanges := range (host{seed: 7}).poll(servers...) {
		log := new(estimator.Log)
		for i := range exchanges.Len() {
			log.AppendSamples(estimator.Sample{Local: exchanges.At(i).Middle(), Offset: exchanges.At(i).RawOffset()})
			truth, _ := exchanges.Truth(i)
			log.SetTruth(i, truth)
		}
		logs = append(logs, log)
	}
	c, _ := combineLogs(t, logs)
	// The four that are used are out by 3, -4, 2 and 3 ms.
	if d := lastDecision(c); !slices.Equal(outvoted(c), []int{4}) || math.Abs(d.Margin-6.5*ms) > ms || !c.Log.OffsetsOnly() {
		t.Errorf("got %+v, with %v outvoted", d, outvoted(c))
	}
}

func TestNoisyOffsetLogsDoNotOutvoteAReferenceClock(t *testing.T) {
	var logs []*estimator.Log
	for i, noise := range []float64{1e-6, 1e-4, 1e-4, 1e-4} {
		rng, log := random.New(9, uint64(i)), new(estimator.Log)
		for row := range 200 {
			log.AppendSamples(estimator.Sample{Local: trueTime(16 * float64(row)), Offset: estimator.Seconds(noise * (10 + rng.Normal()))})
			log.SetTruth(row, estimator.Time{})
		}
		logs = append(logs, log)
	}
	c, _ := combineLogs(t, logs)
	if d := lastDecision(c); outvoted(c) != nil || d.Margin < 0.95*ms || Survey(logs).Sources[0].Contradicted {
		t.Errorf("got %+v, with %v outvoted", d, outvoted(c))
	}
}

func TestSurvey(t *testing.T) {
	servers := append(honest(), server{forward: ms, backward: ms, poll: 8, wrong: always(30 * ms)},
		server{forward: 4 * ms, backward: 4 * ms, poll: 8, wrong: stepAt(3500, 2)})
	for _, step := range []float64{0, 0.3, -900, 1.5e9} {
		o := Survey(host{seed: 8, step: stepAt(1500, step)}.poll(servers...))
		if span := o.Times[len(o.Times)-1]; math.Abs(span-logSeconds) > 100 {
			t.Errorf("a step of %v: the overview spans %v s", step, span)
		}
		// The median is the third source, which is out by 2 ms.
		for i, want := range []float64{1 * ms, -6 * ms, 0, 28 * ms, -2 * ms} {
			p := o.Sources[i]
			if math.Abs(p.Distance-want) > ms || p.Contradicted != (i == 3) || math.Round(p.Jump) != 2*float64(i/4) || i < 4 && p.Jump > 0 {
				t.Errorf("a step of %v, source %d: distance %v, jump %v, contradicted %v", step, i, p.Distance, p.Jump, p.Contradicted)
			}
		}
	}
}

func TestProgressReachesOneUnlessCancelled(t *testing.T) {
	_, sources := eventful(t)
	last := 0.0
	if _, err := Combine(t.Context(), sources, func(done float64) { last = done }); err != nil || last != 1 {
		t.Errorf("got %v at %v", err, last)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Combine(ctx, sources, func(done float64) { last = done; cancel() }); err != context.Canceled || last > 0.5 {
		t.Errorf("once cancelled: got %v at %v", err, last)
	}
}
