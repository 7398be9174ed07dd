package column

import "slices"

// Role tells what a column holds. The values are those of logfile.Role.
type Role string

// The roles.
const (
	T1         Role = "t1"
	T2         Role = "t2"
	T3         Role = "t3"
	T4         Role = "t4"
	Forward    Role = "forward"
	Backward   Role = "backward"
	Offset     Role = "offset"
	RoundTrip  Role = "round-trip"
	Time       Role = "time"
	RemoteTime Role = "remote-time"
	Truth      Role = "truth"
	Source     Role = "source"
	Ignore     Role = "ignore"
)

// Stamps lists the roles of the four stamps.
var Stamps = []Role{T1, T2, T3, T4}

// Content is what a column's cells look like.
type Content byte

// The contents.
const (
	Values Content = iota // numbers or dates, or nothing at all
	Codes                 // a few whole numbers over and over
	Text
)

// Roles gives for each role the columns whose names suit it best, counted from 0.
type Roles map[Role][]int

// Has reports whether all the roles have a column.
func (r Roles) Has(roles ...Role) bool {
	return !slices.ContainsFunc(roles, func(role Role) bool { return len(r[role]) == 0 })
}

// Holds reports whether a column has any role.
func (r Roles) Holds(column int) bool {
	for _, columns := range r {
		if slices.Contains(columns, column) {
			return true
		}
	}
	return false
}

// HasStamps reports whether there are three stamps or four.
func (r Roles) HasStamps() bool { return r.Has(T1, T4) && (r.Has(T2) || r.Has(T3)) }

// HasExchanges reports whether there are stamps or one-way differences, the best that a table can hold.
func (r Roles) HasExchanges() bool {
	return r.HasStamps() || r.Has(Forward, Backward) || r.Has(T1, T2, T3)
}

// Suffice reports whether there are exchanges or offsets.
func (r Roles) Suffice() bool {
	return r.HasExchanges() || r.Has(Offset, RoundTrip) || r.Has(Offset, Time)
}

// Suffice reports whether the names tell of exchanges or of offsets.
func Suffice(names []string) bool { return Match(names, nil).Suffice() }

// Match finds the roles of the columns from their names. The contents may be nil.
func Match(names []string, contents []Content) Roles {
	m := matcher{roles: Roles{}, contents: contents}
	if contents == nil {
		m.contents = make([]Content, len(names))
	}
	for _, text := range names {
		m.names = append(m.names, parse(text))
	}
	m.matchNumbered()
	m.matchOwned()
	m.matchMessages()
	m.matchBare()
	m.matchDifferences()
	m.give(Truth, func(n name) bool { return n.has(truth) && (n.has(offset) || n.only(truth) && !n.has(timeWord)) })
	m.give(Offset, func(n name) bool { return n.isOffset() && n.raw })
	// Beside a length or a partition, an offset with no unit is a place in a file or a queue.
	isPlace := m.any(func(n name) bool { return n.mentions("length", "len", "size", "partition", "topic") }) && !m.any(name.isRoundTrip)
	m.give(Offset, func(n name) bool { return n.isOffset() && (!isPlace || n.has(unitWord|timeWord)) })
	m.give(RoundTrip, name.isRoundTrip)
	m.matchSources()
	return m.roles
}

type matcher struct {
	names    []name
	contents []Content
	roles    Roles
}

// give hands a vacant role to the plainest of the free columns of values that suit it.
func (m *matcher) give(role Role, suits func(name) bool) {
	if m.roles.Has(role) {
		return
	}
	var best []int
	for i, n := range m.names {
		// Nothing else would be called t2, and the reader can say what is wrong with its cells.
		usable := m.contents[i] != Text || len(n.stamps) > 0 && n.only(0)
		switch {
		case !usable || n.all == 0 || m.roles.Holds(i) || !suits(n):
		case len(best) == 0 || n.strange < m.names[best[0]].strange:
			best = []int{i}
		case n.strange == m.names[best[0]].strange:
			best = append(best, i)
		}
	}
	if len(best) > 0 {
		m.roles[role] = best
	}
}

func (m *matcher) any(suits func(name) bool) bool { return slices.ContainsFunc(m.names, suits) }

func mayBeStamp(n name) bool {
	return !n.has(offset|quantity|identity|truth) && (!n.has(duration) || n.has(request))
}

// matchNumbered finds t1 to t4, or t0 to t3.
func (m *matcher) matchNumbered() {
	numbered := func(k int) func(name) bool {
		return func(n name) bool { return len(n.stamps) == 1 && n.stamps[0] == k && mayBeStamp(n) }
	}
	first := 1
	if m.any(numbered(0)) && !m.any(numbered(4)) {
		first = 0
	}
	for k, role := range Stamps {
		m.give(role, numbered(first+k))
	}
}

