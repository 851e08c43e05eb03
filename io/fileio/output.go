package fileio

import (
	"context"
	"io"
	"io/fs"
	"slices"

	"github.com/legwork-geo/legwork/io/store"
)

// Output is a file being written. A regular file takes the place of the old one
// only on Commit; a device, a pipe or an open descriptor is written as it comes.
//
// Call Abort when done, whatever happened. After any error, Commit fails. An
// Output is for one goroutine at a time, and does not buffer plain writes.
type Output struct {
	path       string // as the user gave it
	w          io.Writer
	compressor *compressor // nil for plain output
	draft      store.Draft

	flushed, committed bool
	err                error
}

var unwritableExtensions = []string{".zip", ".bz2", ".xz", ".7z", ".lz4", ".rar", ".tar", ".tgz"}

// Create starts to write a path of [store.Disk], compressed if it ends in .gz or .zst.
func Create(path string) (*Output, error) { return CreateContext(context.Background(), path) }

// CreateContext is like [Create], but the end of ctx stops the wait for a named
// pipe's reader and, where the system allows, a write to a full one.
func CreateContext(ctx context.Context, path string) (*Output, error) {
	return CreateIn(ctx, store.Disk{}, path, store.CreateOptions{})
}

// CreateIn is like [CreateContext], for a file of any store.
func CreateIn(ctx context.Context, files store.Store, path string, options store.CreateOptions) (*Output, error) {
	if slices.Contains(unwritableExtensions, extension(path)) {
		return nil, pathError("create", path, ErrOutputCompression)
	}
	draft, err := files.Create(ctx, path, options)
	if err != nil {
		return nil, pathError("create", path, err)
	}
	o := &Output{path: path, w: draft, draft: draft}
	if compression := compressions[extension(path)]; compression != "" {
		o.compressor = newCompressor(draft, compression)
		o.w = o.compressor
	}
	return o, nil
}

// IsFile reports whether the output is a regular file that Commit puts in
// place, as opposed to a device, a pipe or an open descriptor.
func (o *Output) IsFile() bool {
	stream, mayBe := o.draft.(interface{ IsStream() bool })
	return !mayBe || !stream.IsStream()
}

// Write implements [io.Writer]. With compression, an error may come from an
// earlier write.
func (o *Output) Write(p []byte) (int, error) {
	if o.err != nil {
		return 0, o.err
	}
	if o.flushed {
		return 0, pathError("write", o.path, fs.ErrClosed)
	}
	n, err := o.w.Write(p)
	return n, o.fail("write", err)
}

// Flush ends the output and reports whether all of it was written, without yet
// replacing the old file. Several outputs can so be finished before any is
// committed.
func (o *Output) Flush() error {
	if o.flushed || o.err != nil {
		return o.err
	}
	o.flushed = true
	if o.compressor != nil && o.fail("write", o.compressor.finish()) != nil {
		return o.err
	}
	return o.fail("write", o.draft.Close())
}

// Sync flushes and waits for the data to reach the disk. Called before Commit,
// it makes a new file too survive a power failure once Commit has returned.
func (o *Output) Sync() error {
	durable, canSync := o.draft.(interface{ Sync() error })
	if o.Flush() != nil || !canSync {
		return o.err
	}
	return o.fail("write", durable.Sync())
}

// Commit flushes and puts the file in place.
func (o *Output) Commit() error {
	if o.Flush() != nil || o.committed {
		return o.err
	}
	o.committed = o.fail("replace", o.draft.Commit()) == nil
	return o.err
}

// Abort discards an output that was not committed. After Commit it does nothing.
func (o *Output) Abort() {
	if o.committed {
		return
	}
	_ = o.fail("write", fs.ErrClosed)
	if !o.IsFile() {
		o.draft.Abort() // which frees a compressor that waits on a full pipe
	}
	if o.compressor != nil {
		o.compressor.abandon()
	}
	o.draft.Abort()
}

// fail records the first error, and returns it.
func (o *Output) fail(op string, err error) error {
	if err != nil && o.err == nil {
		o.err = pathError(op, o.path, err)
	}
	return o.err
}
