package estimator

// blockRows is the number of exchanges in a block. A log grows by whole blocks
// because WebAssembly never returns the memory that copying a large slice takes.
const blockRows = 1 << 12

// Log holds the exchanges between one pair of clocks, in the order recorded.
// The zero value is an empty log. Its methods panic on an index out of range.
type Log struct {
	blocks []logBlock
	rows   int

	offsetsOnly bool
}

type logBlock struct {
	ns    [][4]int64
	fs    [][4]int32 // ends at the last row that is finer than a nanosecond
	lines []uint32
	truth []knownOffset // ends at the last row that has one

	unlocked []bool // ends at the last row that is
}

type knownOffset struct {
	ns    int64
	fs    int32
	known bool
}

// Len returns the number of exchanges.
func (l *Log) Len() int { return l.rows }

// Append adds exchanges to the end of the log.
func (l *Log) Append(exchanges ...Exchange) {
	for i := range exchanges {
		if l.rows%blockRows == 0 {
			l.addBlock()
		}
		b, e := &l.blocks[len(l.blocks)-1], &exchanges[i]
		if e.T1.fs()|e.T2.fs()|e.T3.fs()|e.T4.fs() != 0 {
			b.fs = extend(b.fs, len(b.ns)+1, cap(b.ns))
			b.fs[len(b.ns)] = [4]int32{e.T1.fs(), e.T2.fs(), e.T3.fs(), e.T4.fs()}
		}
		b.ns = append(b.ns, [4]int64{})
		ns := &b.ns[len(b.ns)-1]
		ns[0], ns[1], ns[2], ns[3] = e.T1.ns(), e.T2.ns(), e.T3.ns(), e.T4.ns()
		b.lines = append(b.lines, uint32(e.Line))
		l.rows++
	}
}

func (l *Log) addBlock() {
	var b logBlock
	// The first block starts empty, since a file can hold thousands of short logs.
	if l.rows > 0 {
		b.ns, b.lines = make([][4]int64, 0, blockRows), make([]uint32, 0, blockRows)
	}
	l.blocks = append(l.blocks, b)
}

// At returns exchange i, counted from 0.
func (l *Log) At(i int) Exchange {
	b, k := &l.blocks[uint(i)/blockRows], int(uint(i)%blockRows)
	ns := &b.ns[k]
	var fs [4]int32
	if k < len(b.fs) {
		fs = b.fs[k]
	}
	return Exchange{join(ns[0], fs[0]), join(ns[1], fs[1]), join(ns[2], fs[2]), join(ns[3], fs[3]), int(b.lines[k])}
}

// Read fills exchanges with those that start at index from. It is several times
// quicker than calling At for each, since calls are costly in WebAssembly.
func (l *Log) Read(from int, exchanges []Exchange) {
	for i := range exchanges {
		b, k := &l.blocks[uint(from+i)/blockRows], int(uint(from+i)%blockRows)
		e, ns := &exchanges[i], &b.ns[k]
		var fs [4]int32
		if k < len(b.fs) {
			fs = b.fs[k]
		}
		e.T1, e.T2, e.T3, e.T4, e.Line = join(ns[0], fs[0]), join(ns[1], fs[1]), join(ns[2], fs[2]), join(ns[3], fs[3]), int(b.lines[k])
	}
}

// SetTruth records the true offset at the middle of exchange i. No estimator reads it.
func (l *Log) SetTruth(i int, offset Time) {
	b, k := &l.blocks[i/blockRows], i%blockRows
	_ = b.ns[k] // an exchange that is not there yet must not get a truth
	b.truth = extend(b.truth, k+1, cap(b.ns))
	b.truth[k] = knownOffset{offset.ns(), offset.fs(), true}
}

// Truth returns the true offset of exchange i, and whether it is known.
func (l *Log) Truth(i int) (offset Time, known bool) {
	b, k := &l.blocks[i/blockRows], i%blockRows
	if k >= len(b.truth) {
		_ = b.ns[k]
		return Time{}, false
	}
	return join(b.truth[k].ns, b.truth[k].fs), b.truth[k].known
}

// HasTruth tells whether the true offset of any exchange is known.
func (l *Log) HasTruth() bool {
	for i := range l.blocks {
		if len(l.blocks[i].truth) > 0 {
			return true
		}
	}
	return false
}

// extend pads s with zero values to at least length n. A nil s starts with the given capacity.
func extend[T any](s []T, n, capacity int) []T {
	if s == nil {
		s = make([]T, 0, capacity)
	}
	for len(s) < n {
		s = append(s, *new(T))
	}
	return s
}
