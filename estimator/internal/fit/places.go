package fit

import (
	"fmt"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// Places tells where in the user's files an exchange's Line is.
type Places struct {
	Format logfile.Format
	Files  []logfile.Part // empty if the log has only one
}

// Locate returns the index of the file that a line is in, and its number there.
func (p Places) Locate(line int) (file, number int) {
	return (&logfile.File{Parts: p.Files}).Locate(line)
}

// FileOf is Locate with the file's name, which is empty if the log has only one.
func (p Places) FileOf(line int) (name string, number int) {
	file, number := p.Locate(line)
	if len(p.Files) > 0 {
		name = p.Files[file].Name
	}
	return name, number
}

// Name writes where a line is, such as "line 7" or "packet 7 of old.pcap".
func (p Places) Name(line int) string {
	file, number := p.FileOf(line)
	if file != "" {
		file = " of " + file
	}
	return fmt.Sprintf("%s %d%s", p.noun(), number, file)
}

// nameBoth writes where two lines are, such as "lines 7 and 9".
func (p Places) nameBoth(first, second int) string {
	if len(p.Files) == 0 {
		return fmt.Sprintf("%ss %d and %d", p.noun(), first, second)
	}
	return p.Name(first) + " and " + p.Name(second)
}

func (p Places) noun() string {
	if p.Format == logfile.FormatCapture {
		return "packet"
	}
	return "line"
}
