//go:build unix

package store

import (
	"context"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// openFile opens an existing file. A named pipe makes it wait for the other
// end, but not past the end of ctx.
func openFile(ctx context.Context, path string, flag int) (*os.File, error) {
	if info, err := os.Stat(path); err != nil || info.Mode()&fs.ModeNamedPipe == 0 {
		return os.OpenFile(path, flag, 0)
	}
	type result struct {
		file *os.File
		err  error
	}
	opened, returned := make(chan result), make(chan struct{})
	go func() {
		defer close(returned)
		file, err := os.OpenFile(path, flag, 0)
		select {
		case opened <- result{file, err}:
		case <-ctx.Done():
			_ = file.Close()
		}
	}()
	select {
	case r := <-opened:
		return r.file, r.err
	case <-ctx.Done():
	}
	// Being both ends for a moment lets the waiting open return.
	if both, err := os.OpenFile(path, os.O_RDWR|unix.O_NONBLOCK, 0); err == nil {
		defer both.Close()
		select {
		case <-returned:
		case <-time.After(time.Second): // the path now names another file
		}
	}
	return nil, ctx.Err()
}

// duplicate shares an open descriptor. Opening its path again would lose its
// offset and append mode, and fails for a socket.
func duplicate(descriptor int, name string) (*os.File, error) {
	fd, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), name), nil
}

// keepOwner gives file the group and owner of old, as far as the process may.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}
