package fileio

import (
	"context"
	"errors"
	"io"
	"syscall"

	"golang.org/x/sys/unix"
)

// polledFile reads a pipe or terminal only once it has something. That leaves
// the descriptor blocking, as the other processes that share it expect.
type polledFile struct {
	ctx  context.Context
	file systemFile
	conn syscall.RawConn
}

func pollingReader(ctx context.Context, file systemFile) io.Reader {
	conn, err := file.SyscallConn()
	if err != nil {
		return nil
	}
	// A larger pipe means fewer switches between its two ends. Whatever is not
	// a pipe refuses, harmlessly.
	_ = conn.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
	return &polledFile{ctx, file, conn}
}

func (f *polledFile) Read(p []byte) (int, error) {
	const patienceMillis = 25
	for f.ctx.Err() == nil {
		var ready int
		var pollErr error
		err := f.conn.Control(func(fd uintptr) {
			ready, pollErr = unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, patienceMillis)
		})
		// If polling fails, the read says why.
		if ready > 0 || err != nil || pollErr != nil && !errors.Is(pollErr, unix.EINTR) {
			return f.file.Read(p)
		}
	}
	return 0, f.ctx.Err()
}
