package join

import (
	"slices"
	"strconv"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

// rows returns part of the log that the tests cut into files. Row i is sent at i seconds to a clock that is 1030 s ahead.
// Its delays are about 1 ms, and unlike those of any other row.
func rows(from, to int) (part []estimator.Exchange) {
	for i := int64(from); i < int64(to); i++ {
		sent := estimator.Nanoseconds(i * 1e9)
		seen := sent.Add(estimator.Nanoseconds(1030e9 + 1e6 + i))
		part = append(part, estimator.Exchange{T1: sent, T2: seen, T3: seen, T4: sent.Add(estimator.Nanoseconds(2e6 + 3*i))})
	}
	return part
}

// moved returns the rows with each clock set forward by so many seconds.
func moved(part []estimator.Exchange, local, remote float64) (out []estimator.Exchange) {
	l, r := estimator.Seconds(local), estimator.Seconds(remote)
	for _, e := range part {
		out = append(out, estimator.Exchange{T1: e.T1.Add(l), T2: e.T2.Add(r), T3: e.T3.Add(r), T4: e.T4.Add(l)})
	}
	return out
}

type parts = [][]estimator.Exchange

// filesOf names the files 0, 1 and so on. Each has the one source "a", and its lines count from 1.
func filesOf(all ...[]estimator.Exchange) (files []*File) {
	for k, part := range all {
		log := new(estimator.Log)
		for i, e := range part {
			e.Line = i + 1
			log.Append(e)
		}
		files = append(files, &File{Name: strconv.Itoa(k), Logs: map[string]*estimator.Log{"a": log}, Main: "a"})
	}
	return files
}

func merged(t *testing.T, files []*File, untimed bool) *Merged {
	t.Helper()
	m, err := Merge(files, "a", untimed, func() error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// checkRows compares all but the line numbers.
func checkRows(t *testing.T, log *estimator.Log, want []estimator.Exchange) {
	t.Helper()
	got := make([]estimator.Exchange, log.Len())
	log.Read(0, got)
	for i := range got {
		got[i].Line = 0
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %d rows, want %d:\n%v\n%v", len(got), len(want), got, want)
	}
}
