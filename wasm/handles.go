//go:build js && wasm

package main

import "errors"

// handles holds the files and results that JavaScript has open, by their numbers.
var (
	handles    = map[int]any{}
	lastHandle int
)

// opened is the reply of a function that leaves something open.
type opened[T any] struct {
	Handle int `json:"handle"`
	Value  T   `json:"value"`
}

// keep gives thing a handle and replies with description.
func keep[T any](c *call, thing any, description T) *opened[T] {
	lastHandle++
	handles[lastHandle], c.opened = thing, lastHandle
	return &opened[T]{lastHandle, description}
}

// on makes a function of f, which works on what the call's handle stands for.
func on[T any](f func(*call, T) (any, error)) function {
	return func(c *call) (any, error) {
		thing, ok := handles[c.Handle].(T)
		if !ok {
			return nil, errors.New("this log or fit has been closed")
		}
		return f(c, thing)
	}
}

func closeHandle(c *call) (any, error) {
	delete(handles, c.Handle)
	return nil, nil
}
