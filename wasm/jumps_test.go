//go:build js && wasm

package main

import (
	"iter"
	"runtime"
	"slices"
	"testing"
)

// The build rewrites every jump (site/scripts/wasm/jumps.js), and make test runs all Go tests in that form.
// These have the kinds of control flow that the rest of the code has too few of.

func TestResumingInsideNestedLoops(t *testing.T) {
	next, stop := iter.Pull(func(yield func(int) bool) {
	rows:
		for i := range 4 {
			for j := range 4 {
				switch {
				case j > i:
					continue rows
				case i == 3 && j == 2:
					break rows
				case j%2 == 0:
					runtime.Gosched()
				}
				yield(10*i + j)
			}
		}
	})
	defer stop()
	var got []int
	for n, ok := next(); ok; n, ok = next() {
		got = append(got, n)
	}
	if want := []int{0, 10, 11, 20, 21, 22, 30, 31}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

//go:noinline
func alternate(startWithB bool, length int) (s string) {
	if startWithB {
		goto b
	}
a:
	s += "a"
	runtime.Gosched()
b:
	if s += "b"; len(s) < length {
		goto a
	}
	return s
}

func TestLoopWithTwoEntrances(t *testing.T) {
	if a, b := alternate(false, 5), alternate(true, 5); a != "ababab" || b != "babab" {
		t.Errorf("got %q and %q", a, b)
	}
}

func TestRecoveringInsideALoop(t *testing.T) {
	sumUntilPanic := func(pointers ...*int) (sum int) {
		for i := range 2 {
			defer func() {
				if recover() != nil {
					sum += 100 * (i + 1)
				}
			}()
		}
		for _, p := range pointers {
			sum += *p
		}
		return sum
	}
	if whole, cut := sumUntilPanic(new(1), new(2)), sumUntilPanic(new(1), nil, new(2)); whole != 3 || cut != 201 {
		t.Errorf("got %d and %d, want 3 and 201", whole, cut)
	}
}

//go:noinline
func countLeaves(depth int) (leaves int) {
	for branch := range 2 {
		if depth == 0 || branch == 1 {
			leaves++
		} else {
			leaves += countLeaves(depth - 1)
		}
	}
	return leaves
}

func TestGrowingTheStackInsideALoop(t *testing.T) {
	if got := countLeaves(3000); got != 3002 {
		t.Errorf("got %d, want 3002", got)
	}
}
