package estimator

// Clock shows a [Tracker]'s remote time without ever running backwards, for playback and animation.
// When the estimate moves, the clock runs a little fast or slow until it has caught up.
type Clock struct {
	tracker       *Tracker
	local, remote Time // the last reading
	set           bool
}

const (
	// gentleSlew is the share by which the rate may change. It is hard to see in motion, and mends 50 ms in a second.
	gentleSlew = 0.05
	// farOut is the error in seconds that such a rate would take too long to mend.
	farOut = 1.0
	// farSlew slows a clock that is that far ahead, and still lets it move.
	farSlew = 0.5
)

// NewClock returns a clock that follows t. Each one keeps its own promise, so make a new one to start afresh.
func (t *Tracker) NewClock() *Clock { return &Clock{tracker: t} }

// Read returns the remote time at which the local clock reads local, or the last such result if that is later.
//
// Its rate is within 5% of the estimate's. But if it is over a second behind it jumps forward, and if it is over
// a second ahead it runs at half speed. Until the tracker is ready it returns false and promises nothing.
func (c *Clock) Read(local Time) (remote Time, ok bool) {
	if !c.tracker.Ready() {
		return Time{}, false
	}
	p := c.tracker.AtLocal(local)
	remote = local.Add(p.Offset)
	if c.set {
		passed := max(0, local.Sub(c.local).Seconds()) * max(0, 1+p.Skew)
		switch wanted := remote.Sub(c.remote).Seconds(); {
		case wanted > passed+farOut:
		case wanted > passed*(1+gentleSlew):
			remote = c.remote.Add(Seconds(passed * (1 + gentleSlew)))
		case wanted < passed-farOut:
			remote = c.remote.Add(Seconds(max(wanted, passed*(1-farSlew))))
		case wanted < passed*(1-gentleSlew):
			remote = c.remote.Add(Seconds(passed * (1 - gentleSlew)))
		}
		if remote.Compare(c.remote) < 0 {
			remote = c.remote // a sum has left the range of a Time
		}
	}
	c.local, c.remote, c.set = local, remote, true
	return remote, true
}
