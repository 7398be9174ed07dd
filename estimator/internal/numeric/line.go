package numeric

import "slices"

// Line is Intercept + Slope × x.
type Line struct{ Intercept, Slope float64 }

// FitLine fits y against x by weighted least squares. The line is level if x does not vary.
func FitLine(x, y, weights []float64) Line {
	var total, meanX, meanY, xx, xy float64
	for _, w := range weights {
		total += w
	}
	for i, w := range weights {
		meanX += w / total * x[i]
		meanY += w / total * y[i]
	}
	for i, w := range weights {
		xx += w * (x[i] - meanX) * (x[i] - meanX)
		xy += w * (x[i] - meanX) * (y[i] - meanY)
	}
	if slices.Min(x) == slices.Max(x) {
		return Line{meanY, 0}
	}
	return Line{meanY - xy/xx*meanX, xy / xx}
}
