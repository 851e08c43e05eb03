package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/cmd/legwork-beam/internal/cloud"
	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
)

// checkReachable refuses a URL of no store.
func checkReachable(path string) error {
	if !option.IsURL(path) {
		return nil
	}
	err := cloud.Check(path)
	if errors.Is(err, cloud.ErrUnknownScheme) {
		return refuse("Give a local path, or one that starts with gs:// or s3://.", "no file system can reach %s", path)
	} else if err != nil {
		return refuse("", "cannot reach %s: %v", path, err)
	}
	return nil
}

// match returns the paths that a glob matches, in order. As in a shell, a
// wildcard does not match hidden files.
func match(ctx context.Context, glob string) (paths []string, err error) {
	if err := checkReachable(glob); err != nil {
		return nil, err
	}
	if paths, err = (cloud.Store{}).Glob(ctx, glob); err != nil {
		return nil, err
	}
	isDotted := func(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }
	slices.Sort(paths)
	return slices.DeleteFunc(paths, func(path string) bool {
		return strings.HasSuffix(path, "/") || isDotted(path) && !isDotted(glob)
	}), nil
}

// literal makes a path a glob that matches only itself.
func literal(path string) string {
	literalBackslash := `\\`
	if filepath.Separator == '\\' && !option.IsURL(path) {
		literalBackslash = `\`
	}
	return strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]", `\`, literalBackslash).Replace(path)
}

func readJSON(ctx context.Context, path string, value any) error {
	text, err := option.ReadFile(ctx, cloud.Store{}, path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, value)
}

// writeFile replaces a file whole or not at all, compressed if the path says so.
func writeFile(ctx context.Context, path, scratch string, write func(io.Writer) error) error {
	file, err := fileio.CreateIn(ctx, cloud.Store{TempDir: scratch}, path, store.CreateOptions{})
	if err != nil {
		return err
	}
	defer file.Abort()
	if err := write(file); err != nil {
		return err
	}
	return file.Commit()
}

func writeJSON(ctx context.Context, path, scratch string, value any) error {
	return writeFile(ctx, path, scratch, func(w io.Writer) error { return console.WriteJSON(w, value) })
}

// removeAll removes the files that a glob matches. The stores have no common
// error for a file that is not there, so listing is the way to tell.
func removeAll(ctx context.Context, glob string) error {
	paths, err := match(ctx, glob)
	if err != nil {
		return err
	}
	return inParallel(len(paths), func(i int) error { return cloud.Store{}.Remove(ctx, paths[i]) })
}

// inParallel hides the latency of a store from many small requests.
func inParallel(count int, request func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(32)
	for i := range count {
		group.Go(func() error { return request(i) })
	}
	return group.Wait()
}

// makeFolder makes a local folder. An object store needs none.
func makeFolder(path string) error {
	if option.IsURL(path) {
		return nil
	}
	return os.MkdirAll(path, 0o777)
}
