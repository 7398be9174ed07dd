package combine

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Overview compares sources by their fastest exchanges. Times count from Start, and offsets from Base.
type Overview struct {
	Start, Base estimator.Time
	Times       []float64 // evenly spaced
	Median      []float64 // of the sources at each time, and NaN where there is none
	Sources     []Profile
	Majority    bool // the ranges of most sources meet
}

// Profile describes one source.
type Profile struct {
	Offsets        []float64 // at the overview's times, and NaN outside the source's span
	Span           float64
	Brief          bool    // it lasts too short a time to be set against the median
	LeastRoundTrip float64 // of the rows sampled; 0 for an offset log
	Distance       float64 // its usual offset less the median of all sources
	Scatter        float64 // how far it strays from that distance, nine times in ten
	Jump           float64 // the furthest that it strays, if no delay can explain that, and else 0
	Jitter         float64 // from row to row; only for an offset log
	Leeway         float64 // how far from the truth an uneven path could put it
	Contradicted   bool    // a majority rules its range out
}

// probe is the fastest of a few neighbouring exchanges.
type probe struct{ time, offset, trip float64 }

// Survey takes a time that does not grow with the logs' length. They must share the local clock, and none may be empty.
func Survey(logs []*estimator.Log) *Overview {
	const mostTimes, mostCells, rowsPerTime = 200, 100_000, 16
	count := max(8, min(mostTimes, mostCells/len(logs)))
	last := logs[0].At(logs[0].Len() - 1)
	o := &Overview{Base: last.RawOffset(), Sources: make([]Profile, len(logs))}
	probes := make([][]probe, len(logs))
	first, end := math.Inf(1), math.Inf(-1)
	for i, log := range logs {
		probes[i] = o.Sources[i].probe(log, last.Middle(), o.Base, count, rowsPerTime)
		first, end = min(first, probes[i][0].time), max(end, probes[i][len(probes[i])-1].time)
	}
	if !slices.ContainsFunc(probes, func(p []probe) bool { return len(p) > 1 }) { // one run of a tool
		for i := range probes {
			probes[i][0].time, end = first, first
		}
	}
	o.Start = last.Middle().Add(estimator.Seconds(first))
	for k := range count {
		o.Times = append(o.Times, (end-first)*float64(k)/float64(count-1))
	}
	for i := range logs {
		for k := range probes[i] {
			probes[i][k].time -= first
		}
		o.Sources[i].Offsets = resample(probes[i], o.Times)
	}
	o.findMedian()
	for i := range logs {
		o.Sources[i].Distance = median(o.Sources[i].distances(o))
	}
	o.findMedian() // with the distances taken out, it no longer moves when a source comes or goes
	ranges := make([]interval, len(logs))
	var votes []interval
	for i := range logs {
		p := &o.Sources[i]
		p.compare(o, probes[i])
		p.Brief = p.Span < o.Times[1]
		if ranges[i] = around(p.Distance, p.Leeway+p.Scatter); !p.Brief {
			votes = append(votes, ranges[i])
		}
	}
	agreed := mostAgreed(votes)
	if o.Majority = agreed.isMajorityOf(len(votes)) || votes == nil; o.Majority {
		for i := range logs {
			o.Sources[i].Contradicted = !o.Sources[i].Brief && !agreed.meets(ranges[i])
		}
	}
	return o
}

