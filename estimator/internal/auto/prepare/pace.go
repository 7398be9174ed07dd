package prepare

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
)

// Pace is how exchanges usually follow each other. A clock that steps breaks it, and the other does not.
type Pace struct {
	Spacing, LongSpacing float64 // usual and long, between exchanges
	Slack                float64 // how far the remote stamps can move with the forward delay
}

func (u *typical) pace() Pace { return Pace{u.spacing, u.longSpacing, math.Abs(u.longTrip) + u.tick} }

// SteppedClock names the clock that stepped if only its gap is unusual, and else returns "".
func (p Pace) SteppedClock(c *Change) string {
	usual := func(gap float64) bool { return gap >= 0 && gap <= tuning.UsualGapSpacings*p.LongSpacing }
	long := tuning.SteppedGapSpacings * p.LongSpacing
	switch {
	case c.Local < 0 && c.Remote >= 0, usual(c.Remote) && c.Local > long:
		return "local"
	case c.Remote < -p.Slack-p.LongSpacing && c.Local >= 0, usual(c.Local) && c.Remote > long+p.Slack:
		return "remote"
	}
	return ""
}

// Elapsed returns the likely true time between two exchanges, when a clock stepped in between.
func (p Pace) Elapsed(c *Change) float64 {
	switch clock := p.SteppedClock(c); {
	case clock == "local":
		return c.Remote
	case clock == "remote":
		return c.Local
	case max(c.Local, c.Remote) < 0:
		return p.Spacing
	case c.Remote >= 0 && math.Abs(c.Remote-p.Spacing) < tuning.RemoteGapCloseness*math.Abs(c.Local-p.Spacing):
		return c.Remote
	default:
		return c.Local
	}
}
