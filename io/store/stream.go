package store

import (
	"context"
	"errors"
	"os"
	"time"
)

// stream is the draft of a device, a pipe or an open descriptor. Nothing that is
// written to it can be taken back.
type stream struct {
	file    *os.File
	unwatch func() bool
}

func newStream(ctx context.Context, file *os.File) stream {
	return stream{file, context.AfterFunc(ctx, func() { _ = file.SetWriteDeadline(time.Now()) })}
}

func (s stream) Write(p []byte) (int, error) {
	n, err := s.file.Write(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = context.Canceled // only the end of the context sets a deadline
	}
	return n, err
}

func (s stream) Close() error {
	s.unwatch()
	return s.file.Close()
}

func (s stream) Abort() { _ = s.Close() }

func (stream) Commit() error { return nil }

func (stream) IsStream() bool { return true }
