package store

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// draft is a temporary file near its target, waiting to take the target's place.
// Where the system allows it has no name, so that not even a kill leaves it behind.
type draft struct {
	folder string // the target's, or the nearest above it that exists
	target string
	file   *os.File // nil once closed
	name   string   // empty while it has none

	// replaces is set if there is an old file, which a power failure must not turn into an empty one.
	replaces, durable, committed bool
}

// newDraft starts a draft with the permissions of old, which may be nil.
func newDraft(folder, target string, old fs.FileInfo) (Draft, error) {
	d := &draft{folder: folder, target: target, file: createUnnamed(folder, firstPermissions(old)), replaces: old != nil}
	if err := d.prepare(old); err != nil {
		return nil, err
	}
	return d, nil
}

// firstPermissions are subject to the umask. A replacement stays private until
// it has the old file's owner.
func firstPermissions(old fs.FileInfo) fs.FileMode {
	if old != nil {
		return 0o600
	}
	return 0o666
}

// prepare creates a hidden file if there is no unnamed one, and makes it like old.
func (d *draft) prepare(old fs.FileInfo) (err error) {
	if d.file == nil {
		d.name = d.hiddenName()
		if d.file, err = os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, firstPermissions(old)); err != nil {
			return err
		}
	}
	if old != nil {
		keepOwner(d.file, old)
		_ = d.file.Chmod(old.Mode().Perm()) // some file systems have no permissions
		keepAttributes(d.file, d.target)
	}
	return nil
}

// hiddenName leaves out the target's name, which may be as long as a name can be.
func (d *draft) hiddenName() string {
	return filepath.Join(d.folder, ".legwork-"+rand.Text()[:16]+".tmp")
}

func (d *draft) Write(p []byte) (int, error) { return d.file.Write(p) }

// Close puts a replacement on disk. It closes a named draft, which is when a
// network file system reports a full disk; an unnamed one is local, and would vanish.
func (d *draft) Close() error {
	if d.replaces {
		if err := d.Sync(); err != nil {
			return err
		}
	}
	if d.name == "" {
		return nil
	}
	return d.closeFile()
}

func (d *draft) closeFile() error {
	file := d.file
	if d.file = nil; file == nil {
		return nil
	}
	return file.Close()
}

func (d *draft) Sync() (err error) {
	if d.durable {
		return nil
	}
	if d.durable = true; d.file != nil {
		return syncFile(d.file)
	}
	file, err := os.OpenFile(d.name, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrPermission) {
		file, err = os.Open(d.name)
	}
	if err != nil {
		return err
	}
	defer syncFolder(d.folder)
	return errors.Join(syncFile(file), file.Close())
}

// syncFile passes over a file system that has no way to sync, as some that are mounted over a network.
func syncFile(file *os.File) error {
	if err := file.Sync(); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}

// syncFolder makes the names in a folder durable, on the systems that can.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

func (d *draft) Commit() error {
	if d.name == "" {
		// A link cannot replace a file, so the draft has a hidden name for a moment.
		name := d.hiddenName()
		if err := linkUnnamed(d.file, name); err != nil {
			return err
		}
		d.name = name
	}
	if err := d.closeFile(); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(d.target), 0o777); err != nil {
		return err
	}
	if err := os.Rename(d.name, d.target); err != nil {
		return err
	}
	d.name, d.committed = d.target, true
	for path := d.target; d.durable && path != d.folder; path = filepath.Dir(path) {
		syncFolder(filepath.Dir(path))
	}
	return nil
}

func (d *draft) Abort() {
	_ = d.closeFile()
	if d.name != "" && !d.committed {
		_ = os.Remove(d.name)
		d.name = ""
	}
}
