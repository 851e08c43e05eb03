package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"
)

// ErrLocked is the error of a name that someone else has locked.
var ErrLocked = errors.New("it is locked")

// Locker is a [Store] that can keep two writers of one file apart.
type Locker interface {
	// Lock reserves a name, whether or not it has a file yet, until unlock is called or the process ends. It never waits.
	Lock(name string) (unlock func(), err error)
}

// Lock implements [Locker]. The file itself is replaced while it is locked, so the lock is on an empty,
// hidden file beside it. One that a killed process has left holds no lock, and the next unlock removes it.
//
// A device or a pipe is never locked, and nor is a file on a file system that has no locks.
func (Disk) Lock(name string) (unlock func(), err error) {
	const mostNameBytes = 200
	if old, err := os.Stat(name); err == nil && !old.Mode().IsRegular() {
		return func() {}, nil
	}
	target, err := resolve(name)
	if _, isOpen := descriptorOf(target); err != nil || isOpen {
		return func() {}, nil //nolint:nilerr // creating the file tells what is wrong with its path
	}
	folder, base := filepath.Split(target)
	lock := flock.New(filepath.Join(folder, "."+base[:min(len(base), mostNameBytes)]+".lock"), flock.SetPermissions(0o666))
	for {
		switch isHeld, err := lock.TryLock(); {
		case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
			return func() { _ = os.Remove(lock.Path()) }, nil
		case err != nil:
			return nil, &fs.PathError{Op: "lock", Path: name, Err: err}
		case !isHeld:
			return nil, &fs.PathError{Op: "lock", Path: name, Err: ErrLocked}
		case isInPlace(lock):
			return func() { release(lock) }, nil
		}
		_ = lock.Unlock() // its last holder removed it just after it was opened
	}
}

func isInPlace(lock *flock.Flock) bool {
	held, heldErr := lock.Stat()
	named, namedErr := os.Stat(lock.Path())
	return heldErr != nil || namedErr == nil && os.SameFile(held, named)
}

// release removes the file while it is still locked, where the system allows that.
func release(lock *flock.Flock) {
	isRemoved := os.Remove(lock.Path()) == nil
	if _ = lock.Unlock(); !isRemoved {
		_ = os.Remove(lock.Path())
	}
}

// Lock implements [Locker].
func (m *Memory) Lock(name string) (unlock func(), err error) {
	if _, isHeld := m.locked.LoadOrStore(m.Resolve(name), true); isHeld {
		return nil, &fs.PathError{Op: "lock", Path: name, Err: ErrLocked}
	}
	return func() { m.locked.Delete(m.Resolve(name)) }, nil
}
