package fileio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/legwork-geo/legwork/io/store"
)

// interruption returns why work under ctx must stop, or nil.
func interruption(ctx context.Context) error {
	err := ctx.Err()
	if err != nil && errors.Is(context.Cause(ctx), fs.ErrClosed) {
		return fs.ErrClosed
	}
	return err
}

// isEnd is true of a clean end alone. An error that wraps io.EOF is a failure.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above

// source is the bottom of an Input. It counts bytes and names errors.
type source struct {
	ctx      context.Context
	name     string
	r        io.Reader
	progress *atomic.Int64
}

func (in *Input) source(r io.Reader, options Options) io.Reader {
	return &source{in.ctx, in.name, interruptible(in.ctx, r), options.Progress}
}

func (s *source) Read(p []byte) (int, error) {
	if err := interruption(s.ctx); err != nil {
		return 0, err
	}
	n, err := s.r.Read(p)
	if s.progress != nil {
		s.progress.Add(int64(n))
	}
	switch {
	case err == nil || isEnd(err):
		return n, err
	case s.ctx.Err() != nil:
		return n, interruption(s.ctx)
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return n, fmt.Errorf("%s: %w", s.name, ErrTruncated)
	}
	return n, pathError("read", s.name, err)
}

// interruptible returns a reader of r that does not wait past the end of ctx.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	switch r := r.(type) {
	case *bytes.Reader, *bytes.Buffer, *strings.Reader:
		return r
	case *sniffed:
		return io.MultiReader(&r.start, interruptible(ctx, r.rest))
	case store.File:
		if r.Info().Kind == store.Regular {
			return r
		}
	case *os.File:
		if info, err := r.Stat(); err != nil || info.Mode().IsRegular() {
			return r
		}
	}
	if file, ok := r.(systemFile); ok {
		if polled := pollingReader(ctx, file); polled != nil {
			return polled
		}
	}
	d := &detachedReader{ctx: ctx, r: r, done: make(chan readResult, 1)}
	d.fill = d.fillBuffer
	return d
}

// systemFile is an *os.File, or the disk store's wrapping of one.
type systemFile interface {
	io.Reader
	syscall.Conn
	Fd() uintptr
}

// detachedReader makes each read on another goroutine. That has a buffer of
// its own, which it may still be filling after the caller has given up.
type detachedReader struct {
	ctx    context.Context
	r      io.Reader
	buffer []byte
	done   chan readResult
	fill   func() // fillBuffer, bound once so that starting it allocates nothing
}

type readResult struct {
	data []byte
	err  error
}

func (d *detachedReader) Read(p []byte) (int, error) {
	if err := d.ctx.Err(); err != nil {
		return 0, err
	}
	size := min(len(p), blockBytes)
	d.buffer = slices.Grow(d.buffer[:0], size)[:size]
	go d.fill()
	select {
	case result := <-d.done:
		return copy(p, result.data), result.err
	case <-d.ctx.Done():
	}
	if r, ok := d.r.(interface{ SetReadDeadline(time.Time) error }); ok && r.SetReadDeadline(time.Now()) == nil {
		<-d.done
		_ = r.SetReadDeadline(time.Time{})
	}
	return 0, d.ctx.Err()
}

func (d *detachedReader) fillBuffer() {
	// On this goroutine, the program whose reader it is could not recover.
	defer func() {
		if value := recover(); value != nil {
			d.done <- readResult{err: fmt.Errorf("the reader panicked: %v\n%s", value, debug.Stack())}
		}
	}()
	n, err := d.r.Read(d.buffer)
	d.done <- readResult{d.buffer[:n], err}
}
