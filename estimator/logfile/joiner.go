package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/join"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// joiner makes one File of the parts that have been read.
type joiner struct {
	options Options
	pause   func() error
	parts   []*part
	rows    int
	notes   note.List[estimator.Note] // about the joining
}

// add takes a part with the outcome of reading it.
func (j *joiner) add(p *part, err error) error {
	if empty, ok := errors.AsType[noRows](err); ok {
		j.notes.WarnIf(!p.rowless, note.FileUnused, "%s was left out: %v.", p.Name, empty)
		return nil
	}
	if refused, ok := errors.AsType[*Error](err); ok {
		refused.File = p.Name
	}
	if err != nil {
		return err
	}
	for _, s := range p.file.Sources {
		j.rows += s.Log.Len()
	}
	if j.rows > collect.MaxExchanges {
		return &Error{Err: fmt.Errorf("the files have more than the limit of %d million exchanges together: take fewer", collect.MaxExchanges/1_000_000)}
	}
	j.parts = append(j.parts, p)
	if err := belongTogether(j.parts[0], p); err != nil {
		return &Error{Layout: p.file.Layout, Err: err}
	}
	return nil
}

func apart(a, b *part, format string, args ...any) error {
	return note.Errorf("%s and %s are not parts of one log: %s", a.Name, b.Name, note.Textf(format, args...))
}

func belongTogether(a, b *part) error {
	x, y := a.file, b.file
	if x.Format != y.Format {
		return apart(a, b, "the first reads as %s and the second as %s, so analyse each alone", x.Format, y.Format)
	}
	if (x.Sources[0].Name == "") != (y.Sources[0].Name == "") {
		return apart(a, b, "only one names its sources, so analyse each alone")
	}
	// A unit that had to be assumed may come out differently for a short file.
	for i := 0; x.Layout != nil && i < min(len(x.Layout.Columns), len(y.Layout.Columns)); i++ {
		c, d := x.Layout.Columns[i], y.Layout.Columns[i]
		if c.Name == d.Name && c.Role == d.Role && c.Unit != d.Unit && (c.UnitFrom == "assumed" || d.UnitFrom == "assumed") && c.Unit != "" && d.Unit != "" {
			return apart(a, b, "%s seems to be in %s in the first and in %s in the second. If they do belong together, set the {unit option}", c.Role, c.Unit, d.Unit)
		}
	}
	return nil
}

var epochNames = map[Epoch]string{
	EpochUnix: "Unix times or dates", EpochNTP: "NTP times", EpochTimeOfDay: "times of day", EpochArbitrary: "times from an unknown start", EpochNone: "no times",
}

// sources returns each source as its first file has it, with the notes of all, and checks that the files agree on it.
func (j *joiner) sources() (all []Source, err error) {
	type sightings struct {
		first *part
		index int
		notes []fileNote
		count int
	}
	byName := map[string]*sightings{}
	shared := false
	for _, p := range j.parts {
		for _, s := range p.file.Sources {
			seen := byName[s.Name]
			if shared = shared || seen != nil; seen == nil {
				seen = &sightings{first: p, index: len(all)}
				byName[s.Name], all = seen, append(all, s)
			}
			switch first := all[seen.index]; {
			case first.Log.OffsetsOnly() != s.Log.OffsetsOnly():
				return nil, apart(seen.first, p, "one holds exchanges and the other only offsets, so analyse each alone")
			case first.Epoch != s.Epoch:
				return nil, apart(seen.first, p, "the first has %s and the second %s, so analyse each alone", epochNames[first.Epoch], epochNames[s.Epoch])
			}
			seen.notes, seen.count = appendNotes(seen.notes, p.Name, s.Notes), seen.count+1
		}
	}
	if len(all) > collect.MaxSources {
		return nil, fmt.Errorf("the files have more than the limit of %d sources together", collect.MaxSources)
	}
	if !shared && len(j.parts) > 1 {
		j.notes.Warn(note.FilesShareNoSource, "No source is in more than one of the files. They were taken to come from one host: check that they do.")
	}
	for i := range all {
		all[i].Notes = nameFiles(byName[all[i].Name].notes, byName[all[i].Name].count)
	}
	return all, nil
}

