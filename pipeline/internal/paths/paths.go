// Package paths refuses a job that would write over one of its own files, or that
// would later take one of them for data. It goes by names alone, before any file is read.
package paths

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// File is one that a job reads or writes.
type File struct {
	// Role is what messages call it.
	Role phrase.Text
	Path string

	// Info describes what is there now, if anything. For a stream, which has no
	// path, it is the file behind it, such as one that a shell has redirected.
	Info store.Info

	// resolved is the place that the path leads to.
	resolved string
}

// Checker looks at the files of one store.
type Checker struct {
	Context context.Context
	Store   store.Store
}

// Written returns a file that the job writes. It is no file if the path is empty.
func (c Checker) Written(role phrase.Text, path string) File {
	f := File{Role: role, Path: path}
	if path == "" {
		return f
	}
	err := fs.ErrNotExist
	if !isURL(path) {
		f.Info, err = c.Store.Stat(c.Context, path)
	}
	if err != nil {
		f.resolved = c.Store.Resolve(path)
	}
	return f
}

// Read returns a file that the job reads. For a member of a zip, that is the zip.
func (c Checker) Read(role phrase.Text, path string) File {
	f := c.Written(role, path)
	if f.resolved != "" && !isURL(path) {
		return c.Written(role, fileio.LocateIn(c.Context, c.Store, path).Path)
	}
	return f
}

// isURL is true of a name in an object store. That has no links, so its names can be
// compared as they are, without a request for each of a job's many inputs.
func isURL(path string) bool { return strings.Contains(path, "://") }

// Is reports whether both are one regular file, or would be once it was created.
// Devices and pipes, which can take two writers, never are.
func (f File) Is(other File) bool {
	return f.Info.SameFile(other.Info) || f.resolved != "" && f.resolved == other.resolved
}

// CheckSpare refuses to write a file that is any of the others.
func (f File) CheckSpare(others ...File) error {
	if at := slices.IndexFunc(others, f.Is); at >= 0 {
		return Clash(f.Role, others[at].Role, cmp.Or(f.Path, others[at].Path, f.Info.Name))
	}
	return nil
}

// Clash refuses a job that has one file in two roles.
func Clash(written, other phrase.Text, path string) *phrase.Refusal {
	return phrase.Refuse("%s and %s are the same file, %s", written, other, path).Advise("Give each a path of its own.")
}

// CheckFolders refuses a job that would take one of its own files for data in a
// folder that it reads. Skipping that file is not safe, since nothing tells last
// night's output from an input that is about to be written over.
func (c Checker) CheckFolders(read, own []File) error {
	own = slices.DeleteFunc(slices.Clone(own), func(f File) bool { return f.Path == "" && f.Info.Kind != store.Regular })
	for _, in := range read {
		isBelow := func(f File) bool { return strings.HasPrefix(f.resolved, strings.TrimSuffix(in.resolved, "/")+"/") }
		if len(own) > 0 && in.Info.Kind == store.Folder || isURL(in.Path) && slices.ContainsFunc(own, isBelow) {
			if err := c.checkFolder(in.Path, own); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c Checker) checkFolder(path string, own []File) error {
	folder, err := fileio.ReadFolderIn(c.Context, c.Store, path)
	if err != nil {
		return err
	}
	extensions := format.Extensions()
	candidates := folder.Candidates(extensions)
	for _, f := range own {
		found := folder.NameOf(f.Info)
		if !slices.Contains(candidates, found) {
			found = ""
		}
		switch {
		case found != "" && len(candidates) == 1:
			return fmt.Errorf("%s: is a directory with no data file in it but %s, which the job would write over", path, found)
		case found != "" || f.Path != "" && folder.WouldTake(f.Path, extensions):
			return phrase.Refuse("%s is %s, where it would be taken for data in the folder %s", f.Role, cmp.Or(found, f.Path), path).
				Advise("Put it outside that folder, or start its name with an underscore.")
		}
	}
	return nil
}