// probe samples a log, and returns at most count probes in order of time.
func (p *Profile) probe(log *estimator.Log, origin, base estimator.Time, count, rowsEach int) (probes []probe) {
	rows := numeric.Spread(log.Len(), count*rowsEach)
	samples := make([]probe, len(rows))
	p.LeastRoundTrip = math.Inf(1)
	// Leaps of the local clock are taken out from the end, where all sources read it alike.
	var leaps float64
	for k, row := range slices.Backward(rows) {
		e := log.At(row)
		s := probe{e.Middle().Sub(origin).Seconds() + leaps, e.RawOffset().Sub(base).Seconds(), e.RoundTrip().Seconds()}
		if k+1 < len(rows) {
			wait, change := samples[k+1].time-s.time, samples[k+1].offset-s.offset
			if remoteWait := wait + change; remoteWait > 0 && (wait < 0 || wait > 1000*remoteWait) {
				leaps, s.time = leaps-change, s.time-change
			}
		}
		if s.trip < 0 {
			s.trip = math.Inf(1) // a wrong stamp
		}
		samples[k], p.LeastRoundTrip = s, min(p.LeastRoundTrip, s.trip)
	}
	if math.IsInf(p.LeastRoundTrip, 1) {
		p.LeastRoundTrip = 0
	}
	if p.Leeway = p.LeastRoundTrip / 2; log.OffsetsOnly() {
		p.Jitter = jitter(log)
		p.Leeway = leewayPerJitter * p.Jitter
	}
	size := max((len(samples)+count-1)/count, min(4, 1+len(samples)/16))
	for group := range slices.Chunk(samples, size) {
		probes = append(probes, slices.MinFunc(group, func(a, b probe) int { return numeric.OneIf(a.trip > b.trip) - numeric.OneIf(a.trip < b.trip) }))
	}
	slices.SortStableFunc(probes, func(a, b probe) int { return cmp.Compare(a.time, b.time) })
	p.Span = max(0, samples[len(samples)-1].time-samples[0].time)
	return probes
}

// resample interpolates between probes. A source that falls between two times is given to the later.
func resample(probes []probe, times []float64) []float64 {
	offsets := make([]float64, len(times))
	next, placed := 0, false
	for k, t := range times {
		for next < len(probes) && probes[next].time < t {
			next++
		}
		switch {
		case next < len(probes) && next > 0:
			a, b := probes[next-1], probes[next]
			offsets[k], placed = a.offset+(b.offset-a.offset)*(t-a.time)/(b.time-a.time), true
		case !placed && (next == len(probes) || k == len(times)-1):
			offsets[k], placed = probes[len(probes)-1].offset, true
		default:
			offsets[k] = math.NaN()
		}
	}
	return offsets
}

func (o *Overview) findMedian() {
	o.Median = o.Median[:0]
	var offsets []float64
	for k := range o.Times {
		offsets = offsets[:0]
		for i := range o.Sources {
			if offset := o.Sources[i].Offsets[k]; !math.IsNaN(offset) {
				offsets = append(offsets, offset-o.Sources[i].Distance)
			}
		}
		if o.Median = append(o.Median, numeric.Median(offsets)); len(offsets) == 0 {
			o.Median[k] = math.NaN()
		}
	}
}

func (p *Profile) distances(o *Overview) (distances []float64) {
	for k, offset := range p.Offsets {
		if !math.IsNaN(offset) {
			distances = append(distances, offset-o.Median[k])
		}
	}
	return distances
}

func (p *Profile) compare(o *Overview, probes []probe) {
	distances := p.distances(o)
	for k := range distances {
		distances[k] = math.Abs(distances[k] - p.Distance)
	}
	usual := median(distances)
	p.Scatter = numeric.Quantile(distances, 0.9)
	for _, s := range probes {
		// The median may step too, between any two of the nearby probes.
		k, reach := sort.SearchFloat64s(o.Times, s.time), 2+2*len(o.Times)/len(probes)
		if k <= 1 {
			continue // a daemon sets the local clock as it starts, sooner than the median can show
		}
		near := interval{math.Inf(1), math.Inf(-1)}
		for _, m := range o.Median[max(0, k-reach):min(len(o.Median), k+reach)] {
			if !math.IsNaN(m) {
				near = interval{min(near.low, m), max(near.high, m)}
			}
		}
		offset := s.offset - p.Distance
		if stray := max(near.low-offset, offset-near.high); stray > s.trip+20*usual && !math.IsInf(stray, 0) {
			p.Jump = max(p.Jump, stray)
		}
	}
}