func (j *joiner) join() (*File, error) {
	if len(j.parts) == 0 {
		return nil, errors.New("none of the files holds an exchange. " + strings.TrimSuffix(j.notes[0].Text, "."))
	}
	sources, err := j.sources()
	if err != nil {
		return nil, err
	}
	files, partOf := make([]*join.File, len(j.parts)), map[*join.File]*part{}
	for i, p := range j.parts {
		files[i] = &join.File{Name: p.Name, Logs: map[string]*estimator.Log{}, Main: p.file.Sources[0].Name}
		partOf[files[i]] = p
		for _, s := range p.file.Sources {
			files[i].Logs[s.Name] = s.Log
		}
	}
	guessed := join.Arrange(files, j.clocks())

	whole := &File{Format: j.parts[0].file.Format, Layout: j.parts[0].file.Layout}
	var notes []fileNote
	var names []string
	base := 0
	for _, f := range files {
		own := partOf[f].file
		f.LineBase, names, notes = base, append(names, f.Name), appendNotes(notes, f.Name, own.Notes)
		whole.Parts = append(whole.Parts, Part{f.Name, own.Gzipped, base})
		if base += lastLine(own); base > math.MaxInt32 {
			return nil, errors.New("the files have too many lines together: take fewer")
		}
		whole.absorb(own, f.Name)
		own.Sources = nil // so that each log can be freed once it is merged
	}
	j.noteOrder(names, guessed)
	if whole.Sources, err = j.merge(files, sources); err != nil {
		return nil, err
	}
	whole.Notes = append(j.notes, nameFiles(notes, len(files))...)
	return whole, nil
}

// absorb adds to f how one of its parts was read.
func (f *File) absorb(own *File, name string) {
	f.Gzipped = f.Gzipped || own.Gzipped
	for _, s := range own.Skipped {
		s.File = name
		f.Skipped = append(f.Skipped, s)
	}
	if own.Layout != nil {
		bits := max(f.Layout.WrapBits, own.Layout.WrapBits)
		if f.Layout.HeaderLine == 0 && own.Layout.HeaderLine > 0 {
			f.Layout = own.Layout
		}
		f.Layout.WrapBits = bits
	}
}

func lastLine(f *File) (last int) {
	var batch [256]estimator.Exchange
	for _, s := range f.Sources {
		for from := 0; from < s.Log.Len(); from += len(batch) {
			rows := batch[:min(len(batch), s.Log.Len()-from)]
			s.Log.Read(from, rows)
			for i := range rows {
				last = max(last, rows[i].Line)
			}
		}
	}
	return last
}

func (j *joiner) noteOrder(names []string, guessed bool) {
	const most = 8
	count := len(names)
	if count > most {
		names = slices.Concat(names[:most-2], []string{words.Count(count-most+1, "other")}, names[count-1:])
	}
	if guessed {
		j.notes.Warn(note.FileOrderAssumed, "The times do not show for sure how the files follow each other. They were joined as closely as they fit, in this order: %s.", words.List(names))
	} else if count > 1 {
		j.notes.Add(note.FilesJoined, "The %d files were joined in order of time: %s.", count, words.List(names))
	}
}

func (j *joiner) merge(files []*join.File, sources []Source) ([]Source, error) {
	doubles := 0
	for i := range sources {
		s := &sources[i]
		merged, err := join.Merge(files, s.Name, s.Epoch == EpochNone, j.pause)
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			delete(f.Logs, s.Name)
		}
		s.Log, doubles = merged.Log, doubles+merged.Doubles
		s.Notes = append(s.Notes, seamNotes(merged.Breaks)...)
	}
	if doubles > 0 {
		j.notes.Add(note.FilesOverlap, "The files overlap, and %s that they share counted only once.", words.Count(doubles, "row"))
	}
	slices.SortStableFunc(sources, func(a, b Source) int { return b.Log.Len() - a.Log.Len() })
	return sources, nil
}

// seamNotes describes the first few.
func seamNotes(seams []join.Seam) (notes note.List[estimator.Note]) {
	const most, advice = 3, " Check that they belong together."
	for _, s := range seams[:min(most, len(seams))] {
		if s.Jump != 0 {
			notes.Warn(note.FilesJump, "The offset jumps by %s from the end of %s to the start of %s."+advice, words.Span(s.Jump), s.Earlier, s.Later)
		} else {
			notes.Warn(note.FilesGap, "Between %s and %s lies a gap of %s, which is longer than either."+advice, s.Earlier, s.Later, words.Span(s.Gap))
		}
	}
	return notes
}

