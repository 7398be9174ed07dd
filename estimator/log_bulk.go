package estimator

// Read fills exchanges with those that start at index from. It is several times
// quicker than calling At for each, since calls are costly in WebAssembly.
func (l *Log) Read(from int, exchanges []Exchange) {
	for i := range exchanges {
		b, k := &l.blocks[uint(from+i)/blockRows], int(uint(from+i)%blockRows)
		e, ns := &exchanges[i], &b.ns[k]
		e.T1, e.T2, e.T3, e.T4, e.Line = Time{ns: ns[0]}, Time{ns: ns[1]}, Time{ns: ns[2]}, Time{ns: ns[3]}, int(b.lines[k])
		if k < len(b.fs) {
			fs := &b.fs[k]
			e.T1.fs, e.T2.fs, e.T3.fs, e.T4.fs = fs[0], fs[1], fs[2], fs[3]
		}
	}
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
