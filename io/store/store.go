// Package store is where a job's files are kept. A [Store] lists, opens and
// replaces files by name, and knows nothing of what they hold.
//
// [Disk] is the local file system, and [Memory] holds files in memory. To read and
// write somewhere else, implement [Store] and set it as pipeline.Job.Store.
package store

import (
	"context"
	"io"
	"io/fs"
	"os"
	"time"
)

// Store keeps files by name. Its methods may be called from several goroutines.
// The error for a name that it does not have matches [fs.ErrNotExist].
type Store interface {
	// Stat describes a file or a folder.
	Stat(ctx context.Context, name string) (Info, error)

	// List describes what lies below a folder, at any depth, in order of name. It
	// leaves out each file or folder whose own name skip accepts, with all below it.
	// A store without real folders lists only files.
	List(ctx context.Context, folder string, skip func(base string) bool) ([]Info, error)

	// Open starts to read a file. Reading may fail once ctx has ended.
	Open(ctx context.Context, name string) (File, error)

	// Create starts to write a file, which nobody sees until it is committed.
	Create(ctx context.Context, name string, options CreateOptions) (Draft, error)

	// Remove deletes a file.
	Remove(ctx context.Context, name string) error

	// Resolve returns one spelling for all the names that lead to the same place,
	// whether or not anything is there yet. Slashes separate its folders.
	Resolve(name string) string
}

// File is open for reading, in order or by range. Only a [Regular] file has ranges.
type File interface {
	io.ReadCloser
	io.ReaderAt

	// Info describes the file as it was when it was opened.
	Info() Info
}

// CreateOptions adjust [Store.Create]. The zero value is the default.
type CreateOptions struct {
	// MakeFolders makes any missing folders of the name when the file is committed.
	MakeFolders bool
}

// Draft is a file that is being written. Call Abort when done, whatever happened.
//
// Closing and committing are separate steps, so that a job can finish all of its
// files, and meet any full disk, before it replaces the first.
//
// A draft may have two more methods. Sync() error makes a closed draft survive a
// power failure once it is committed. IsStream() bool reports that it is a device
// or a pipe, which shows each write at once. Only such a one may be aborted during a Write.
type Draft interface {
	io.WriteCloser

	// Commit puts a closed draft in the place of any old file, whole or not at all.
	Commit() error

	// Abort discards a draft that is not committed. It may be called more than once.
	Abort()
}

// Kind is the sort of thing that a name stands for.
type Kind uint8

// The kinds.
const (
	Regular Kind = iota + 1
	Folder
	Other // a device, a pipe or, in a list, a link to something that is listed already
)

// Info describes a file or a folder at one moment. The zero value describes nothing.
type Info struct {
	Name      string
	Kind      Kind
	SizeBytes int64
	Modified  time.Time

	// Version changes whenever the content does, as an ETag. A store may leave it empty.
	Version string

	onDisk fs.FileInfo
}

// InfoOf describes a file of the local file system, such as standard input.
func InfoOf(name string, file fs.FileInfo) Info {
	info := Info{Name: name, Kind: Other, SizeBytes: file.Size(), Modified: file.ModTime(), onDisk: file}
	if file.IsDir() {
		info.Kind = Folder
	} else if file.Mode().IsRegular() {
		info.Kind = Regular
	}
	return info
}

// SameFile reports whether both describe one regular file. On disk that holds through any links.
func (i Info) SameFile(other Info) bool {
	if i.Kind != Regular || other.Kind != Regular {
		return false
	}
	if i.onDisk != nil || other.onDisk != nil {
		return os.SameFile(i.onDisk, other.onDisk)
	}
	return i.Name == other.Name
}

// Unchanged reports whether both describe one regular file, with no sign of a write in between.
func (i Info) Unchanged(later Info) bool {
	if i.Version != "" && later.Version != "" {
		return i.SameFile(later) && i.Version == later.Version
	}
	return i.SameFile(later) && i.SizeBytes == later.SizeBytes && i.Modified.Equal(later.Modified)
}
