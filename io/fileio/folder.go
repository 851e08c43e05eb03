package fileio

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/store"
)

// Folder is what lies below a folder, less the names that start with a dot or an
// underscore. What has several paths through symbolic links is there once.
type Folder struct {
	store store.Store
	path  string
	below []store.Info
}

// ReadFolder finds the files below a folder on disk.
func ReadFolder(path string) (*Folder, error) {
	return ReadFolderIn(context.Background(), store.Disk{}, path)
}

// ReadFolderIn is like [ReadFolder], for a folder of any store.
func ReadFolderIn(ctx context.Context, files store.Store, path string) (*Folder, error) {
	below, err := files.List(ctx, path, isLeftOut)
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Op == "lstat" {
		err = pathError("open", path, err)
	}
	if err != nil {
		return nil, err
	}
	return &Folder{files, path, below}, nil
}

// names returns those of one kind, as reached from the folder's given path.
func (f *Folder) names(kind store.Kind) (names []string) {
	for _, info := range f.below {
		if info.Kind == kind {
			names = append(names, info.Name)
		}
	}
	return names
}

func isLeftOut(name string) bool { return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") }

func isZipName(name string) bool { return extension(name) == ".zip" }

// Candidates returns the files that have the name of data or of a zip.
func (f *Folder) Candidates(extensions []string) []string {
	return slices.DeleteFunc(f.names(store.Regular), func(path string) bool { return !isDataName(path, extensions) && !isZipName(path) })
}

// NameOf returns the name that a file has in the folder, or "" if it is not there.
func (f *Folder) NameOf(file store.Info) string {
	if at := slices.IndexFunc(f.below, file.SameFile); at >= 0 {
		return f.below[at].Name
	}
	return ""
}

// WouldTake reports whether a file at path, which need not exist, would have the name of data in the folder.
func (f *Folder) WouldTake(path string, extensions []string) bool {
	resolved := f.store.Resolve(path)
	// A folder below may be a link that leads elsewhere.
	return isDataName(resolved, extensions) && slices.ContainsFunc(append(f.names(store.Folder), f.path), func(folder string) bool {
		rest, isBelow := strings.CutPrefix(resolved, strings.TrimSuffix(f.store.Resolve(folder), "/")+"/")
		return isBelow && !slices.ContainsFunc(strings.Split(rest, "/"), isLeftOut)
	})
}

func (l lister) folder(path string) (listing Listing, err error) {
	folder, err := ReadFolderIn(l.ctx, l.store, path)
	if err != nil {
		return Listing{}, err
	}
	for _, info := range folder.below {
		l.infos[info.Name] = info
	}
	files := folder.names(store.Regular)
	feeds := findFeeds(files)
	for _, file := range files {
		switch {
		case feeds.hide(file), !isZipName(file) && !isDataName(file, l.extensions):
			listing.Skipped = append(listing.Skipped, Entry{Path: file})
		case isZipName(file):
			members, err := l.file(file)
			if _, noData := errors.AsType[*RefusedError](err); noData {
				members = Listing{Skipped: []Entry{{Path: file}}}
			} else if err != nil {
				return Listing{}, err
			}
			listing.Data, listing.Skipped = append(listing.Data, members.Data...), append(listing.Skipped, members.Skipped...)
		default:
			listing.Data = append(listing.Data, Entry{Path: file})
		}
	}
	for _, other := range folder.names(store.Other) {
		listing.Skipped = append(listing.Skipped, Entry{Path: other})
	}
	if len(listing.Data) == 0 {
		return Listing{}, &RefusedError{path, kindWithoutData(kindFolder, listing.Skipped)}
	}
	return listing, nil
}
