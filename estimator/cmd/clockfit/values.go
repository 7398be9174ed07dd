package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
)

// optional adapts a parser to an option that is nil unless given.
func optional[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (*T, error) {
		value, err := parse(text)
		return &value, err
	}
}

// listOf adapts a parser to values with commas between them.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) (values []T, err error) {
		for item := range strings.SplitSeq(text, ",") {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			values = append(values, value)
		}
		return values, nil
	}
}

func parseName[T ~string](text string) (T, error) { return T(text), nil }

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, errors.New("want a number")
	}
	return x, nil
}

func parseCount(text string) (int, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x != float64(int32(x)) {
		return 0, errors.New("want a whole number of at most nine digits")
	}
	return int(x), nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("want a whole number from 0 up")
	}
	return seed, nil
}

// parseSeconds reads a time such as 1.5ms. A bare number is in seconds.
func parseSeconds(text string) (float64, error) {
	if seconds, ok := stamp.ParseDuration(text); ok {
		return seconds, nil
	}
	return 0, errors.New("want a time such as 250us, 1.5ms or 2s")
}

// parseHertz reads a frequency such as 10MHz. A bare number is in Hz.
func parseHertz(text string) (float64, error) {
	if hertz, ok := stamp.ParseHertz(text); ok {
		return hertz.Float(), nil
	}
	return 0, errors.New("want a frequency such as 1e7 or 10MHz")
}
