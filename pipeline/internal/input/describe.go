package input

import (
	"bytes"
	"cmp"
	"io"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
)

// Description is what the start of a file shows.
type Description struct {
	Format *format.Format
	Use    Use
	Source *record.Source

	// Types are those of the first of Source.Columns; the rest are text.
	Types []record.Type

	HasRows bool

	// IsEmpty is set if it has not a byte, and so says nothing of its format.
	IsEmpty bool

	// StartsWithLines is set if the sample has tracks that the format delimits.
	StartsWithLines bool

	// Pieces are for several machines to read, if the file is large and can be read so.
	Pieces []format.Sections
}

// IsBlank reports whether the file has neither rows nor a header, so that it fits any job.
func (d Description) IsBlank() bool { return !d.HasRows && !d.Format.Header }

// Use is what a job does with the inputs of a format.
type Use struct {
	ReadsTwice bool

	// AllColumns is set if every column is wanted, and not only those that the job chooses.
	AllColumns bool
}

// Describe reads the start of the file, and returns a sample that is valid until
// the next call of EndSample. A stream is first copied to a temporary file if
// the job reads its format twice.
func (f *File) Describe(useOf func(*format.Format) Use) (Description, *record.Batch, error) {
	if err := f.identify(); err != nil {
		return Description{}, nil, err
	}
	if err := f.outline(); err != nil {
		return Description{}, nil, err
	}
	if err := f.allowRandomAccess(); err != nil {
		return Description{}, nil, err
	}
	if f.use = useOf(f.format); !f.CanReread() && (f.use.ReadsTwice || f.format.Fallback) {
		if err := f.spoolText(f.stream); err != nil {
			return Description{}, nil, err
		}
	}
	if !f.CanReread() && !f.format.Header {
		f.start = &startKeeper{stream: f.stream}
	}
	// Where a survey is sure to follow, the same reader serves both.
	surveys := f.use.AllColumns && !f.format.Header
	err := f.openReader(surveys)
	if err == nil && f.format.Fallback && f.reader.Sample().Len() == 0 {
		f.close()
		f.fallback = true
		err = f.openReader(surveys)
	}
	if err != nil {
		return Description{}, nil, err
	}
	f.isDescribed = true
	sample, source := f.reader.Sample(), *f.reader.Source()
	d := Description{Format: f.format, Use: f.use, Source: &source, HasRows: sample.Len() > 0, IsEmpty: len(f.opening) == 0, StartsWithLines: len(sample.Parts) > 0}
	d.Pieces = f.pieces()
	if found := format.Named(source.Format); found != nil {
		d.Format = found // only a reader can tell kin apart
	}
	for _, typed := range sample.Typed {
		d.Types = append(d.Types, typed.Type)
	}
	return d, sample, nil
}

func (f *File) identify() error {
	if err := f.openUnzipped(); err != nil {
		return err
	}
	start, err := f.stream.Peek(signatureBytes)
	if err != nil && !isEnd(err) {
		return f.explain(err)
	}
	f.opening = bytes.Clone(start)
	if f.format = cmp.Or(f.set.settings.Reading.Format, f.format); f.format == nil {
		f.format = f.detect(start)
		f.lookFurther(err == nil)
	}
	// In a folder, one night without rows must not spoil all the others.
	if len(start) == 0 && (f.isListed || f.format.MayBeEmpty) {
		f.format = format.Empty(f.format)
	}
	return nil
}

// signatureBytes is the length of the start that formats are first known by.
const signatureBytes = 4096

// detect returns the format that best fits the file's name and a start of it.
func (f *File) detect(start []byte) *format.Format {
	found := format.Detect(f.Name, start)
	if found.MayBeTable && f.set.isTable(start) {
		return format.Default()
	}
	return found
}

// isTable reports whether a start has columns, and among them the job's position.
func (s *Set) isTable(start []byte) bool {
	table, err := format.Default().NewReader("", bytes.NewReader(start), s.settings.Reading.Options)
	if err != nil {
		return false
	}
	names, choice := table.Source().Columns, s.settings.Choice
	return len(names) > 1 && (choice.HasCoordinates(names) || choice.IsHeader(names))
}

// isRaw reports whether a file with this start is read as its bytes, and not decoded as text.
func (f *File) isRaw(start []byte) bool {
	if f.wantsZip && startsAsZip(start) || format.IsBinary(start) {
		return true
	}
	start = start[:min(len(start), signatureBytes)]
	return format.IsNoisy(start) && cmp.Or(f.set.settings.Reading.Format, f.detect(start)).IsNoisy
}

// lookFurther scores ever longer starts of a file that has more, for as long as they leave its format in doubt.
func (f *File) lookFurther(hasMore bool) {
	const mostBytes = 256 << 20 // the limit on a record
	for size := f.format.LookBytes; hasMore && size > len(f.opening) && size <= mostBytes; size *= 4 {
		start, err := f.stream.Peek(size) // the reader meets any error again
		f.format = format.Detect(f.Name, start)
		hasMore = err == nil && f.format.IsUndecided != nil && f.format.IsUndecided(start)
	}
}

// outline makes the first pass of a format that needs one. A short file is
// looked at where it lies, which spares decompressing or copying it for that.
func (f *File) outline() error {
	const shortBytes = 1 << 20
	if f.format.Outline == nil {
		return nil
	}
	look := func(text io.Reader) (err error) {
		f.outlined, err = f.format.Outline(f.Name, text)
		return err
	}
	if whole, err := f.stream.Peek(shortBytes); isEnd(err) {
		return look(bytes.NewReader(whole))
	}
	if !f.CanReread() {
		if err := f.spoolText(f.stream); err != nil {
			return err
		}
	}
	return f.Scan(look)
}

// MakeRereadable copies a stream without a header to a temporary file. It must come before EndSample.
func (f *File) MakeRereadable() error {
	return f.spoolText(io.MultiReader(bytes.NewReader(f.start.text), f.stream))
}

func (f *File) spoolText(text io.Reader) error {
	err := f.spool(text)
	f.decoded = err == nil
	return err
}

// EndSample lets go of the sample. A job may have more files than a process may
// hold open, so one of several is closed until its pass.
func (f *File) EndSample() {
	if f.opening = nil; f.start != nil {
		f.start.text, f.start.stopped = nil, true
	}
	if f.isOneOfSeveral && f.CanReread() || f.member != "" {
		if f.format.Retire != nil && f.reader != nil {
			f.outlined = f.format.Retire(f.reader)
		}
		f.close()
	}
}

// startKeeper keeps what is read from a stream, until it is stopped.
type startKeeper struct {
	stream  io.Reader
	text    []byte
	stopped bool
}

func (k *startKeeper) Read(p []byte) (int, error) {
	n, err := k.stream.Read(p)
	if !k.stopped {
		k.text = append(k.text, p[:n]...)
	}
	return n, err
}
