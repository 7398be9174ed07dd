//go:build js && wasm

package main

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func lastStep(f function) step {
	steps := slices.Collect(new(call).steps(f, "{}"))
	return steps[len(steps)-1]
}

func TestPanicBecomesAnError(t *testing.T) {
	last := lastStep(func(c *call) (any, error) {
		keep(c, "a log", 0)
		panic("out of range")
	})
	if last.kind != stepError || !strings.Contains(string(last.bytes), "out of range") {
		t.Errorf("the last step is %s %s", last.kind, last.bytes)
	}
	if len(handles) != 0 {
		t.Errorf("left open: %v", handles)
	}
}

func TestStopEndsTheContextAndLeavesNothingOpen(t *testing.T) {
	var writeErr, ctxErr error
	steps := new(call).steps(func(c *call) (any, error) {
		_, writeErr = c.Write([]byte("output"))
		ctxErr = c.ctx.Err()
		return keep(c, "a log", 0), nil
	}, "{}")
	for range steps {
		break
	}
	if !errors.Is(writeErr, context.Canceled) || !errors.Is(ctxErr, context.Canceled) {
		t.Errorf("after a stop, Write gave %v and the context %v", writeErr, ctxErr)
	}
	if len(handles) != 0 {
		t.Errorf("left open: %v", handles)
	}
}

func TestLongOutputIsCutToFitTheBuffer(t *testing.T) {
	var sizes []int
	for s := range new(call).steps(func(c *call) (any, error) { return c.Write(make([]byte, 2*transferSize+1)) }, "{}") {
		if s.kind == stepWrite {
			sizes = append(sizes, len(s.bytes))
		}
	}
	if want := []int{transferSize, transferSize, 1}; !slices.Equal(sizes, want) {
		t.Errorf("wrote %v, want %v", sizes, want)
	}
}

func TestNilListsArriveEmpty(t *testing.T) {
	type tree struct {
		Leaves   []int
		Branches []tree
		Parent   *tree
	}
	last := lastStep(func(*call) (any, error) { return &tree{Branches: []tree{{}}}, nil })
	want := `{"Leaves":[],"Branches":[{"Leaves":[],"Branches":[],"Parent":null}],"Parent":null}`
	if string(last.bytes) != want {
		t.Errorf("got %s, want %s", last.bytes, want)
	}
}
