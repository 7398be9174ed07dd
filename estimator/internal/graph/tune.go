package graph

import (
	"os"
	"strconv"
)

func Tune(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return v
}

var Debug = os.Getenv("DEBUG") != ""
