package cloud

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/store"
)

// Store is a store.Store in which a name is the URL of an object, or else a path on disk.
type Store struct {
	// TempDir takes each object until it is uploaded. The default is the system's folder.
	TempDir string
}

var disk store.Disk

// Stat implements store.Store. A URL that names no object is a folder if any lie below it.
func (Store) Stat(ctx context.Context, url string) (store.Info, error) {
	if !option.IsURL(url) {
		return disk.Stat(ctx, url)
	}
	s, at, err := locate(url)
	if err != nil {
		return store.Info{}, failure("open", url, err)
	}
	if at.key != "" && !strings.HasSuffix(url, "/") {
		if found, err := s.stat(ctx, at); err == nil {
			return found.infoOf(url), nil
		} else if !errors.Is(err, fs.ErrNotExist) {
			return store.Info{}, failure("open", url, err)
		}
	}
	for _, err := range listPrefix(ctx, asFolder(url)) {
		return store.Info{Name: url, Kind: store.Folder}, err
	}
	return store.Info{}, failure("open", url, fs.ErrNotExist)
}

func asFolder(url string) string { return strings.TrimSuffix(url, "/") + "/" }

// List implements store.Store. It leaves out the empty objects that stand for folders.
func (Store) List(ctx context.Context, folder string, skip func(base string) bool) (found []store.Info, _ error) {
	if !option.IsURL(folder) {
		return disk.List(ctx, folder, skip)
	}
	prefix := asFolder(folder)
	for info, err := range listPrefix(ctx, prefix) {
		if err != nil {
			return nil, err
		}
		if !strings.HasSuffix(info.Name, "/") && !slices.ContainsFunc(strings.Split(info.Name[len(prefix):], "/"), skip) {
			found = append(found, info)
		}
	}
	slices.SortFunc(found, func(a, b store.Info) int { return strings.Compare(a.Name, b.Name) })
	return found, nil
}

// listPrefix yields the objects whose URLs start with a prefix.
func listPrefix(ctx context.Context, prefix string) iter.Seq2[store.Info, error] {
	return func(yield func(store.Info, error) bool) {
		s, at, err := locate(prefix)
		if err != nil {
			yield(store.Info{}, failure("list", prefix, err))
			return
		}
		scheme, _, _ := strings.Cut(prefix, "://")
		for object, err := range s.list(ctx, at) {
			if !yield(object.infoOf(scheme+"://"+at.bucket+"/"+object.key), failure("list", prefix, err)) {
				return
			}
		}
	}
}

// Open implements store.Store.
func (Store) Open(ctx context.Context, url string) (store.File, error) {
	if !option.IsURL(url) {
		return disk.Open(ctx, url)
	}
	return open(ctx, url)
}

// Create implements store.Store.
func (s Store) Create(ctx context.Context, url string, options store.CreateOptions) (store.Draft, error) {
	if !option.IsURL(url) {
		return disk.Create(ctx, url, options)
	}
	to, object, err := locate(url)
	if err != nil {
		return nil, err
	}
	file, err := os.CreateTemp(s.TempDir, "legwork-upload-*")
	if err != nil {
		return nil, err
	}
	return upload{file, func() error { return to.write(ctx, object, file) }}, nil
}

// upload is the draft of an object, in a temporary file.
type upload struct {
	*os.File
	send func() error
}

func (upload) Close() error { return nil }

func (u upload) Commit() error {
	defer u.Abort()
	if _, err := u.Seek(0, io.SeekStart); err != nil {
		return err
	}
	return u.send()
}

func (u upload) Abort() {
	_ = u.File.Close()
	_ = os.Remove(u.Name())
}

// Remove implements store.Store. The services differ on whether an object that is not there is an error.
func (Store) Remove(ctx context.Context, url string) error {
	if !option.IsURL(url) {
		return disk.Remove(ctx, url)
	}
	s, object, err := locate(url)
	if err == nil {
		err = s.remove(ctx, object)
	}
	return failure("remove", url, err)
}

// Resolve implements store.Store.
func (Store) Resolve(url string) string {
	if !option.IsURL(url) {
		return disk.Resolve(url)
	}
	return url
}
