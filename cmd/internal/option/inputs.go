package option

import (
	"context"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// StdinName stands for standard input in messages and columns.
const StdinName = "stdin"

// ResolveInputs sets the job's inputs from c.Inputs. Globs are expanded here,
// since job files and some shells leave that undone.
func (c *Config) ResolveInputs(ctx context.Context, stdin io.Reader) error {
	patterns := c.Inputs
	if len(patterns) == 0 {
		patterns = []string{"-"}
	}
	for i, pattern := range patterns {
		if pattern == "-" {
			if slices.Contains(patterns[:i], "-") {
				return &pipeline.JobError{Reason: "standard input is named twice"}
			}
			c.Job.Inputs = append(c.Job.Inputs, pipeline.Input{Name: StdinName, Reader: stdin})
			continue
		}
		paths, err := expand(ctx, c.Job.Store, pattern)
		if err != nil {
			return err
		}
		for _, path := range paths {
			c.Job.Inputs = append(c.Job.Inputs, pipeline.Input{Name: path})
		}
	}
	return nil
}

// IsURL reports whether a path starts with a scheme, as gs://bucket/name does.
func IsURL(path string) bool {
	scheme, _, found := strings.Cut(path, "://")
	return found && len(scheme) > 1 && !strings.ContainsAny(scheme, `/\`)
}

// Glob returns the names that a pattern matches. A store may have a quicker way than to list all that could match.
func Glob(ctx context.Context, files store.Store, pattern string) (names []string, err error) {
	switch files := files.(type) {
	case store.Disk:
		return filepath.Glob(pattern)
	case interface {
		Glob(context.Context, string) ([]string, error)
	}:
		return files.Glob(ctx, pattern)
	}
	fixed := pattern[:strings.IndexAny(pattern+"*", "*?[")]
	below, err := files.List(ctx, path.Dir(fixed), func(string) bool { return false })
	for _, info := range below {
		if matches, _ := path.Match(path.Clean(pattern), info.Name); matches { // a bad pattern matches nothing
			names = append(names, info.Name)
		}
	}
	return names, err
}

func expand(ctx context.Context, files store.Store, pattern string) ([]string, error) {
	if IsURL(pattern) || !strings.ContainsAny(pattern, "*?[") {
		return []string{pattern}, nil
	}
	if _, err := files.Stat(ctx, pattern); err == nil {
		return []string{pattern}, nil
	}
	paths, err := Glob(ctx, files, pattern)
	if err != nil {
		return nil, &pipeline.JobError{Reason: fmt.Sprintf("%q is neither a file nor a valid glob", pattern)}
	}
	if len(paths) == 0 {
		paths = expandZips(ctx, files, pattern)
	}
	// As in a shell, a wildcard does not match hidden files, such as a download in progress.
	paths = slices.DeleteFunc(paths, func(path string) bool {
		return strings.HasPrefix(filepath.Base(path), ".") && !strings.HasPrefix(filepath.Base(pattern), ".")
	})
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	slices.Sort(paths)
	return paths, nil
}

var intoZip = regexp.MustCompile(`^(.*\.(?i:zip))([/\\].+)$`)

// expandZips takes a pattern such as feeds/*.zip/shapes.txt for that member of each zip.
func expandZips(ctx context.Context, files store.Store, pattern string) []string {
	parts := intoZip.FindStringSubmatch(pattern)
	if parts == nil {
		return nil
	}
	zips, _ := expand(ctx, files, parts[1]) // the caller reports that nothing matches
	for i := range zips {
		zips[i] += parts[2]
	}
	return zips
}
