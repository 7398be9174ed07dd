package logfile

import (
	"fmt"
	"sort"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
)

// File is everything that [Read] found.
type File struct {
	Format  Format
	Gzipped bool
	// Sources holds at least one source, those with the most exchanges first.
	Sources []Source
	// Notes concern the whole file. They include a sentence for each entry of Skipped.
	Notes   []estimator.Note
	Skipped []Skipped
	// Layout is nil unless the file is a table or holds JSON records.
	Layout *Layout
	// Parts lists the files that [ReadFiles] joined, in order of time. It is nil for a single input.
	Parts []Part

	dialect dialect.Dialect // of a table, if [ReadFiles] has found it already
}

// Part is one of the files of a log.
type Part struct {
	Name    string `json:"name"`
	Gzipped bool   `json:"gzipped"`

	lineBase int
}

// Locate turns the Line of an exchange into an index in Parts and the line or packet number in that file.
// The exchanges of several files are numbered on from one to the next. Without Parts, it returns 0 and line.
func (f *File) Locate(line int) (part, lineInPart int) {
	if len(f.Parts) == 0 {
		return 0, line
	}
	part = sort.Search(len(f.Parts)-1, func(i int) bool { return f.Parts[i+1].lineBase >= line })
	return part, line - f.Parts[part].lineBase
}

// Source is the part of a file that concerns one pair of clocks.
type Source struct {
	Name string // as the file gives it; empty if it names none
	// Log holds at least one exchange, oldest first. That is the order of the file, unless a
	// note says that the rows were sorted.
	Log   *estimator.Log
	Notes []estimator.Note // about this source alone
	// Epoch and RemoteEpoch tell what the local and the remote times count from.
	Epoch, RemoteEpoch Epoch
}

// Epoch tells what a clock's times count from.
type Epoch string

// The epochs.
const (
	EpochUnix      Epoch = "unix"        // 1970
	EpochNTP       Epoch = "ntp"         // 1900
	EpochTimeOfDay Epoch = "time-of-day" // the midnight before the first exchange
	EpochArbitrary Epoch = "arbitrary"   // something unknown, such as the moment of booting
	EpochNone      Epoch = "none"        // the file has no times, so exchange i is put at i seconds
)

// Skipped counts the rows or packets that were left out for one reason.
type Skipped struct {
	Reason string `json:"reason"` // for people, such as "a stamp is missing"
	Count  int    `json:"count"`
	Lines  []int  `json:"lines"`          // the first few line or packet numbers, counted from 1
	File   string `json:"file,omitempty"` // that they are in, if the log has several
}

// Layout is how a table, or a list of JSON records, was understood. The fields that share
// a name with one of [Options] take the same values.
type Layout struct {
	Encoding  string `json:"encoding"`
	Delimiter string `json:"delimiter"` // " " for runs of blanks; empty where each value carries its name
	Decimal   string `json:"decimal"`
	DateOrder string `json:"dateOrder"` // empty unless a date's order had to be settled
	// HeaderLine is the line that names the columns, or 0.
	HeaderLine int `json:"headerLine"`
	// WrapBits is the width of a counter that was seen to wrap, or 0.
	WrapBits int      `json:"wrapBits"`
	Columns  []Column `json:"columns"`
	Preview  []Row    `json:"preview"` // the first rows
}

// Column describes one column of a [Layout].
type Column struct {
	Name string `json:"name"` // empty without a header
	Role Role   `json:"role"`
	// SuggestedRole is set if the columns look swapped, to the role that would fit.
	SuggestedRole Role `json:"suggestedRole,omitempty"`
	// Unit is as in [Options.Unit]. It is empty unless the column holds times written as numbers.
	Unit string `json:"unit"`
	// UnitFrom tells how the unit is known: "option", "header", "suffix", "size" (that of
	// an epoch time), "rate" (against the other clock), "column" (another one) or "assumed".
	UnitFrom string `json:"unitFrom"`
	// Notation is "number", "date" or "time-of-day" for a column of times, and else empty.
	Notation string `json:"notation"`
}

// Row is one row of a preview, as text. It has a cell for each [Column], and long ones are shortened.
type Row struct {
	Line  int      `json:"line"`
	Cells []string `json:"cells"`
}

// Role tells what a column holds. Two columns with the same role are added up, as seconds and
// nanoseconds are, or a date and a time.
type Role string

// The roles.
const (
	RoleT1         Role = "t1"          // local send
	RoleT2         Role = "t2"          // remote receive
	RoleT3         Role = "t3"          // remote send
	RoleT4         Role = "t4"          // local receive
	RoleForward    Role = "forward"     // t2 - t1
	RoleBackward   Role = "backward"    // t4 - t3
	RoleOffset     Role = "offset"      // remote minus local, as measured; it goes with a round trip or a time
	RoleRoundTrip  Role = "round-trip"  // forward plus backward, which goes with an offset
	RoleTime       Role = "time"        // the local time of a row without stamps
	RoleRemoteTime Role = "remote-time" // the remote clock's reading at that time
	RoleTruth      Role = "truth"       // the true offset
	RoleSource     Role = "source"      // the name of the server or peer
	RoleIgnore     Role = "ignore"
)

// Error tells why a file was refused.
type Error struct {
	Line int // 1-based, or 0 if no one line is at fault
	// Layout is as much of a table as was understood, for correcting through [Options]. It may be nil.
	Layout *Layout
	Err    error
	File   string // the one at fault, if the log has several
}

// Error returns the cause, after the file and the line if they are set.
func (e *Error) Error() string {
	message := e.Err.Error()
	if e.Line > 0 {
		message = fmt.Sprintf("line %d: %s", e.Line, message)
	}
	if e.File != "" {
		message = e.File + ": " + message
	}
	return message
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
