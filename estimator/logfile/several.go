package logfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// maxFiles keeps the search for the order of wrapping counters quick.
const maxFiles = 1000

// Input is one of the files of a log.
type Input struct {
	Name   string // for messages; "file 1" and so on if empty
	Reader io.Reader
	Size   int64 // in bytes, if known; see [Options.Size]
}

// ReadFiles reads several files as one log, such as the parts of a rotated one. They may come in any order and
// may overlap, and a table needs its header in only one. One input is read as by [Read].
//
// [File.Parts] lists the files, and [File.Locate] tells which one a line is in. A fault of one file
// is an [*Error] that names it, and files that do not belong together are an [*Error] too.
func ReadFiles(ctx context.Context, inputs []Input, options Options) (*File, error) {
	switch {
	case len(inputs) == 1:
		options.Size = inputs[0].Size
		return Read(ctx, inputs[0].Reader, options)
	case len(inputs) == 0 || len(inputs) > maxFiles:
		return nil, &Error{Err: fmt.Errorf("a log must have from 1 to %d files, not %d", maxFiles, len(inputs))}
	}
	if err := options.Check(); err != nil {
		return nil, err
	}
	const readingShare = 0.9
	progress := options.Progress
	if progress == nil {
		progress = func(float64) {}
	}
	parts := openParts(ctx, inputs, options)
	var total, done float64
	for _, p := range parts {
		total += p.weight()
	}
	j := &joiner{options: options, pause: func() error { progress(readingShare); return ctx.Err() }}
	for _, p := range parts {
		own := options
		own.Size, own.Progress = p.Size, func(share float64) { progress(readingShare * (done + share*p.weight()) / total) }
		if err := cmp.Or(j.add(p, p.read(ctx, own, parts)), ctx.Err()); err != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
		done += p.weight()
	}
	file, err := j.join()
	if err != nil {
		return nil, cmp.Or(ctx.Err(), error(&Error{Err: err}))
	}
	progress(1)
	return file, nil
}

// part is one of several files.
type part struct {
	Input
	dialect dialect.Dialect // as its first lines suggest, if it is a table
	rowless bool            // it is empty, or holds no number
	file    *File
}

func (p *part) weight() float64 { return float64(max(1, p.Size)) }

// openParts looks at the start of each file, and returns them as a rotation numbers them, the oldest first.
func openParts(ctx context.Context, inputs []Input, options Options) (parts []*part) {
	for i, in := range inputs {
		in.Name = cmp.Or(in.Name, "file "+strconv.Itoa(i+1))
		p := &part{Input: in}
		p.peek(ctx, options)
		parts = append(parts, p)
	}
	stem, _ := rotation(parts[0].Name)
	if !slices.ContainsFunc(parts, func(p *part) bool { own, _ := rotation(p.Name); return own != stem }) &&
		slices.ContainsFunc(parts, func(p *part) bool { _, age := rotation(p.Name); return age < 0 }) {
		slices.SortStableFunc(parts, func(a, b *part) int {
			_, ageA := rotation(a.Name)
			_, ageB := rotation(b.Name)
			return cmp.Compare(ageB, ageA)
		})
	}
	return parts
}

// rotation splits a name such as "ntp.log.2.gz" into "ntp.log" and 2. The age of "ntp.log" is -1.
func rotation(name string) (stem string, age int) {
	const oldest = 9999 // a larger number is a date, which grows the other way
	name = strings.TrimSuffix(name, ".gz")
	dot := strings.LastIndexByte(name, '.')
	if age, err := strconv.Atoi(name[dot+1:]); err == nil && dot > 0 && age <= oldest {
		return name[:dot], age
	}
	return name, -1
}

// peek leaves any fault of the file to be found when it is read.
func (p *part) peek(ctx context.Context, options Options) {
	var seen bytes.Buffer
	source := &stickyReader{r: p.Reader}
	head, r, err := new(File).unpack(&input{ctx: ctx, r: io.TeeReader(source, &seen)}, collect.New())
	p.Reader = io.MultiReader(&seen, source)
	if err != nil || findFormat(options.Format, true, head) != nil {
		return
	}
	whole := len(head) < text.HeadSize
	head, _, err = text.Peek(text.Decode(r, cmp.Or(text.Canonical(options.Encoding), text.DetectEncoding(head))))
	if err != nil || text.IsBinary(head) || findFormat(options.Format, false, head) != nil {
		return
	}
	p.dialect = options.detectDialect(head)
	// A log that has just been rotated holds at most its header.
	line := bytes.TrimSpace(head)
	p.rowless = whole && !bytes.ContainsAny(line, "\r\n") && !slices.ContainsFunc(
		bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\"'=:"+dialect.Marks, r) }),
		func(field []byte) bool { return field[0]-'0' <= 9 })
}

// stickyReader repeats its first error, which peeking would otherwise use up.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

// read gives a table without a header the names of another that is as wide.
func (p *part) read(ctx context.Context, options Options, all []*part) (err error) {
	if p.rowless {
		return noRows{errors.New("it has no rows")}
	}
	file := &File{dialect: p.dialect}
	for _, other := range all {
		if d := other.dialect; p.dialect.Names == nil && !other.rowless && d.Delimiter == p.dialect.Delimiter && d.Names != nil && d.Width == p.dialect.Width {
			file.dialect.Names = d.Names
			break
		}
	}
	p.file, err = readInto(ctx, file, p.Reader, options)
	p.Reader = nil
	return err
}

// noRows is the fault of a file that was understood, and gave nothing.
type noRows struct{ error }
