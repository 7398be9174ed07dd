// Package smoother infers the state of two clocks, and of the path between them, from Gaussian observations.
//
// It is a two-filter smoother (Fraser and Potter, 1969) in information form. It knows nothing of
// delay laws or of how jumps are found, and it works as well when one direction is never observed.
package smoother

import (
	"fmt"
	"math"
)

// The parts of a [State]. Floor and Swing are followed by their backward twins, so add a direction to them.
const (
	Offset = 0 // θ
	Skew   = 1 // θ's rate of change
	Floor  = 2 // the lasting part of a delay floor
	Swing  = 4 // the part that comes and goes
	size   = 6
)

// State is a point or a direction in the space that the chain moves in.
type State [size]float64

// Asymmetry is the direction in which the state can move without changing any delay.
var Asymmetry = State{Offset: 1, Floor: -1, Floor + 1: 1}

// RawState returns the state of an offset between two equal floors.
func RawState(offset, floor float64) State {
	return State{Offset: offset, Floor: floor, Floor + 1: floor}
}

// Sign returns how the offset enters a direction's delay: U holds +θ, and V holds -θ.
func Sign(direction int) float64 { return float64(1 - 2*direction) }

// Level returns a direction's floor with its swing.
func (s *State) Level(direction int) float64 { return s[Floor+direction&1] + s[Swing+direction&1] }

// Delay returns what U or V would be dt later, without any wait.
func (s *State) Delay(direction int, dt float64) float64 {
	return Sign(direction)*(s[Offset]+s[Skew]*dt) + s.Level(direction)
}

// DelayGradient returns the derivative of [State.Delay] by the state.
func DelayGradient(direction int) (g State) {
	g[Offset], g[Floor+direction], g[Swing+direction] = Sign(direction), 1, 1
	return g
}

// Add adds k times t to s.
func (s *State) Add(k float64, t *State) {
	for i := range s {
		s[i] += k * t[i]
	}
}

// Dot returns the scalar product of s and t.
func (s *State) Dot(t *State) float64 {
	return s[0]*t[0] + s[1]*t[1] + s[2]*t[2] + s[3]*t[3] + s[4]*t[4] + s[5]*t[5]
}

// Model tells how the state moves by itself. A walk is given as the variance that it adds in a unit of time.
type Model struct {
	FrequencyWalk float64 // of the skew: random-walk FM, which every oscillator has
	PhaseWalk     float64 // of the offset: white FM, as of a steered clock
	CommonWalk    float64 // of both floors together, as when a node moves
	Swings        [2]GaussMarkov
}

// GaussMarkov is a walk that is drawn back to zero: an Ornstein-Uhlenbeck process. The zero value never moves.
type GaussMarkov struct {
	Walk   float64
	Memory float64 // the correlation time
}

// Variance returns the variance of the process in the long run.
func (g GaussMarkov) Variance() float64 { return g.Walk * g.Memory / 2 }

// step returns the share of the value that is left after dt, and the variance that is added.
func (g GaussMarkov) step(dt float64) (kept, variance float64) {
	const forgotten = 9 // correlation times; the information form must be able to divide by kept
	x := dt / g.Memory
	if x < 0.01 {
		lost := x * (1 - x*(1.0/2-x*(1.0/6-x/24)))
		return 1 - lost, g.Variance() * lost * (2 - lost)
	}
	kept = math.Exp(-min(x, forgotten))
	return kept, g.Variance() * (1 - kept*kept)
}

// Moves tells whether a direction has a swing.
func (m *Model) Moves(direction int) bool { return m.Swings[direction&1].Walk > 0 }

// dimension returns how many leading parts of the state are in use.
func (m *Model) dimension() int {
	switch {
	case m.Moves(1):
		return size
	case m.Moves(0):
		return size - 1
	}
	return Swing
}

// OffsetVariance returns the variance that the offset gains in dt from a known state.
func (m *Model) OffsetVariance(dt float64) float64 {
	return (m.FrequencyWalk*dt*dt/3 + m.PhaseWalk) * dt
}

// String lists the parts in use, as standard deviations.
func (m Model) String() string {
	text := fmt.Sprintf("frequency walk %.2g/√s", math.Sqrt(m.FrequencyWalk))
	if m.PhaseWalk > 0 {
		text += fmt.Sprintf(", phase walk %.2g s/√s", math.Sqrt(m.PhaseWalk))
	}
	if m.CommonWalk > 0 {
		text += fmt.Sprintf(", common walk %.2g s/√s", math.Sqrt(m.CommonWalk))
	}
	for d, name := range [...]string{"forward", "backward"} {
		if m.Moves(d) {
			text += fmt.Sprintf(", %s swing %.2g s over %.3g s", name, math.Sqrt(m.Swings[d].Variance()), m.Swings[d].Memory)
		}
	}
	return text
}
