package input

import (
	"errors"
	"io"
	"sync/atomic"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

const unknownSize = -1

// File is one file, member of a zip, or stream. It is for one goroutine at a time.
type File struct {
	Name  string
	Given int // its place among the job's inputs

	// Digest is the SHA-256 of its decoded text, in hexadecimal, if FindDigests has been given it.
	Digest string

	// Piece, if set before the file is described, is the one of its pieces that is read.
	Piece format.Sections

	set            *Set
	isOneOfSeveral bool
	isListed       bool // it was found in a folder or a zip

	// Where its bytes are.
	info         store.Info  // of the file that has them, as it was first seen; zero if that is not known
	origin       string      // that file's name in the job's store; empty for a stream
	store        store.Store // that of path, which may be that of a copy
	path, member string      // empty for a stream
	unopened     io.Reader
	opener       func() (io.ReadCloser, error)
	sizeBytes    int64 // of a regular file
	spooled      *fileio.Spooled
	decoded      bool // the spooled copy is decompressed, and UTF-8 if it is text

	// How they are read.
	format   *format.Format
	outlined format.NewReader // in place of the format's
	fallback bool
	use      Use
	opening  []byte // the start of its text, until it is described
	storage  Storage

	// wantsZip is set while a zip is to be opened as its bytes, to see whether it is one file of some format.
	wantsZip bool

	// The current pass.
	opened     io.Closer // what opener returned, or the file that is read in any order
	stream     *fileio.Input
	start      *startKeeper
	reader     record.Reader
	readBytes  atomic.Int64
	companions companions

	// isSurveying is set if the reader lists its columns, and isDescribed once an earlier one has given its sample.
	isSurveying, isDescribed bool

	// What earlier passes have found. The length is of what opener returned.
	passes        int
	endedAt       int64
	changedLength bool

	// surveyErr ended a survey early. The main pass raises it if it meets nothing sooner.
	surveyErr error
}

// Storage says how a file's text is stored.
type Storage struct {
	Compression, Encoding string

	// Legacy is set if the encoding is a guess, and NeedsBOM if a spreadsheet would want a mark on UTF-8.
	Legacy, NeedsBOM bool
}

// Storage returns what is known so far. An encoding can show at any point.
func (f *File) Storage() Storage { return f.storage }

// Info describes the file that holds it, as that was before the job read any of it. It is zero if that is not known.
func (f *File) Info() store.Info { return f.info }

// Forget closes the file, and leaves no sign that it was opened.
func (f *File) Forget() {
	f.close()
	f.storage = Storage{}
}

// CanReread reports whether the file can be read from its start again.
func (f *File) CanReread() bool {
	return f.sizeBytes != unknownSize || f.member != "" || f.opener != nil
}

// IsMember reports whether the file is in a zip.
func (f *File) IsMember() bool { return f.member != "" }

// Scan passes all of the file's text to look, in a pass of its own.
func (f *File) Scan(look func(io.Reader) error) error {
	if f.passes++; f.reader != nil && f.IsStored() { // the reader need not start again
		twin := &File{Name: f.Name, set: f.set, store: f.store, path: f.path, member: f.member, decoded: f.decoded, storage: f.storage}
		defer func() { f.storage = twin.storage }()
		return twin.Scan(look)
	}
	f.close()
	if err := f.openStream(); err != nil {
		return err
	}
	defer f.close()
	return f.explain(look(f.stream))
}

// openStream starts the file's text from its beginning.
func (f *File) openStream() (err error) {
	f.readBytes.Store(0)
	options := fileio.Options{
		Store: f.store, Encoding: f.set.settings.Reading.Encoding, Progress: &f.readBytes, Member: f.member, Zips: &f.set.zips, Name: f.Name, Binary: new(f.isRaw),
	}
	if f.decoded {
		options.Encoding, options.Member = "utf-8", ""
	}
	if f.opener != nil {
		opened, err := f.opener()
		if err != nil {
			return err
		}
		f.unopened, f.opened = &lengthWatch{Reader: opened, file: f}, opened
	}
	if f.unopened != nil {
		f.stream, err = fileio.NewInput(f.set.ctx, f.Name, f.unopened, options)
		f.unopened = nil
	} else {
		f.stream, err = fileio.Open(f.set.ctx, f.path, options)
	}
	if errors.Is(err, fileio.ErrUnknownEncoding) {
		return phrase.Refuse("{Encoding}: %q is not a text encoding", options.Encoding).
			Advise("Give a label such as utf-8, windows-1252, utf-16le or shift_jis.")
	}
	if err == nil {
		f.noteStorage()
	}
	return f.explain(err)
}

// openReader gives the file a new reader, on a new stream if it is closed.
func (f *File) openReader(survey bool) (err error) {
	if f.stream == nil {
		if err := f.openStream(); err != nil {
			return err
		}
	}
	var text io.Reader = f.stream
	if f.start != nil {
		text = f.start
	}
	options := f.readOptions()
	options.Survey, options.Fallback, options.IsDescribed = survey, f.fallback, f.isDescribed
	newReader := f.format.NewReader
	if f.outlined != nil {
		newReader = f.outlined
	} else if f.format.NewFileReader != nil {
		newReader = f.newFileReader
	}
	f.reader, err = newReader(f.Name, text, options)
	f.isSurveying = survey
	f.noteStorage()
	return f.explain(err)
}

// spool makes a temporary file of a stream, and reads that from now on.
func (f *File) spool(stream io.Reader) (err error) {
	if f.spooled, err = fileio.Spool(f.set.ctx, stream, f.set.settings.TempDir); err != nil {
		return f.explain(err)
	}
	f.close()
	f.store = store.Disk{}
	info, err := f.store.Stat(f.set.ctx, f.spooled.Path)
	if err != nil {
		return err
	}
	f.path, f.sizeBytes, f.unopened, f.opener = f.spooled.Path, info.SizeBytes, nil, nil
	return nil
}

func (f *File) noteStorage() {
	if s := f.stream; !f.decoded {
		f.storage = Storage{s.Compression(), s.Encoding(), s.Legacy(), s.NeedsBOM() || f.storage.NeedsBOM}
	}
}

// close ends a pass. The reader and its buffers are freed once no batch has them.
func (f *File) close() {
	f.reader, f.start = nil, nil
	f.companions.close()
	if f.stream != nil {
		f.noteStorage()
		f.stream.Close()
		f.stream = nil
	}
	if opened := f.opened; opened != nil {
		f.opened = nil
		opened.Close()
	}
}

// explain gives an error of the text encoding the form of other faults in the data.
func (f *File) explain(err error) error {
	if bad, ok := errors.AsType[*fileio.EncodingError](err); ok {
		return &record.Error{
			Problem: record.BadEncoding, File: f.Name, Line: bad.Line, Byte: bad.Offset,
			Reason: record.Quote([]byte{bad.Byte}) + " is not UTF-8, as the text before it is",
		}
	}
	return err
}
