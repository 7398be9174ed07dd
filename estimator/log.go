package estimator

// blockRows is the number of exchanges in a block. A log grows by whole blocks
// because WebAssembly never returns the memory that copying a large slice takes.
const blockRows = 1 << 12

// Log holds the exchanges between one pair of clocks, in the order recorded.
// The zero value is an empty log.
type Log struct {
	blocks []logBlock
	rows   int
}

type logBlock struct {
	ns    [][4]int64
	fs    [][4]int32 // ends at the last row that is finer than a nanosecond
	lines []uint32
	truth []knownOffset // ends at the last row that has one
}

type knownOffset struct {
	ns    int64
	fs    int32
	known bool
}

// Len returns the number of exchanges.
func (l *Log) Len() int { return l.rows }

// Append adds e to the end of the log.
func (l *Log) Append(e Exchange) {
	if l.rows%blockRows == 0 {
		l.addBlock()
	}
	b := &l.blocks[len(l.blocks)-1]
	if e.T1.fs|e.T2.fs|e.T3.fs|e.T4.fs != 0 {
		b.fs = extend(b.fs, len(b.ns)+1, cap(b.ns))
		b.fs[len(b.ns)] = [4]int32{e.T1.fs, e.T2.fs, e.T3.fs, e.T4.fs}
	}
	b.ns = append(b.ns, [4]int64{e.T1.ns, e.T2.ns, e.T3.ns, e.T4.ns})
	b.lines = append(b.lines, uint32(e.Line))
	l.rows++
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
	return Exchange{Time{ns[0], fs[0]}, Time{ns[1], fs[1]}, Time{ns[2], fs[2]}, Time{ns[3], fs[3]}, int(b.lines[k])}
}

// SetTruth records the true offset at the middle of exchange i. No estimator reads it.
func (l *Log) SetTruth(i int, offset Time) {
	b, k := &l.blocks[i/blockRows], i%blockRows
	b.truth = extend(b.truth, k+1, cap(b.ns))
	b.truth[k] = knownOffset{offset.ns, offset.fs, true}
}

// Truth returns the true offset of exchange i, and whether it is known.
func (l *Log) Truth(i int) (offset Time, known bool) {
	b, k := &l.blocks[i/blockRows], i%blockRows
	if k >= len(b.truth) {
		return Time{}, false
	}
	return Time{b.truth[k].ns, b.truth[k].fs}, b.truth[k].known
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
