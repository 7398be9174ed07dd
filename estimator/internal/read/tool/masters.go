package tool

import (
	"fmt"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// masters collects the PTP masters that a daemon followed, in order.
type masters struct {
	latest  string
	first   []string // each with its line
	changes int
}

func (m *masters) add(identity []byte, line int) {
	const mostListed = 4
	if string(identity) == m.latest {
		return
	}
	if m.latest != "" {
		m.changes++
	}
	m.latest = string(identity)
	if len(m.first) < mostListed {
		m.first = append(m.first, fmt.Sprintf("%s from line %d", text.Quote(text.String(identity)), line))
	}
}

func (m *masters) note(out *output, daemon string) {
	switch latest := text.Quote(text.String([]byte(m.latest))); {
	case m.changes >= len(m.first) && m.changes > 0:
		out.Notes.Add(note.PTPMaster, "The PTP master of %s changed %s. The last was %s.", daemon, words.Count(m.changes, "time"), latest)
	case m.changes > 0:
		out.Notes.Add(note.PTPMaster, "The PTP master of %s was %s.", daemon, words.List(m.first))
	case m.latest != "":
		out.Notes.Add(note.PTPMaster, "The PTP master of %s was %s.", daemon, latest)
	}
}
