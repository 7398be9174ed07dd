package estimator

// leg is one direction of a log: the series U or V.
type leg struct {
	log  *Log
	sent int // index of the sending stamp; the receiving one follows it
}

func forwardLeg(log *Log) leg  { return leg{log, 0} }
func backwardLeg(log *Log) leg { return leg{log, 2} }

// at returns U_i or V_i. It reads only two stamps, which is much quicker than Log.At.
func (l leg) at(i int) Time {
	b, k := &l.log.blocks[uint(i)/blockRows], int(uint(i)%blockRows)
	ns := b.ns[k][l.sent+1] - b.ns[k][l.sent]
	if k < len(b.fs) {
		return NewTime(ns, int64(b.fs[k][l.sent+1]-b.fs[k][l.sent]))
	}
	return Nanoseconds(ns)
}

func (t Time) less(u Time) bool { return t.ns() < u.ns() || t.ns() == u.ns() && t.fs() < u.fs() }

// floorTrack estimates one direction's floor. Each estimate is some earlier sample plus a
// penalty for its age, so keeping that sample's row is enough to give the estimate exactly.
type floorTrack struct {
	leg
	method  Method
	penalty float64  // λσ², or 0 for ML
	winners []uint32 // for each row, the row whose sample attains the minimum; nil for Raw

	winner      int         // the last of the winners
	least       Time        // for ML and FGE: its sample
	envelope    []contender // for MAP: the winner and its successors are envelope[first:]
	first, rows int
}

// contender is a row that gives MAP's minimum from some later row on, unless a newer one beats it.
type contender struct{ row, from uint32 }

func newFloorTrack(l leg, method Method, penalty float64) floorTrack {
	f := floorTrack{leg: l, method: method, penalty: penalty, least: l.at(0), rows: l.log.Len()}
	if method != Raw {
		f.winners = make([]uint32, f.rows)
	}
	return f
}

// add takes in the samples of the rows that start at from, which must follow those added before.
func (f *floorTrack) add(from int, samples []Time) {
	if f.method == Raw {
		return
	}
	for i, sample := range samples {
		switch k := from + i; {
		case f.penalty == 0:
			if !f.least.less(sample) {
				f.winner, f.least = k, sample
			}
		case f.method == FGE:
			// All samples age at the same rate, so one that has lost never wins again.
			if !(sample.Sub(f.least).Seconds() > float64(k-f.winner)*f.penalty) {
				f.winner, f.least = k, sample
			}
		default:
			f.winner = f.addContender(k, sample)
		}
		f.winners[from+i] = uint32(f.winner)
	}
}

// addContender keeps the lower envelope of the parabolas U_i + (k-i)(k-i+1)/2 λσ², and returns the
// row that is lowest at k. Any two differ by a line in k, so the newer one overtakes once and for all.
func (f *floorTrack) addContender(k int, sample Time) int {
	from := float64(k)
	for len(f.envelope) > f.first {
		last := f.envelope[len(f.envelope)-1]
		age := float64(k - int(last.row))
		overtakes := float64(k) - (age+1)/2 + sample.Sub(f.leg.at(int(last.row))).Seconds()/(age*f.penalty)
		if overtakes > float64(last.from) && overtakes > from {
			from = overtakes
			break
		}
		f.envelope = f.envelope[:len(f.envelope)-1]
	}
	if from <= float64(f.rows-1) {
		whole := uint32(from)
		if float64(whole) < from {
			whole++
		}
		f.envelope = append(f.envelope, contender{uint32(k), whole})
	}
	for f.first+1 < len(f.envelope) && int(f.envelope[f.first+1].from) <= k {
		f.first++
	}
	if f.first > 64 && f.first > len(f.envelope)/2 {
		f.envelope, f.first = f.envelope[:copy(f.envelope, f.envelope[f.first:])], 0
	}
	return int(f.envelope[f.first].row)
}

// moves tells whether the estimate at row k may differ from the one before.
func (f *floorTrack) moves(k int) bool {
	return f.winners == nil || f.penalty != 0 || f.winners[k] != f.winners[k-1]
}

// at returns the floor as estimated from rows 0 to k.
func (f *floorTrack) at(k int) Time {
	if f.winners == nil {
		return f.leg.at(k)
	}
	winner := int(f.winners[k])
	sample := f.leg.at(winner)
	if f.penalty == 0 || winner == k {
		return sample
	}
	steps := float64(k - winner)
	if f.method == MAP {
		steps *= (steps + 1) / 2
	}
	return sample.Add(Seconds(float64(steps * f.penalty)))
}
