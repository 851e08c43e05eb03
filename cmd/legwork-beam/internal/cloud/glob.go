package cloud

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/cmd/internal/option"
)

// Glob returns the URLs that a pattern matches, in order. Its *, ? and […] are a
// shell's, and ** crosses folders too. The URL of an object matches only that,
// whatever signs its key has.
func (Store) Glob(ctx context.Context, pattern string) (urls []string, _ error) {
	if !option.IsURL(pattern) {
		return filepath.Glob(pattern)
	}
	for info, err := range listPrefix(ctx, fixedStart(pattern)) {
		if err != nil {
			return nil, err
		}
		urls = append(urls, info.Name)
	}
	if slices.Sort(urls); slices.Contains(urls, pattern) {
		return []string{pattern}, nil
	}
	glob := strings.ReplaceAll(pattern, "[!", "[^")
	if _, err := path.Match(glob, ""); err != nil {
		return nil, failure("list", pattern, err)
	}
	return slices.DeleteFunc(urls, func(url string) bool { return !matches(glob, url) }), nil
}

// fixedStart returns what every match of a pattern starts with.
func fixedStart(pattern string) string {
	if at := strings.IndexAny(pattern, `*?[\`); at >= 0 {
		return pattern[:at]
	}
	return pattern
}

func matches(pattern, key string) bool {
	before, after, crosses := strings.Cut(pattern, "**")
	if !crosses {
		matched, _ := path.Match(pattern, key) // Glob has checked it
		return matched
	}
	after, wholeFolders := strings.CutPrefix(after, "/")
	for start := range len(key) + 1 {
		if !matches(before, key[:start]) {
			continue
		}
		for end := start; end <= len(key); end++ {
			if (!wholeFolders || end == start || key[end-1] == '/') && matches(after, key[end:]) {
				return true
			}
		}
	}
	return false
}
