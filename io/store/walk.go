package store

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// List implements [Store]. It holds one descriptor at a time. What has several
// paths through symbolic links is listed once as itself, and otherwise as [Other].
func (Disk) List(ctx context.Context, folder string, skip func(base string) bool) ([]Info, error) {
	root, err := resolveExisting(folder)
	if err != nil {
		return nil, err
	}
	w := &walk{ctx: ctx, skip: skip, root: root, met: map[string]bool{}}
	// Links come last, so that a file keeps its own name if it has one here.
	for err = w.enter(folder, root); err == nil && len(w.links) > 0; w.links = w.links[1:] {
		err = w.follow(w.links[0])
	}
	slices.SortFunc(w.found, func(a, b Info) int { return strings.Compare(filepath.ToSlash(a.Name), filepath.ToSlash(b.Name)) })
	return w.found, err
}

// walk is the listing of a folder so far.
type walk struct {
	ctx   context.Context
	skip  func(base string) bool
	found []Info
	links []string // yet to be followed

	root string
	met  map[string]bool // files and folders, by their resolved paths
}

func (w *walk) enter(path, resolved string) error {
	w.met[resolved] = true
	entries, err := os.ReadDir(path)
	if err = cmp.Or(err, w.ctx.Err()); err != nil {
		return err
	}
	for _, entry := range entries {
		if w.skip(entry.Name()) {
			continue
		}
		file, err := entry.Info()
		if err == nil {
			err = w.add(within(path, entry.Name()), filepath.Join(resolved, entry.Name()), file)
		}
		// A download's temporary file may be gone by now.
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (w *walk) add(path, resolved string, file fs.FileInfo) error {
	if file.Mode()&fs.ModeSymlink != 0 {
		w.links = append(w.links, path)
		return nil
	}
	info := InfoOf(path, file)
	if isAbove := file.IsDir() && strings.HasPrefix(w.root, within(resolved, "")); isAbove || w.met[resolved] {
		info.Kind = Other
	}
	w.met[resolved], w.found = true, append(w.found, info)
	if info.Kind == Folder {
		return w.enter(path, resolved)
	}
	return nil
}

// follow lists a link that leads nowhere as a file, so that it fails when it is opened.
func (w *walk) follow(link string) error {
	resolved, err := resolveExisting(link)
	if err != nil {
		w.found = append(w.found, Info{Name: link, Kind: Regular})
		return nil //nolint:nilerr // see above
	}
	file, err := os.Stat(link)
	if err != nil {
		return err
	}
	return w.add(link, resolved, file)
}

// within joins without cleaning, which would misread a link followed by "..".
func within(folder, name string) string {
	if os.IsPathSeparator(folder[len(folder)-1]) {
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}
