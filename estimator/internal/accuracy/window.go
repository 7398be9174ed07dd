package main

// window is the rows from first up to end, which a rule sees for one estimate.
type window struct{ first, end int }

// shape gives each row its window. The times must never fall.
type shape func(time []float64, reach float64) []window

// centred holds the rows within reach of a row, both ways.
func centred(time []float64, reach float64) []window {
	windows := trailing(time, reach)
	end := 0
	for i := range windows {
		for end < len(time) && time[end]-time[i] <= reach {
			end++
		}
		windows[i].end = end
	}
	return windows
}

// trailing holds a row and the earlier ones within reach, so a rule on it could run live.
func trailing(time []float64, reach float64) []window {
	windows := make([]window, len(time))
	first := 0
	for i := range windows {
		for time[i]-time[first] > reach {
			first++
		}
		windows[i] = window{first, i + 1}
	}
	return windows
}

// argMin returns the index of the least value in each window, and of equal values the latest.
func argMin(values []float64, windows []window) []int {
	least := make([]int, len(windows))
	var rising []int // the indices that can still be a minimum
	next := 0
	for i, w := range windows {
		for ; next < w.end; next++ {
			for len(rising) > 0 && values[rising[len(rising)-1]] >= values[next] {
				rising = rising[:len(rising)-1]
			}
			rising = append(rising, next)
		}
		for rising[0] < w.first {
			rising = rising[1:]
		}
		least[i] = rising[0]
	}
	return least
}
