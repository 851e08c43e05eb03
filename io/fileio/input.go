package fileio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/legwork-geo/legwork/io/store"
)

// Options holds what the caller knows about an input.
type Options struct {
	// Store has the file. Nil stands for [store.Disk].
	Store store.Store

	// Encoding is a WHATWG or IANA label such as "latin1" or "shift_jis", or
	// empty to detect it, or to take it from an XML declaration. A byte-order
	// mark overrules it.
	Encoding string
	// Progress, if not nil, grows by the bytes taken from the file or stream.
	Progress *atomic.Int64
	// Member is that of an entry that [List] gives. It may be empty for a
	// zip with one data file.
	Member string
	// Zips, if not nil, is shared with the opening of other members.
	Zips *ZipCache
	// Name, if not empty, stands for the path in [Input.Name] and in errors.
	Name string
	// Binary, if not nil, is shown the decompressed start of the input. What it
	// accepts is passed on as it is: neither refused, unzipped nor decoded as text.
	// It is a pointer so that Options stay comparable.
	Binary *func(start []byte) bool
}

// Input reads a file or stream as decompressed, valid UTF-8 without a
// byte-order mark. Plain UTF-8 goes straight into the caller's buffer.
//
// Read and Peek are for one goroutine at a time; the other methods may be
// called from any. A waiting Read returns when the context ends or on Close.
type Input struct {
	name        string
	compression string
	hasBOM      bool
	charset     atomic.Pointer[charset]
	text        peeker

	ctx    context.Context
	cancel context.CancelCauseFunc
	file   store.File // nil if the source is the caller's
}

// Open opens a file, a device or a named pipe, and reads its start to learn its
// compression and encoding. What is not text is a [*RefusedError].
func Open(ctx context.Context, path string, options Options) (*Input, error) {
	in := newInput(ctx, cmp.Or(options.Name, path))
	file, err := cmp.Or[store.Store](options.Store, store.Disk{}).Open(in.ctx, path)
	if err != nil {
		_ = in.Close()
		return nil, pathError("open", in.name, err)
	}
	in.file = file
	if err := in.startFile(options); err != nil {
		_ = in.Close()
		return nil, err
	}
	return in, nil
}

// NewInput is like [Open] for a reader, which it never closes. It cannot read
// a zip, and returns [ErrZipStream] for one.
//
// If r is neither a file on Linux nor has a working SetReadDeadline, a read
// that is abandoned leaves a goroutine in r.Read until that returns.
func NewInput(ctx context.Context, name string, r io.Reader, options Options) (*Input, error) {
	in := newInput(ctx, name)
	if err := in.start(in.source(r, options), options); err != nil {
		_ = in.Close()
		return nil, err
	}
	return in, nil
}

func newInput(ctx context.Context, name string) *Input {
	in := &Input{name: name}
	in.ctx, in.cancel = context.WithCancelCause(ctx)
	return in
}

func (in *Input) startFile(options Options) error {
	kind := in.file.Info().Kind
	if kind == store.Folder {
		return &RefusedError{in.name, kindFolder}
	}
	if options.Member == "" {
		// Going by the stream's own start spares an object store a request.
		if err := in.start(in.source(in.file, options), options); kind != store.Regular || !errors.Is(err, ErrZipStream) {
			return err
		}
	} else if kind != store.Regular || !startsAsZip(in.file) {
		return pathError("open", in.name+"/"+options.Member, fs.ErrNotExist)
	}
	member, err := in.openMember(options)
	if err != nil {
		return err
	}
	options.Member = in.name // whichever it is, it is no zip of its own
	return in.start(member, options)
}

// start stacks decompression and decoding on r, as its first bytes ask.
func (in *Input) start(r io.Reader, options Options) error {
	const maxLayers = 3 // a download is sometimes compressed again on its way
	for range maxLayers + 1 {
		source := newStartPeeker(r)
		start, err := source.peek(startBytes)
		if err != nil && !isEnd(err) {
			return err
		}
		if compression := compressionOf(start); compression != "" {
			in.compression = cmp.Or(in.compression, compression)
			r = in.decompress(source, compression)
			continue
		}
		if options.Binary != nil && (*options.Binary)(start) {
			in.charset.Store(noCharset)
			in.text.r = source
			return nil
		}
		if isZip(start) {
			if in.compression != "" || options.Member != "" {
				return &RefusedError{in.name, "a zip inside another compressed file"}
			}
			return fmt.Errorf("%s: %w", in.name, ErrZipStream)
		}
		if kind := binaryKind(start); kind != "" {
			return &RefusedError{in.name, kind}
		}
		in.text.r, err = in.decode(source, start, options.Encoding)
		return err
	}
	return &RefusedError{in.name, "a file compressed many times over"}
}

// Read implements [io.Reader]. A character may be split between two reads.
func (in *Input) Read(p []byte) (int, error) {
	if err := interruption(in.ctx); err != nil {
		return 0, err
	}
	return in.text.Read(p)
}

// Peek returns the next n bytes of text without consuming them. If there are
// fewer, the error says why, and is [io.EOF] at the end of the text. The bytes
// are valid until the next Read or Peek.
func (in *Input) Peek(n int) ([]byte, error) { return in.text.peek(n) }

// Close ends a waiting Read with [fs.ErrClosed] and closes the
// file if [Open] opened it. It may be called more than once.
func (in *Input) Close() error {
	in.cancel(fs.ErrClosed)
	if in.file == nil {
		return nil
	}
	if err := in.file.Close(); !errors.Is(err, fs.ErrClosed) {
		return err
	}
	return nil
}

// Name returns the path or name as given, and for a member of a zip "a.zip/b.csv".
func (in *Input) Name() string { return in.name }

// Compression returns "gzip", "zstd" or "".
func (in *Input) Compression() string { return in.compression }

// Encoding returns the lower-case label of the source's encoding. Text that
// starts with 64 KiB of ASCII is "utf-8" until its first other bytes decide.
// It is empty for what [Options.Binary] accepted.
func (in *Input) Encoding() string { return in.charset.Load().label }

// Legacy reports whether the text is taken to be Windows-1252 only because it
// is not UTF-8. Like Encoding, it may change once while reading.
func (in *Input) Legacy() bool { return in.charset.Load() == guessedLegacy }

// NeedsBOM reports whether the source had a byte-order mark or was not UTF-8,
// so that the program that saved it would want a mark on UTF-8.
func (in *Input) NeedsBOM() bool {
	set := in.charset.Load()
	return in.hasBOM || set != utf8Charset && set != noCharset
}