// matchOwned finds names that tell whose clock it is, such as client_send or tx1.
func (m *matcher) matchOwned() {
	acts := func(n name) bool { return mayBeStamp(n) && n.has(send) != n.has(receive) }
	side := func(s, action meaning) func(name) bool {
		return func(n name) bool { return acts(n) && n.has(action) && len(n.sides) > 0 && n.sides[0] == s }
	}
	m.give(T1, side(local, send))
	m.give(T2, side(remote, receive))
	m.give(T3, side(remote, send))
	m.give(T4, side(local, receive))

	// Any other owner that both sends and receives takes a vacant side, the local one first.
	for _, sender := range m.names {
		owned := func(action meaning) func(name) bool {
			return func(n name) bool { return acts(n) && n.has(action) && n.owner == sender.owner }
		}
		switch {
		case sender.owner == "" || len(sender.sides) > 0 || !owned(send)(sender) || !m.any(owned(receive)):
		case !m.roles.Has(T1) && !m.roles.Has(T4):
			m.give(T1, owned(send))
			m.give(T4, owned(receive))
		case !m.roles.Has(T2) && !m.roles.Has(T3):
			m.give(T2, owned(receive))
			m.give(T3, owned(send))
		}
	}
}

// matchMessages finds names such as poll_tx and reply_received. PTP's Delay_Req is the message back.
func (m *matcher) matchMessages() {
	message := func(back bool, action meaning) func(name) bool {
		return func(n name) bool {
			return mayBeStamp(n) && n.has(action) && n.has(request|reply) && back == n.has(reply|duration)
		}
	}
	m.give(T1, message(false, send))
	m.give(T2, message(false, receive))
	m.give(T3, message(true, send))
	m.give(T4, message(true, receive))
}

// matchBare finds names of one idea, which take their meaning from the others: "receive" is
// t2 beside "destination", and t4 beside "server_time".
func (m *matcher) matchBare() {
	bare := func(word, beside meaning) func(name) bool {
		return func(n name) bool { return n.has(word) && n.only(word|beside) && len(n.stamps) == 0 }
	}
	m.give(T1, bare(originate, local|party))
	m.give(T4, bare(destination, local|party))
	m.give(T1, bare(send, party))
	m.give(T3, bare(send, party))
	if m.roles.Has(T4) || m.roles.Has(T3) && !m.roles.Has(T2) {
		m.give(T2, bare(receive, party))
	}
	m.give(T4, bare(receive, party))
	m.give(T1, bare(request, local))
	m.give(T4, bare(reply, local))
	if m.roles.Has(T4) {
		m.give(T1, bare(local, ptpSide))
	}
	if !m.roles.Has(T1, T4) || m.roles.Has(T2) || m.roles.Has(T3) {
		return
	}
	for i, n := range m.names {
		if m.contents[i] == Codes && !n.has(timeWord|unitWord) {
			continue // the server's number, not its time
		}
		m.give(T2, func(other name) bool {
			return other.owner == n.owner && mayBeStamp(other) && !other.has(local) &&
				(bare(remote|party, ptpSide|reply)(other) || other.has(unknown) && other.has(timeWord) && other.only(unknown))
		})
	}
}

func (m *matcher) matchDifferences() {
	difference := func(word, from meaning, later int) func(name) bool {
		return func(n name) bool {
			if len(n.stamps) > 0 {
				return slices.Equal(n.stamps, []int{later, later - 1}) || slices.Equal(n.stamps, []int{later*11 - 1})
			}
			crosses := len(n.sides) == 2 && n.sides[0] == from && n.sides[1] != from
			return (n.has(word) || crosses) && !n.has(send|receive|quantity|truth)
		}
	}
	if m.roles.HasStamps() {
		return
	}
	m.give(Forward, difference(forward, local, 2))
	m.give(Backward, difference(backward, remote, 4))
	m.give(Time, func(n name) bool { return n.only(local) && len(n.stamps) == 0 && n.all != local })
	m.give(Time, func(n name) bool { return n.has(timeWord) && n.only(party|unknown) && len(n.stamps) == 0 })
}

// matchSources lists the columns that name a party, those of the remote side first.
func (m *matcher) matchSources() {
	for _, side := range []meaning{remote, ptpSide | destination, party, local, address} {
		for i, n := range m.names {
			namesParty := n.has(side) && n.only(local|remote|ptpSide|party|destination|identity|address) && !n.has(unitWord)
			plausible := m.contents[i] != Values || n.has(identity)
			if namesParty && plausible && (!n.has(timeWord) || n.has(identity)) && !m.roles.Holds(i) {
				m.roles[Source] = append(m.roles[Source], i)
			}
		}
	}
}
