package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"
	"sync"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

func (r *Result) fitPaper(ctx context.Context, options Options) error {
	paper := estimator.PaperOptions{Method: estimator.Method(r.Method), Progress: options.Progress}
	if r.usesModel() {
		if err := r.chooseModel(ctx, options); err != nil {
			return err
		}
		paper.Model = estimator.Model{LambdaForward: r.Model.LambdaForward, LambdaBackward: r.Model.LambdaBackward, Sigma: r.Model.Sigma}
	}
	floors, err := estimator.Paper(ctx, r.Log(), paper)
	if err != nil {
		return err
	}
	r.LeastRoundTrip = floors.LeastRoundTrip.Seconds()
	r.AsymmetryBound = r.LeastRoundTrip / 2
	last := r.setTrack(newPaperTrack(r.Log(), floors, options.Asymmetry))

	s := r.survey()
	r.setDrift(s.drift)
	if r.Method != "raw" {
		r.countDelays(exponentialLaw(paper.Model.LambdaForward), exponentialLaw(paper.Model.LambdaBackward))
		r.checkAssumptions(s)
	}
	r.summarize(last, s.noise/3)
	return nil
}

// chooseModel takes the parameters that are given and fits the others.
func (r *Result) chooseModel(ctx context.Context, o Options) error {
	forward, backward := cmp.Or(o.LambdaForward, o.Lambda), cmp.Or(o.LambdaBackward, o.Lambda)
	var fitted estimator.Model
	if forward == nil || backward == nil || o.Sigma == nil {
		var err error
		if fitted, err = estimator.FitModel(ctx, r.Log()); err != nil {
			return err
		}
	}
	m := &Model{Fitted: []string{}}
	choose := func(name string, given *float64, fitted float64) (value float64, origin string) {
		if given != nil {
			return *given, "given"
		}
		m.Fitted = append(m.Fitted, name)
		return fitted, "fitted"
	}
	var origins [3]string
	m.LambdaForward, origins[0] = choose("lambdaForward", forward, fitted.LambdaForward)
	m.LambdaBackward, origins[1] = choose("lambdaBackward", backward, fitted.LambdaBackward)
	m.Sigma, origins[2] = choose("sigma", o.Sigma, fitted.Sigma)
	m.Text = fmt.Sprintf("λ = %s/s forward (%s) and %s/s backward (%s); σ = %s per exchange (%s).",
		rateText(m.LambdaForward), origins[0], rateText(m.LambdaBackward), origins[1], words.Seconds(m.Sigma), origins[2])
	r.Model = m
	if len(m.Fitted) > 0 && r.Exchanges < 20 {
		r.warn("rough-model", "A fit of λ and σ to %s is little more than a guess. Set the lambda and sigma options if you know them.", words.Count(r.Exchanges, "exchange"))
	}
	return nil
}

func rateText(lambda float64) string {
	if lambda >= maxLambda {
		return "∞" // the delays did not vary
	}
	return words.Number(lambda)
}

// paperTrack lets the paper's estimates answer the same questions as those of auto.
type paperTrack struct {
	log    *estimator.Log
	floors *estimator.PaperTrack
	shift  estimator.Time // half the known asymmetry
	start  estimator.Time

	local, remote dial
}

func newPaperTrack(log *estimator.Log, floors *estimator.PaperTrack, asymmetry float64) *paperTrack {
	t := &paperTrack{log: log, floors: floors, shift: estimator.Seconds(asymmetry / 2), start: log.At(0).Middle()}
	t.local = t.newDial(func(i int) estimator.Time { return log.At(i).Middle() })
	t.remote = t.newDial(func(i int) estimator.Time { return log.At(i).Middle().Add(t.Row(i).Offset) })
	return t
}

func (t *paperTrack) Row(i int) estimator.Point {
	floors := t.floors.Row(i)
	return estimator.Point{Offset: floors.Offset().Sub(t.shift), Floor: floors.Delay().Seconds()}
}

func (t *paperTrack) read(c *chunk) {
	t.floors.Read(c.from, c.floors)
	var offset estimator.Time
	var floor float64
	for i, floors := range c.floors {
		if i == 0 || floors != c.floors[i-1] {
			offset, floor = floors.Offset().Sub(t.shift), floors.Delay().Seconds()
		}
		c.points[i] = estimator.Point{Offset: offset, Floor: floor}
		c.times[i] = t.elapsed(&c.exchanges[i])
	}
}

func (t *paperTrack) Excess(i int) (forward, backward float64) {
	e, floors := t.log.At(i), t.floors.Row(i)
	return e.Forward().Sub(floors.Forward).Seconds(), e.Backward().Sub(floors.Backward).Seconds()
}

func (t *paperTrack) Elapsed(i int) float64 { return t.elapsed(new(t.log.At(i))) }

func (t *paperTrack) elapsed(e *estimator.Exchange) float64 {
	return e.T1.Sub(t.start).Add(e.T4.Sub(t.start)).Seconds() / 2
}

func (t *paperTrack) AtLocal(local estimator.Time) estimator.Point { return t.at(t.local, local) }

func (t *paperTrack) AtRemote(remote estimator.Time) estimator.Point { return t.at(t.remote, remote) }

// dial is one clock's reading at the middle of each exchange.
type dial struct {
	reading func(i int) estimator.Time
	// repeated returns a range that covers the readings that the clock showed more than once.
	repeated func() (from, to estimator.Time)
}

func (t *paperTrack) newDial(reading func(int) estimator.Time) dial {
	return dial{reading, sync.OnceValues(func() (from, to estimator.Time) {
		before := reading(0)
		for i := 1; i < t.log.Len(); i++ {
			now := reading(i)
			// Overlapping exchanges can pass each other by up to their round trip.
			if back := before.Sub(now).Seconds(); back > 0 && back > math.Abs(t.log.At(i-1).RoundTrip().Seconds()) {
				if from == to {
					from, to = now, before
				}
				if now.Compare(from) < 0 {
					from = now
				}
				if before.Compare(to) > 0 {
					to = before
				}
			}
			before = now
		}
		return from, to
	})}
}

func (t *paperTrack) at(d dial, reading estimator.Time) estimator.Point {
	next := sort.Search(t.log.Len(), func(i int) bool { return d.reading(i).Compare(reading) > 0 })
	before := max(0, next-1)
	p := t.Row(before)
	if next == 0 || next == t.log.Len() {
		p.Outside = reading != d.reading(before)
	} else {
		after := t.Row(next)
		share := reading.Sub(d.reading(before)).Seconds() / d.reading(next).Sub(d.reading(before)).Seconds()
		p.Offset = p.Offset.Add(duration(share * after.Offset.Sub(p.Offset).Seconds()))
		p.Floor += share * (after.Floor - p.Floor)
	}
	from, to := d.repeated()
	p.Ambiguous = from != to && from.Compare(reading) <= 0 && reading.Compare(to) <= 0
	return p
}
