package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Disk is the local file system.
//
// It follows symbolic links, dangling ones too. A file that replaces another is on
// disk before it does so. It has the old file's owner, mode and, on Linux, ACL and
// other extended attributes, as far as the process may set them. A device, a pipe
// or an open descriptor is written as the data comes.
type Disk struct{}

// Stat implements [Store].
func (Disk) Stat(_ context.Context, name string) (Info, error) {
	info, err := os.Stat(name)
	if err != nil {
		return Info{}, err
	}
	return InfoOf(name, info), nil
}

// Open implements [Store]. A named pipe makes it wait for a writer, but not past the end of ctx.
func (Disk) Open(ctx context.Context, name string) (File, error) {
	file, err := openFile(ctx, name, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return diskFile{file, InfoOf(name, info)}, nil
}

type diskFile struct {
	*os.File
	info Info
}

func (f diskFile) Info() Info { return f.info }

var errDirectory = errors.New("is a directory")

// Create implements [Store]. The end of ctx stops the wait for a named pipe's
// reader and, where the system allows, a write to a full one.
func (Disk) Create(ctx context.Context, name string, options CreateOptions) (Draft, error) {
	old, err := os.Stat(name)
	switch {
	case name == "" || err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case old != nil && old.IsDir() || os.IsPathSeparator(name[len(name)-1]):
		return nil, errDirectory
	}
	target, err := resolve(name)
	descriptor, isOpen := descriptorOf(target)
	var device *os.File
	switch {
	case isOpen:
		device, err = duplicate(descriptor, name)
	case old != nil && !old.Mode().IsRegular():
		device, err = openFile(ctx, name, os.O_WRONLY)
	case errors.Is(err, fs.ErrNotExist) && options.MakeFolders:
		folder, rest := resolveNearest(name)
		return newDraft(folder, filepath.Join(folder, rest), nil)
	case errors.Is(err, fs.ErrNotExist):
		err = missingFolderError(filepath.Dir(name))
	case err == nil:
		return newDraft(filepath.Dir(target), target, old)
	}
	if err != nil {
		return nil, err
	}
	return newStream(ctx, device), nil
}

type missingFolderError string

func (e missingFolderError) Error() string {
	if _, err := os.Stat(string(e)); err == nil {
		return "it links into a folder that does not exist"
	}
	return fmt.Sprintf("the folder %s does not exist", string(e))
}

func (missingFolderError) Unwrap() error { return fs.ErrNotExist }

// Remove implements [Store].
func (Disk) Remove(_ context.Context, name string) error { return os.Remove(name) }

// Resolve implements [Store].
func (Disk) Resolve(name string) string {
	resolved, err := resolve(name)
	if err != nil {
		resolved = filepath.Join(resolveNearest(name))
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		resolved = strings.ToLower(resolved) // their file systems ignore case
	}
	return filepath.ToSlash(resolved)
}
