package random

import "math"

const layers = 256

// ziggurat covers a falling density with a stack of rectangles of equal area (Marsaglia and
// Tsang, 2000). Nearly all of each one lies under the curve, so most draws cost one product.
type ziggurat struct {
	width   [layers + 1]float64
	height  [layers + 1]float64 // of each layer's lower edge
	density func(x float64) float64
}

// The edge of the tail and the area of a layer are those that make 256 layers end at the peak.
var (
	exponential = newZiggurat(7.69711747013104972, 3.9496598225815571993e-3,
		func(x float64) float64 { return Exp(-x) },
		func(y float64) float64 { return -Log(y) })
	halfNormal = newZiggurat(3.6541528853610088, 4.92867323399e-3,
		func(x float64) float64 { return Exp(Mul(x*x, -0.5)) },
		func(y float64) float64 { return math.Sqrt(-2 * Log(y)) })
)

func newZiggurat(tailEdge, area float64, density, inverse func(float64) float64) *ziggurat {
	z := &ziggurat{density: density}
	z.width[1], z.height[1] = tailEdge, density(tailEdge)
	z.width[0] = area / z.height[1]
	for i := 2; i < layers; i++ {
		z.height[i] = z.height[i-1] + area/z.width[i-1]
		z.width[i] = inverse(z.height[i])
	}
	z.height[layers] = 1
	return z
}

// point picks a layer with the lowest 8 bits, and a place along it with the highest 53.
func (z *ziggurat) point(bits uint64) (layer uint64, x float64) {
	layer = bits % layers
	return layer, Mul(float64(int64(bits>>11))*0x1p-53, z.width[layer])
}

// under tells whether the point at x and at the given share of a layer's height is under the curve.
func (z *ziggurat) under(layer uint64, x, share float64) bool {
	return z.height[layer]+Mul(share, z.height[layer+1]-z.height[layer]) < z.density(x)
}
