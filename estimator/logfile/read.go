// Package logfile reads logs of two-way timestamps, exactly and without preparation.
//
// [Read] recognises the format by content. What it has to assume or leave out comes back as
// notes, and what it cannot settle as an [Error] that names the option to set.
// [ReadFiles] makes one log of several files. The formats and the limits on a file are described in docs/formats.md.
package logfile

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// Read reads a log in any supported format, gzipped or not. It streams, and keeps only the exchanges.
// A fault of the file or of r is reported as an [*Error], and an impossible option as by [Options.Check].
// If ctx ends, Read returns its error.
func Read(ctx context.Context, r io.Reader, options Options) (*File, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	return readInto(ctx, new(File), r, options)
}

func readInto(ctx context.Context, file *File, r io.Reader, options Options) (*File, error) {
	found := collect.New()
	in := &input{ctx: ctx, r: r, size: options.Size, progress: options.Progress}
	err := file.read(in, found, options)
	if err == nil {
		err = found.Err()
	}
	if err == nil {
		err = file.take(found)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, refusal(err, file.Layout)
	}
	if options.Progress != nil {
		options.Progress(1)
	}
	return file, nil
}

func (f *File) read(in *input, into *collect.Collector, options Options) error {
	head, r, err := f.unpack(in, into)
	if err != nil {
		return err
	}
	if tool := findFormat(options.Format, true, head); tool != nil {
		return f.readTool(tool, head, r, into, options)
	}
	encoding := text.Canonical(options.Encoding)
	if encoding == "" {
		encoding = text.DetectEncoding(head)
	}
	if head, r, err = text.Peek(text.Decode(r, encoding)); err != nil {
		return err
	}
	if len(head) < text.HeadSize && len(bytes.TrimSpace(head)) == 0 {
		return errors.New("the file is empty")
	}
	if tool := findFormat(options.Format, false, head); tool != nil {
		return f.readTool(tool, head, r, into, options)
	}
	if text.IsBinary(head) {
		return errors.New("the file is binary, and not a pcap or pcapng capture: give a text log, such as a CSV of t1, t2, t3 and t4")
	}
	f.Layout = &Layout{Encoding: encoding}
	return f.readRecords(in, head, r, into, options)
}

func (f *File) readTool(tool *format, head []byte, r io.Reader, into *collect.Collector, o Options) error {
	f.Format = tool.name
	if o.Unit+o.Delimiter+o.Decimal+o.DateOrder != "" || o.WrapBits != 0 || o.HeaderLine != 0 || len(o.Columns) > 0 {
		into.Notes.Add(note.OptionsUnused, "The %s format fixes its own columns and units, so the options for tables were not used.", string(tool.name))
	}
	return tool.read(head, r, into)
}

// take moves what was collected into f.
func (f *File) take(found *collect.Collector) error {
	for _, s := range found.Sources() {
		remote := s.RemoteEpoch
		if remote == "" {
			remote = s.Epoch
		}
		f.Sources = append(f.Sources, Source{s.Name, s.Log, s.Notes, Epoch(s.Epoch), Epoch(remote)})
	}
	if len(f.Sources) == 0 {
		return noRows{found.WhyEmpty()}
	}
	for _, s := range found.Skipped() {
		f.Skipped = append(f.Skipped, Skipped{Reason: s.Reason, Count: s.Count, Lines: s.Lines})
	}
	f.Notes = found.AllNotes()
	return nil
}

func refusal(err error, layout *Layout) *Error {
	if layout != nil && len(layout.Columns) == 0 {
		layout = nil
	}
	if at, ok := errors.AsType[*text.LineError](err); ok {
		return &Error{Line: at.Line, Layout: layout, Err: at.Err}
	}
	return &Error{Layout: layout, Err: err}
}