// clocks tells how the files' times may wrap.
func (j *joiner) clocks() join.Clocks {
	lead := j.parts[0].file
	main := lead.Sources[0]
	remoteColumn, hasRemote := lead.Layout.column(RoleT2, RoleT3, RoleRemoteTime)
	localColumn, _ := lead.Layout.column(RoleT1, RoleTime)
	return join.Clocks{
		Local:     j.clock(main.Epoch, localColumn, func(e estimator.Exchange) estimator.Time { return e.T1 }),
		Remote:    j.clock(main.RemoteEpoch, remoteColumn, func(e estimator.Exchange) estimator.Time { return e.T2 }),
		OnlyLocal: !hasRemote, Untimed: main.Epoch == EpochNone,
	}
}

// column returns the first column that has one of the roles. The layout may be nil.
func (l *Layout) column(roles ...Role) (c Column, found bool) {
	for i := 0; l != nil && i < len(l.Columns); i++ {
		if slices.Contains(roles, l.Columns[i].Role) {
			return l.Columns[i], true
		}
	}
	return c, false
}

func (j *joiner) clock(epoch Epoch, c Column, reading func(estimator.Exchange) estimator.Time) (k join.Clock) {
	if epoch == EpochTimeOfDay {
		return join.Clock{Cycles: []estimator.Time{estimator.Seconds(86400)}, Known: true}
	}
	unit, isCounter := stamp.ParseUnit(c.Unit)
	if epoch != EpochArbitrary || !isCounter || j.options.WrapBits < 0 {
		return k
	}
	cycle := func(bits int) (estimator.Time, bool) {
		half, fits := stamp.Count(1 << (bits - 1)).Time(unit)
		return half.Add(half), fits && half.Seconds() > 0 && half.Seconds() < 1e9
	}
	var highestStart, highestEnd float64
	bits := j.options.WrapBits
	for _, p := range j.parts {
		log := p.file.Sources[0].Log
		highestStart, highestEnd = max(highestStart, reading(log.At(0)).Seconds()), max(highestEnd, reading(log.At(log.Len()-1)).Seconds())
		bits = cmp.Or(bits, p.file.Layout.WrapBits)
	}
	// The width that was seen may be the other clock's.
	if length, fits := cycle(max(1, bits)); bits > 0 && fits && (j.options.WrapBits > 0 || highestStart < length.Seconds() && highestEnd > length.Seconds()) {
		return join.Clock{Cycles: []estimator.Time{length}, Known: true}
	}
	// A counter that wraps only between files is just wide enough for its readings.
	for bits := 16; bits <= 64 && k.Cycles == nil; bits++ {
		if length, fits := cycle(bits); fits && length.Seconds() > max(highestStart, highestEnd) {
			k.Cycles = append(k.Cycles, length)
		}
	}
	return k
}

// fileNote is a note and the files that gave it.
type fileNote struct {
	estimator.Note
	files []string
}

func appendNotes(all []fileNote, file string, notes []estimator.Note) []fileNote {
	for _, own := range notes {
		if i := slices.IndexFunc(all, func(n fileNote) bool { return n.Note == own }); i >= 0 {
			all[i].files = append(all[i].files, file)
		} else {
			all = append(all, fileNote{own, []string{file}})
		}
	}
	return all
}

// nameFiles starts each note with its files, unless it holds for all of them and counts nothing in any.
func nameFiles(all []fileNote, files int) (notes []estimator.Note) {
	const most = 4
	for _, n := range all {
		where := ""
		switch count := len(n.files); {
		case count == files && count > 1 && !strings.ContainsAny(n.Text, "0123456789"):
		case count == files && count > 1:
			where = "In each file: "
		case count > most:
			where = "In " + strings.Join(n.files[:most-1], ", ") + " and " + words.Count(count-most+1, "other file") + ": "
		default:
			where = "In " + words.List(n.files) + ": "
		}
		notes = append(notes, note.Prefixed(where, n.Note))
	}
	return notes
}
